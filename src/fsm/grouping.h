/* A nesting together with where each arc is written. */
#pragma once

#include "fsm/machine.h"
#include "fsm/nesting.h"

typedef struct {
    Nesting nesting;
    uint32_t *holder; /* by arc: its source, or the group that holds it for all its copies */
} Grouping;

/* For thin modules: each exit moves to the largest group that it leaves. */
Grouping grouping_hoist_exits(Arena *arena, const Machine *machine, Nesting nesting);

/* Each arc moves to the largest group whose states all have a copy of it. */
Grouping grouping_hoist_shared(Arena *arena, const Machine *machine, Nesting nesting);

/* No arc moves. */
Grouping grouping_in_place(Arena *arena, const Machine *machine, Nesting nesting);

typedef enum {
    ENTRANCE_BUSIEST,  /* the state most often named from outside, which spares the most crossings */
    ENTRANCE_EARLIEST, /* the state nearest to the start, as a reader expects; of several, the busiest */
} EntranceRule;

/* A group that holds the start state starts with that. */
void grouping_choose_entrances(Arena *scratch, const Machine *machine, EntranceRule rule, Grouping *grouping);

/* What an arc written on `holder` can name to enter `target` without crossing: `target` or a group that
 * starts with it, and a sibling of `holder` or `holder` itself. NONE if there is no such node. */
uint32_t grouping_direct_target(const Nesting *nesting, uint32_t holder, uint32_t target);

typedef struct {
    uint32_t arcs, crossings; /* crossings among the arcs that were direct */
} GroupingCost;

/* For small machines: it compares all pairs of arcs. */
GroupingCost grouping_cost(const Machine *machine, const Grouping *grouping);
