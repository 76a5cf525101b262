/* Moving shared arcs up to groups, also past members that do something else on the same symbol. */
#pragma once

#include "fsm/grouping.h"

/* By label: whether a member without a copy may join a group that holds it, by having its own arc on the
 * symbol. */
bool *labels_open_to_override(Arena *arena, const Machine *machine);
/* An arc moves to a group if each member has a copy; or if most have, and the others override it. */
Grouping grouping_hoist_with_overrides(Arena *arena, const Machine *machine, Nesting nesting);
