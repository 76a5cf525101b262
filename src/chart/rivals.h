/* What can happen in one step in different regions, where the order would show. The standard orders such
 * things by the document; Qt orders transitions by depth, and SCION entries and exits. */
#pragma once

#include "chart/chart.h"

typedef enum { RIVAL_TRANSITIONS, RIVAL_STATES } RivalKind;

/* The order matters between any of `some` and any of `others` that lie in different regions of a parallel. */
typedef void RivalVisitor(void *context, RivalKind kind, const Ids *some, const Ids *others);

/* `asked` has the AskedFlags of each state. `can_fire` is by transition, or NULL if all may. */
void chart_visit_rivals(const Chart *chart, const uint8_t *asked, const bool *can_fire, RivalVisitor *visit,
                        void *context);

/* By state: the innermost region that is or holds it, or NONE. */
uint32_t *chart_regions(Arena *arena, const Chart *chart);
