/* Reading whole files, and replacing them so that no failure leaves half a file. Results are errno values. */
#pragma once

#include "base/text.h"

#include <signal.h>
#include <sys/stat.h>

typedef VEC(const char *) Paths;

/* "-" is standard input. EFBIG if there are more than `limit` bytes. */
int file_read(Arena *arena, const char *path, size_t limit, Slice *bytes);
/* For a file that the user has not named: false for a pipe or device, which might block, and on any error. */
bool file_read_regular(Arena *arena, const char *path, size_t limit, Slice *bytes);

/* Contents that are safely on disk, but not yet under their name. */
typedef struct {
    const char *path;      /* with symbolic links followed */
    const char *temporary; /* NULL when there is nothing to rename */
    Slice stream_bytes;    /* for a device or pipe, which is written on commit */
    bool is_stream;
} StagedFile;

/* "-" is standard output. A file that already holds `bytes` is not touched. */
int file_stage(Arena *arena, const char *path, Slice bytes, StagedFile *staged);
int file_commit(StagedFile *staged);
void file_discard(StagedFile *staged);

/* What a file was before it is replaced or removed. */
typedef struct {
    const char *path;
    bool existed;
    struct stat status;
    Slice bytes;
} FormerFile;

int file_remember(Arena *arena, const char *path, FormerFile *former);
/* Puts back its bytes and permissions, or removes a file that did not exist. */
int file_restore(Arena *arena, const FormerFile *former);

/* Makes an interrupt remove the temporary files of `staged` before it ends the program; NULL undoes that. The
 * caller blocks file_interrupts() while it stages, commits or discards them. */
void file_clean_up_on_interrupt(const StagedFile *staged, size_t count);
void file_interrupts(sigset_t *signals);

/* Whether the name means standard output. */
bool path_is_standard_output(const char *path);
/* Whether it means that, or standard error. */
bool path_is_standard_stream(const char *path);
/* The file's absolute name without links, `.` or `..`, even if it does not exist yet. NULL if its folder does
 * not. */
const char *path_resolved(Arena *arena, const char *path);
/* The same, but a link that is the last name is not followed, and folders need not exist. */
const char *path_absolute(Arena *arena, const char *path);
/* One name for all spellings of a file: path_resolved, or for a folder that is missing the nearest to that.
 */
const char *path_real(Arena *arena, const char *path);

int write_all(int descriptor, Slice bytes);
/* After whatever stdout still holds. */
int write_standard_output(Slice bytes);

/* The folder part of `path` with its final slash; empty if there is none. */
Slice path_folder(const char *path);
/* The folder that holds `folder`; both end with a slash. Empty above the top. */
Slice path_above(Slice folder);
/* What follows the folder. */
const char *path_name(const char *path);
bool path_exists(const char *path);
/* `address` seen from the file `base`, without `.` and `..` where names allow. The disk plays no part. */
const char *path_beside(Arena *arena, const char *base, const char *address);
/* The reverse: how `base` would name `path`. Both are results of path_beside from one file. */
const char *path_from(Arena *arena, const char *base, const char *path);
/* Makes the folder, and those above it. */
int folder_make(Arena *arena, const char *folder);
/* `file:dir/a%20b.scxml#id` becomes `dir/a b.scxml`. */
const char *path_of_address(Arena *arena, const char *address);
