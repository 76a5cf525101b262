/* The two files that may lie beside a chart. */
#pragma once

#include "scenario/json_tree.h"
#include "scenario/scenario.h"

typedef struct {
    Source *source;
    Scenarios scenarios; /* without the faulty lines */
    JsonTree json;       /* only of SCION's script */
    bool is_scions;
} ScenarioFile;

typedef VEC(ScenarioFile) ScenarioFiles;

/* Those that exist, and have a text. */
ScenarioFiles scenario_files_load(Arena *arena, const char *chart_path, Diagnostics *faults);

/* These two fill in the rest from the source. The second is false if the JSON is of another kind. */
void scenario_file_read(ScenarioFile *file, Diagnostics *faults);
bool scion_script_read(ScenarioFile *file, Diagnostics *faults);
