/* The calls of POSIX that the program makes, answered by the host. Each takes the C library's place under the
 * name that STANDS_FOR gives it, and does only as much as the program needs. */
#include "system/wasm.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <unistd.h>

#define STANDS_FOR(name, declaration)                                                                        \
    declaration __asm__(#name);                                                                              \
    declaration

/* As `flags` in web/program.js. */
enum { OPEN_TO_READ, OPEN_TO_APPEND, OPEN_NEW };

static const Slice nothing = {"", 0};

STANDS_FOR(open, int hosted_open(const char *path, int flags, ...)) {
    return host_ask("open", flags & O_APPEND ? OPEN_TO_APPEND : OPEN_TO_READ, 0, slice_of(path));
}

STANDS_FOR(mkstemp, int hosted_mkstemp(char *name)) {
    for (unsigned number = 0;; number++) {
        snprintf(name + strlen(name) - strlen("XXXXXX"), sizeof "XXXXXX", "%06x", number);
        const int descriptor = host_ask("open", OPEN_NEW, 0, slice_of(name));
        if (descriptor >= 0 || errno != EEXIST)
            return descriptor;
    }
}

STANDS_FOR(close, int hosted_close(int descriptor)) {
    return host_ask("close", descriptor, 0, nothing);
}

STANDS_FOR(read, ssize_t hosted_read(int descriptor, void *bytes, size_t length)) {
    return host_ask("read", descriptor, 0, (Slice){bytes, length});
}

STANDS_FOR(write, ssize_t hosted_write(int descriptor, const void *bytes, size_t length)) {
    return host_ask("write", descriptor, 0, (Slice){bytes, length});
}

/* What stdio writes by. */
STANDS_FOR(__wasi_fd_write, uint16_t hosted_write_pieces(int descriptor, const struct iovec *pieces,
                                                         size_t count, size_t *written)) {
    *written = 0;
    for (const struct iovec *piece = pieces; piece < pieces + count; piece++) {
        const ssize_t done = piece->iov_len ? hosted_write(descriptor, piece->iov_base, piece->iov_len) : 0;
        if (done < 0)
            return (uint16_t)errno;
        *written += (size_t)done;
        if ((size_t)done < piece->iov_len)
            break;
    }
    return 0;
}

static int ask_status(const char *operation, int descriptor, Slice path, struct stat *status) {
    double fields[5] = {0};
    if (host_ask(operation, descriptor, 0, path) < 0)
        return -1;
    host_call("reply", 0, 0, fields, sizeof fields);
    *status = (struct stat){.st_mode = (mode_t)fields[0],
                            .st_size = (off_t)fields[1],
                            .st_ino = (ino_t)fields[2],
                            .st_uid = (uid_t)fields[3],
                            .st_gid = (gid_t)fields[4]};
    return 0;
}

STANDS_FOR(stat, int hosted_stat(const char *path, struct stat *status)) {
    return ask_status("status", 0, slice_of(path), status);
}

STANDS_FOR(lstat, int hosted_lstat(const char *path, struct stat *status)) {
    return ask_status("ownStatus", 0, slice_of(path), status);
}

STANDS_FOR(fstat, int hosted_fstat(int descriptor, struct stat *status)) {
    return ask_status("openStatus", descriptor, nothing, status);
}

STANDS_FOR(readlink, ssize_t hosted_readlink(const char *path, char *target, size_t room)) {
    const int length =
        host_ask("readLink", 0, 0, slice_of(path)) < 0 ? -1 : host_call("reply", 0, 0, target, room);
    return MIN(length, (int)room);
}

STANDS_FOR(realpath, char *hosted_realpath(const char *path, char *real)) {
    if (host_ask("realPath", 0, 0, slice_of(path)) < 0)
        return NULL;
    const int length = host_call("reply", 0, 0, real, PATH_MAX - 1);
    real[MIN(length, PATH_MAX - 1)] = '\0';
    return length < PATH_MAX ? real : NULL;
}

STANDS_FOR(rename, int hosted_rename(const char *older, const char *newer)) {
    host_ask("keep", 0, 0, slice_of(older));
    return host_ask("renameKept", 0, 0, slice_of(newer));
}

STANDS_FOR(unlink, int hosted_unlink(const char *path)) {
    return host_ask("remove", 0, 0, slice_of(path));
}

STANDS_FOR(mkdir, int hosted_mkdir(const char *path, mode_t mode)) {
    return host_ask("makeFolder", (int)mode, 0, slice_of(path));
}

STANDS_FOR(access, int hosted_access(const char *path, int use)) {
    return host_ask("access", use, 0, slice_of(path));
}

STANDS_FOR(fchmod, int hosted_fchmod(int descriptor, mode_t mode)) {
    return host_ask("setMode", descriptor, (int)mode, nothing);
}

STANDS_FOR(fchown, int hosted_fchown(int descriptor, uid_t user, gid_t group)) {
    const int32_t owner[] = {(int32_t)user, (int32_t)group};
    return host_ask("setOwner", descriptor, 0, (Slice){(const char *)owner, sizeof owner});
}

STANDS_FOR(fsync, int hosted_fsync(int descriptor)) {
    return host_ask("sync", descriptor, 0, nothing);
}

/* The program only asks for the mask. */
STANDS_FOR(umask, mode_t hosted_umask(mode_t mask)) {
    (void)mask;
    return (mode_t)host_ask("mask", 0, 0, nothing);
}

/* The program only blocks the interrupts, and then puts the mask back. */
STANDS_FOR(sigprocmask, int hosted_sigprocmask(int how, const sigset_t *signals, sigset_t *before)) {
    (void)signals, (void)before;
    return host_ask("holdInterrupts", how == SIG_BLOCK, 0, nothing);
}

STANDS_FOR(isatty, int hosted_isatty(int descriptor)) {
    return host_ask("isTerminal", descriptor, 0, nothing) > 0;
}

STANDS_FOR(getenv, const char *hosted_getenv(const char *name)) {
    static Arena values;
    return host_ask("variable", 0, 0, slice_of(name)) > 0 ? host_reply(&values).at : NULL;
}

STANDS_FOR(exit, void hosted_exit(int status)) {
    fflush(NULL);
    host_ask("exit", status, 0, nothing);
}

typedef struct {
    Arena arena;
    Slice names; /* each ends with a NUL */
    struct dirent entry;
} Folder;

STANDS_FOR(opendir, Folder *hosted_opendir(const char *path)) {
    Arena arena = {0};
    if (host_ask("list", 0, 0, slice_of(path)) < 0)
        return NULL;
    Folder *folder = NEW(&arena, Folder, 1);
    folder->names = host_reply(&arena);
    folder->arena = arena;
    return folder;
}

STANDS_FOR(readdir, struct dirent *hosted_readdir(Folder *folder)) {
    if (folder->names.length == 0)
        return NULL;
    snprintf(folder->entry.d_name, sizeof folder->entry.d_name, "%s", folder->names.at);
    folder->names = slice_from(folder->names, strlen(folder->names.at) + 1);
    return &folder->entry;
}

STANDS_FOR(closedir, int hosted_closedir(Folder *folder)) {
    Arena arena = folder->arena;
    arena_free(&arena);
    return 0;
}
