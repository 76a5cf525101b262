/* What the files of the comparison share. */
#pragma once

#include "changes/changes.h"

typedef struct {
    const Chart *chart;
    uint32_t *twin; /* by state: the same state in the other version, or NONE */
    /* By state: where a transition to it ends up, as far as both versions agree on the way down. */
    uint32_t *landing;
    const uint32_t *default_leaf; /* see default_leaves */
    bool *holds_twin;             /* by state: some state below it is in both versions */
} Version;

typedef struct {
    Arena *arena;
    Changes *changes;
    Version older, newer; /* the old chart already has the new ids, where a rename is proved */
} Comparer;

/* Fills in `twin`: by id, and then by what the remaining states do. */
void match_states(const Comparer *c);
/* Gives the old version the new name, if it cannot tell the difference. An event or a variable gets its
 * entry. */
void apply_rename(Comparer *c, Rename rename, bool is_guessed);
/* Does that for each event and variable whose uses have all passed to one new name. */
void guess_renames(Comparer *c);
/* Replaces the events of a failed proof by some that the host can send to get there. */
void find_true_events(const Comparer *c);
/* Fills in the rest of both versions. */
void find_landings(const Comparer *c);

/* The child, or deeper state, that a compound enters by default; NONE if that is not one state. */
uint32_t default_target(const Chart *chart, uint32_t state);
/* By state: the atomic state in which entering it ends. */
const uint32_t *default_leaves(Arena *arena, const Chart *chart);

/* One number for a state in both versions. */
static inline uint32_t shared_number(const Comparer *c, const Version *version, uint32_t state) {
    return version == &c->older           ? state
           : version->twin[state] != NONE ? version->twin[state]
                                          : c->older.chart->states.count + state;
}

/* Equal for transitions that lead to the same places. */
Atom targets_key(const Comparer *c, Atoms *keys, const Version *version, const Transition *transition);

void compare_states(const Comparer *c);
void compare_contents(const Comparer *c, uint32_t older, uint32_t newer);
void compare_transitions(const Comparer *c);
/* Comments, layout and formatting. */
void compare_looks(const Comparer *c);

/* The old place is one in `c->older.chart`, and is listed as one in the old version itself. */
static inline void add_change(const Comparer *c, Change change) {
    change.older.offset =
        source_origin(c->older.chart->source, c->changes->older->source, change.older.offset);
    PUSH(c->arena, c->changes->items, change);
}

static inline Spot state_spot(const Chart *chart, uint32_t state) {
    return state == NONE ? NOWHERE : (Spot){state, NONE, state_at(chart, state)->extent.start};
}

static inline Spot transition_spot(const Chart *chart, uint32_t t) {
    return t == NONE ? NOWHERE
                     : (Spot){transition_at(chart, t)->source, t, transition_at(chart, t)->extent.start};
}

/* Wording. */

/* "the chart", or the id in quotes. */
const char *holder_name(Arena *arena, const Chart *chart, uint32_t state);
/* The first few, and how many more. */
const char *state_list(Arena *arena, const Chart *chart, const Ids *states);
/* "'a' became 'b'", cut down to the neighbourhood of the difference. */
const char *describe_edit(Arena *arena, Slice older, Slice newer);
/* The same for canonical content. */
const char *describe_content_edit(Arena *arena, Slice older, Slice newer);
/* Canonical content in a few words. */
const char *describe_content(Arena *arena, Slice content);
/* As in "coin [paid] -> open". An unknown element that acts as a transition goes by its name. */
const char *describe_briefly(Arena *arena, const Chart *chart, const Transition *transition);
/* As in "coin [paid] -> open / log thanks". */
const char *describe_transition(Arena *arena, const Chart *chart, uint32_t t);
