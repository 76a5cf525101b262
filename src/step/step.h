/* One microstep of a chart, as a given engine takes it. The stepper knows only which states are active. Its
 * caller has the events, the data, the queues and what the histories remember, and is asked through
 * callbacks.
 *
 *     step_start(&stepper);
 *     ...
 *     step_select(&stepper);           asks `is_enabled`, for the caller's present event or for none
 *     if (stepper.chosen.count)
 *         step_take(&stepper);         calls `act` and the others, in the engine's order
 *
 * A caller that cannot decide a guard says TRUTH_EITHER, and goes through the outcomes with step_choose_next.
 */
#pragma once

#include "chart/engines.h"
#include "chart/entry.h"

typedef enum { TRUTH_FALSE, TRUTH_EITHER, TRUTH_TRUE } Truth;

typedef struct {
    /* Whether the transition takes the present event, and its guard holds. A guard that fails is false. */
    Truth (*is_enabled)(void *context, uint32_t transition);
    /* Runs the entry or exit actions of a state, or for SINK_ACTION those of a transition. It is called even
     * if there are none. */
    void (*act)(void *context, Sink sink, uint32_t owner);
    void (*raise_done)(void *context, uint32_t state);
    void (*remember)(void *context, uint32_t history, const Ids *states);
    /* What was last remembered, valid until the next call; NULL if nothing was. */
    const Ids *(*recall)(void *context, uint32_t history);
    /* May be NULL. A hidden state is never entered, and the caller answers for what it would do. */
    bool (*is_hidden)(void *context, uint32_t state);
} StepCallbacks;

/* A transition that is taken, and the state inside which it exits all; NONE if it has no target. */
typedef struct {
    uint32_t transition, domain;
} Taken;

typedef struct {
    Arena *arena;
    const Chart *chart;
    const EngineTraits *traits;
    const StepCallbacks *callbacks;
    void *context;

    Ids active;      /* in order, with the root */
    bool *is_active; /* by state; it is up to date whenever a callback is called */
    Ids chosen;      /* the selected transitions, before conflicts are removed */
    VEC(Taken) taken;
    Ids exited;
    bool is_faulty; /* the step was not defined, as when histories lead to each other for ever */

    /* Each row has the transitions that one state may select, and NONE if it may select none. */
    Ids choices, row_starts, picks;
    /* The rest are buffers. */
    Entry entry;
    Ids entered, states;
    Ids defaults; /* the transitions of <initial> and <history> that the step takes */
    bool has_empty_history;
} Stepper;

Stepper stepper_new(Arena *arena, const Chart *chart, Runner runner, const StepCallbacks *callbacks,
                    void *context);

/* Enters the initial states. */
void step_start(Stepper *stepper);
/* Makes these the active states, without any action. They are in order. */
void step_restore(Stepper *stepper, const uint32_t *states, uint32_t count);

/* Fills `chosen`, as if every undecided guard held. Returns whether every outcome has some transition. */
bool step_select(Stepper *stepper);
/* After step_select, lets the hidden regions of an active <parallel> select one of `own`, or one of the
 * parallel and above it, or none. */
void step_select_hidden(Stepper *stepper, uint32_t parallel, const Ids *own);
/* Fills `chosen` with the next outcome. In the last, no undecided guard holds. False if there is no next. */
bool step_choose_next(Stepper *stepper);
bool step_choice_is_last(const Stepper *stepper);

/* Takes those of `chosen` that do not lose a conflict. */
void step_take(Stepper *stepper);

/* Whether a <final> at the top is active. Where an engine also stops at inner ones, its host can still make
 * it step, so that is for the caller to decide. */
bool step_has_ended(const Stepper *stepper);
