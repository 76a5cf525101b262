/* A running chart, after the algorithm in the appendix of the SCXML standard. */
#pragma once

#include "interpreter/document.h"

/* Where a real engine departs from the appendix. */
typedef struct {
    const char *name;
    bool deepest_transition_first; /* Qt */
    bool states_by_depth;          /* SCION; it also runs transitions in the order of their sources */
    bool parallel_is_domain;       /* SCION, Commons */
    bool starts_in_history;        /* Qt, SCION: if that is the first child */
    bool strict_descriptors;       /* Qt, SCION: `.*` and `e.` do not match */
    bool root_has_transitions;     /* SCION */
    bool local_data;               /* Commons */
    bool commons_events; /* exact names, tried in batches with eventless transitions; nothing is internal */
} Switches;

enum { LONGEST_QUEUE = 64, LONGEST_EVENT = 256 };

typedef struct {
    Document *document;
    Switches switches;
    unsigned trace; /* a digest of all that has shown so far, which also decides the guards */
    bool is_running;
    bool *active;

    bool **remembered; /* by history */
    bool *to_invoke, *to_enter, *by_default, *to_exit;
    const Edge **history_default; /* by parent */
    const Edge **enabled;
    int enabled_count, *order;
    struct {
        char name[LONGEST_EVENT];
        bool is_raised;
    } queue[LONGEST_QUEUE];
    int queue_start, queue_end, raises_left;
} Session;

/* The session lives as long as its document. */
Session *session_start(Document *document, Switches switches, unsigned seed);
void session_send(Session *session, const char *event);
void session_stop(Session *session);
