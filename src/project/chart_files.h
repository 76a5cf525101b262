/* Which files of a folder are charts: each *.scxml, and what --include adds. And where their scenarios are.
 */
#pragma once

#include "project/excludes.h"

bool is_chart_name(const char *path);
/* Whether the first element is an <scxml>. What follows may be faulty. */
bool bytes_are_chart(Slice bytes);
bool file_is_chart(const char *path);

#define SCENARIO_EXTENSION ".scenario"
#define SCION_EXTENSION ".json"

/* `door.scenario` for `door.scxml`. */
const char *scenario_path(Arena *arena, const char *chart_path);
const char *scion_script_path(Arena *arena, const char *chart_path);
/* Whether a NAME.json has what each script of SCION's has. It may be faulty. */
bool may_be_scion_script(Slice text);
/* Whether it is a NAME.scenario, or a NAME.json that looks like a script of SCION's. */
bool file_has_scenarios(const char *path);
/* The chart beside such a file: NAME.scxml, or else one that --include takes, or else NAME.xml; or NULL. */
const char *chart_of_scenarios(Arena *arena, const Excludes *excludes, const char *path);
