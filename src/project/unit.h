/* Charts that are joined by <invoke>, directly or through others. They share their events, and on SCION their
 * variables too. */
#pragma once

#include "project/included.h"

typedef struct {
    const char *path;   /* as messages show it */
    const char *real;   /* as path_real gives it */
    const Chart *alone; /* its own file */
    Assembly assembly;
    Atoms *children; /* each `src` by which it invokes a member */
    bool has_parent;
} Member;

typedef struct {
    VEC(Member) members;  /* the first is the chart that was asked about */
    VEC(Member) suspects; /* charts that may invoke a member, though that cannot be told */
    Paths unsound;        /* files that invoke a member or that one invokes, but have faults */
} Unit;

/* `first` needs only `path`, `alone` and `assembly`. The others are opened as `where` says, but at their own
 * places. */
Unit unit_of(Arena *arena, Project *project, Member first, Whereabouts where);
