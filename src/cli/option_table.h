/* The table of options. The parser, the settings file, the help and the completion all follow from it. */
#pragma once

#include "base/text.h"
#include "commands/command.h"

typedef enum {
    KIND_FLAG,
    KIND_UNSET,
    KIND_TEXT,
    KIND_CLEAR, /* takes back a text */
    KIND_NUMBER,
    KIND_CHOICE, /* the argument lists the words, in the order of an enum */
    KIND_FORMAT, /* a choice that may be left out; the enum starts with a value for "not asked for" */
    KIND_RULES,
    KIND_LIST,
    KIND_COMMAND,
    KIND_HELP,
} OptionKind;

/* What a run must do for an option to have an effect. */
typedef enum {
    NEED_NOTHING,
    NEED_MODE,
    NEED_MODE_OR_BASIS,
    NEED_WIDTH,
    NEED_REPLACING,
    NEED_PICTURE,
    NEED_FOCUS,
    NEED_VIEW,
    NEED_LAYOUT,
    NEED_SVG,
    NEED_FINDINGS,
    NEED_CHECK,
    NEED_SEARCH,
    NEED_STDIN,
    NEED_MERGE,
    NEED_HOST,
    NEED_RUNNING,
} Need;

typedef struct {
    const char *name, *argument;
    OptionKind kind;
    uint32_t field; /* its offset in Options */
    const char *help;
    const char *heading; /* a row that has one has nothing else, and opens a section of --help */
    const CommandSpec *command;
    Need need;
    char letter;
    bool is_preference; /* it may stand in a settings file */
    /* Counts the releases that came before it. An abbreviation keeps the meaning that it had first. */
    uint8_t release;
} OptionSpec;

typedef VEC(const OptionSpec) OptionSpecs;

OptionSpecs option_table(void);

/* For a whole name without dashes, or a letter. NULL if there is no such option. */
const OptionSpec *option_find(Slice name);
/* The same for a name that may be cut short. */
const OptionSpec *option_find_long(Slice name);
/* Why no option was found. */
const char *option_unknown(Arena *arena, Slice name);

/* The position of `word` among the option's choices, or NONE. */
uint32_t option_find_choice(const OptionSpec *spec, const char *word);

static inline bool option_takes_value(const OptionSpec *spec) {
    return spec->argument && spec->kind != KIND_FORMAT;
}
