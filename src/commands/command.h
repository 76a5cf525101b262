/* What an author can ask for by name, as in `--group menu=a,b`. docs/development.md says how to add a
 * command. */
#pragma once

#include "draft/draft.h"
#include "project/kinship.h"
#include "verify/verify.h"

/* The table of commands: the CommandSpec that the command's own file defines, its option, its value, the
 * `release` of OptionSpec, and its help. The completion offers the ids of states where the value says ID. */
#define EACH_COMMAND(ROW)                                                                                    \
    ROW(group_command, "group", "NAME=ID,...", 1, "put these siblings into a new state called NAME")         \
    ROW(ungroup_command, "ungroup", "ID", 1, "replace this state by its children")                           \
    ROW(rename_command, "rename", "ID=NEW", 1, "rename a state, and every reference to it")                  \
    ROW(rename_event_command, "rename-event", "OLD=NEW", 2, "rename an event, and those below it")           \
    ROW(rename_data_command, "rename-data", "OLD=NEW", 2, "rename a <data>, and its uses")                   \
    ROW(move_command, "move", "ID=PARENT", 2, "move a state into another; with no PARENT, to the top")       \
    ROW(fold_command, "fold-actions", "ID", 2, "move what all ways in or out do into the state")             \
    ROW(unfold_command, "unfold-actions", "ID", 2, "move its entry and exit actions to the transitions")     \
    ROW(extract_command, "extract", "ID=FILE", 2, "move a state into a new file, and include that")          \
    ROW(inline_command, "inline", "FILE", 2, "replace the includes of FILE by its text")

/* What a command works on. */
typedef struct {
    Arena *arena;
    const Chart *chart;
    Engine engine;
    bool takes_any_id;      /* a new id need not be an XML name */
    Texts relatives;        /* the charts that include this one, or that it includes */
    Assembly *assembly;     /* that the chart is the marked text of; only --extract and --inline need it */
    const Company *company; /* see Rename */
    bool only_follows;      /* a rename in another chart, which this one invokes or is invoked by */
} Workpiece;

/* A command's value, as it applies to one chart. */
typedef struct {
    Ids states;
    Atom old_name, new_name;
} Operands;

/* One of `refusal`, `draft` and `text`. The text must have the chart's states and transitions, in their
 * order. */
typedef struct {
    const char *refusal;
    uint32_t offset;      /* of what stands in the way, or NONE */
    bool warns_at_offset; /* the warning is about that place, rather than the whole chart */
    Draft *draft;
    Slice text;
    const char *warning_name, *warning; /* what the author has to know if it is done; or NULL */
} Attempted;

typedef struct {
    /* NULL, or what is wrong with the value. */
    const char *(*read)(const Workpiece *work, Slice value, Operands *operands);
    Attempted (*attempt)(const Workpiece *work, const Operands *operands);
    /* Adds what the proof has to know of the change. NULL if every state keeps its id and its meaning. */
    void (*claim)(const Workpiece *work, const Operands *operands, Claim *claim);
    bool goes_with_verify; /* the claim is also good for a change that was made by hand */
    bool adds_file;
} CommandSpec;

#define DECLARE_COMMAND(spec, option, value, release, help) extern const CommandSpec spec;
EACH_COMMAND(DECLARE_COMMAND)

typedef struct {
    const CommandSpec *spec;
    const char *option, *value;
} Command;

typedef VEC(Command) Commands;

/* Whether the command renames something that the chart lacks, and that none of the `earlier` ones may make.
 */
bool rename_lacks_name(const Chart *chart, const Command *command, const Commands *earlier);

/* Adds to `claim` that these commands were carried out by hand. False, with an error, if one does not fit the
 * chart. */
bool commands_claim(const Chart *older, const Commands *commands, Claim *claim, Diagnostics *diagnostics);
