/* Three versions of a chart, and what each side did to the base. */
#pragma once

#include "merge/hunks.h"
#include "merge/renames.h"

/* Each step that is made again reads a whole chart. This many states may be read in all. */
enum { MOST_STATES_REPLAYED = 200000 };

typedef struct {
    Arena *arena;
    Engine engine;
    /* These have the names that either side gave to events and variables, as far as that is safe. */
    const Chart *charts[ROLES];
    Changes changes[ROLES]; /* from that base; none for BASE */
    bool refactors[ROLES];
    SeemingRenames renames[ROLES]; /* of events and variables, whether they were made again or not */
} Fork;

/* The charts share their atoms. */
Fork fork_new(Arena *arena, const Chart *const charts[ROLES], Engine engine);

/* The chart with all these renames; NULL if it could tell one of them. */
const Chart *fork_renamed(const Fork *fork, const Chart *chart, Renames renames);
/* The chart with the ids that the sides gave to states, as far as it cannot tell the difference. */
const Chart *fork_with_new_ids(const Fork *fork, const Chart *chart);

/* Whether the side behaves like the base, also in the states that only the other side can reach. */
static inline bool fork_refactors(const Fork *fork, Role side) {
    return fork->refactors[side];
}

/* Whether the side has moved a state, a transition or an action. Lines that merge may then mean something
 * that neither side wrote. */
bool fork_rearranges(const Fork *fork, Role side);

static inline Role other_side(Role side) {
    return side == OURS ? THEIRS : OURS;
}
