/* Running the lint on a chart, printing its findings, and saying what it has not looked at. */
#include "cli/job_steps.h"
#include "includes/flaws.h"
#include "lint/findings.h"

static int by_place(const void *one, const void *other) {
    const Diagnostic *a = one;
    const Diagnostic *b = other;
    const Site x = source_site(a->source, a->offset);
    const Site y = source_site(b->source, b->offset);
    const int order = strcmp(x.source->path, y.source->path);
    return order                  ? order
           : x.offset != y.offset ? compare_ids(x.offset, y.offset)
                                  : strcmp(a->message, b->message);
}

static void print_as(LintFormat format, const Diagnostics *findings) {
    if (format == LINT_GITHUB)
        findings_print_for_github(findings, stdout);
    else
        findings_print(findings, stdout);
}

void batch_print_findings(Batch *batch, LintFormat format, const Diagnostics *findings) {
    if (format == LINT_SARIF)
        sarif_add(&batch->sarif, findings);
    else if (format == LINT_GITHUB)
        findings_print_for_github(findings, stdout);
    else /* they are of several files, so none is folded into another */
        diag_print_all(findings, stdout);
}

/* What may be a habit waits for the end of the run, unless this chart is all of it. */
static void print_findings(const Job *job, const Diagnostics *findings) {
    Batch *batch = job->batch;
    if (job->options->lint == LINT_SARIF) {
        sarif_add(&batch->sarif, findings);
        return;
    }
    Diagnostics shown = {.arena = job->arena};
    FOR_EACH (const Diagnostic, finding, findings->items)
        PUSH(job->arena, shown.items, *finding);
    Habits own = {.arena = job->arena};
    habits_take(batch->inputs.count > 1 ? &batch->habits : &own, &shown);
    habits_give_back(&own, &shown);
    if (own.all.count)
        SORT(shown.items, by_place);
    print_as(job->options->lint, &shown);
}

void batch_print_habits(Batch *batch, LintFormat format) {
    Diagnostics all = {.arena = batch->arena};
    habits_give_back(&batch->habits, &all);
    SORT(all.items, by_place);
    batch_print_findings(batch, format, &all);
}

/* What the reader found is among the findings, where it can be turned off. */
LintDepth job_find(const Job *job, const Assembly *assembly, const Diagnostics *faults,
                   Diagnostics *findings) {
    const Options *o = job->options;
    Diagnostics from_reader = {.arena = job->arena};
    FOR_EACH (const Diagnostic, fault, faults->items)
        if (fault->severity != SEVERITY_NOTE)
            PUSH(job->arena, from_reader.items, *fault);
    assembly_find_flaws(assembly, &from_reader);
    const LintOptions wanted = {o->disabled_rules, o->enabled_rules, o->refactor.width,
                                chart_engine(assembly->whole, o->refactor.engine)};
    return lint_chart(assembly->whole, &from_reader, wanted, findings);
}

static void note_depth(Job *job, LintDepth depth) {
    Source *source = job->chart->source;
    if (depth == LINT_UNEXPLORABLE && job->options->lint && !job->has_had_findings)
        diag_add(
            &job->diagnostics, SEVERITY_NOTE, "limit", source, NONE,
            "the lint did not look for places where the chart gets stuck, since it is one of several files "
            "or is not run as the standard says");
    if (depth == LINT_STOPPED)
        diag_add(&job->diagnostics, SEVERITY_NOTE, "limit", source, NONE,
                 "the chart has too many configurations to follow them all, so the lint stopped looking for "
                 "places where it gets stuck");
}

void job_lint(Job *job) {
    const Options *o = job->options;
    job->lint_depth = job_find(job, &job->assembly, &job->diagnostics, &job->findings);
    if (!o->lint) /* only a report or a page shows the findings */
        return;
    job_order_host_lint(job);
    job->has_had_findings = job->findings.items.count > 0;
    job_drop_old_findings(job);
    job->has_finding |= job->findings.items.count > 0;
    if (o->report != REPORT_JSON)
        print_findings(job, &job->findings);
}

void job_lint_unread(const Job *job) {
    if (job->options->lint > LINT_TEXT)
        print_findings(job, &job->diagnostics);
}

void job_note_gaps(Job *job) {
    const bool has_shown_findings = job->options->lint != LINT_NONE;
    if (has_shown_findings) /* the reader's faults were among them */
        job->diagnostics.items.count = 0;
    if (job->task.needs_whole && !job_is_as_before(job))
        included_note_left(&job->assembly, has_shown_findings, &job->diagnostics);
    note_depth(job, job->lint_depth);
}
