/* A few ways that together take the wanted transitions, as far as they are found. */
#pragma once

#include "seek/walker.h"

typedef struct {
    Moves way;
    Ids taken; /* in order, each once */
} Tour;

typedef struct {
    VEC(Tour) all;       /* those that take fewer liberties first; at least one if the chart can start */
    bool *has_rested_in; /* by state */
    bool is_cut_short;   /* more work might have found more */
} Tours;

/* All transitions are wanted but those for which never_taken has given a reason. */
Tours tours_find(Walker *walker, const char **why_dead);
