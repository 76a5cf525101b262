/* Are two charts alike for every event sequence and every outcome of the guards? docs/safety.md says how. */
#pragma once

#include "chart/chart.h"

typedef enum {
    VERDICT_ALIKE,
    VERDICT_DIFFERENT, /* some step certainly runs other actions or ends in other states */
    VERDICT_UNPROVED,
} Verdict;

typedef struct {
    uint32_t state;    /* an atomic state of the old chart */
    const char *event; /* that it is given; NULL if it goes on without one */
} ProofStep;

typedef struct {
    Verdict verdict;
    uint32_t old_offset, new_offset;
    /* What each chart has or does at that place. If the old chart cannot be renamed as claimed, only it
     * speaks. */
    const char *old_says, *new_says;
    const char *events;   /* the shortest sequence that leads there; NULL where none applies */
    bool passes_guards;   /* that sequence leads there only if the guards on the way allow */
    bool needs_trust;     /* it would be proved if the author vouched for the code */
    VEC(ProofStep) steps; /* that sequence, from its last step back to its first */
} Proof;

typedef enum { RENAME_STATE, RENAME_EVENT, RENAME_DATA } RenameKind;

/* The charts in other files that take part in a rename. */
typedef struct {
    Atoms *children; /* by the `src` under which this chart invokes them */
    bool has_parent;
    bool computes_events, computes_variables; /* one of them has code that works out such names */
} Company;

typedef struct {
    Atom older, newer;
    RenameKind kind;
    const Company *company; /* NULL if there is none */
} Rename;

typedef VEC(Rename) Renames;

/* What is to be proved. A state, an event or a variable corresponds to the one with the same name, unless it
 * is listed here. The proof takes none of this on trust. */
typedef struct {
    Engine engine;
    Renames renames;   /* one after the other */
    Atom forsaken;     /* the id of a state that is gone, and that the author says no included file names */
    bool takes_any_id; /* the author accepts that Qt will not load an id that is no XML name */
    bool ignores_stop; /* the author accepts other exit actions if the chart is stopped from outside */
} Claim;

/* The charts share their atoms. Whether code is trusted is for `older` to say. */
Proof verify_charts(Arena *arena, const Chart *older, const Chart *newer, Claim claim);

/* To follow the reason, where `needs_trust`. */
#define TRUST_ADVICE "; if the code names states, events and data only in full, say so with --trust-code"

/* Describes a failed proof: an error in the new chart, and notes. */
void proof_explain(const Proof *proof, const Chart *older, const Chart *newer, Diagnostics *diagnostics);
