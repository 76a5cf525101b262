/* The parts of planning that the planner and its estimates share. */
#pragma once

#include "refactor/plan.h"

void plan_nest(Plan *plan, const RefactorOptions *options);
/* Pins the states whose nesting would change the order in which data is set. */
void plan_pin_data_order(Draft *draft, const RefactorOptions *options);

/* Flattens and nests afresh. False if there is nothing to dissolve, or too much to copy. */
bool plan_rebuilt(Arena *arena, const Chart *chart, const RefactorOptions *options, uint64_t most_copies,
                  Plan *plan);
