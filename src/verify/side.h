/* One of the two charts, as far as it can be observed.
 * A state is significant if entering or leaving it can show. The others are mere brackets. */
#pragma once

#include "chart/entry.h"

/* A place in the tree of significant states: inside `state`, and in a parallel, inside one region. */
typedef struct {
    uint32_t state, region;
} Scope;

typedef struct {
    Scope inside;     /* the scope of its children */
    uint32_t partner; /* its counterpart in the other chart, once they have been entered together */
    uint32_t handler; /* the nearest proper ancestor that has transitions, or NONE */
} SideState;

typedef struct {
    const Chart *chart;
    SideState *states;
    bool *is_significant;
    uint8_t *asked;          /* by In() */
    const uint32_t *regions; /* NULL in a chart without parallels */
    uint32_t *region_number; /* of a region, in its parallel */
    Entry entry;
} Side;

/* Uses of In() are those of `new`; the ones that only `old` has are dead, or a difference in themselves. */
Side side_new(Arena *arena, const Chart *chart, const Chart *old, const Chart *new);

/* Where the state stands. */
Scope side_place(const Side *side, uint32_t state);

/* The innermost region that is or holds the state; in the root if there is none. */
Scope side_region(const Side *side, uint32_t state);

/* How many parallels in a row lie directly above the state. */
uint32_t side_parallels_above(const Side *side, uint32_t state);
