/* One run of Graphviz's dot on one level. */
#pragma once

#include "draw/scene.h"

enum {
    FEW_ARROWS = 40,   /* past this, only the length of the paths counts, and not their crossings */
    MANY_ARROWS = 120, /* past this, dot is told to hurry */
};

typedef struct {
    bool flows_down;
    const uint32_t
        *tiers;       /* by node: edges are to run from lower tiers to higher ones; NULL leaves it to dot */
    uint32_t stagger; /* the nodes of a crowded rank are spread over this many */
} Arrangement;

typedef struct {
    Point size;
    Point *centres; /* by node */
    Point *labels;  /* by edge */
    Points *paths;  /* by edge: the ends of its curves */
} Placement;

typedef struct {
    uint32_t from, to; /* nodes */
    Point label;       /* its size; zero if this level does not show it */
    uint32_t arrow;
} Edge;

/* The nodes are the children, and then ports: places on the level's border where arrows start, end or pass.
 */
typedef struct {
    Scene *scene;
    const Ids *children;
    VEC(Edge) edges;
    uint32_t start; /* the node of the initial state, or NONE */
    uint32_t node_count;
    uint32_t *rank, *turn; /* by node, in the best plain arrangement; `turn` counts within a rank */
    uint32_t rank_count;
    bool is_top;
    Direction direction;
} Graph;

bool graphviz_place(const Graph *graph, Arrangement how, Placement *placement);

/* Why the last run failed. */
const char *graphviz_complaint(void);
