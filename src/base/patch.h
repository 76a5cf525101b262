/* Small replacements all over a text, gathered in any order and applied at one go. */
#pragma once

#include "base/source.h"

/* Replaces a span, which may be empty, by `text`. */
typedef struct {
    Span span;
    Slice text;
} Edit;

typedef struct {
    Arena *arena;
    VEC(Edit) edits;
} Patch;

void patch_add(Patch *patch, Span span, Slice text);
/* The spans may not overlap. Insertions at one place keep the order in which they were added. */
Slice patch_apply(Arena *arena, const Patch *patch, Slice text);
