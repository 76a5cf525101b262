/* Running the lint on a chart, printing its findings, and saying what it has not looked at. */
#include "cli/job_steps.h"
#include "includes/flaws.h"
#include "lint/findings.h"

static void print_findings(const Job *job, const Diagnostics *findings) {
    if (job->options->lint == LINT_SARIF)
        sarif_add(&job->batch->sarif, findings);
    else if (job->options->lint == LINT_GITHUB)
        findings_print_for_github(findings, stdout);
    else
        findings_print(findings, stdout);
}

/* What the reader found is among the findings, where it can be turned off. */
static LintDepth find(Job *job) {
    const Options *o = job->options;
    const Chart *whole = job->assembly.whole;
    Diagnostics from_reader = {.arena = job->arena};
    FOR_EACH (const Diagnostic, fault, job->diagnostics.items)
        if (fault->severity != SEVERITY_NOTE)
            PUSH(job->arena, from_reader.items, *fault);
    assembly_find_flaws(&job->assembly, &from_reader);
    const LintOptions wanted = {o->disabled_rules, o->enabled_rules, o->refactor.width,
                                chart_engine(whole, o->refactor.engine)};
    return lint_chart(whole, &from_reader, wanted, &job->findings);
}

static void note_depth(Job *job, LintDepth depth) {
    Source *source = job->chart->source;
    if (depth == LINT_UNEXPLORABLE && job->options->lint && !job->findings.items.count)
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
    job->lint_depth = find(job);
    if (!o->lint) /* only a report or a page shows the findings */
        return;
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
    if (job->task.needs_whole)
        included_note_left(&job->assembly, has_shown_findings, &job->diagnostics);
    note_depth(job, job->lint_depth);
}
