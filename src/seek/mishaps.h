/* What goes wrong on a way without ending it. With its host, the chart may go another way. */
#pragma once

#include "sim/sim.h"

/* A venue's chart is NULL if there is none. */
typedef struct {
    uint32_t error_count; /* of those that no state takes */
    Venue first_error;
    Venue first_skip; /* of an action that would raise, send or cancel an event */
} Mishaps;

void mishaps_observe(Mishaps *mishaps, const Happening *happening);
/* Comments for the head of a scenario of this chart. */
void mishaps_tell(Arena *arena, const Mishaps *mishaps, const Chart *chart, Text *out);
