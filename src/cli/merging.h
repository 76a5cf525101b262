/* --merge. `paths` are BASE, OURS and THEIRS. Messages call the chart `name`. */
#pragma once

#include "cli/job.h"

ExitStatus merging_run(Batch *batch, const char *const *paths, const char *name, const Options *options);

/* For a chart whose settings are faulty. It merges only the lines, and never calls that clean. */
ExitStatus merging_run_on_lines(Batch *batch, const char *const *paths, const char *name,
                                const Options *options);
