/* Making each side's renames of states, and its groups, again on the other two versions. */
#pragma once

#include "merge/fork.h"

/* Versions whose texts line up. */
typedef struct {
    const Chart *charts[ROLES];
} Aligned;

/* Each step is proved. One that cannot be taken is left to the merge of the text. */
Aligned replay_both_sides(const Fork *fork, Role first);
