/* Plan, write and read back, until there is nothing left to plan; that makes every mode idempotent. */
#include "rewrite/rewrite.h"

#include "chart/encoding.h"
#include "chart/read.h"
#include "refactor/passes.h"
#include "verify/verify.h"

/* Every round leaves fewer transitions or narrower levels. This bound only keeps a fault from hanging. */
enum { MOST_ROUNDS = 200 };

static void refuse_size(Rewrite *rewrite, Diagnostics *diagnostics) {
    diag_error(diagnostics, "limit", rewrite->before->source, NONE,
               "the result would be larger than the limit of 256 MiB");
    rewrite->status = REWRITE_REFUSED;
}

static void reject(Rewrite *rewrite, const Diagnostics *details, Diagnostics *diagnostics) {
    diag_error(
        diagnostics, "proof", rewrite->before->source, NONE,
        "the refactored chart failed its proof, so nothing is written; this is a fault in scxml-refactor");
    FOR_EACH (const Diagnostic, detail, details->items)
        diag_note(diagnostics, detail->source, detail->offset, "%s", detail->message);
    rewrite->status = REWRITE_UNPROVED;
}

static void read_back(Arena *arena, Rewrite *rewrite, Slice text, Diagnostics *diagnostics) {
    const Source *source = rewrite->before->source;
    const Slice bytes = source_encode(arena, source, text);
    if (bytes.length > INPUT_SIZE_LIMIT || text.length > INPUT_SIZE_LIMIT) {
        refuse_size(rewrite, diagnostics);
        return;
    }
    Diagnostics details = {.arena = arena};
    const Chart *chart = chart_read_successor(arena, rewrite->before, bytes, &details);
    if (chart && !diag_has_errors(&details))
        rewrite->after = chart;
    else
        reject(rewrite, &details, diagnostics);
}

/* True if another round is due. */
static bool run_round(Arena *arena, Rewrite *rewrite, const RewriteOptions *options,
                      Diagnostics *diagnostics) {
    Arena scratch = {0};
    Plan plan = refactor_plan(&scratch, rewrite->after, &options->refactor);
    if (rewrite->traces.count == 0) {
        rewrite->wanted_width = plan.wanted_width;
        if (options->wants_prospects)
            rewrite->prospects = refactor_prospects(&plan, &options->refactor);
    }
    bool is_changed = plan.draft.is_changed && !plan.is_too_large;
    Slice text = {"", 0};
    if (is_changed) {
        pass_name(&plan.draft, options->related_text);
        PUSH(arena, rewrite->traces, (Provenances){0});
        text = write_draft(arena, &plan.draft, options->wants_trace ? &LAST(rewrite->traces) : NULL);
        is_changed = !slice_equal(text, rewrite->after->source->text);
    }
    arena_free(&scratch);
    if (plan.is_too_large)
        refuse_size(rewrite, diagnostics);
    if (is_changed)
        read_back(arena, rewrite, options->tamper ? options->tamper(arena, text) : text, diagnostics);
    return is_changed && !plan.is_settled && rewrite->status == REWRITE_DONE;
}

static void prove(Arena *arena, Rewrite *rewrite, Engine engine, Diagnostics *diagnostics) {
    Diagnostics details = {.arena = arena};
    const Proof proof = verify_charts(arena, rewrite->before, rewrite->after, engine);
    if (proof.verdict != VERDICT_ALIKE)
        proof_explain(&proof, rewrite->before, rewrite->after, &details);
    else if (rewrite->after->comments.count < rewrite->before->comments.count)
        diag_note(&details, rewrite->after->source, NONE, "a comment is missing");
    if (details.items.count)
        reject(rewrite, &details, diagnostics);
}

/* The rules for Commons tell more transitions apart, which can lead the searches to a group that they pass
 * over otherwise. Where those rules are only implied, they may hold a change back, but never cause one. */
static bool is_settled_without_commons(const Chart *chart, const RefactorOptions *options) {
    if (chart_engine(chart, options->engine) == options->engine)
        return false;
    Arena scratch = {0};
    const Plan plan = refactor_plan(&scratch, chart, options);
    arena_free(&scratch);
    return !plan.draft.is_changed && !plan.is_too_large;
}

Rewrite rewrite_chart(Arena *arena, const Chart *chart, const RewriteOptions *options,
                      Diagnostics *diagnostics) {
    RewriteOptions resolved = *options;
    if (!is_settled_without_commons(chart, &options->refactor))
        resolved.refactor.engine = chart_engine(chart, options->refactor.engine);
    options = &resolved;

    Rewrite rewrite = {.before = chart, .after = chart};
    while (rewrite.traces.count < MOST_ROUNDS && run_round(arena, &rewrite, options, diagnostics))
        continue;
    if (rewrite.status == REWRITE_DONE && rewrite.after != chart)
        prove(arena, &rewrite, options->refactor.engine, diagnostics);
    return rewrite;
}

uint32_t rewrite_origin(const Rewrite *rewrite, uint32_t offset) {
    for (uint32_t round = rewrite->traces.count; round-- > 0;) {
        const Provenances *trace = &rewrite->traces.at[round];
        uint32_t low = 0;
        for (uint32_t high = trace->count; high - low > 1;) {
            const uint32_t middle = low + (high - low) / 2;
            *(trace->at[middle].written <= offset ? &low : &high) = middle;
        }
        offset = trace->at[low].source;
    }
    return offset;
}
