/* Which ids a new state may have. */
#pragma once

#include "chart/names.h"

typedef struct {
    Arena *arena;
    const Chart *chart;
    Slice related_text;
    Text code;                      /* all guards and content, and the related text */
    Atoms *text_words, *code_words; /* NULL until they are needed */
    VEC(Use) computed_uses;
    VEC(bool) is_tried; /* by atom */
    /* If asked for: a word that occurs nowhere, so that an id which has it needs no search.
     */
    const char *marker;
} FreshIds;

FreshIds fresh_ids_new(Arena *arena, const Chart *chart, Slice related_text, bool needs_marker);
/* The id, or NO_ATOM if the chart or an earlier claim has it, code could mean it, or C++ would choke on it.
 */
Atom fresh_ids_claim(FreshIds *ids, Slice id, bool is_marked);
