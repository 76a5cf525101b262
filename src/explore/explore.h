/* All that a chart can do on one engine, if the host may send any event and any guard but In() may go either
 * way. docs/lint.md says what is assumed. */
#pragma once

#include "explore/effects.h"
#include "explore/guards.h"

/* What is read from a chart once, for all its explorations. */
typedef struct {
    const Chart *chart;
    Guards guards;
    Stems stems;
    Effects effects;
    uint32_t *regions; /* by state, from chart_regions */
    Ids *leavers;      /* by parallel: the transitions inside its regions that exit it */
    Ids loop_takers;   /* from terrain_loop_takers */
    bool *leaves;      /* by transition: it is one of those */
} Terrain;

/* Which events wait in the chart's queue. The fewer do, the more the chart is taken to be able to do. */
typedef enum {
    QUEUE_NOTHING, /* any event may come at any time, even a done event */
    QUEUE_DONE, /* done events come when they are due; those of actions at any time, since actions may fail */
    QUEUE_ALL,  /* raised events too; an action fails only where the chart takes the error */
} Queueing;

typedef enum {
    TRAP_CLOSED,   /* the chart still takes events there */
    TRAP_RESTLESS, /* it goes round for ever, and takes no event of the host */
    TRAP_IDLE,     /* the same, unless a guard holds at once; for nothing on the way changes what they read */
} TrapKind;

/* Configurations that the chart can reach, and then never leaves. */
typedef struct {
    TrapKind kind;
    Ids states;    /* the atomic ones of the first that is reached */
    uint32_t size; /* how many configurations */
    Ids raised;    /* the stems of the events that keep it going round */
    Ids movers;    /* the sources of the transitions that do */
    bool has_trail;
    Trail trail;
} Trap;

typedef struct {
    bool is_complete; /* if not, only the traps in which it goes round may be relied on */
    bool is_apart;    /* the regions were not all followed together */
    bool can_end;
    bool *is_reached; /* by state */
    bool *is_left;    /* by state: some step exits it, and does not enter it again */
    bool *is_taken;   /* by transition */
    VEC(Trap) traps;
} Exploration;

/* Whether the chart has only what every engine reads alike. */
bool chart_is_explorable(const Chart *chart, Engine engine);

Terrain terrain_read(Arena *arena, const Chart *chart);
/* The transitions that may take a raised event in an endless loop. Without any, QUEUE_ALL finds no more loops
 * than QUEUE_DONE. */
Ids terrain_loop_takers(Arena *arena, const Terrain *terrain);

const Exploration *explore(Arena *arena, const Terrain *terrain, Runner runner, Queueing queueing);
/* With QUEUE_ALL, after one with QUEUE_DONE. Only the traps in which the chart goes round may be relied on.
 */
const Exploration *explore_loops(Arena *arena, const Terrain *terrain, Runner runner,
                                 const Exploration *known);

/* Whether it is certain that, by the standard, the chart never rests or ends with all these states active. */
bool explore_excludes(Arena *arena, const Terrain *terrain, Queueing queueing, const Ids *states);

/* Whether the state, or each region of it, has a <final> that is reached. */
bool reaches_finals(const Chart *chart, const bool *is_reached, uint32_t state);
