/* The dominator tree. A set with the single entrance v lies in v's subtree. */
#pragma once

#include "fsm/machine.h"

typedef struct {
    uint32_t *parent; /* the immediate dominator; NONE for a state that no other dominates */
    uint32_t *order;  /* preorder number */
    uint32_t *size;   /* states in the subtree */
    uint32_t *state;  /* by preorder number */
} Dominators;

/* The machine must be accessible. `out` and `in` are its arcs by source and by target. */
Dominators dominators_find(Arena *arena, const Machine *machine, Buckets out, Buckets in);

/* Every state dominates itself. */
static inline bool dominates(const Dominators *tree, uint32_t ancestor, uint32_t state) {
    return tree->order[state] - tree->order[ancestor] < tree->size[ancestor];
}
