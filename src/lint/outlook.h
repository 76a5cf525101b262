/* The explorations of one chart, each made when a rule first asks for it. The rules look for a fault by the
 * standard, and only then ask on which other engines it holds. So a sound chart is explored once. */
#pragma once

#include "explore/explore.h"
#include "lint/linter.h"

typedef struct {
    Linter *linter;
    Terrain terrain;
    Runners runners; /* those that the options name */
    const Exploration *made[RUNNER_COUNT][QUEUE_ALL + 1];
} Outlook;

const Exploration *outlook_on(Outlook *outlook, Runner runner, Queueing queueing);

/* Those that have the same trap as the standard. */
Runners outlook_trapped(Outlook *outlook, const Trap *trap, Queueing queueing);
/* Adds the engines and the shortest way there to `what`. */
void outlook_report(Outlook *outlook, Diagnostic what, const Trap *trap, Runners holds_on);

/* As in "'a', 'b' and 'c'". */
const char *outlook_states(const Outlook *outlook, const Ids *states);
const char *outlook_events(const Outlook *outlook, const Ids *stems);

/* Returns whether the chart has a loop with no way out. */
bool lint_loops(Outlook *outlook);
void lint_unused(Outlook *outlook, const Reach *reach);
void lint_dead_ends(Outlook *outlook);
