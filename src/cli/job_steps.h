/* The steps of a job, and what they hand on to each other. job.c has their order. */
#pragma once

#include "cli/job.h"
#include "cli/outputs.h"
#include "pipeline/follow.h"
#include "play/play.h"
#include "report/report.h"

typedef enum {
    CHART_SOUND,
    CHART_DRAWABLE, /* it has unknown targets, but only pictures are asked for */
    CHART_FAULTY,
} Soundness;

/* The chart in the revision of --new-since. All is empty without that option, or if the chart is new. */
typedef struct {
    Debts *debts;
    Slice bytes;
    const Chart *alone;
    Assembly assembly;
    Diagnostics faults;
} Past;

/* What a job has entered in the run's record of the host. It is taken back if the job fails. */
typedef struct {
    HostView *view;            /* NULL if there is nothing */
    Ids charts, former_counts; /* those that have got departures, and how many each had */
    VEC(HostUse *) edited;
    Ids files;
} HostWork;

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
    Past past;

    /* From job_lint. */
    Diagnostics findings;
    LintDepth lint_depth;
    bool has_had_findings; /* old ones too */

    /* From job_rewrite. Without that step, they say that nothing has changed. */
    Outcome outcome;
    Report report;
    const char *summary;
    Unit unit; /* only for a rename */
    VEC(FileEdit) followers_edits;

    Scenarios scenarios; /* from job_find_scenarios */
    Library *library;    /* from job_play, but not for --test */

    HostWork host; /* from job_follow_in_host */

    /* Each step may add to these. */
    Outputs outputs;
    Text printed; /* for standard output */
    bool has_finding;
} Job;

/* False if the chart or one of its includes is not well-formed SCXML. */
bool job_read(Job *job);

/* For --new-since. The first is false, with an error, if git cannot be asked. Of the others, each counts what
 * is old, and says whether the job's failure is. */
bool job_read_past(Job *job);
bool job_was_unreadable(Job *job);
bool job_was_faulty(Job *job);
bool job_failed_check_before(Job *job, const RewriteOptions *wanted);
void job_drop_old_findings(Job *job);
bool job_is_as_before(const Job *job);

void job_lint(Job *job);
/* The lint of any version. `faults` are what reading it has found. */
LintDepth job_find(const Job *job, const Assembly *assembly, const Diagnostics *faults,
                   Diagnostics *findings);
/* For a chart that job_read could not read. */
void job_lint_unread(const Job *job);
/* Notes the includes that were not opened, and where the lint has stopped short. */
void job_note_gaps(Job *job);

ExitStatus job_rewrite(Job *job);
RewriteOptions job_rewrite_options(const Job *job);
/* --check and --diff say what -i would do. */
bool job_replaces_input(const Job *job);
/* Parts of that step. The first finds the unit, before the chart is rewritten; the second lets it follow. */
void job_join_unit(Job *job, RewriteOptions *wanted);
bool job_follow(Job *job, const RewriteOptions *wanted, bool replaces_input);

Departures job_departures(const Job *job);
/* Also a part of job_rewrite. It warns of what cannot follow. */
void job_follow_in_scenarios(Job *job);
void job_note_stale_comments(Job *job, const Departures *departures);
/* False, with an error, if nothing may be written. */
bool job_follow_in_host(Job *job);
void job_settle_host(Job *job, bool is_done);
/* The host is linted once, after the last chart. */
void job_order_host_lint(const Job *job);
/* The host's section of --list; empty without --host. */
Slice job_list_host(const Job *job);

/* For --test. False if the chart has none, and so need not be read. */
bool job_find_scenarios(Job *job);
/* For --run, --test, --reach and --cover. The others are its parts. */
ExitStatus job_play(Job *job);
ExitStatus job_test(Job *job);
ExitStatus job_seek(Job *job);
Library *job_library(Job *job, CodePolicy policy);
/* Each comes after the playing, whose status it gets. The first returns that, unless the page fails. */
ExitStatus job_replay(Job *job, const Recording *recording, const Coverage *coverage, ExitStatus played);
void job_tell_run(const Job *job, Playback *playback, const Recording *recording, ExitStatus status);
/* Whether --no-code keeps code from running that would run otherwise. */
bool job_skips_code(const Job *job);
/* These tasks print as they go, so messages cannot wait for the job's end. */
void job_print_messages(Job *job);
void print_trail(const Playback *playback, Slice title, FILE *stream);

bool job_report(Job *job);
bool job_draw(Job *job);

/* `pattern` is a name from the command line; see output_name. */
static inline void job_add_output(Job *job, const char *pattern, Slice bytes, bool is_chart) {
    PUSH(job->arena, job->outputs, output_for(job->arena, pattern, job->path, bytes, is_chart));
}
