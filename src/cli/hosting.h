/* What a run does about host code, apart from the steps of a job. */
#pragma once

#include "cli/job.h"

/* The search for the chart at `path`; NULL if there is none to make. */
HostView *batch_host(Batch *batch, const char *path, const Options *options);
/* The same, but NULL also without --host. */
HostView *batch_named_host(Batch *batch, const char *path, const Options *options);

/* After the last job: the lint of the host's calls, the diff of its files, and the uses that are left. */
ExitStatus batch_finish_hosts(Batch *batch, const Options *given);
