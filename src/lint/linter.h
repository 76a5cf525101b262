/* What the parts of the linter share: lint.c (findings), structure.c (the schema) and rules.c (meaning). */
#pragma once

#include "lint/lint.h"

/* Rules that a comment turns off within a span. */
typedef struct {
    Span span;
    uint32_t rules;
} Waiver;

typedef struct {
    Arena *scratch;
    const Chart *chart;
    LintOptions options;
    Diagnostics found; /* waived or not */
    VEC(Waiver) waivers;
    VEC(Span) inline_charts; /* each has its own ids */
} Linter;

#define lint_error(linter, name, ...)                                                                        \
    diag_error(&(linter)->found, (name), (linter)->chart->source, __VA_ARGS__)
#define lint_warning(linter, name, ...)                                                                      \
    diag_warning(&(linter)->found, (name), (linter)->chart->source, __VA_ARGS__)

/* Also collects the waivers and the inline charts. */
void lint_structure(Linter *linter);

void lint_meaning(Linter *linter);
