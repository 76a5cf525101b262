/* The three-way merge of a chart. docs/merging.md says what is promised. */
#pragma once

#include "merge/judge.h"
#include "merge/markers.h"

typedef struct {
    const char *name;
    Slice bytes[ROLES];
    Engine engine;
    bool trusts_code;
    Markers markers;
} Versions;

typedef struct {
    Slice bytes;
    bool is_clean;
} Merged;

/* Says in `diagnostics` what clashes, or that nothing could be checked. `bytes.at` is NULL after an error. */
Merged merge_versions(Arena *arena, const Versions *versions, Diagnostics *diagnostics);
