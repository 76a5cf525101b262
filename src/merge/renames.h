/* The events and variables that a side seems to have renamed. */
#pragma once

#include "changes/changes.h"
#include "chart/names.h"

typedef struct {
    Rename rename;
    bool is_sure; /* an event with one use may as well have been replaced by another event */
} SeemingRename;

typedef VEC(SeemingRename) SeemingRenames;

/* The shorter names first, so that an event comes before those below it. */
SeemingRenames renames_guess(const Changes *changes);

/* The first use in the chart of the name that the rename does away with; or NULL. */
const Use *rename_old_use(const Chart *chart, const Rename *rename);
