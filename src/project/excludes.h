/* --exclude and --include, from the command line and from settings files. */
#pragma once

#include "project/configs.h"

typedef struct {
    Arena *arena;
    const Paths *given, *given_includes; /* on the command line */
    Configs *configs;
} Excludes;

/* NULL, or what leaves this out, as in "'build' in charts/.scxml-refactor". A folder's name ends with a
 * slash. */
const char *excludes_match(const Excludes *excludes, const char *path);
/* Whether a glob of --include takes this file. */
bool includes_match(const Excludes *excludes, const char *path);
