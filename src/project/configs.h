/* Finding the `.scxml-refactor` file that is nearest above a chart. */
#pragma once

#include "base/atoms.h"
#include "base/diag.h"
#include "base/file.h"

#define CONFIG_NAME ".scxml-refactor"

typedef struct {
    const char *folder;   /* absolute, with its final slash */
    const void *settings; /* as the parser left them; NULL if the file cannot be read */
    Paths excluded, included, hosts;
    Diagnostics faults;
} Config;

/* Remembers the folders already searched. Start with `Configs configs = {.arena = arena, .parse = parse}`. */
typedef struct {
    Arena *arena;
    /* Only the command line knows the options, so it supplies this. With NULL, no file is read. */
    void (*parse)(Config *config, Source *source);
    Atoms *folders;
    VEC(const Config *) by_folder;
} Configs;

/* NULL if there is none. */
const Config *config_for(Configs *configs, const char *path);
