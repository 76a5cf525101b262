/* Charts that are made ready to run, and the files that they open. sim_restore leaves all this alone. */
#pragma once

#include "explore/guards.h"
#include "sim/sim.h"

/* A guard, or the `cond` of an <if> or <elseif>. */
typedef struct {
    Slice code;
    Slice text; /* as text_add_guard gives it */
    uint32_t term;
    uint32_t offset;
} Condition;

typedef struct Program Program;

/* A file that a chart has asked for, or a chart within a chart. */
typedef struct {
    Opened file;
    const char *path;
    Slice text; /* decoded, once that was asked for */
    Program *program;
    const char *fault; /* why it is no chart that could run */
} Volume;

struct Program {
    const Chart *chart;
    const char *name; /* may be NULL */
    bool runs_code, binds_late;
    Guards guards;
    Condition *of_transition, *of_action;
    Slice *texts;    /* by value, as XML reads them */
    Volume *inlined; /* by action: an inline chart, once it was invoked */
    Stepper stepper; /* only a buffer: each step starts by giving it the active states */
};

struct Library {
    Arena *arena;
    Opener opener;
    CodePolicy policy;
    Diagnostics *diagnostics;
    Program *top;
    Atoms *keys;
    VEC(Volume *) volumes; /* by key */
};

/* The action's attribute, or with "" its text. `at` is NULL if it has none; else a NUL follows. */
Slice program_text(const Program *program, uint32_t action, const char *attribute);
/* The first action of this kind directly in `parent`; or NONE. */
uint32_t program_child(const Program *program, uint32_t parent, ActionKind kind);

/* A file's text, or a chart; else why there is none. */
typedef struct {
    Slice text;
    Program *program;
    const char *obstacle;
    bool is_missing;
} Loan;

/* For an address in this action. */
Loan library_text(Library *library, const Program *holder, uint32_t action, Slice address);
Loan library_chart_at(Library *library, const Program *holder, uint32_t action, Slice address);
/* For an ACTION_CHART. */
Loan library_inline_chart(Library *library, const Program *holder, uint32_t action);
/* For XML that the code in this action has given. */
Loan library_chart_of_text(Library *library, const Program *holder, uint32_t action, Slice xml);

/* For library.c. */
Program *program_new(Arena *arena, const Chart *chart, CodePolicy policy);
