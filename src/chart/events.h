/* Event descriptors. A descriptor matches the events whose name starts with its stem, token by token: the
 * stem of `door.*` is `door`. The refactoring and the linter use this; the proof does not. */
#pragma once

#include "chart/chart.h"

/* Where engines read a descriptor differently. */
typedef enum {
    DIALECT_STANDARD,
    DIALECT_QT,      /* `.*` matches nothing; `(` ends a token */
    DIALECT_SCION,   /* `.*`, `e.` and an empty attribute match nothing */
    DIALECT_COMMONS, /* the attribute is one name, which has to match exactly */
    DIALECT_ANY,     /* generous: two descriptors that overlap on the standard, Qt or SCION overlap here */
    DIALECT_ANY_OR_COMMONS, /* also what Commons may try in one step */
} Dialect;

/* Where two transitions compete on any of the engines, their stems overlap in this dialect. */
static inline Dialect overlap_dialect(Engine engine) {
    return engine == ENGINE_COMMONS ? DIALECT_ANY_OR_COMMONS : DIALECT_ANY;
}

/* Pseudo-stems. They are the first atoms, so that tables by atom have a place for them. */
enum { STEM_EVENTLESS = NO_ATOM, STEM_WILDCARD = 1 };

/* A table of atoms that charts can use. */
Atoms *chart_atoms_new(Arena *arena);

/* By the standard: `door` for `door`, `door.` and `door.*`, and `*` for what matches every event. */
Slice descriptor_stem(Slice descriptor);

/* True of `door` and `door.open` for the stem `door`, but not of `doorbell`. */
bool event_is_at_or_below(Slice name, Slice stem);

/* Whether, by the standard, a transition with this `event` attribute takes the event. */
bool descriptors_match(Slice descriptors, Slice event);

/* Whether engines differ on this descriptor. */
bool descriptor_is_odd(Slice descriptor);

/* Interns an `event` attribute with its spaces normalised, and every stem that the functions below yield. */
Atom events_intern(Chart *chart, Slice attribute);

/* Replaces `stems` by those of the transition. A foreign one may be either eventless or a wildcard. */
void transition_stems(Arena *arena, const Chart *chart, const Transition *transition, Dialect dialect,
                      Ids *stems);

/* The next shorter stem that matches all that `stem` does: in the end STEM_WILDCARD, then NONE. */
Atom stem_parent(const Chart *chart, Atom stem, Dialect dialect);

/* Whether, by the standard, some event matches both lists of stems. */
bool stems_overlap(const Chart *chart, const Ids *a, const Ids *b);

/* Tells whether transitions that were taken in turn leave any event to a further one, on any engine. */
typedef struct {
    Arena *arena;
    const Chart *chart;
    uint32_t *closed[DIALECT_ANY]; /* by stem; NULL for a dialect that needs no look of its own */
    uint32_t stamp;
    Ids stems;
} Shadow;

Shadow shadow_new(Arena *arena, const Chart *chart, Engine engine);
void shadow_reset(Shadow *shadow);
void shadow_add(Shadow *shadow, const Transition *transition);
bool shadow_covers(Shadow *shadow, const Transition *transition);
