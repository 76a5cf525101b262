/* Folders as arguments, and --exclude. */
#pragma once

#include "cli/options.h"

#include <sys/stat.h>

typedef struct {
    Paths paths;
    VEC(struct stat) files; /* by path; all zero for standard input, and for what is not there */
} Inputs;

/* Replaces each folder by the charts below it, in the order of their names' bytes. What cannot be read is an
 * error in `diagnostics`, and does not stop the rest. */
Inputs inputs_find(const Paths *paths, const Paths *excluded, Diagnostics *diagnostics);

/* A glob matches a file or a folder above it, by its whole path or any tail of that. */
bool path_is_excluded(Arena *arena, const char *path, const Paths *globs);
