/* What an action can tell of the place where it runs. */
#pragma once

#include "verify/traces.h"

/* `wholes` are the same actions, as one step runs them in each chart. Doubts if one of them may tell the two
 * places apart, by the states that are active or by the data that it sees. */
bool compare_surroundings(Prover *prover, const HalfStep steps[SIDES], const Parts wholes[SIDES]);
