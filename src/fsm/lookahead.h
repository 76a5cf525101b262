/* Improves a greedy search: at each of its decisions the next best options are tried too, to the end. */
#pragma once

#include "base/vec.h"

enum { LOOKAHEAD_DECISIONS = 24, LOOKAHEAD_OPTIONS = 8 };

typedef struct {
    uint8_t picks[LOOKAHEAD_DECISIONS];
    uint8_t options[LOOKAHEAD_DECISIONS];
    uint32_t made;
} Choices;

/* Which of `options` (at least one, the best first) the search is to take now. */
uint32_t choices_next(Choices *choices, uint32_t options);

/* Runs the whole search, and returns a cost to be minimised. */
typedef uint64_t LookaheadRun(const void *problem, Choices *choices);

/* The best choices found, ready for a last run. */
Choices lookahead_search(LookaheadRun *run, const void *problem);
