/* Folders as arguments, and --exclude. */
#pragma once

#include "cli/options.h"

/* Replaces each folder by the charts below it, in the order of their names' bytes. What cannot be read is an
 * error in `diagnostics`, and does not stop the rest. */
Paths paths_expanded(const Paths *paths, const Paths *excluded, Diagnostics *diagnostics);

/* A glob matches a file or a folder above it, by its whole path or any tail of that. */
bool path_is_excluded(Arena *arena, const char *path, const Paths *globs);
