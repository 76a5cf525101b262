/* The author's commands, and then the mode: plan, write and read back, until there is nothing left to plan.
 * That makes every mode idempotent. */
#include "pipeline/rewrite.h"

#include "chart/vocabulary.h"
#include "pipeline/redraw.h"
#include "pipeline/steer.h"

/* Every round leaves fewer transitions or narrower levels. This bound only keeps a fault from hanging. */
enum { MOST_ROUNDS = 200 };

/* True if another round is due. */
static bool run_round(Rewriter *r, bool is_first) {
    Arena scratch = {0};
    Plan plan = refactor_plan(&scratch, r->result.after, &r->options.refactor);
    if (is_first)
        r->result.wanted_width = plan.wanted_width;
    if (plan.is_too_large)
        rewriter_refuse_size(r);
    const bool is_changed =
        plan.draft.is_changed && !plan.is_too_large && rewriter_write(r, &plan.draft, &scratch);
    arena_free(&scratch);
    return is_changed && !plan.is_settled;
}

/* Equal comments of merged transitions stand once, so there may be fewer comments, but no fewer texts. */
static bool loses_comment(const Chart *older, const Chart *newer) {
    if (newer->own_comment_count >= older->own_comment_count)
        return false;
    Arena scratch = {0};
    Atoms *kept = atoms_new(&scratch);
    FOR_EACH (const Span, comment, newer->comments)
        atom_intern(kept, source_slice(newer->source, *comment));
    bool is_lost = false;
    FOR_EACH (const Span, comment, older->comments) {
        const Slice text = source_slice(older->source, *comment);
        is_lost |= !is_layout_comment(text) && !atom_find(kept, text);
    }
    arena_free(&scratch);
    return is_lost;
}

static void prove(Rewriter *r, const Chart *older) {
    Diagnostics details = {.arena = r->arena};
    const Chart *newer = r->result.after;
    const Proof proof = verify_charts(r->arena, older, newer, (Claim){.engine = r->options.refactor.engine});
    if (proof.verdict != VERDICT_ALIKE)
        proof_explain(&proof, older, newer, &details);
    else if (loses_comment(older, newer))
        diag_note(&details, newer->source, NONE, "a comment is missing");
    if (details.items.count)
        rewriter_reject(r, &details);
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

static void run_mode(Rewriter *r, const RefactorOptions *asked) {
    r->result.steered = r->result.after;
    if (is_settled_without_commons(r->result.after, asked))
        r->options.refactor.engine = asked->engine;
    for (uint32_t round = 0; round < MOST_ROUNDS && run_round(r, round == 0); round++)
        continue;
}

Rewrite rewrite_chart(Arena *arena, const Chart *chart, const RewriteOptions *options,
                      Diagnostics *diagnostics) {
    Rewriter r = {arena, *options, diagnostics, {.before = chart, .after = chart}};
    r.options.refactor.engine = chart_engine(chart, options->refactor.engine);
    r.options.wants_trace |= options->commands.count > 0 || chart->layout_offset != NONE;

    for (uint32_t i = 0; i < options->commands.count && r.result.status == REWRITE_DONE; i++)
        rewriter_obey(&r, options->commands.at[i]);
    const Chart *proved = r.result.after;
    if (r.result.status == REWRITE_DONE && !options->has_no_mode)
        run_mode(&r, &options->refactor);

    /* Commands may undo each other. */
    if (r.result.after != chart && slice_equal(r.result.after->source->bytes, chart->source->bytes))
        return (Rewrite){.status = r.result.status, .before = chart, .after = chart};
    if (r.result.status == REWRITE_DONE && r.result.after != chart)
        rewriter_redraw(&r);
    if (r.result.status == REWRITE_DONE && r.result.after != chart && r.result.after != proved)
        prove(&r, proved);
    return r.result;
}
