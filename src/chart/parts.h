/* Canonical content cut into the parts that a person would name: an attribute, an action, a <data>.
 *
 *     <onentry><log expr="1"/><if cond="x">...</if></onentry>     the log, the if, and the end of a block */
#pragma once

#include "chart/chart.h"

typedef enum { PART_ATTRIBUTE, PART_ELEMENT, PART_TEXT, PART_BLOCK_END } PartKind;

typedef struct {
    PartKind kind;
    Slice name;    /* of the attribute or element */
    Slice content; /* all of it, in canonical form */
    Sink sink;
    uint32_t owner;
    uint32_t number; /* how many elements of this owner and sink come before it */
} Part;

typedef VEC(Part) Parts;

/* `owner` is a state, or for SINK_ACTION a transition. */
Atom chart_content(const Chart *chart, uint32_t owner, Sink sink);
/* Adds to `parts`. */
void parts_add(Arena *arena, const Chart *chart, uint32_t owner, Sink sink, Parts *parts);
/* The same for one piece of the owner's content; the parts' numbers count from its start. */
void parts_split(Arena *arena, Slice content, uint32_t owner, Sink sink, Parts *parts);
uint32_t part_offset(const Chart *chart, const Part *part);
/* Of an element, the value of one attribute; of an attribute, its own. `at` is NULL if there is none. */
Slice part_value(const Part *part, const char *attribute);
/* As in "the action 'raise x'" or "the attribute binding="late"". */
const char *part_description(Arena *arena, const Part *part);
