/* Two versions of a chart have most of their sheets in common, and those are laid out only once. */
#pragma once

#include "draw/layout.h"

/* Start with `LayoutMemory memory = {.keys = atoms_new(arena)}`. The scenes have to live in that arena. */
typedef struct {
    Atoms *keys;
    VEC(Scene) scenes; /* by key, less one */
} LayoutMemory;

/* As layout_scene, with no model and no report of progress. */
const char *layout_remembered(LayoutMemory *memory, Scene *scene, Direction direction);
