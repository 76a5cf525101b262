/* A simulation on which a search tries its moves. It keeps the assumptions as a scenario would, and notes
 * what each move has met. */
#pragma once

#include "scenario/scenario.h"
#include "seek/mishaps.h"
#include "seek/own_events.h"
#include "sim/sim.h"

typedef struct {
    Slice guard;
    bool truth;
} Assumption;

typedef VEC(Assumption) Assumptions;

/* NULL if there is none for this guard. */
Assumption *assumptions_find(const Assumptions *assumptions, Slice guard);
/* Replaces `to`. */
void assumptions_copy(Arena *arena, const Assumptions *from, Assumptions *to);

/* A `send`, a `wait`, or as CUE_SCENARIO the start; and the assumptions that are made or flipped before it.
 */
typedef struct {
    Cue cue;
    Assumptions assumptions;
    uint32_t overrides; /* how many of those are first made here, of guards that could be run */
    bool is_faked;      /* the event is the chart's or the engine's to make */
} Move;

typedef VEC(Move) Moves;

/* A place to come back to. */
typedef struct {
    Text copy;
    Assumptions held;
    Ids active;
    bool has_started;
} Spot;

/* A guard that a move has met, at one place. */
typedef struct {
    Slice guard;
    const Chart *chart;
    uint32_t offset, times;
    Truth truth;     /* TRUTH_EITHER if it was run */
    bool is_in_loop; /* for which the move was given up */
} Meeting;

typedef VEC(Meeting) Meetings;

typedef struct {
    Arena *arena;
    Library *library;
    const Chart *chart;
    Sim *sim;
    OwnEvents own_events;
    Spot origin; /* before the start */
    Assumptions held;
    bool has_started;
    int64_t work;                   /* so far; one unit is about one transition taken */
    Halt halt;                      /* the first limit that a move has met */
    Atoms *endless;                 /* the tries that have met one */
    VEC(Meetings) endless_meetings; /* of each of those */
    bool *has_led_to_unrest;        /* by transition: a move that took it has not come to rest */
    Mishaps mishaps;                /* since a caller has last cleared them */
    bool has_ever_started;
    Venue
        failure; /* the first place where code has failed at the start; its chart is NULL if there is none */

    /* Of the last move. */
    Slice event;         /* that it has sent; empty for none */
    Assumptions assumed; /* its own, and `false` for each further guard that could not be run */
    Meetings meetings;
    Ids taken;             /* in the chart at the top, each once */
    uint32_t *times_taken; /* by transition */
    bool goes_round, is_given_up;
    bool has_asked_late; /* a guard was tried before it was assumed, which a scenario cannot do */

    /* Buffers. */
    Assumptions repeated;
    Text name;
} Walker;

Walker *walker_new(Arena *arena, Library *library);
void walker_free(Walker *walker);

Spot spot_new(Arena *arena);
void walker_mark(Walker *walker, Spot *spot);
void walker_go_to(Walker *walker, const Spot *spot);

/* Makes a move that may lack assumptions, as a scenario with them would. False if the chart does not come to
 * rest; the walker then has to go to a spot. */
bool walker_try(Walker *walker, const Spot *from, const Move *move);
/* For a move that has come to rest from here before, and has the assumptions that it needed. */
void walker_repeat(Walker *walker, const Move *move);
/* The assumptions of the last move, as far as it has met their guards. */
Assumptions walker_needed(Arena *arena, const Walker *walker);
bool walker_has_met(const Walker *walker, Slice guard);

/* Adds to `work` the code that the last call of the simulation has run. */
void walker_charge_code(Walker *walker);
bool walker_is_in(const Walker *walker, uint32_t state);

/* Says which limit a move has met, if any. False, with an error, if the chart has never got through its
 * start. */
bool walker_report(const Walker *walker, Diagnostics *diagnostics);
/* For a search that has failed: notes where code has, if it has. */
void walker_blame_code(const Walker *walker, Diagnostics *diagnostics);
