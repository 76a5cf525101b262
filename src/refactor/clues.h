/* What the text of a chart says about which states of a level belong together. */
#pragma once

#include "fsm/readable.h"
#include "refactor/level.h"

/* The caller fills in `room` and `width`. */
Clues clues_of_level(Arena *arena, const Outline *outline, const Level *level);
