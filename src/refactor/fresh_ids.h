/* Which ids a new state may have. */
#pragma once

#include "chart/chart.h"

typedef struct {
    Arena *arena;
    const Chart *chart;
    Slice related_text;
    Text code; /* all guards and content */
    uint32_t searches;
    Atoms *words; /* of the text, once it has been searched often enough to be worth an index */
    VEC(InUse) computed_uses;
    VEC(bool) is_tried; /* by atom */
    /* For a chart too large to search for each id: a word that occurs nowhere in it, which each id must have.
     */
    const char *marker;
} FreshIds;

FreshIds fresh_ids_new(Arena *arena, const Chart *chart, Slice related_text, bool is_huge);
/* The id, or NO_ATOM if the chart or an earlier claim has it, code could mean it, or C++ would choke on it.
 */
Atom fresh_ids_claim(FreshIds *ids, Slice id);
