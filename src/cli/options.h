/* The options, from the command line and from `.scxml-refactor` files. */
#pragma once

#include "base/file.h"
#include "cli/option_table.h"
#include "draw/draw.h"
#include "lint/lint.h"
#include "pipeline/rewrite.h"

typedef enum { REPORT_NONE, REPORT_TEXT, REPORT_JSON } ReportFormat;

typedef enum { CHANGES_NONE, CHANGES_TEXT, CHANGES_JSON, CHANGES_MARKDOWN } ChangesFormat;

typedef enum { LINT_NONE, LINT_TEXT, LINT_SARIF, LINT_GITHUB } LintFormat;

typedef enum { TABLE_NONE, TABLE_TEXT, TABLE_MARKDOWN, TABLE_CSV } TableFormat;

typedef enum { MESSAGES_TEXT, MESSAGES_JSON } MessageFormat;

typedef enum { HELP_NONE, HELP_SHORT, HELP_FULL } HelpFormat;

typedef struct {
    RefactorOptions refactor;
    LintFormat lint;
    Paths excluded, included, hosts, host_calls;
    const char *stdin_filename;
    const char *output, *svg, *dot, *html, *sheets, *mermaid;
    const char *since, *new_since, *check_merge; /* git revisions */
    Paths labels;                                /* of conflict markers */
    uint32_t marker_size;
    ChangesFormat changes;
    Commands commands;
    bool has_mode; /* the last settings that were applied name one */
    bool trust_code, drop_editor_copy, suggest, in_place, check, diff, basis, verify, merge, quiet, version,
        no_config, no_includes;
    HelpFormat help;
    MessageFormat messages;
    ReportFormat report;
    View view;
    DrawOptions draw;
    ReportFormat list;
    TableFormat table;
    bool interactive;
    bool run, test, cover, no_code;
    const char *reach;
    LintRules disabled_rules, enabled_rules;
} Options;

/* One option as it was given. */
typedef struct {
    const OptionSpec *spec;
    const char *value; /* or NULL */
    bool is_letter;
} Setting;

typedef VEC(Setting) Settings;

Options options_default(void);

/* These return NULL, or what is wrong. */
const char *options_parse(Arena *arena, int count, char **arguments, Settings *settings, Paths *paths);
const char *options_apply(Arena *arena, const Settings *settings, Options *options);

/* What messages call an input. */
static inline const char *options_input_name(const Options *options, const char *path) {
    return strcmp(path, "-") != 0 ? path : options->stdin_filename ? options->stdin_filename : "<stdin>";
}

/* Where an input's settings and neighbours are sought from; NULL for standard input that has no name. */
static inline const char *options_input_place(const Options *options, const char *path) {
    return strcmp(path, "-") == 0 ? options->stdin_filename : path;
}
