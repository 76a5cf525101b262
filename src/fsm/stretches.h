/* Narrowing a machine by the order of its states alone. The groups may have many entrances. */
#pragma once

#include "fsm/grouping.h"

/* How many levels of groups count as few for `count` states: two more than their stretches take. */
uint32_t few_levels(uint32_t count, uint32_t width);

/* Reaches `width` as far as pins and room allow. `room` is how many groups may enclose each state. */
Grouping group_stretches(Arena *arena, const Machine *machine, const uint32_t *room, uint32_t width);
