/* Small replacements all over a text, gathered in any order and applied at one go. */
#pragma once

#include "write/splice.h"

typedef struct {
    Arena *arena;
    VEC(Edit) edits;
} Patch;

void patch_add(Patch *patch, Span span, Slice text);
/* The spans may not overlap. Insertions at one place keep the order in which they were added. */
Slice patch_apply(Arena *arena, const Patch *patch, Slice text);
