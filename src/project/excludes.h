/* --exclude, --include and --host, from the command line and from settings files. */
#pragma once

#include "project/configs.h"

typedef struct {
    Arena *arena;
    const Paths *given, *given_includes, *given_hosts; /* on the command line */
    Configs *configs;
} Excludes;

/* NULL, or what leaves this out, as in "'build' in charts/.scxml-refactor". A folder's name ends with a
 * slash. */
const char *excludes_match(const Excludes *excludes, const char *path);
/* Whether a glob of --include takes this file. */
bool includes_match(const Excludes *excludes, const char *path);

/* For many files: these do not ask the disk. `here` is the current folder, and like `path` it is absolute.
 * `config` may be NULL. */
bool excludes_match_in(const Excludes *excludes, const Config *config, const char *here, const char *path);
bool hosts_match(const Excludes *excludes, const Config *config, const char *here, const char *path);
