/* For one state: every transition that applies while it is active, event by event, in the order tried.
 *
 *     p { door -> x     a { door.open [g] -> y, key -> z } }
 *
 *     in a:   door.open   1. [g] -> y     2. -> x, from p, as `door`
 *             key         1. -> z
 *             door        1. -> x, from p
 *
 * An event that is not listed goes as the longest listed trigger that matches it. No guard is evaluated. */
#pragma once

#include "table/triggers.h"

typedef struct {
    Trigger trigger;
    Trigger matched_as;  /* the trigger itself, or the wider one that the transition names */
    uint32_t transition; /* it is inherited if its source is not the state */
    uint32_t turn;       /* among those of the trigger, from 1 */
    uint32_t hidden_by;  /* an earlier transition that always takes the trigger; or NONE */
    /* It is hidden here, but another region may select it, and it would then be taken too. */
    bool is_open_to_regions;
    /* The other regions with a transition for the same event that cannot be taken together with this one. */
    Ids competitors;
} Reaction;

typedef VEC(Reaction) Reactions;

/* "No event" comes first and `*` last; between them, the state's own triggers come before inherited ones. A
 * hidden transition is listed only under the triggers that it names. The state may be compound, and then its
 * substates are not considered. A history and a <final> at the top have no reactions. */
Reactions reactions_of(Arena *arena, const Triggers *triggers, uint32_t state);

/* Whether a transition without an event is always ready in this state, so that no event gets its turn. */
bool state_never_waits(const Triggers *triggers, uint32_t state);

static inline bool state_ends_chart(const Chart *chart, uint32_t state) {
    return state_at(chart, state)->kind == STATE_FINAL && state_at(chart, state)->parent == ROOT;
}
