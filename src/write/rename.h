/* A state's new id, written wherever the text plainly refers to it. Whether that is enough is for the proof
 * to say. */
#pragma once

#include "chart/chart.h"

Slice write_renamed(Arena *arena, const Chart *chart, uint32_t state, Slice new_id, Engine engine);
