/* All that differs between systems. The files posix_*.c serve where there are processes. In WebAssembly,
 * wasm_*.c ask a host that is written in JavaScript, and also stand in for POSIX's calls on files. */
#pragma once

#include "base/file.h"

/* A name that the user has typed, with `/` between its parts. */
const char *system_path(Arena *arena, const char *name);
/* Adds such a name to `paths`. Where shells leave `*` and `?` to programs, it adds the files that match. */
void system_add_paths(Arena *arena, const char *name, Paths *paths);

typedef struct {
    int error; /* an errno value, if it could not be started */
    bool has_failed;
    Slice output, complaint; /* each is followed by a NUL */
} Ran;

/* Runs a program from the PATH, with no shell. `command` ends with NULL. The program does not get the
 * variables that `hidden` lists, with spaces between them. */
Ran system_run(Arena *arena, const char *const *command, const char *hidden);

typedef void JobProgress(uint32_t done, uint32_t total);
typedef void IsolatedJob(void *context, JobProgress *progress, Text *out);

typedef enum { JOB_DONE, JOB_NOT_STARTED, JOB_TIMED_OUT, JOB_CRASHED } JobEnding;

typedef struct {
    JobEnding ending;
    Slice text; /* what the job wrote, if it is done; else the cause */
} Isolated;

/* The job may crash, call exit, leak or never end. Nothing that it does to memory outlasts it. */
Isolated system_isolate(Arena *arena, IsolatedJob *job, void *context, uint32_t seconds);
