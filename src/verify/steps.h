/* Comparing one transition of each chart. */
#pragma once

#include "verify/prover.h"

/* Compares two transitions with the same guard, tried in these atomic states, and pairs what they enter. */
bool compare_steps(Prover *prover, Pair transitions, Pair atomics);
/* For a transition that only one chart tries; the other is NONE. Refutes if taking it certainly shows. */
void compare_step_with_none(Prover *prover, Pair transitions, Pair atomics);
