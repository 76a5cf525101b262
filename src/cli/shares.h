/* Many charts side by side, with their output in order. */
#pragma once

#include "cli/job.h"

/* Does the jobs from `first` up to `end`. */
typedef ExitStatus ShareWork(void *context, uint32_t first, uint32_t end);

/* For jobs that write no file and need nothing from each other. */
ExitStatus shares_run(ShareWork *work, void *context, const Paths *paths);
