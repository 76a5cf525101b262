/* What the parts of the linter share. */
#pragma once

#include "chart/engines.h"
#include "chart/events.h"
#include "chart/names.h"
#include "chart/reach.h"
#include "chart/xml.h"
#include "lint/dialect.h"
#include "lint/lint.h"

/* Rules that a comment turns off within a span. */
typedef struct {
    Span span;
    LintRules rules;
} Waiver;

typedef struct {
    Arena *scratch;
    const Chart *chart;
    LintOptions options;
    Diagnostics found; /* waived or not */
    VEC(Waiver) waivers;
    VEC(Span) inline_charts;    /* each has its own ids */
    const LintDialect *dialect; /* or NULL */
    LintDepth depth;
    Atoms *ids; /* of <data> and <invoke> */
    /* Of the chart that the scan is in. */
    uint32_t inline_start; /* 0 for the outermost */
    bool has_null_model;
} Linter;

#define lint_error(linter, name, ...)                                                                        \
    diag_error(&(linter)->found, (name), (linter)->chart->source, __VA_ARGS__)
#define lint_warning(linter, name, ...)                                                                      \
    diag_warning(&(linter)->found, (name), (linter)->chart->source, __VA_ARGS__)

/* As in "on the standard and Qt, ". Empty if these are all that the options name. */
const char *lint_scope(const Linter *linter, Runners holds_on);

/* Also collects the waivers and the inline charts. */
void lint_structure(Linter *linter);

void lint_values(Linter *linter, const XmlElement *element);
void lint_meaning(Linter *linter);
void lint_likely_bugs(Linter *linter, const Reach *reach);
/* False if the chart's configurations could not all be followed. */
bool lint_stuck(Linter *linter, const Reach *reach);
void lint_invocations(Linter *linter);
void lint_guesses(Linter *linter);
/* Whether the chart has a <final> at the top. */
bool lint_has_end(const Chart *chart);
bool lint_is_event_name(Slice name);
