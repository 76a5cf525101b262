/* What the active states alone say about a guard. */
#pragma once

#include "step/step.h"

typedef enum { TERM_UNKNOWN, TERM_IN, TERM_NOT, TERM_AND, TERM_OR } TermKind;

typedef struct {
    TermKind kind;
    uint32_t left, right; /* terms; for TERM_IN, `left` is the state */
} Term;

typedef struct {
    uint32_t term;
    uint8_t sure_on; /* the Runners on which it cannot fail */
    bool is_steady;  /* see code_is_steady; known only if the chart may try it without an event of the host */
} Guard;

typedef struct {
    Arena *arena;
    const Chart *chart;
    VEC(Term) terms; /* the first is the unknown one */
    Guard *by_transition;
} Guards;

/* With no term of the chart yet, and without `by_transition`. */
Guards guards_new(Arena *arena, const Chart *chart);
Guards guards_read(Arena *arena, const Chart *chart);
/* Reads any condition of the chart, and returns its term. */
uint32_t guards_add_term(Guards *guards, Slice code);

typedef Truth IsActive(const void *context, uint32_t state);

/* What the term comes to if nothing in it fails. */
Truth term_truth(const Guards *guards, uint32_t number, IsActive *is_active, const void *context);
/* Never TRUTH_TRUE for a guard that may fail, since it is then false. */
Truth guard_truth(const Guards *guards, Runner runner, uint32_t transition, IsActive *is_active,
                  const void *context);
/* Adds the states that the guard is known to ask about. */
void guard_add_states(const Guards *guards, uint32_t transition, Ids *states);

/* Whether an expression changes nothing, and has the same value as long as the variables do. */
bool code_is_steady(const Chart *chart, Slice code);
