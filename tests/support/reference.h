/* The paper's O(n²k) algorithm, with the rule for cycles that it lacks. */
#pragma once

#include "fsm/machine.h"

/* Receives a module's states in any order, or none after each entrance is done. False stops the search. */
typedef bool ReferenceVisitor(void *context, const Ids *members);

/* Visits, for each entrance v and state q, the smallest thin module with both. With `skips_used`, as in the
 * paper, it passes over each q that an earlier module holds other than as entrance. False if it was stopped.
 */
bool reference_modules(const Machine *machine, bool skips_used, ReferenceVisitor *visit, void *context);
