/* A file is replaced by writing a sibling, flushing it and renaming it. */
#include "base/file.h"

#include "base/memory.h"

#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { READ_BLOCK = 4096, MOST_LINKS = 40 };

/* Reads until the end of the stream; EFBIG after `limit` bytes. A read that falls short at just the size of
 * the file has met its end. */
static int read_all(int descriptor, size_t size, size_t limit, Text *text) {
    for (;;) {
        if (text->capacity - text->length < 2)
            text_reserve(text, READ_BLOCK);
        const size_t room = MIN(text->capacity - text->length - 1, limit - text->length + 1);
        const ssize_t got = read(descriptor, text->at + text->length, room);
        if (got == 0)
            return 0;
        if (got < 0 && errno != EINTR)
            return errno;
        text->length += got > 0 ? (size_t)got : 0;
        if (text->length > limit)
            return EFBIG;
        if (got > 0 && (size_t)got < room && text->length == size)
            return 0;
    }
}

int file_read(Arena *arena, const char *path, size_t limit, Slice *bytes) {
    const bool standard = strcmp(path, "-") == 0;
    const int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    struct stat status;
    const size_t size =
        fstat(descriptor, &status) == 0 && S_ISREG(status.st_mode) ? (size_t)status.st_size : 0;
    Text text = {.arena = arena};
    int error = EFBIG;
    if (size <= limit) {
        memory_expect(size);
        text_reserve(&text, size);
        error = read_all(descriptor, size, limit, &text);
        text_string(&text);
    }
    if (!standard)
        close(descriptor);
    *bytes = text_slice(&text);
    return error;
}

bool file_read_regular(Arena *arena, const char *path, size_t limit, Slice *bytes) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && file_read(arena, path, limit, bytes) == 0;
}

int write_all(int descriptor, Slice bytes) {
    while (bytes.length) {
        const ssize_t written = write(descriptor, bytes.at, bytes.length);
        if (written < 0 && errno != EINTR)
            return errno;
        bytes = slice_from(bytes, written > 0 ? (size_t)written : 0);
    }
    return 0;
}

Slice path_folder(const char *path) {
    const char *slash = strrchr(path, '/');
    return (Slice){path, slash ? (size_t)(slash - path) + 1 : 0};
}

const char *path_name(const char *path) {
    return path + path_folder(path).length;
}

Slice path_above(Slice folder) {
    const char *slash = folder.length ? slice_find_last((Slice){folder.at, folder.length - 1}, '/') : NULL;
    return (Slice){folder.at, slash ? (size_t)(slash + 1 - folder.at) : 0};
}

const char *path_beside(Arena *arena, const char *base, const char *address) {
    const char *rest =
        arena_printf(arena, "%.*s%s", address[0] == '/' ? 0 : (int)path_folder(base).length, base, address);
    Text path = {.arena = arena};
    text_put(&path, rest[0] == '/' ? "/" : "");
    while (*(rest += strspn(rest, "/"))) {
        const Slice name = {rest, strcspn(rest, "/")};
        const Slice above = path_above(text_slice(&path));
        rest += name.length;
        if (slice_is(name, "..") && path.length > 1 &&
            !slice_is(slice_from(text_slice(&path), above.length), "../"))
            path.length = above.length;
        else if (!slice_is(name, "."))
            text_printf(&path, "%.*s%s", SHOW(name), *rest ? "/" : "");
    }
    return text_string(&path);
}

const char *path_from(Arena *arena, const char *base, const char *path) {
    Text way = {.arena = arena};
    Slice folder = path_folder(base);
    for (; !slice_starts_with(slice_of(path), folder); folder = path_above(folder))
        text_put(&way, "../");
    text_put(&way, path + folder.length);
    return text_string(&way);
}

int folder_make(Arena *arena, const char *folder) {
    for (size_t end = 1; folder[end - 1]; end++)
        if ((folder[end] == '/' || !folder[end]) &&
            mkdir(arena_printf(arena, "%.*s", (int)end, folder), 0777) != 0 && errno != EEXIST)
            return errno;
    return 0;
}

const char *path_of_address(Arena *arena, const char *address) {
    Text path = {.arena = arena};
    address += strncmp(address, "file:", strlen("file:")) == 0 ? strlen("file:") : 0;
    for (; *address && *address != '#'; address++) {
        const bool is_escape =
            address[0] == '%' && isxdigit((unsigned char)address[1]) && isxdigit((unsigned char)address[2]);
        text_char(&path,
                  (char)(is_escape ? strtol((char[]){address[1], address[2], 0}, NULL, 16) : *address));
        address += is_escape ? 2 : 0;
    }
    return text_string(&path);
}

bool path_exists(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0;
}

const char *path_absolute(Arena *arena, const char *path) {
    char real[PATH_MAX];
    const bool is_folder = word_in_list(slice_of(path + path_folder(path).length), ". ..");
    path = is_folder ? arena_printf(arena, "%s/", path) : path;
    Slice folder = path_folder(path);
    while (!realpath(arena_printf(arena, "%.*s.", SHOW(folder)), real)) {
        if (!folder.length)
            return arena_printf(arena, "/%s", path); /* the current folder is gone */
        folder = path_above(folder);
    }
    return arena_printf(arena, "%s/%s", strcmp(real, "/") == 0 ? "" : real, path + folder.length);
}

/* Unlike realpath, this also follows a link whose target does not exist yet. */
static const char *follow_links(Arena *arena, const char *path) {
    char target[PATH_MAX];
    for (uint32_t hops = 0; hops < MOST_LINKS; hops++) {
        const ssize_t length = readlink(path, target, sizeof target);
        if (length <= 0)
            return path;
        const Slice folder = target[0] == '/' ? slice_of("") : path_folder(path);
        path = arena_printf(arena, "%.*s%.*s", SHOW(folder), (int)length, target);
    }
    return NULL;
}

const char *path_resolved(Arena *arena, const char *path) {
    char folder[PATH_MAX];
    path = follow_links(arena, path);
    if (!path || !realpath(arena_printf(arena, "%.*s.", SHOW(path_folder(path))), folder))
        return NULL;
    return arena_printf(arena, "%s/%s", strcmp(folder, "/") == 0 ? "" : folder,
                        path + path_folder(path).length);
}

const char *path_real(Arena *arena, const char *path) {
    const char *resolved = path_resolved(arena, path);
    return resolved ? resolved : path_beside(arena, "", path_absolute(arena, path));
}

static bool already_holds(const char *path, const struct stat *status, Slice bytes) {
    if ((size_t)status->st_size != bytes.length)
        return false;
    Arena scratch = {0};
    Slice stored = {"", 0};
    const bool same = file_read(&scratch, path, bytes.length, &stored) == 0 && slice_equal(stored, bytes);
    arena_free(&scratch);
    return same;
}

static int copy_access(int descriptor, const struct stat *older) {
    const mode_t mask = umask(0);
    umask(mask);
    /* Only root can give a file away, and anyone else may still be able to keep the group. */
    if (older && fchown(descriptor, older->st_uid, older->st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, older->st_gid) != 0 && errno == EIO)
        return errno;
    return fchmod(descriptor, older ? older->st_mode & 07777U : 0666U & ~mask) == 0 || errno == EPERM ? 0
                                                                                                      : errno;
}

static int write_temporary(Arena *arena, StagedFile *staged, const struct stat *older, Slice bytes) {
    Text name = {.arena = arena};
    text_printf(&name, "%.*s.scxml-refactor-XXXXXX", SHOW(path_folder(staged->path)));
    const int descriptor = mkstemp(name.at);
    if (descriptor < 0)
        return errno;
    staged->temporary = name.at;
    int error = write_all(descriptor, bytes);
    if (!error)
        error = copy_access(descriptor, older);
    if (!error && older && fsync(descriptor) != 0 && errno != EINVAL)
        error = errno;
    if (close(descriptor) != 0 && !error)
        error = errno;
    if (error)
        file_discard(staged);
    return error;
}

bool path_is_standard_output(const char *path) {
    return word_in_list(slice_of(path), "- /dev/stdout /dev/fd/1");
}

bool path_is_standard_stream(const char *path) {
    return path_is_standard_output(path) || strcmp(path, "/dev/stderr") == 0;
}

int file_stage(Arena *arena, const char *path, Slice bytes, StagedFile *staged) {
    *staged = (StagedFile){.path = path, .stream_bytes = bytes};
    struct stat status;
    const bool exists = stat(path, &status) == 0;
    if (exists && S_ISDIR(status.st_mode))
        return EISDIR;
    staged->is_stream = path_is_standard_stream(path) || (exists && !S_ISREG(status.st_mode));
    if (staged->is_stream || (exists && already_holds(path, &status, bytes)))
        return 0;
    if (exists && access(path, W_OK) != 0)
        return errno;
    staged->path = follow_links(arena, path);
    return staged->path ? write_temporary(arena, staged, exists ? &status : NULL, bytes) : ELOOP;
}

int write_standard_output(Slice bytes) {
    return fflush(stdout) == 0 ? write_all(STDOUT_FILENO, bytes) : errno;
}

static int write_stream(const StagedFile *staged) {
    if (path_is_standard_output(staged->path))
        return write_standard_output(staged->stream_bytes);
    const int descriptor = open(staged->path, O_WRONLY | O_APPEND | O_CLOEXEC);
    if (descriptor < 0)
        return errno;
    const int error = write_all(descriptor, staged->stream_bytes);
    return close(descriptor) != 0 && !error ? errno : error;
}

int file_commit(StagedFile *staged) {
    if (staged->is_stream)
        return write_stream(staged);
    if (staged->temporary && rename(staged->temporary, staged->path) != 0) {
        const int error = errno;
        file_discard(staged);
        return error;
    }
    staged->temporary = NULL;
    return 0;
}

void file_discard(StagedFile *staged) {
    if (staged->temporary)
        unlink(staged->temporary);
    staged->temporary = NULL;
}

int file_remember(Arena *arena, const char *path, FormerFile *former) {
    *former = (FormerFile){.path = follow_links(arena, path)};
    if (!former->path)
        return ELOOP;
    former->existed = stat(path, &former->status) == 0;
    return former->existed && S_ISREG(former->status.st_mode)
               ? file_read(arena, path, (size_t)former->status.st_size, &former->bytes)
               : 0;
}

int file_restore(Arena *arena, const FormerFile *former) {
    if (!former->existed)
        return unlink(former->path) == 0 ? 0 : errno;
    StagedFile staged = {.path = former->path};
    const int error = write_temporary(arena, &staged, &former->status, former->bytes);
    return error ? error : file_commit(&staged);
}

static const int interrupts[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT};

/* A signal handler has no other way to them. */
static const StagedFile *volatile doomed;
static volatile size_t doomed_count;

static void on_interrupt(int number) {
    for (size_t i = 0; i < doomed_count; i++)
        if (doomed[i].temporary)
            unlink(doomed[i].temporary);
    raise(number);
}

void file_clean_up_on_interrupt(const StagedFile *staged, size_t count) {
    static struct sigaction before[COUNT_OF(interrupts)];
    const struct sigaction cleaning = {.sa_handler = on_interrupt, .sa_flags = (int)SA_RESETHAND};
    doomed = staged;
    doomed_count = staged ? count : 0;
    for (size_t i = 0; i < COUNT_OF(interrupts); i++) {
        if (staged)
            sigaction(interrupts[i], NULL, &before[i]);
        if (before[i].sa_handler != SIG_IGN)
            sigaction(interrupts[i], staged ? &cleaning : &before[i], NULL);
    }
}

void file_interrupts(sigset_t *signals) {
    sigemptyset(signals);
    for (size_t i = 0; i < COUNT_OF(interrupts); i++)
        sigaddset(signals, interrupts[i]);
}
