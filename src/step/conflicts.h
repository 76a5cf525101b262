/* Which of the selected transitions are taken, and how far each reaches. For step.c. */
#pragma once

#include "step/step.h"

/* Histories whose defaults lead to further histories are followed this far. */
enum { DEEPEST_HISTORY = 64 };

/* Fills `taken` from `chosen`, in the order in which their actions run. */
void step_remove_conflicts(Stepper *stepper);

/* Adds the targets to `states`, each history replaced by what it would restore now. */
void step_add_effective_targets(Stepper *stepper, const Transition *transition, Ids *states);
