/* Which states a chart's own code may ask about. Such a state is never dissolved. */
#pragma once

#include "chart/chart.h"

typedef enum { ASKED_IN_GUARD = 1, ASKED_IN_ACTION = 2 } AskedFlag;

/* By state. */
typedef struct {
    uint8_t *asked;     /* AskedFlags */
    uint32_t *asked_at; /* where the first element with such code starts */
} Observations;

Observations observed_states(Arena *arena, const Chart *chart, Engine engine);
