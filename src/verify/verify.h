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
    const char *old_says, *new_says; /* what each chart has or does at that place */
    const char *events;              /* the shortest sequence that leads there; NULL where none applies */
    bool passes_guards;              /* that sequence leads there only if the guards on the way allow */
    VEC(ProofStep) steps;            /* that sequence, from its last step back to its first */
} Proof;

/* The charts share their atoms. */
Proof verify_charts(Arena *arena, const Chart *old, const Chart *new, Engine engine);

/* Describes a failed proof: an error in the new chart, and notes. */
void proof_explain(const Proof *proof, const Chart *old, const Chart *new, Diagnostics *diagnostics);
