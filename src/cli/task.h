/* What a run is to do, as decided once from its options. */
#pragma once

#include "cli/options.h"

typedef enum {
    TASK_WRITE, /* the resulting chart goes to a file, or to standard output */
    TASK_CHECK, /* --check or --diff */
    TASK_LINT,
    TASK_SUGGEST,
    TASK_SHOW, /* only reports and pictures */
    TASK_PLAY, /* --run, --test, --reach or --cover */
    TASK_VERIFY,
    TASK_REVIEW, /* --changes or --since */
    TASK_MERGE,  /* --merge or --check-merge */
} TaskKind;

typedef struct {
    TaskKind kind;
    const char *chart_output; /* the name after -o, or "-"; NULL if the chart goes nowhere, or is replaced */
    bool takes_pair;          /* the paths are versions of one chart */
    bool rewrites;            /* the commands and the mode are run */
    bool shows_text;          /* the user gets the resulting text, and needs to know what to mind in it */
    bool draws;
    bool finds;        /* something shows the findings of the lint */
    bool needs_whole;  /* it looks into the included files, and not only at the chart's own */
    bool bears_faults; /* errors in the chart are findings, and no reason to stop */
    bool only_draws;   /* so that a chart with an unknown target will do */
} Task;

Task task_of(const Options *options);

/* NULL, or why the options and paths do not go together. */
const char *task_check(Arena *arena, const Options *options, const Paths *paths);

/* Warns of each of the settings that has no effect in this run. */
void task_warn_of_idle(const Options *options, const Settings *settings, const Paths *paths);
