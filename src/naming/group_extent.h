/* How much of its level a new group takes up. */
#pragma once

#include "draft/outline.h"

typedef enum {
    EXTENT_MINOR,
    EXTENT_MAIN, /* most of its level, and a transition of its own ends it */
    EXTENT_ALL,  /* all of its level but the dead ends */
} GroupExtent;

/* By node; it is filled in for the new groups. */
GroupExtent *group_extents(Arena *arena, const Outline *outline);
