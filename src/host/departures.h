/* The names that a chart has before a run, and what the run makes of them. */
#pragma once

#include "chart/names.h"

/* A name that leaves a chart. */
typedef struct {
    NameKind kind;
    Slice older, newer; /* the second is empty if the name is removed */
} Departure;

typedef VEC(Departure) Departures;

/* A chart of the project, as it was before the run. */
typedef struct {
    const char *path; /* absolute */
    Slice bytes;
    const Chart *whole;    /* NULL if it cannot be read */
    Departures departures; /* what the run does to its names, in order */
    bool is_excluded;      /* so it keeps no name from being edited */
} HostChart;

/* An event counts if the chart has it, one above it that it takes, or one below it. */
bool chart_has_name(const Chart *chart, NameKind kind, Slice name);
/* The same. One that cannot be read has each name that its text has. */
bool host_chart_has(const HostChart *chart, NameKind kind, Slice name);
/* Whether the name is the one that leaves, or an event below it. */
bool departure_takes_along(const Departure *departure, NameKind kind, Slice name);
/* The name after all of the chart's departures; empty if it is removed. One that the chart had only between
 * two renames stays as it is. */
Slice host_name_after(Arena *arena, const HostChart *chart, NameKind kind, Slice name);
/* As in "state". */
const char *kind_word(NameKind kind);
