/* --changes and --since. */
#pragma once

#include "cli/job.h"

/* Without `old_path`, the old version comes from the revision that `options` names. */
ExitStatus review_run(Batch *batch, const char *old_path, const char *new_path, const Options *options);
