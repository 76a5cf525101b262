/* Writing conflicts as git does. */
#pragma once

#include "merge/hunks.h"

/* The values of git's merge.conflictStyle. */
typedef enum { STYLE_MERGE, STYLE_DIFF3, STYLE_ZDIFF3 } ConflictStyle;

/* All zero means git's defaults, with the labels `base`, `ours` and `theirs`. */
typedef struct {
    uint32_t size;
    ConflictStyle style;
    const char *labels[ROLES];
} Markers;

typedef struct {
    Slice text;
    Ids conflicts; /* the offset of each one's first marker */
} MarkedText;

/* The merged text, with markers round each conflict. `reason` may be NULL, and follows the first label. */
MarkedText markers_write(Arena *arena, const Hunks *hunks, const Markers *markers, const char *reason);

const char *markers_label(const Markers *markers, Role role);
