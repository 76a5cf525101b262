/* Renames follow from a chart into the others of its unit. Each of those is proved by itself. If all say the
 * new name wherever they said the old one, none can tell the difference in another. */
#pragma once

#include "pipeline/files.h"
#include "project/unit.h"

typedef struct {
    const Member *member;
    Commands commands; /* that it has followed */
    Outcome outcome;
} Follower;

typedef VEC(Follower) Followers;

bool commands_rename(const Commands *commands);
const Company *company_of(Arena *arena, const Unit *unit, const Member *member);

/* `renames` are those that `options->commands` have made in the unit's first chart. Adds the charts that
 * change. False, with an error, if one cannot follow. */
bool follow_renames(Arena *arena, const Unit *unit, const Renames *renames, const RewriteOptions *options,
                    Followers *followers, Diagnostics *diagnostics);
