/* One of the two charts, as far as it can be observed.
 * A state is significant if entering or leaving it can show. The others are mere brackets. */
#pragma once

#include "chart/entry.h"

/* A place in the tree of significant states: inside `state`, and in a parallel, inside one region. */
typedef struct {
    uint32_t state, region;
} Locus;

typedef struct {
    Locus inside;     /* where its children are */
    uint32_t partner; /* its counterpart in the other chart, once they have been entered together */
    uint32_t handler; /* the nearest proper ancestor that has transitions, or NONE */
} SideState;

/* What a state's own transitions and actions see, and those of other states do not. */
typedef struct {
    VEC(Slice) variables;
    bool has_base;
} Context;

typedef struct {
    const Chart *chart;
    SideState *states;
    bool *is_significant;
    /* Whether a state's actions are compared step by step, wherever they stand. NULL if none may move. */
    bool *has_loose_entry, *has_loose_exit;
    uint8_t *questions;      /* QuestionFlags */
    Context *contexts;       /* NULL if no state but the root has one */
    const uint32_t *regions; /* NULL in a chart without parallels */
    uint32_t *region_number; /* of a region, in its parallel */
    Entry entry;
} Side;

/* The caller fills in `questions`, and then calls side_classify. */
Side side_new(Arena *arena, const Chart *chart, Engine engine);
/* If `loosens`, entry and exit actions do not make a state significant where only one state is ever active.
 */
void side_classify(Arena *arena, Side *side, bool loosens, bool all_are_significant);

/* Whether engines disagree on what the state enters by default, or may find more in another file. */
bool side_has_odd_start(const Side *side, uint32_t state);
/* Where the state stands. */
Locus side_place(const Side *side, uint32_t state);
/* The innermost region that is or holds the state; in the root if there is none. */
Locus side_region(const Side *side, uint32_t state);
/* How many parallels in a row lie directly above the state. */
uint32_t side_parallels_above(const Side *side, uint32_t state);
/* The innermost state, from this one up, whose context the guard or the action uses; ROOT if there is none.
 */
uint32_t side_context_at(const Side *side, uint32_t state, Slice guard, Slice action);

static inline bool side_in_region(const Side *side, uint32_t state) {
    return side->regions && side->regions[state] != NONE;
}
