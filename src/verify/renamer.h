/* What the parts of a rename share: renaming.c, the files rename_*.c, state_events.c and leftovers.c. */
#pragma once

#include "chart/names.h"
#include "chart/spelling.h"
#include "verify/renaming.h"

/* Renames of one kind that are made at one go. Only of states there may be several. */
typedef struct {
    Arena *arena;
    const Chart *chart; /* as it was */
    Engine engine;
    Renames renames;
    Slice older, newer; /* of the first */
    Atom *new_ids;      /* by state; NO_ATOM where it stays */
    Respellings changes;
    /* The first code that may turn text into such a name, or the name into text: where that can be seen, and
     * where it cannot. The author may vouch for either. */
    Telltale lookup, unseen;
} Renamer;

/* Each notes the changes, and the code that needs trust. It returns what no trust makes up for. */
Telltale plan_state_renames(Renamer *r);
Telltale plan_event_rename(Renamer *r);
Telltale plan_variable_rename(Renamer *r);

void renamer_change(Renamer *r, const Value *value, Slice part, Slice text);
Telltale telltale_at(const Renamer *r, const Use *use, const char *reason);
/* Sets `lookup` or `unseen` by the use's certainty, unless that is set. */
void renamer_note_hidden(Renamer *r, const Use *use, const char *reason);

/* Whether the action invokes a chart in another file, which does not follow the rename. */
bool invokes_stranger(const Renamer *r, uint32_t action);

/* Whether the use is the `event` of a <send> without quotes, which is an expression there. */
bool is_evaluated_by_commons(const Renamer *r, const Use *use);

typedef bool TakesEvent(const Renamer *r, const Transition *transition);

/* Whether the value may be evaluated while an event that `takes` accepts is the current one. */
bool may_run_on_event(const Renamer *r, const Value *value, TakesEvent *takes);
