/* The smallest thin module with a given entrance that holds a given node.
 * It is grown from those two by rules that any such module must obey; docs/algorithm.md lists them. */
#pragma once

#include "fsm/quotient.h"

typedef enum {
    CLOSURE_FOUND,
    CLOSURE_TOO_BIG,    /* none within the limit; contraction may bring one */
    CLOSURE_IMPOSSIBLE, /* none with this entrance */
} ClosureResult;

/* What is known of a node as a member other than the entrance. */
typedef struct {
    uint32_t stamp;       /* equals Closure.stamp while the node is a member */
    uint32_t brings;      /* a state that must be a member too, NONE, or HOPELESS */
    uint32_t bigger_than; /* holds while `size_epoch` is current */
    uint32_t size_epoch;
    uint32_t size_entrance; /* the one entrance that `bigger_than` holds for, or NONE for all */
    uint32_t trail;         /* scratch for the search for cycles */
} ClosureNode;

/* The path that one symbol takes from the entrance. */
typedef struct {
    uint32_t stamp;
    const Exit *frontier; /* the arc by which it leaves the members so far; NULL once it may not leave */
    uint32_t steps;
    uint32_t scouted_to; /* how far beyond the frontier it has been followed */
    uint32_t scouted_steps;
} SymbolPath;

typedef struct {
    Arena *arena;
    Quotient *quotient;
    Ids members; /* the result; the entrance comes first */
    Ids open;    /* the entrance's exits (by position) whose symbols may leave the module */

    /* Set when a step held for this entrance only. Otherwise every module that holds the entrance and the
     * seed also holds all the members. */
    bool entrance_specific;

    uint32_t epoch; /* the caller raises it on each contraction */
    uint64_t work;  /* members added, over all searches */

    ClosureNode *nodes;
    VEC(SymbolPath) paths;
    uint32_t *scouted; /* by exit */
    uint32_t stamp, trail, entrance, limit;
    uint32_t obstacle;
    bool scouting_cut_short;
    ClosureResult result;
} Closure;

Closure closure_new(Arena *arena, Quotient *quotient);

/* `entrance` strictly dominates `seed`. Looks for at most `limit` members. */
ClosureResult closure_grow(Closure *closure, uint32_t entrance, uint32_t seed, uint32_t limit);

/* After CLOSURE_FOUND: the exit that the entrance's arc at `position` leads to, or NULL if it has none. */
const Exit *closure_exit(Closure *closure, uint32_t position);

/* False if an earlier failure already shows that no module with this entrance holds `seed`. */
bool closure_may_exist(const Closure *closure, uint32_t entrance, uint32_t seed);

/* A step that visits each of `count` seeds once, far apart. A search that fails at once on meeting an earlier
 * failure then soon meets one, whichever way it runs. */
uint32_t closure_scattering_step(uint32_t count);

static inline bool closure_holds(const Closure *closure, uint32_t node) {
    return node != OUTSIDE && closure->nodes[node].stamp == closure->stamp;
}
