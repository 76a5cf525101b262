/* Findings on a chart. docs/lint.md describes each rule. */
#pragma once

#include "chart/chart.h"

/* A set of rules, from lint_parse_rules. */
typedef uint64_t LintRules;

typedef struct {
    LintRules disabled, enabled;
    uint32_t width; /* 0 for no limit */
    Engine engine;
} LintOptions;

/* How far the chart's configurations were followed. */
typedef enum { LINT_EXPLORED, LINT_UNEXPLORABLE, LINT_STOPPED } LintDepth;

/* `from_reader` has what reading the chart found; it becomes part of the findings, which are in order. */
LintDepth lint_chart(const Chart *chart, const Diagnostics *from_reader, LintOptions options,
                     Diagnostics *findings);

/* Adds the rules in a list of names to a set. NULL, or what is wrong. */
const char *lint_parse_rules(Arena *arena, Slice names, LintRules *rules);
bool lint_rules_have(LintRules rules, const char *name);
/* One sentence; NULL if no rule has the name. */
const char *lint_rule_meaning(const char *name);
/* Those that are off until they are enabled. */
LintRules lint_optional_rules(void);

/* For --list. `more` is a further section in the same format, or empty. */
void lint_list(const Chart *chart, bool as_json, Slice more, Text *out);
