/* The comparison of a merge's result with two sides that both change behaviour, state by state. */
#pragma once

#include "merge/fork.h"
#include "merge/references.h"

/* It passes over states without an id. */
Clash answers_check(const Fork *fork, const Chart *result);

/* What one side changed about a state, and the result has as in the base. Each sentence is only a noun
 * phrase. It finds what is not there to be counted, such as the removal of a transition that the other side
 * has lifted. */
Clashes answers_undone(const Fork *fork, const Chart *result);
