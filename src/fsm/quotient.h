/* A machine in which modules are contracted one after another.
 * A node is a state or a contracted module, and goes by the number of its entrance. */
#pragma once

#include "fsm/dominators.h"

/* An arc of a node. After contraction it stands for all the copies of one exit. */
typedef struct {
    uint32_t symbol;
    uint32_t target; /* a state, or OUTSIDE */
    uint32_t arc;    /* one of the machine's arcs that it stands for */
    uint32_t label;  /* of that arc */
    uint32_t fork;   /* the lowest group that holds all its copies; NONE for a single copy */
} Exit;

typedef struct {
    uint32_t first_exit, exit_count;     /* sorted by symbol */
    uint32_t first_source, source_count; /* states with an arc to this node, with repeats */
} QuotientNode;

typedef struct {
    const Machine *machine;
    Dominators dominators;
    QuotientNode *nodes;
    Exit *exits;
    uint32_t *sources;
    uint32_t *leader;
    Buckets followers; /* precedences by arc */
} Quotient;

Quotient quotient_new(Arena *arena, const Machine *machine);

/* NULL if the node has no arc on `symbol`. */
static inline Exit *quotient_exit(const Quotient *quotient, uint32_t node, uint32_t symbol) {
    Exit *exit = &quotient->exits[quotient->nodes[node].first_exit];
    uint32_t count = quotient->nodes[node].exit_count;
    /* Halving without a branch, whose way could not be foreseen. */
    for (; count > 1; count -= count / 2)
        exit += exit[count / 2].symbol <= symbol ? count / 2 : 0;
    return count && exit->symbol == symbol ? exit : NULL;
}

/* The node that holds `state`; OUTSIDE stays OUTSIDE. */
static inline uint32_t quotient_node(const Quotient *quotient, uint32_t state) {
    return state == OUTSIDE ? OUTSIDE : ids_find(quotient->leader, state);
}

/* The node that immediately dominates `node`, or NONE. */
static inline uint32_t quotient_dominator(const Quotient *quotient, uint32_t node) {
    return quotient_node(quotient, quotient->dominators.parent[node]);
}
