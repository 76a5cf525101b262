/* What the command line does with one chart. */
#pragma once

#include "cli/diff_base.h"
#include "cli/ledger.h"
#include "cli/repeats.h"
#include "cli/task.h"
#include "host/host.h"
#include "lint/habits.h"
#include "lint/sarif.h"
#include "project/included.h"
#include "project/kinship.h"

/* Of several, the greatest is the program's. */
typedef enum { EXIT_DONE, EXIT_FINDING, EXIT_TROUBLE, EXIT_UNPROVED } ExitStatus;

/* See RewriteOptions. */
typedef Slice Tamper(Arena *arena, Slice text);

/* A rename that has followed into a chart from another one. */
typedef struct {
    const char *path; /* as path_real gives it */
    Command command;
} Followed;

/* What a revision of --new-since had already. */
typedef struct {
    History history;
    uint32_t findings;
    uint32_t changes, unchecked; /* charts */
} Debts;

typedef struct {
    const HostView *view;
    const char *new_since; /* or NULL */
} HostToLint;

typedef struct MergeHistory MergeHistory;

/* What the jobs of one run share. */
typedef struct {
    Arena *arena;
    Inputs inputs;
    const Excludes *excludes;
    Project *project;        /* NULL where versions are compared or merged */
    const Kinship *kinships; /* by input */
    History history;
    MergeHistory *merge; /* for --check-merge */
    Ledger ledger;
    VEC(Followed) followed;
    DiffBase diff_base;
    bool has_printed_diff, has_printed_table;
    Atoms *diffed;     /* each file that --diff has shown: its name, and that with its new text */
    bool would_change; /* --check has named a chart for that */
    Sarif sarif;
    Habits habits;
    Repeats repeats;
    VEC(Debts *) debts;
    Hosts hosts;
    VEC(HostToLint) hosts_to_lint;
    uint32_t tested; /* charts */
    Paths untested;
    bool has_rewritten;
    bool *has_applied; /* by command: whether some chart had what it renames */
    Tamper *tamper;
} Batch;

/* For the chart at `path` as it is now. */
static inline Whereabouts batch_whereabouts(const Batch *batch, const char *path, const Options *options) {
    return (Whereabouts){batch->excludes->configs, NULL, options_input_place(options, path),
                         options->no_includes};
}

/* For the batch's chart of this number. */
ExitStatus job_run(Batch *batch, uint32_t number, const Options *options);
/* For a chart that is excluded. Where it is to be written somewhere, it is copied as it is. */
ExitStatus job_skip(Batch *batch, uint32_t number, const Options *options, const char *exclusion);

Debts *batch_debts(Batch *batch, const char *revision);
void batch_print_findings(Batch *batch, LintFormat format, const Diagnostics *findings);

/* What is said once, after the last job. The last returns false, with an error, if a name was in no chart. */
void batch_print_habits(Batch *batch, LintFormat format);
void batch_print_debts(const Batch *batch);
bool batch_check_renames(const Batch *batch, const Commands *commands);
/* It is an error if no chart of --test has scenarios. */
ExitStatus batch_tell_untested(const Batch *batch);

/* The whole program. `tamper` is NULL but in tests. */
ExitStatus cli_run(int count, char **arguments, Tamper *tamper);
