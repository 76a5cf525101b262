/* What a run tells of its results on standard error. Only the summaries are also printed as text. */
#pragma once

#include "cli/job_steps.h"

/* Turns the records on if the last --messages asks for them. The settings may be faulty otherwise. */
void results_choose_format(const Settings *settings);

/* Of a proof or a merge. */
void results_tell_summary(Arena *arena, const char *path, const char *text);
/* Of a rewrite. */
void results_tell_rewrite(const Job *job);
/* The states of the job's chart, and the files that belong to it. It need not have been readable. */
void results_tell_chart(const Job *job);
void results_tell_written(Arena *arena, const Output *output);
