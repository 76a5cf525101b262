/* Events, as far as a chart can tell them apart. An event acts as the longest descriptor that takes it, so
 * the stem of that descriptor stands for it: with `door` and `door.open`, the event `door.shut` is `door`. */
#pragma once

#include "chart/events.h"

typedef struct {
    const Chart *chart;
    Ids *by_transition;
    bool *is_used;   /* by atom: some transition has this stem */
    Atom *of_done;   /* by state: the stem of its done event; NO_ATOM if no transition takes that */
    bool names_done; /* some stem is that of a done event alone */
} Stems;

Stems stems_read(Arena *arena, const Chart *chart);

/* NO_ATOM if no transition takes the event. */
Atom stem_of_event(const Stems *stems, Slice name);
/* With NO_ATOM for the event, whether the transition needs none. */
bool stems_take(const Stems *stems, uint32_t transition, Atom event);

/* Whether it is `done.state` or below that. */
bool stem_is_of_done(const Chart *chart, Atom stem);
/* Whether it can stand for an error of the engine. */
bool stem_is_of_error(const Chart *chart, Atom stem);
