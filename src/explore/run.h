/* One search through the configurations of a chart, and what its files share.
 *
 * A run may *blur* some regions: it does not follow their states, and assumes that they do whatever they have
 * been seen to do in other runs. So regions that do not depend on each other are not multiplied. */
#pragma once

#include "explore/explore.h"
#include "explore/memory.h"

typedef struct Search Search;

/* What all runs of one exploration share. */
typedef struct {
    Arena *arena;
    const Chart *chart;
    const Terrain *terrain;
    Runner runner;
    Queueing queueing;
    Exploration *found;
    Search *search;
    int64_t work_left;
    bool has_learnt; /* a state was reached or a transition taken for the first time */
    bool is_faulty;  /* some step was not defined */
} Explorer;

/* A situation is an atom of numbers: these two, and then the active states in order. */
enum { AT_MEMORY, AT_QUEUE, AT_STATES };

typedef struct {
    Atom to;
    Atom event;      /* its stem; or NO_ATOM */
    uint32_t state;  /* that takes it; the root if none does */
    bool is_of_host; /* the event does not come from the queue */
    bool is_idle;    /* the step is taken if no undecided guard holds, and changes nothing that guards read */
} Edge;

typedef enum {
    STAY_BUSY,  /* the chart has to go on by itself */
    STAY_RESTS, /* it may wait for the host */
    STAY_OPEN,  /* it may end, or the search has not looked */
} Stay;

typedef struct {
    Arena *arena;
    Explorer *explorer;
    const bool *is_followed; /* by region; NULL if none is blurred */
    Atoms *situations;
    Atoms *lists; /* of numbers: the queues, and what the histories remember */
    VEC(Edge) edges;
    Ids first_edge;  /* by situation, and one more */
    VEC(Stay) stays; /* by situation */
    bool is_complete;
} Run;

Search *search_new(Explorer *explorer);
/* False if the work ran out. */
bool run_search(Run *run);
/* After a complete search. True also where the search has passed something over. */
bool run_may_rest_in(const Run *run, const Ids *states);
void run_find_traps(const Run *run);
