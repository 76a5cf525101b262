/* A small machine's arcs, as sets of states. */
#pragma once

#include "fsm/machine.h"
#include "fsm/nesting.h"
#include "readable/state_set.h"

/* Arcs that the same states could all inherit. */
typedef struct {
    StateSet holders; /* have a copy */
    StateSet covered; /* have a copy, or override it */
    uint32_t arc_count;
    uint32_t example; /* one of the arcs */
} SharedArcs;

typedef struct {
    const Machine *machine;
    StateSet all, entered, passing;
    StateSet hubs;                          /* lead to a third of the level, or more */
    StateSet free;                          /* may join a group */
    StateSet *next, *previous, *neighbours; /* by state */
    StateSet *close;                        /* neighbours by arcs that few states have */
    uint32_t *sequel;                       /* by state: the one state that only it leads to, or NONE */
    Buckets out, in;
    uint32_t *copies;   /* by label */
    StateSet *coverage; /* by label, if it has several copies: the states that have one or override it */
    VEC(SharedArcs) shared;
    int32_t order_trust; /* in percent: how far neighbours in the text are neighbours in the machine */
} SetIndex;

/* A state is free if it is not pinned and its `room` is above 0. */
SetIndex set_index_new(Arena *arena, const Machine *machine, const uint32_t *room);

/* What the arcs say about a box round some states. Arcs that the box could take over are left out. */
typedef struct {
    uint32_t entrances, exits; /* the targets of arcs that cross it */
    uint32_t approaches;       /* how many outer states it takes to reach all entrances */
    uint32_t spokes;           /* the most close neighbours that one member has outside */
    uint32_t all_exits;        /* with those of the arcs that it could take over */
    uint32_t parted;           /* states that it parts from their sequel */
    bool buries_hub; /* it holds a hub of the level, or a state with many close neighbours outside */
    bool is_in_one_piece;
} Border;

Border border_of(const SetIndex *index, StateSet members);

/* A group for each set, in their order. A set comes after those that it holds, and overlaps no other. */
Nesting nesting_of_sets(Arena *arena, const StateSets *sets, uint32_t state_count);
