/* What the command line does with one chart, or with a pair. */
#pragma once

#include "cli/options.h"

/* Of several, the greatest is the program's. */
typedef enum { EXIT_DONE, EXIT_FINDING, EXIT_TROUBLE, EXIT_UNPROVED } ExitStatus;

/* See RewriteOptions. */
typedef Slice Tamper(Arena *arena, Slice text);

ExitStatus job_run(const char *path, const Options *options, Tamper *tamper);
ExitStatus job_verify(const char *old_path, const char *new_path, const Options *options);

/* The whole program. `tamper` is NULL but in tests. */
ExitStatus cli_run(int count, char **arguments, Tamper *tamper);
