/* Many charts side by side, with their output in order. */
#pragma once

#include "cli/job.h"

/* Does the jobs from `first` up to `end`. What it prints must not depend on which others it has done. */
typedef ExitStatus ShareWork(void *context, uint32_t first, uint32_t end);

/* For jobs that write no file and need nothing from each other. */
ExitStatus shares_run(ShareWork *work, void *context, uint32_t count);
