/* Whether the actions, data and regions of a state are merged rightly. */
#pragma once

#include "chart/chart.h"
#include "merge/hunks.h"

enum { RESULT = ROLES, VERSIONS };

/* For anything that has one number in each version. NULL, or how a sentence about it goes on. */
const char *merge_fault(const Atom values[VERSIONS]);

/* Whether only one side has changed the base, and the result is the base again. */
bool merge_undoes(const Atom values[VERSIONS]);

static inline bool indentation_has_meaning(const Chart *chart) {
    return slice_contains(atom_slice(chart->atoms, chart->data_model), "python");
}

/* NULL, or how a message calls a part of the state whose change the result undoes. All versions have the
 * state. */
const char *contents_undone(Arena *arena, const Chart *const charts[VERSIONS],
                            const uint32_t states[VERSIONS], const char *name);

/* NULL, or what is wrong. `states` has NONE for a version that lacks the state, and messages call it `name`.
 */
const char *contents_fault(Arena *arena, const Chart *const charts[VERSIONS], const uint32_t states[VERSIONS],
                           const char *name);
