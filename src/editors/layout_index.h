/* Where in a chart's text the editors keep the layout of each state and transition. */
#pragma once

#include "base/patch.h"
#include "chart/chart.h"

/* Each is empty if there is none. */
typedef struct {
    Span info;    /* the start tag of its <qt:editorinfo> */
    Span comment; /* its first comment of scxmlgui */
} LayoutPlace;

typedef struct {
    LayoutPlace *states, *transitions;
    LayoutPlace *initials; /* by state: of its <initial> element */
    Slice info_name;       /* as in "qt:editorinfo"; empty if the chart has none */
} LayoutIndex;

LayoutIndex layout_index(Arena *arena, const Chart *chart);
/* The white space before the first thing in an element that has any. */
Slice space_inside(const Chart *chart, Extent extent);
/* For an element that may be `<a/>`: the edit that makes `child` its first content. */
Edit edit_for_first_child(Arena *arena, const Chart *chart, Extent extent, const char *child);
