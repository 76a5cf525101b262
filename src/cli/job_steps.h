/* The steps of a job, and what they hand on to each other. job.c has their order. */
#pragma once

#include "cli/job.h"
#include "cli/outputs.h"
#include "pipeline/follow.h"
#include "report/report.h"

typedef enum {
    CHART_SOUND,
    CHART_DRAWABLE, /* it has unknown targets, but only pictures are asked for */
    CHART_FAULTY,
} Soundness;

typedef struct {
    Arena *arena;
    Batch *batch;
    const char *path;
    const Kinship *kinship;
    const Options *options;
    Task task;
    Diagnostics diagnostics; /* for standard error */

    /* From job_read. */
    const Chart *chart; /* its own file, read by itself */
    Assembly assembly;
    Soundness soundness;

    /* From job_lint. */
    Diagnostics findings;
    LintDepth lint_depth;

    /* From job_rewrite. Without that step, they say that nothing has changed. */
    Outcome outcome;
    Report report;
    const char *summary;
    Unit unit; /* only for a rename */
    VEC(FileEdit) followers_edits;

    /* Each step may add to these. */
    Outputs outputs;
    Text printed; /* for standard output */
    bool has_finding;
} Job;

/* False if the chart or one of its includes is not well-formed SCXML. */
bool job_read(Job *job);

void job_lint(Job *job);
/* For a chart that job_read could not read. */
void job_lint_unread(const Job *job);
/* Notes the includes that were not opened, and where the lint has stopped short. */
void job_note_gaps(Job *job);

ExitStatus job_rewrite(Job *job);
RewriteOptions job_rewrite_options(const Job *job);
/* Parts of that step. The first finds the unit, before the chart is rewritten; the second lets it follow. */
void job_join_unit(Job *job, RewriteOptions *wanted);
bool job_follow(Job *job, const RewriteOptions *wanted, bool replaces_input);

bool job_report(Job *job);
bool job_draw(Job *job);

/* `pattern` is a name from the command line; see output_name. */
static inline void job_add_output(Job *job, const char *pattern, Slice bytes, bool is_chart) {
    PUSH(job->arena, job->outputs, output_for(job->arena, pattern, job->path, bytes, is_chart));
}
