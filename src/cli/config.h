/* The `.scxml-refactor` file that is nearest above a chart. */
#pragma once

#include "cli/options.h"

typedef struct {
    Settings settings;
    Diagnostics faults;
} Config;

/* Remembers the folders already searched. Start with `Configs configs = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    Atoms *folders;
    VEC(const Config *) by_folder;
    Atoms *spellings;              /* of folders, as in the charts' paths */
    VEC(const char *) by_spelling; /* the real path; or NULL */
} Configs;

/* NULL if there is none. */
const Config *config_for(Configs *configs, const char *chart_path);
