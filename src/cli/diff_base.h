/* The names in a diff. `git apply` takes none that is absolute, has `..` in it or leads through a link. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *folder; /* absolute, with its final slash */
    bool is_current;
} DiffBase;

/* The current folder if all charts lie in it; else the top of their git work tree, or a folder that holds
 * all. */
DiffBase diff_base_find(Arena *arena, const char *const *paths, uint32_t count);
const char *diff_base_name(Arena *arena, DiffBase base, const char *path);
