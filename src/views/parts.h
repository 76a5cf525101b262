/* Cutting a level that is too wide for one sheet into parts, for the pictures alone. */
#pragma once

#include "draw/cut.h"

typedef struct {
    uint32_t node;
    double load;
    Ids neighbours; /* the members at the other ends of its arrows, by position */
} Member;

/* Puts the children of one node into parts that each fit a sheet of this capacity. False if that is no gain.
 */
bool split_into_parts(Tree *tree, const Member *members, uint32_t count, double capacity);
