/* The passes over a draft. Those that return a bool say whether they changed it. */
#pragma once

#include "refactor/draft.h"

/* Deletes unreachable states and transitions that can never fire. It must come first. */
void pass_prune(Draft *draft);

/* Dissolves every compound that the document cannot observe. It must come before any grouping.
 * False, with nothing done, if that could take more than `most_copies` new transitions. */
bool pass_flatten(Draft *draft, uint64_t most_copies);

typedef struct {
    uint32_t width; /* 0 for the least that the whole chart allows */
    bool maximal;
} ModuleGoal;

typedef struct {
    bool left_unknown;    /* some new level may have modules */
    uint32_t least_width; /* were depth no object */
    uint32_t width;       /* what was aimed for */
    uint32_t repeats;     /* what one group would save on each level that is looked at for the last time */
    bool hit_depth_limit;
} ModuleOutcome;

ModuleOutcome pass_modules(Draft *draft, ModuleGoal wanted);

/* Moves a transition that all children of a state share up to that state. */
bool pass_hoist(Draft *draft);

bool pass_factor(Draft *draft);
bool pass_single_entry(Draft *draft, uint32_t width);
/* Nests each level of up to SET_CAPACITY states as its author would. */
void pass_readable(Draft *draft, uint32_t width);

/* Dissolves the new groups that later ones have made needless for `width`, unless they save a transition. */
bool pass_tidy(Draft *draft, uint32_t width);

/* Lets a dissolved state take the place of the group that has its members. */
void pass_revive(Draft *draft);

/* Gives each group an id that occurs neither in the chart nor in `related_text`. */
void pass_name(Draft *draft, Slice related_text);
