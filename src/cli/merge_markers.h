/* Which conflict markers git would write. */
#pragma once

#include "cli/options.h"
#include "merge/markers.h"

/* As the options say; else as git says for the chart at `path`; else the defaults. */
Markers markers_for(Arena *arena, const char *path, const Options *options);
