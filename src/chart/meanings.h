/* What elements and their attributes mean, in the standard and in the dialects that are known. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    ACTION_ONENTRY,
    ACTION_ONEXIT,
    ACTION_RAISE,
    ACTION_SEND,
    ACTION_CANCEL,
    ACTION_LOG,
    ACTION_ASSIGN,
    ACTION_SCRIPT,
    ACTION_IF,
    ACTION_ELSEIF,
    ACTION_ELSE,
    ACTION_FOREACH,
    ACTION_INVOKE,
    ACTION_FINALIZE,
    ACTION_PARAM,
    ACTION_CONTENT,
    ACTION_DONEDATA,
    ACTION_DATAMODEL,
    ACTION_DATA,
    ACTION_CHART,      /* the root of an inline chart */
    ACTION_STATE,      /* of an inline chart; also its <initial> */
    ACTION_TRANSITION, /* of an inline chart */
    ACTION_INCLUDE,
    ACTION_PAYLOAD, /* the user's XML in a <data>, <assign> or <content> */
    ACTION_CUSTOM,  /* of a dialect, or unknown */
} ActionKind;

typedef enum {
    /* No engine evaluates these. */
    VALUE_LABEL,       /* only shown, or a name that nothing in a chart refers to */
    VALUE_EVENT,       /* that is raised or sent */
    VALUE_DECLARATION, /* of a variable */
    VALUE_INVOCATION,  /* its id */
    VALUE_PARAMETER,   /* under which a value is passed on */

    /* Some engine may. */
    VALUE_ADDRESS,       /* of a file, or of whoever gets an event */
    VALUE_STATE,         /* an id */
    VALUE_TARGETS,       /* ids */
    VALUE_DESCRIPTORS,   /* the events that a transition takes */
    VALUE_CHANNEL,       /* a dialect's topic, timer or service, where it is set up */
    VALUE_CHANNEL_TAKEN, /* where a message on it is taken */
    VALUE_CHANNEL_SENT,  /* where one is sent */
    VALUE_PAYLOAD,       /* text or XML that is sent as it is */
    VALUE_STORED,        /* the text of a <data> or <assign>, which Qt runs and others parse */
    VALUE_UNKNOWN,       /* it may be anything */

    /* These are code. */
    VALUE_CODE,
    VALUE_LOGGED,     /* its result is only shown */
    VALUE_EVENT_CODE, /* its result is the name of an event */
    VALUE_LOCATION,   /* it is written to */
    VALUE_LOCAL,      /* a variable that is made if need be, and written to */
    VALUE_NAMELIST,   /* variables that are passed on under their own names */
} ValueRole;

typedef struct {
    const char *attribute; /* "" for the element's text */
    ValueRole role;
} AttributeMeaning;

enum { MOST_ATTRIBUTE_MEANINGS = 14 };

typedef struct {
    const char *element; /* a `*` stands for any text */
    ActionKind kind;
    bool takes_event; /* in a state, it is a dialect's transition */
    AttributeMeaning attributes[MOST_ATTRIBUTE_MEANINGS];
} Meaning;

/* For an element in the chart's own namespace. NULL if it is unknown. */
const Meaning *meaning_of(const char *element);
/* NULL if the attribute is unknown, or `meaning` is NULL. */
const AttributeMeaning *meaning_of_attribute(const Meaning *meaning, const char *attribute);
