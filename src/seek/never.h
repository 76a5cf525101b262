/* What is certain never to happen. A search of the simulation cannot tell: it tries little data, lets time
 * pass only up to a timer, and holds a guard fixed for a whole move. So this asks the lint and its explorer,
 * to which any guard may go either way each time, and any event may come from outside. */
#pragma once

#include "lint/lint.h"

/* A chart with what the lint has found in it. */
typedef struct {
    const Chart *chart;
    LintDepth depth;
    Diagnostics findings;
} Linted;

Linted linted_new(Arena *arena, const Chart *chart);

/* Each says why the chart is never at rest in all these states; NULL unless that is certain. The first holds
 * even if the host sends done events. The second also knows that raised events come before the host's. */
const char *never_by_any_event(Arena *arena, const Linted *linted, const Ids *states);
const char *never_by_queue(Arena *arena, const Linted *linted, const Ids *states);

/* By transition: why the lint calls it dead; or NULL. */
const char **never_taken(Arena *arena, const Linted *linted);
