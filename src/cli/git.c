/* git runs in the file's own folder, so the file may be in any repository. */
#include "cli/git.h"

#include "base/file.h"
#include "chart/chart.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { READ_BLOCK = 1 << 16, NOT_STARTED = -1 };

/* Returns git's exit status, or NOT_STARTED. `arguments` ends with NULL. */
static int run_git(Arena *arena, const char *const *arguments, Slice *output) {
    int ends[2];
    if (pipe(ends) != 0)
        return NOT_STARTED;
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addclose(&actions, ends[0]);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    pid_t child = 0;
    const int error = posix_spawnp(&child, "git", &actions, NULL, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);

    Text text = {.arena = arena};
    for (ssize_t got = 1;
         !error && (got > 0 || (got < 0 && errno == EINTR)) && text.length <= INPUT_SIZE_LIMIT;) {
        text_reserve(&text, READ_BLOCK);
        got = read(ends[0], text.at + text.length, READ_BLOCK);
        text.length += got > 0 ? (size_t)got : 0;
    }
    close(ends[0]);
    *output = text_slice(&text);
    int status = 0;
    while (!error && waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    return error ? NOT_STARTED : WIFEXITED(status) ? WEXITSTATUS(status) : 1;
}

/* The file's folder may have been deleted with it. */
static Slice existing_folder(Arena *arena, const char *path) {
    Slice folder = path_folder(path);
    while (folder.length && access(arena_printf(arena, "%.*s", SHOW(folder)), F_OK) != 0)
        folder = path_folder(arena_printf(arena, "%.*s", (int)folder.length - 1, folder.at));
    return folder;
}

const char *git_read(Arena *arena, const char *revision, const char *path, Slice *bytes) {
    const Slice above = existing_folder(arena, path);
    const char *folder = arena_printf(arena, "%.*s.", SHOW(above));
    const char *name = arena_printf(arena, "./%s", path + above.length);
    Slice tree;
    const int status = run_git(arena,
                               (const char *[]){"git", "-C", folder, "rev-parse", "--verify", "--quiet",
                                                "--end-of-options", revision, NULL},
                               &tree);
    if (status != 0)
        return status == NOT_STARTED ? "cannot run git"
               : status == 1         ? arena_printf(arena, "git knows no revision '%s'", revision)
                                     : "the file is not in a git repository that can be read";
    const char *hash = arena_printf(arena, "%.*s", SHOW(slice_trim(tree)));
    Slice listed;
    if (run_git(
            arena,
            (const char *[]){"git", "-C", folder, "--literal-pathspecs", "ls-tree", hash, "--", name, NULL},
            &listed) != 0)
        return arena_printf(arena, "'%s' is not a revision", revision);
    *bytes = (Slice){NULL, 0};
    if (listed.length && run_git(arena,
                                 (const char *[]){"git", "-C", folder, "cat-file", "blob",
                                                  arena_printf(arena, "%s:%s", hash, name), NULL},
                                 bytes) != 0)
        return arena_printf(arena, "git cannot read the file in '%s'", revision);
    return NULL;
}
