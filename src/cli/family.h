/* The inputs of one run that include each other, and so end up as one chart. */
#pragma once

#include "chart/chart.h"
#include "cli/folders.h"

typedef struct {
    Inclusion *inclusions; /* by input */
    bool *is_member;       /* by input: it includes another, or is included */
    Text text;             /* of all members, and of what they have become: no new id may occur in it */
} Family;

Family family_find(Arena *arena, const Inputs *inputs);
