/* Which transitions a step of a way takes. A way names only states and events, so where guards choose, the
 * state of the next step tells which of them held.
 *
 *     a { go [x] -> b, go -> c }   c { -> d }      from `a` on `go` toward `d`:  go -> c, and then -> d */
#pragma once

#include "table/triggers.h"

typedef struct {
    uint32_t state;
    Ids transitions; /* one; or all that may be taken, if the goal does not tell */
} PageMove;

typedef VEC(PageMove) Moves;

/* The move on `event`, and those without an event that follow. With NULL for `event`, the first has none
 * either. `goal` may be NONE. Empty if the state does not take the event. */
Moves moves_toward(Arena *arena, const Triggers *triggers, uint32_t state, const char *event, uint32_t goal);

/* The innermost state that is sure to be entered with this one. */
uint32_t state_entered_with(const Chart *chart, uint32_t state);

static inline bool states_are_nested(const Chart *chart, uint32_t a, uint32_t b) {
    return is_at_or_inside(chart, a, b) || is_at_or_inside(chart, b, a);
}
