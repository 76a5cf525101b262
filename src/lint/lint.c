/* Running the rules, and dropping the findings that are turned off. */
#include "chart/read.h"
#include "lint/linter.h"

static bool is_waived(const Linter *linter, const Diagnostic *finding) {
    LintRules rules = linter->options.disabled | (lint_optional_rules() & ~linter->options.enabled);
    FOR_EACH (const Waiver, waiver, linter->waivers)
        if (finding->offset >= waiver->span.start && finding->offset < waiver->span.end)
            rules |= waiver->rules;
    return lint_rules_have(rules, finding->name);
}

const char *lint_scope(const Linter *linter, Runners holds_on) {
    if (holds_on == engine_runners(linter->options.engine))
        return "";
    return arena_printf(linter->scratch, "on %s, ", runners_description(linter->scratch, holds_on));
}

static int by_place(const void *a, const void *b) {
    const Diagnostic *x = a;
    const Diagnostic *y = b;
    return x->offset != y->offset ? compare_ids(x->offset, y->offset) : strcmp(x->message, y->message);
}

/* The reader only warns of an unknown target that may well be in an included file. */
static bool is_finding(const Diagnostic *from_reader) {
    return from_reader->severity == SEVERITY_ERROR || strcmp(from_reader->name, "unknown-target") != 0;
}

/* Reads it as a chart of its own, after as many line breaks as keep the numbers of its lines. */
static void lint_inline_chart(Linter *linter, Span span) {
    Source *source = linter->chart->source;
    Arena scratch = {0};
    Text text = {.arena = &scratch};
    for (uint32_t line = source_line_number(source, span.start); line > 1; line--)
        text_char(&text, source->line_end);
    const uint32_t shift = span.start - (uint32_t)text.length;
    text_add(&text, source_slice(source, span));

    Linter inner = {.scratch = &scratch, .options = linter->options, .found = {.arena = &scratch}};
    FOR_EACH (const Span, other, linter->inline_charts)
        if (other->start > span.start && other->end <= span.end)
            PUSH(&scratch, inner.inline_charts, (Span){other->start - shift, other->end - shift});
    Chart *chart =
        chart_read(&scratch, chart_atoms_new(&scratch), source->path, text_slice(&text), &inner.found);
    inner.chart = chart;
    if (chart) {
        chart->is_handed_events = chart_first_forwarder(linter->chart) != NONE;
        lint_meaning(&inner);
    }
    FOR_EACH (const Diagnostic, finding, inner.found.items)
        if (inner.chart && is_finding(finding))
            diag_add(&linter->found, finding->severity, finding->name, source,
                     finding->offset == NONE ? span.start : finding->offset + shift, "%s", finding->message);
    arena_free(&scratch);
}

LintDepth lint_chart(const Chart *chart, const Diagnostics *from_reader, LintOptions options,
                     Diagnostics *findings) {
    Arena scratch = {0};
    Linter linter = {.scratch = &scratch,
                     .chart = chart,
                     .options = options,
                     .found = {.arena = findings->arena},
                     .dialect = dialect_of(chart),
                     .ids = atoms_new(&scratch)};
    FOR_EACH (const Diagnostic, diagnostic, from_reader->items)
        if (is_finding(diagnostic))
            PUSH(findings->arena, linter.found.items, *diagnostic);
    if (linter.dialect)
        lint_warning(&linter, "dialect", state_at(chart, ROOT)->extent.start,
                     "this chart is written in %s; it is checked by the rules of that dialect, and other "
                     "engines may refuse it",
                     linter.dialect->name);
    lint_structure(&linter);
    dialect_fold_custom_actions(&linter.found);
    lint_meaning(&linter);
    if (options.enabled)
        lint_guesses(&linter);
    FOR_EACH (const Span, span, linter.inline_charts)
        lint_inline_chart(&linter, *span);
    FOR_EACH (const Diagnostic, finding, linter.found.items)
        if (!is_waived(&linter, finding))
            PUSH(findings->arena, findings->items, *finding);
    SORT(findings->items, by_place);
    arena_free(&scratch);
    return linter.depth;
}
