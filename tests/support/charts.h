/* Seeded random charts, in which modules and shared transitions are planted. */
#pragma once

#include "base/text.h"

typedef struct {
    bool has_parallel;
    bool is_wild; /* dialects, faults that engines refuse, and odd ways to save a file */
} ChartStyle;

Slice chart_generate(Arena *arena, uint64_t seed, ChartStyle style);
