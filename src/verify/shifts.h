/* When an action may pass from a transition to a state that it exits or enters, or back. */
#pragma once

#include "verify/traces.h"

/* The content of a PART_BLOCK_END that stands for what barrier_offset finds. */
#define BARRIER "barrier"

/* A transition of another region, or one above both, that may be taken in the same step; or NONE. */
uint32_t step_company(const Prover *prover, const Side *side, HalfStep step);
/* Whether the step is all that happens in its turn, and all that it runs is in one line. What it enters is in
 * the side's `entry`. */
bool step_is_alone(const Prover *prover, const Side *side, HalfStep step);
/* Whether the step enters a state of a region that has other entry actions in the other chart. */
bool enters_changed_region(Arena *arena, const Prover *prover, const Side *side);

/* The same element in the tree of actions; NONE if the part is none. */
uint32_t part_action(const Chart *chart, const Part *part);
/* Where the state has something that happens among its entry or exit actions, and is no action; or NONE. */
uint32_t barrier_offset(Arena *arena, const Chart *chart, uint32_t state, Sink sink);
/* SCION stops, and so exits all states, when a step leaves it in a <final>, even a nested one. */
bool scion_may_stop_in(const Chart *chart, uint32_t state, Engine engine);

typedef enum {
    SHIFT_PROVED,
    SHIFT_DOUBTED, /* the prover has the reason */
    SHIFT_OTHER_ACTIONS,
} Shift;

/* Compares all that a step runs in each chart, whichever phase it is in. */
Shift compare_shifted(Prover *prover, Arena *arena, const Parts wholes[SIDES], Pair offsets);
