/* Finding the counterpart of each significant state. */
#pragma once

#include "verify/prover.h"

/* Pairs the roots, and what each enters at the start. */
void pair_starts(Prover *prover);
/* Pairs the states that each side's `entry` has just computed. `offsets` are the places that caused it. */
bool pair_entries(Prover *prover, Pair offsets);
/* Computes, below the given domains, the entry of one state on each side, and pairs that. */
bool pair_entry_of(Prover *prover, Pair domains, Pair targets);
/* Whether two states or transitions have content that means the same; if not, that is recorded. */
bool compare_content(Prover *prover, Pair owners, Sink sink, Pair offsets);
