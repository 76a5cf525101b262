/* --group, --ungroup and --rename, as the user spelt them, and what they mean for a chart. */
#pragma once

#include "base/diag.h"
#include "chart/chart.h"

typedef enum { COMMAND_GROUP, COMMAND_UNGROUP, COMMAND_RENAME } CommandKind;

typedef struct {
    CommandKind kind;
    const char *text; /* the option's value */
} Command;

typedef VEC(Command) Commands;

typedef struct {
    Ids states;  /* in the order of the document */
    Atom new_id; /* of the group, or of the renamed state */
} Operands;

/* NULL, or what is wrong with it. A new id that is no XML name is wrong, unless `takes_any_id` or the chart
 * has such. */
const char *command_operands(Arena *arena, const Chart *chart, Command command, bool takes_any_id,
                             Operands *operands);
/* As in "--group menu=a,b". */
const char *command_spelling(Arena *arena, Command command);
/* Adds an id so that command_operands reads it back, whatever it holds. */
void command_add_id(Text *value, Slice id);
