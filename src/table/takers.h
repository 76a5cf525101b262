/* For one event: who takes it, and who ignores it though most states take it. */
#pragma once

#include "table/triggers.h"

/* An atomic state with no transition for a trigger that most states of `scope` take. */
typedef struct {
    Trigger trigger;
    uint32_t state;
    uint32_t scope;           /* a region around the state, or the root */
    uint32_t taking, waiting; /* how many atomic states of the scope take it, and how many are counted */
} Gap;

typedef VEC(Gap) Gaps;

/* The states with a transition of their own that matches the trigger, in order. */
Ids takers_of(Arena *arena, const Triggers *triggers, Trigger trigger);

/* By state: whether it counts for gaps. Those do that are atomic, are not final, and wait for events. */
const bool *waiting_states(Arena *arena, const Triggers *triggers);

/* In the order of the states. `waits` is from waiting_states. */
Gaps gaps_of(Arena *arena, const Triggers *triggers, const bool *waits, Trigger trigger);
