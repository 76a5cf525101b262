/* Broken references that a merge brings: those that its result has, and neither side. */
#pragma once

#include "chart/chart.h"
#include "merge/hunks.h"

/* Why a merge is not right. */
typedef struct {
    const char *sentence; /* NULL if it is */
    uint32_t offset;      /* in the result */
} Clash;

typedef VEC(Clash) Clashes;

/* The first such reference. The base may be NULL, and the charts need not share their atoms. To look across
 * includes, pass each chart with what it includes. */
Clash references_check(Arena *arena, const Chart *const charts[ROLES], const Chart *result);
