/* Groups that are found from the transitions which their states share. */
#pragma once

#include "level/level.h"
#include "readable/state_set.h"

/* What a group has to save before it is worth a new state. */
enum { LEAST_SAVING = 2 };

/* A group that takes over every copy of one transition on its level. */
typedef struct {
    StateSet members;
    uint32_t arc;    /* one of those copies */
    uint32_t saving; /* in transitions, with all that it takes over */
    bool has_one_entrance;
} SharingGroup;

typedef VEC(SharingGroup) SharingGroups;

/* All that save LEAST_SAVING, larger ones first. They may overlap. The level's machine is accessible, and has
 * at most SET_CAPACITY states. `room` is how many groups may enclose each state. */
SharingGroups find_sharing_groups(Arena *arena, const Draft *draft, const Level *level, const uint32_t *room);

/* Those of `found` that pay, smaller ones first: they have three states or more and one entrance, and are not
 * the whole level. Of two that cut through each other, the larger is taken. */
SharingGroups choose_paying_groups(Arena *arena, const Machine *machine, const SharingGroups *found,
                                   const uint32_t *room);
