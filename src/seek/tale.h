/* Ways as text. A way is printed by playing it, so what is printed is a scenario that --test passes. */
#pragma once

#include "play/play.h"
#include "seek/walker.h"

typedef struct {
    const char *title;
    const char *remark; /* for a comment at the head; or NULL */
    const Moves *way;
    bool joins_all_waits; /* otherwise a timer that changes the states ends its wait, so that an `in` follows
                           */
    const Ids *ends_in;   /* for a last `in`; or NULL */
} Tale;

/* `coverage` may be NULL. False, with an error, if the way does not play as it did in the search. The walker
 * then has the mishaps of this way. */
bool tale_play(Walker *walker, const Tale *tale, Coverage *coverage, Text *out, Diagnostics *diagnostics);

typedef VEC(const char *) Phrases;

/* As in "a, b and c", or "a, b and 4 more". `quote` stands on both sides of each. */
const char *phrases_listed(Arena *arena, const Phrases *items, uint32_t most, const char *quote);
Phrases phrases_of_states(Arena *arena, const Chart *chart, const Ids *states);
/* The events of the chart or its engine that the way sends. */
Phrases phrases_of_faked(const Walker *walker, const Moves *way);
