/* Errors, warnings and notes: collected while working, printed afterwards. */
#pragma once

#include "base/source.h"

#include <stdio.h>

typedef enum { SEVERITY_NOTE, SEVERITY_WARNING, SEVERITY_ERROR } Severity;

/* One event on the way to a finding, and the state that takes it. */
typedef struct {
    uint32_t state;
    const char *event;
} TrailStep;

typedef VEC(TrailStep) Trail;

/* How the additions to a message begin. What follows them is no part of what it finds. */
#define COPY_OPENER "; this copy is "
#define TRAIL_OPENER "; the shortest way there is:"
#define EMPTY_TRAIL "; the chart gets there before any event"

typedef struct {
    Severity severity;
    const char *name; /* the stable name shown in brackets */
    Source *source;
    uint32_t offset; /* NONE for the file as a whole */
    const char *message;
    Trail trail; /* mostly empty */
} Diagnostic;

/* Start with `Diagnostics list = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    VEC(Diagnostic) items;
} Diagnostics;

void diag_add(Diagnostics *list, Severity severity, const char *name, Source *source, uint32_t offset,
              const char *format, ...) PRINTF_LIKE(6);

#define diag_error(list, ...) diag_add((list), SEVERITY_ERROR, __VA_ARGS__)
#define diag_warning(list, ...) diag_add((list), SEVERITY_WARNING, __VA_ARGS__)
#define diag_note(list, ...) diag_add((list), SEVERITY_NOTE, NULL, __VA_ARGS__)

/* Makes warnings of the errors with this name. */
void diag_forgive(const Diagnostics *list, const char *name);
bool diag_has_errors(const Diagnostics *list);
const char *severity_name(Severity severity);

/* Prints `file:line:column: severity: message [name]` with the source line; in colour on a terminal.
 * On standard error it prints a record instead, if those are on. */
void diag_print(const Diagnostic *diagnostic, FILE *stream);
void diag_print_all(const Diagnostics *list, FILE *stream);

/* Prints a message about the run, which has no file, to standard error. `name` may be NULL. */
void diag_say(Severity severity, const char *name, const char *format, ...) PRINTF_LIKE(3);

/* Prints one line in which users' text cannot steer the terminal. */
void print_line(FILE *stream, const char *format, ...) PRINTF_LIKE(2);
