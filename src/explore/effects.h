/* What a chart's actions can do to its further steps: raise events, and change what the guards read. */
#pragma once

#include "explore/guards.h"
#include "explore/stems.h"

/* In place of a stem, for an event whose name is not known. */
#define ANY_EVENT (NONE >> 1U)

typedef struct {
    Atom stem;
    bool is_certain; /* unless an action before it fails */
    uint32_t state;  /* whose action or transition raises it */
} Raise;

/* Of the entry or exit actions of one state, or the actions of one transition. */
typedef struct {
    uint32_t first_raise, raise_count;
    bool may_change_guards;
} Effect;

typedef struct {
    VEC(Raise) raises; /* only of events that some transition takes */
    Effect *of_entry, *of_exit, *of_transition;
    bool *is_sent; /* by stem: the chart may raise it or send it to itself */
    bool may_fail; /* it has a guard or an action that could end in an error event */
} Effects;

Effects effects_read(Arena *arena, const Stems *stems, const Guards *guards);

static inline Effect *effect_of(const Effects *effects, Sink sink, uint32_t owner) {
    return &(sink == SINK_ENTRY  ? effects->of_entry
             : sink == SINK_EXIT ? effects->of_exit
                                 : effects->of_transition)[owner];
}
