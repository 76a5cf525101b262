/* What can ever happen in a chart, erring toward "it can". */
#pragma once

#include "chart/chart.h"

typedef struct {
    bool *reachable; /* by state */
    bool *shadowed;  /* by transition: earlier ones, or those of every substate, take all its events */
} Reach;

/* States with one of the StateFlags in `roots` count as reachable. */
Reach chart_reach(Arena *arena, const Chart *chart, Engine engine, uint32_t roots);
