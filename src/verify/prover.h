/* The state of one proof, shared by its parts: verify.c (the search), pairing.c (states), candidates.c
 * and steps.c (transitions) and order.c (what depends on the whole document). */
#pragma once

#include "chart/events.h"
#include "verify/side.h"
#include "verify/verify.h"

enum { OLD, NEW_SIDE, SIDES };

/* How an atomic state of the old chart was first reached. */
typedef struct {
    uint32_t from; /* an atomic state, or NONE at the start */
    Atom stem;
    uint32_t events; /* how many it took, plus one; 0 while it is not reached */
} Arrival;

typedef struct {
    uint32_t old, new;
} Pair;

/* Paired transitions without targets, and an innermost region that may select them. */
typedef struct {
    Pair transitions;
    uint32_t region;
} Selection;

typedef struct Candidates Candidates;

typedef struct {
    Arena *arena, *scratch;
    Side sides[SIDES];
    Engine engine;
    bool seeks_shortest; /* otherwise the search goes depth first, which is kinder to the cache */
    Arrival *arrivals;
    bool *is_visited; /* by state of the old chart */
    bool *can_fire;   /* by its transitions */
    Arrival now;      /* the step being compared */
    Ids near, far;    /* atomic states to visit: in as many events as the present one, and in one more */
    Ids shallow;      /* the paired shallow histories */
    VEC(Pair) taken;  /* paired transitions inside regions */
    VEC(Selection) selections;
    bool has_strays; /* some paired transitions without targets belong to different regions */
    Candidates *candidates;
    Proof proof;
    Arrival failure;
} Prover;

static inline bool scopes_match(const Prover *prover, Scope old, Scope new) {
    return prover->sides[OLD].states[old.state].partner == new.state &&old.region == new.region;
}

/* Records a failure at the present step, unless a nearer one is known. Always false. */
bool prover_fail(Prover *prover, Verdict verdict, Pair offsets, const char *old_says, const char *new_says);

/* Pairs the states that each side's `entry` has just computed. `offsets` are the places that caused it. */
bool pair_entries(Prover *prover, Pair offsets);

/* Whether what each side's `entry` holds runs the same actions and ends in the same atomic states. */
bool entries_look_alike(const Prover *prover);

/* Computes, below the given domains, the entry of one state on each side, and pairs that. */
bool pair_entry_of(Prover *prover, Pair domains, Pair targets);

bool pair_roots(Prover *prover);

Candidates *candidates_new(Prover *prover);

/* Compares what a paired atomic state does on every class of events. */
void compare_candidates(Prover *prover, uint32_t atomic);

/* Compares two transitions with the same guard, tried in these atomic states, and pairs what they enter. */
bool compare_steps(Prover *prover, Pair transitions, Pair atomics);

void compare_data_order(Prover *prover);
void compare_depth_order(Prover *prover);
void compare_selections(Prover *prover);
