/* The result is always a chart that was read from the very bytes that will be written. */
#include "pipeline/write_back.h"

#include "chart/encoding.h"
#include "chart/read.h"
#include "naming/names.h"

void rewriter_refuse_size(Rewriter *r) {
    diag_error(r->diagnostics, "limit", r->result.before->source, NONE,
               "the result would be larger than the limit of 256 MiB");
    r->result.status = REWRITE_REFUSED;
}

void rewriter_reject(Rewriter *r, const Diagnostics *details) {
    diag_error(
        r->diagnostics, "proof", r->result.before->source, NONE,
        "the refactored chart failed its proof, so nothing is written; this is a fault in scxml-refactor");
    FOR_EACH (const Diagnostic, detail, details->items)
        diag_note(r->diagnostics, detail->source, detail->offset, "%s", detail->message);
    r->result.status = REWRITE_UNPROVED;
}

static bool read_back(Rewriter *r, Slice text) {
    if (slice_equal(text, r->result.after->source->text))
        return false;
    text = r->options.tamper ? r->options.tamper(r->arena, text) : text;
    const Slice bytes = source_encode(r->arena, r->result.before->source, text);
    if (bytes.length > INPUT_SIZE_LIMIT || text.length > INPUT_SIZE_LIMIT) {
        rewriter_refuse_size(r);
        return false;
    }

    Diagnostics details = {.arena = r->arena};
    const Chart *chart = chart_read_successor(r->arena, r->result.before, bytes, &details);
    if (chart && !diag_has_errors(&details))
        r->result.after = chart;
    else
        rewriter_reject(r, &details);
    return r->result.status == REWRITE_DONE;
}

bool rewriter_write(Rewriter *r, Draft *draft, Arena *draft_arena) {
    Provenances trace = {0};
    name_groups(draft, r->options.related_text);
    for (uint32_t group = draft->chart->states.count; r->options.wants_trace && group < draft->nodes.count;
         group++)
        PUSH(r->arena, r->result.reasons,
             (GroupReason){node_at(draft, group)->id, group_reason(draft, group)});
    const Slice text = write_draft(r->arena, draft, r->options.wants_trace ? &trace : NULL);
    if (draft_arena)
        arena_free(draft_arena);
    if (!read_back(r, text))
        return false;
    PUSH(r->arena, r->result.traces, trace);
    return true;
}

static int by_written(const void *a, const void *b) {
    return compare_ids(((const Provenance *)a)->written, ((const Provenance *)b)->written);
}

Provenances trace_in_order(Arena *arena, const Chart *older, const Chart *newer) {
    Provenances trace = {0};
    for (uint32_t s = 0; s < MIN(older->states.count, newer->states.count); s++)
        PUSH(arena, trace, (Provenance){state_at(newer, s)->extent.start, state_at(older, s)->extent.start});
    for (uint32_t t = 0; t < MIN(older->transitions.count, newer->transitions.count); t++)
        PUSH(arena, trace,
             (Provenance){transition_at(newer, t)->extent.start, transition_at(older, t)->extent.start});
    SORT(trace, by_written);
    return trace;
}

bool rewriter_edit(Rewriter *r, Slice text) {
    const Chart *older = r->result.after;
    if (!read_back(r, text))
        return false;
    PUSH(r->arena, r->result.traces, trace_in_order(r->arena, older, r->result.after));
    return true;
}

uint32_t rewrite_origin(const Rewrite *rewrite, uint32_t offset) {
    for (uint32_t round = rewrite->traces.count; round-- > 0;) {
        const Provenances *trace = &rewrite->traces.at[round];
        offset = trace->at[MAX(FIRST_FROM(*trace, written, offset + 1), 1) - 1].source;
    }
    return offset;
}

uint32_t rewrite_counterpart(const Rewrite *rewrite, const Chart *chart, uint32_t state) {
    const bool goes_back = chart == rewrite->after;
    Atom id = state_at(chart, state)->id;
    for (uint32_t i = 0; i < rewrite->renames.count; i++) {
        const Rename rename = rewrite->renames.at[goes_back ? rewrite->renames.count - 1 - i : i];
        const Atom from = goes_back ? rename.newer : rename.older;
        const Atom to = goes_back ? rename.older : rename.newer;
        if (rename.kind != RENAME_STATE)
            continue;
        if (id == from)
            id = to;
        else if (id == to) /* the id was free for another state, so this one is not there */
            return NONE;
    }
    return state == ROOT ? ROOT : chart_find_state(goes_back ? rewrite->before : rewrite->after, id);
}
