/* Where engines take a step differently. events.h has how they read odd descriptors, and load_faults.h what
 * they refuse. */
#pragma once

#include "chart/chart.h"

typedef enum { RUNNER_STANDARD, RUNNER_QT, RUNNER_SCION, RUNNER_COUNT } Runner;

/* A bit for each Runner. */
typedef uint32_t Runners;

/* In which order the transitions that the regions have selected are sifted for conflicts, or run. */
typedef enum {
    ORDER_SELECTED,       /* by the atomic state that selected each */
    ORDER_DEEPEST_SOURCE, /* sources of one depth go by the document */
    ORDER_FIRST_SOURCE,
} TransitionOrder;

/* Which guards that hold nothing but In() an engine can evaluate. Any other may fail. */
typedef enum {
    IN_ALWAYS,
    IN_BY_DATA_MODEL, /* those of ECMAScript if the chart names it; else a single call without quotes */
    IN_AS_ECMASCRIPT, /* whatever the chart names */
} InSupport;

typedef struct {
    const char *name;
    TransitionOrder conflict_order, action_order;
    InSupport in_support;
    /* A transition from one region to another does not leave their <parallel>. */
    bool parallel_is_domain;
    /* The domain holds the first target as it is written, rather than all targets with each history replaced
     * by what it restores. */
    bool domain_by_first_target;
    /* States are entered level by level, and exited so, rather than in the order of the document. */
    bool goes_by_depth;
    /* Done events are raised after all entries of the step, rather than as each <final> is entered. */
    bool raises_done_last;
    /* A <parallel> with a <history> of its own is never done. */
    bool history_blocks_done;
    /* A deep history does not remember a <final>. With nothing else to remember, it enters nothing. */
    bool history_forgets_finals;
    /* The chart stops once it rests with all its atomic states final, even if they are not at the top. */
    bool stops_at_inner_finals;
    /* An invocation runs on until the chart rests, rather than until its state is exited. */
    bool cancels_invocations_last;
} EngineTraits;

const EngineTraits *engine_traits(Runner runner);

/* Those that `--engine` names. Commons has no row, since it does not step as the standard does. */
Runners engine_runners(Engine engine);

static inline bool runners_have(Runners runners, Runner runner) {
    return runners >> runner & 1U;
}

/* As in "the standard and Qt". */
const char *runners_description(Arena *arena, Runners runners);
