/* From a chart to its proved successor. */
#pragma once

#include "refactor/plan.h"
#include "write/writer.h"

typedef enum { REWRITE_DONE, REWRITE_REFUSED, REWRITE_UNPROVED } RewriteStatus;

typedef struct {
    RefactorOptions refactor;
    bool wants_prospects;
    bool wants_trace;
    Slice related_text; /* of the charts that this one is joined with; no new id may occur in it */

    /* Stands between the writer and the proof, so that tests can damage the text. May be NULL. */
    Slice (*tamper)(Arena *arena, Slice text);
} RewriteOptions;

typedef struct {
    RewriteStatus status;
    const Chart *before;
    const Chart *after; /* read back from the bytes to be written; `before` if nothing changes */
    Prospects prospects;
    uint32_t wanted_width;   /* as in Plan */
    VEC(Provenances) traces; /* one for each round of writing */
} Rewrite;

Rewrite rewrite_chart(Arena *arena, const Chart *chart, const RewriteOptions *options,
                      Diagnostics *diagnostics);

/* Where an element of `after` stood in `before`; for a new state, where its first member did. Needs the
 * trace. */
uint32_t rewrite_origin(const Rewrite *rewrite, uint32_t offset);
