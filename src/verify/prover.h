/* The state of one attempt at a proof, and the two ways in which it can go wrong. */
#pragma once

#include "verify/likeness.h"
#include "verify/matching.h"
#include "verify/side.h"
#include "verify/verify.h"

enum { OLD, NEW_SIDE, SIDES };

/* How an atomic state of the old chart was first reached. */
typedef struct {
    uint32_t from; /* an atomic state, or NONE at the start */
    Atom event;
    uint32_t events;   /* how many it took, plus one; 0 while it is not reached */
    bool passes_guard; /* somewhere on the way */
    bool is_doubtful;  /* perhaps no run takes this way, whatever the guards say */
} Arrival;

typedef struct {
    uint32_t older, newer;
} Pair;

/* Paired transitions without targets, and an innermost region that may select them. */
typedef struct {
    Pair transitions;
    uint32_t region;
} Selection;

typedef struct {
    Arena *arena, *scratch;
    Side sides[SIDES];
    Engine engine;
    Atom forsaken; /* see Claim */
    bool ignores_stop;
    EventIndex events;
    /* A quick attempt goes depth first and stops at the first doubt. A thorough one goes by the number of
     * events, lets actions move between states, and looks past doubts for a certain difference. */
    bool is_thorough;

    Arrival *arrivals;
    bool *is_visited; /* by state of the old chart */
    Arrival now;      /* the step being compared */
    Ids near, far;    /* atomic states to visit: in as many events as the present one, and in one more */
    Ids shallow;      /* the paired shallow histories */
    VEC(Pair) taken;  /* paired transitions, in a chart with parallels */
    VEC(Selection) selections;
    bool has_strays; /* some paired transitions without targets belong to different regions */

    Proof proof;
    Arrival failure;
} Prover;

static inline bool loci_match(const Prover *prover, Locus older, Locus newer) {
    return prover->sides[OLD].states[older.state].partner == newer.state && older.region == newer.region;
}

/* For two results of side_context_at. */
static inline bool contexts_match(const Prover *prover, Pair owners) {
    const Atom id = state_at(prover->sides[OLD].chart, owners.older)->id;
    return prover->sides[OLD].states[owners.older].partner == owners.newer ||
           (id && id == state_at(prover->sides[NEW_SIDE].chart, owners.newer)->id);
}

static inline bool prover_is_done(const Prover *prover) {
    return prover->is_thorough ? prover->proof.verdict == VERDICT_DIFFERENT
                               : prover->proof.verdict != VERDICT_ALIKE;
}

/* These record a finding at the present step, unless a firmer or nearer one is known. They return false. */
bool prover_doubt(Prover *prover, Pair offsets, const char *old_says, const char *new_says);
bool prover_refute(Prover *prover, Pair offsets, const char *old_says, const char *new_says);
/* For content that is not alike, as in "'a' has" or "it runs". `offsets` serve where a side lacks the part.
 */
bool prover_fail_on_parts(Prover *prover, Likeness likeness, Pair offsets, const char *old_verb,
                          const char *new_verb);
