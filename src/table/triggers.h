/* The events that a chart tells apart. A *trigger* is the stem of a descriptor, and stands for each event
 * that no longer stem matches. "No event" is a trigger too, and so is what an element of a dialect waits for.
 *
 *     event="door.* key"   event="door.open"     the triggers `door`, `key` and `door.open` */
#pragma once

#include "chart/events.h"

/* An atom of Triggers.names. */
typedef Atom Trigger;

enum { TRIGGER_EVENTLESS = STEM_EVENTLESS, TRIGGER_ANY = STEM_WILDCARD };

typedef struct {
    const Chart *chart;
    Atoms *names;      /* in the order of the document */
    Trigger *wider;    /* by trigger: the next shorter one that matches all that it does, or NONE */
    Ids *named_by;     /* by transition: its triggers; none for the default of an <initial> or a <history> */
    Ids *transitions;  /* by trigger: those that name it */
    uint32_t *regions; /* as chart_regions gives them */
} Triggers;

Triggers triggers_of(Arena *arena, const Chart *chart);

static inline uint32_t triggers_count(const Triggers *triggers) {
    return atoms_count(triggers->names);
}

/* Whether `wide` matches every event of `narrow`. */
bool trigger_covers(const Triggers *triggers, Trigger wide, Trigger narrow);
/* The longest of the transition's own triggers that covers this one; or NONE. */
Trigger trigger_matched_as(const Triggers *triggers, Trigger trigger, uint32_t transition);
/* The longest trigger that matches the event; TRIGGER_ANY if no other does. */
Trigger trigger_for_event(const Triggers *triggers, Slice event);
