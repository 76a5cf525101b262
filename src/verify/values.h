/* The attribute values and texts of canonical content, each with what an engine does with it. */
#pragma once

#include "chart/parts.h"
#include "verify/reading.h"

typedef enum {
    HELD_CODE,
    HELD_LOGGED,  /* code whose value is only logged */
    HELD_NAME,    /* never evaluated: a label, an event or an id */
    HELD_PAYLOAD, /* text or XML that is sent as it is */
    HELD_UNKNOWN, /* it may be code: Qt runs the text of a <data>, and a custom action may run anything */
} HeldRole;

/* Start with `Values values = {.rest = content}`. */
typedef struct {
    Slice rest;
    Slice element;   /* empty for the attributes of the content's owner, and for text after a child */
    Slice attribute; /* empty for text */
    Slice value;
    HeldRole role;
    uint32_t held_depth;   /* how many elements are open, from the <data>, <assign> or <content> on */
    uint32_t inline_depth; /* the same, from the root of an inline chart on */
    bool is_sent;          /* the holder is a <content> */
} Values;

bool values_next(Values *values);
ReadCode value_read(Arena *arena, const Chart *chart, const Values *values);

/* A guard, or one action, <data> or the like. */
typedef struct {
    Values values;                /* at one of its values */
    const Transition *transition; /* that it belongs to, or NULL */
    const Part *part;             /* NULL for a guard or an unknown attribute of the transition */
} Visit;

/* Returns true to stop. */
typedef bool Visitor(void *context, const Visit *visit);

/* Visits every value in the chart. Returns where the one that stopped it stands, or NONE. */
uint32_t values_visit(const Chart *chart, Visitor *visitor, void *context);
