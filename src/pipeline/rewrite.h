/* From a chart to its proved successor. */
#pragma once

#include "commands/command.h"
#include "refactor/plan.h"
#include "verify/verify.h"
#include "write/writer.h"

typedef enum { REWRITE_DONE, REWRITE_REFUSED, REWRITE_UNPROVED } RewriteStatus;

typedef struct {
    Commands commands; /* these come first */
    bool takes_any_id;
    bool has_no_mode; /* nothing follows the commands */
    RefactorOptions refactor;
    bool keeps_editor_copy; /* a chart that has one of ScxmlEditor may not change */
    bool wants_trace;
    Slice related_text; /* of the other charts that this one is joined with; no new id may occur in it */
    Texts relatives;    /* the same, file by file */
    Assembly *assembly; /* for these three, see Workpiece */
    const Company *company;
    bool only_follows;
    /* Stands between the writer and the proof, so that tests can damage the text. May be NULL. */
    Slice (*tamper)(Arena *arena, Slice text);
} RewriteOptions;

/* What became of ScxmlEditor's copy of the chart: is there none, are only its boxes left, or nothing? */
typedef enum { COPY_ABSENT, COPY_CARRIED_OVER, COPY_LOST } CopyFate;

typedef struct {
    Atom id;
    Reason reason;
} GroupReason;

typedef struct {
    RewriteStatus status;
    const Chart *before;
    const Chart *after;       /* read back from the bytes to be written; `before` if nothing changes */
    const Chart *steered;     /* what the mode started from, after the commands; NULL if no mode was run */
    uint32_t wanted_width;    /* as in Plan */
    VEC(Provenances) traces;  /* one for each time that a text was written */
    VEC(GroupReason) reasons; /* of the new states; with `wants_trace` */
    Renames renames;
    CopyFate editor_copy;
    bool has_stale_layout;
    bool is_held_back; /* it would change, but for an editor */
} Rewrite;

Rewrite rewrite_chart(Arena *arena, const Chart *chart, const RewriteOptions *options,
                      Diagnostics *diagnostics);
/* Where an element of `after` stood in `before`; for a new state, where its first member did. Needs the
 * trace. */
uint32_t rewrite_origin(const Rewrite *rewrite, uint32_t offset);
/* The state of the other chart with the same id, but for renames; or NONE. `chart` is `before` or `after`. */
uint32_t rewrite_counterpart(const Rewrite *rewrite, const Chart *chart, uint32_t state);
