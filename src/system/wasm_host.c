/* Programs and isolated jobs, where there are no processes. */
#include "system/system.h"
#include "system/wasm.h"

#include <errno.h>

Slice host_reply(Arena *arena) {
    const size_t length = (size_t)host_call("reply", 0, 0, NULL, 0);
    char *reply = NEW(arena, char, length + 1);
    host_call("reply", 0, 0, reply, length);
    return (Slice){reply, length};
}

#define NAMED(error)                                                                                         \
    { #error, error }

/* The host gives an error by its name, since each C library has its own numbers. */
static int error_of_host(void) {
    static const struct {
        const char *name;
        int number;
    } errors[] = {NAMED(ENOENT),  NAMED(EACCES), NAMED(EPERM), NAMED(EEXIST), NAMED(EISDIR),
                  NAMED(ENOTDIR), NAMED(EINVAL), NAMED(ELOOP), NAMED(ENOSPC), NAMED(EFBIG),
                  NAMED(EPIPE),   NAMED(EROFS),  NAMED(EBUSY), NAMED(EBADF),  NAMED(ENAMETOOLONG),
                  NAMED(EMFILE),  NAMED(EXDEV),  NAMED(ENOMEM)};
    char name[32] = {0};
    host_call("reply", 0, 0, name, sizeof name - 1);
    for (size_t i = 0; i < COUNT_OF(errors); i++)
        if (strcmp(name, errors[i].name) == 0)
            return errors[i].number;
    return EIO;
}

int host_ask(const char *operation, int first, int second, Slice bytes) {
    const int result = host_call(operation, first, second, bytes.at, bytes.length);
    if (result < 0)
        errno = error_of_host();
    return result;
}

const char *system_path(Arena *arena, const char *name) {
    return host_ask("typedPath", 0, 0, slice_of(name)) < 0 ? name : host_reply(arena).at;
}

void system_add_paths(Arena *arena, const char *name, Paths *paths) {
    const char *path = system_path(arena, name);
    Slice matches = host_ask("expand", 0, 0, slice_of(path)) < 0 ? slice_of("") : host_reply(arena);
    if (!matches.length)
        PUSH(arena, *paths, path);
    for (; matches.length; matches = slice_from(matches, strlen(matches.at) + 1))
        PUSH(arena, *paths, matches.at);
}

Ran system_run(Arena *arena, const char *const *command, const char *hidden) {
    Text words = {.arena = arena};
    text_put(&words, hidden);
    for (; *command; command++) {
        text_char(&words, '\0');
        text_put(&words, *command);
    }
    const int status = host_ask("run", 0, 0, text_slice(&words));
    if (status < 0)
        return (Ran){errno, true, slice_of(""), slice_of("")};
    const Slice output = host_reply(arena);
    host_ask("complaint", 0, 0, slice_of(""));
    return (Ran){0, status != 0, output, host_reply(arena)};
}

static struct {
    Arena *arena;
    IsolatedJob *job;
    void *context;
} pending;

static void show_no_progress(uint32_t done, uint32_t total) {
    (void)done, (void)total;
}

/* The host calls this, and afterwards puts all memory back as it was. */
void run_pending_job(void) {
    Text out = {.arena = pending.arena};
    pending.job(pending.context, show_no_progress, &out);
    host_ask("keep", 0, 0, text_slice(&out));
}

Isolated system_isolate(Arena *arena, IsolatedJob *job, void *context, uint32_t seconds) {
    pending.arena = arena;
    pending.job = job;
    pending.context = context;
    const int ending = host_ask("isolate", (int)seconds, 0, slice_of(""));
    return (Isolated){ending < 0 ? JOB_NOT_STARTED : (JobEnding)ending, host_reply(arena)};
}
