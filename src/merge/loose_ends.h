/* Broken references that the index of names does not show. */
#pragma once

#include "merge/references.h"

/* Each is a sentence about a merge's result. Equal faults of two versions have equal sentences. */
typedef Clashes LooseEnds;

LooseEnds loose_ends_of(Arena *arena, const Chart *chart);

/* Adds those between a chart and the one that its action `invoke` names by `src`. `child` is NULL if there is
 * no such file. */
void loose_ends_of_invocation(Arena *arena, const Chart *chart, uint32_t invoke, const Chart *child,
                              LooseEnds *ends);

/* The first of `found` beyond those that are `excused`. */
Clash loose_ends_first_new(Arena *arena, const LooseEnds *found, const LooseEnds *excused);
