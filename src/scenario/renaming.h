/* Renames follow into scenarios. As in host code, each name is judged by its text before the run. */
#pragma once

#include "base/patch.h"
#include "host/departures.h"
#include "scenario/files.h"

/* All charts are as they were before the run. */
typedef struct {
    HostChart renamed;
    Engine engine;
    const Chart *played;        /* by the scenarios: the renamed one, or one that <invoke> joins with it */
    VEC(const Chart *) invoked; /* those that it may invoke */
    Ids refilled;               /* the states of the renamed chart that another state moves into or out of */
} ScenarioRenaming;

/* The edits of the file's text. `diagnostics` get each place that is left, though it may need one. */
Patch scenario_file_follow(const ScenarioFile *file, const ScenarioRenaming *renaming,
                           Diagnostics *diagnostics);
