/* The standard's entry set. A history is entered as itself: what it restores is not known here. */
#pragma once

#include "chart/chart.h"

typedef struct {
    uint32_t state;
    bool by_default; /* a compound whose initial transition is taken */
} Entered;

typedef struct {
    uint32_t stamp;
    uint32_t first_child, next_sibling; /* on the way to a target */
} EntryMark;

typedef struct {
    Arena *arena;
    const Chart *chart;
    VEC(Entered) entered; /* the result, in entry order */
    EntryMark *marks;
    uint32_t stamp;
    Ids stack;
} Entry;

Entry entry_new(Arena *arena, const Chart *chart);

/* What is entered below `domain` on the way to the targets; without any, by default. */
void entry_compute(Entry *entry, uint32_t domain, const uint32_t *targets, uint32_t count);
