/* Whether one action may ask about one state, by itself or through a function. */
#pragma once

#include "chart/names.h"

/* The question that the action may put about the state with this id; or NULL. */
const Use *action_question(const Chart *chart, uint32_t action, Slice id, bool trusts_code);
/* Whether the use stands for a file that is not opened. */
bool question_is_in_other_file(const Use *use);
