/* Which states a chart's own code may ask about. Such a state is never dissolved. */
#pragma once

#include "chart/chart.h"

typedef enum { ASKED_IN_GUARD = 1, ASKED_IN_ACTION = 2 } AskedFlag;

/* AskedFlags by state. */
uint8_t *observed_states(Arena *arena, const Chart *chart, Engine engine);
/* Whether `name` occurs in `code`, other than as part of a longer run of letters and digits. */
bool code_mentions(Slice code, Slice name);
