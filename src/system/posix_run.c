/* Another program's two streams are read through pipes. */
#include "system/system.h"

#include <errno.h>
#include <poll.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { READ_BLOCK = 1 << 16, MOST_OUTPUT = 1 << 30, STREAMS = 2 };

const char *system_path(Arena *arena, const char *name) {
    (void)arena;
    return name;
}

void system_add_paths(Arena *arena, const char *name, Paths *paths) {
    PUSH(arena, *paths, name);
}

/* Reads from both pipes until the program closes them, so that it never waits for the one that is not being
 * read. */
static void read_streams(const int descriptors[STREAMS], Text texts[STREAMS]) {
    struct pollfd streams[STREAMS] = {{descriptors[0], POLLIN, 0}, {descriptors[1], POLLIN, 0}};
    while ((streams[0].fd >= 0 || streams[1].fd >= 0) && texts[0].length + texts[1].length < MOST_OUTPUT) {
        if (poll(streams, STREAMS, -1) < 0) {
            if (errno == EINTR)
                continue;
            return;
        }
        for (size_t i = 0; i < STREAMS; i++) {
            if (!streams[i].revents)
                continue;
            text_reserve(&texts[i], READ_BLOCK);
            const ssize_t got = read(streams[i].fd, texts[i].at + texts[i].length, READ_BLOCK);
            texts[i].length += got > 0 ? (size_t)got : 0;
            streams[i].fd = got > 0 ? streams[i].fd : -1;
        }
    }
}

static char *const *environment_without(Arena *arena, const char *hidden) {
    VEC(char *) kept = {0};
    for (char **variable = environ; *variable; variable++)
        if (!word_in_list((Slice){*variable, strcspn(*variable, "=")}, hidden))
            PUSH(arena, kept, *variable);
    PUSH(arena, kept, NULL);
    return kept.at;
}

Ran system_run(Arena *arena, const char *const *command, const char *hidden) {
    int out[2];
    int err[2];
    if (pipe(out) != 0 || pipe(err) != 0)
        return (Ran){errno, true, slice_of(""), slice_of("")};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, out[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, err[1], STDERR_FILENO);
    posix_spawn_file_actions_addclose(&actions, out[0]);
    posix_spawn_file_actions_addclose(&actions, err[0]);
    pid_t child = 0;
    const int error = posix_spawnp(&child, command[0], &actions, NULL, (char *const *)command,
                                   environment_without(arena, hidden));
    posix_spawn_file_actions_destroy(&actions);
    close(out[1]);
    close(err[1]);

    Text texts[STREAMS] = {{.arena = arena}, {.arena = arena}};
    read_streams((int[]){out[0], err[0]}, texts);
    close(out[0]);
    close(err[0]);
    int status = 0;
    while (!error && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    text_string(&texts[0]);
    text_string(&texts[1]);
    return (Ran){error, error || status, text_slice(&texts[0]), text_slice(&texts[1])};
}
