/* The options, from the command line and from `.scxml-refactor` files. */
#pragma once

#include "draw/draw.h"
#include "rewrite/rewrite.h"

typedef enum { REPORT_NONE, REPORT_TEXT, REPORT_JSON } ReportFormat;

typedef enum { CHANGES_NONE, CHANGES_TEXT, CHANGES_JSON, CHANGES_MARKDOWN } ChangesFormat;

typedef struct {
    RefactorOptions refactor;
    const char *output, *svg, *dot, *html;
    const char *since; /* a git revision */
    ChangesFormat changes;
    Commands commands;
    bool has_mode; /* the last settings that were applied name one */
    bool drop_editor_copy, suggest, in_place, check, diff, basis, lint, verify, quiet, help, version,
        no_config;
    ReportFormat report;
    View view;
    DrawOptions draw;
    uint32_t disabled_rules; /* from lint_parse_rules */
} Options;

typedef struct OptionSpec OptionSpec;

/* One option as it was given. */
typedef struct {
    const OptionSpec *spec;
    const char *value; /* or NULL */
} Setting;

typedef VEC(Setting) Settings;
typedef VEC(const char *) Paths;

Options options_default(void);

/* These return NULL, or what is wrong. */
const char *options_parse(Arena *arena, int count, char **arguments, Settings *settings, Paths *paths);
const char *options_apply(Arena *arena, const Settings *settings, Options *options);
const char *options_check(Arena *arena, const Options *options, const Paths *paths);

/* For a name without dashes. NULL if there is no such option. */
const OptionSpec *option_find(Slice name);
bool option_takes_value(const OptionSpec *spec);

/* Whether it may stand in a file; those that say what to do with a chart may not. */
bool option_is_preference(const OptionSpec *spec);

const char *option_unknown(Arena *arena, Slice name);

void options_print_help(FILE *stream);

/* Whether the chart itself goes to standard output for want of anything else to do. */
bool options_print_chart(const Options *options);

static inline bool options_draw(const Options *options) {
    return options->svg || options->dot || options->html;
}

static inline bool options_review(const Options *options) {
    return options->changes || options->since;
}
