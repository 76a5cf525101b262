/* A library to preload, which makes one call fail as the variable FAULT says. */
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

static bool is_fault(const char *name) {
    const char *fault = getenv("FAULT");
    return fault && strcmp(fault, name) == 0;
}

static int fail(int error) {
    errno = error;
    return -1;
}

ssize_t write(int fd, const void *buf, size_t n) {
    static bool is_half_written;
    const bool is_hit =
        fd > STDERR_FILENO && (is_fault("full-disk") || is_fault("kill") || is_fault("interrupt"));
    if (is_hit && is_half_written && is_fault("full-disk"))
        return fail(ENOSPC);
    if (is_hit && is_half_written)
        raise(is_fault("kill") ? SIGKILL : SIGINT);
    is_half_written |= is_hit;
    return fd > STDERR_FILENO && is_fault("write") ? fail(EIO)
                                                   : syscall(SYS_write, fd, buf, is_hit ? (n + 1) / 2 : n);
}

int fsync(int fd) {
    return is_fault("fsync") ? fail(EIO) : (int)syscall(SYS_fsync, fd);
}

int rename(const char *old, const char *new) {
    static int calls;
    if (++calls >= 2 && is_fault("later-renames"))
        return fail(EIO);
    if (calls == 3 && is_fault("third-rename"))
        return fail(EPERM);
    return is_fault("rename") ? fail(EACCES) : renameat(AT_FDCWD, old, AT_FDCWD, new);
}

int gvLayout(void *context, void *graph, const char *engine);

int gvLayout(void *context, void *graph, const char *engine) {
    if (is_fault("layout-crash"))
        raise(SIGKILL);
    if (is_fault("layout-exit"))
        _exit(0);
    while (is_fault("layout-hang"))
        pause();
    int (*real)(void *, void *, const char *) = NULL;
    *(void **)&real = dlsym(RTLD_NEXT, "gvLayout");
    return real(context, graph, is_fault("layout-error") ? "none-such" : engine);
}
