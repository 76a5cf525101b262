/* --check-merge. */
#pragma once

#include "cli/job.h"

/* Reads the merge's history, and adds to the batch the charts below `named` that only its commits have. */
void merge_check_prepare(Batch *batch, const char *revision, const Paths *named, Excludes *excludes);

ExitStatus merge_check_run(Batch *batch, const char *path, const Options *options);
