/* The greedy minimiser: a maximal nesting of thin modules that has the least width. */
#pragma once

#include "fsm/machine.h"
#include "fsm/nesting.h"

/* Every level is prime. The whole machine is never a group. */
typedef struct {
    Nesting nesting;

    /* By node. A group where the copies of an exit first meet saves transitions as long as no group from its
     * parent up to, but not including, `shares_below` takes that exit instead. NONE stands for the top of the
     * machine, and 0 for a node that saves nothing. */
    uint32_t *shares_below;
} MaximalNesting;

typedef struct {
    /* Where modules overlap, as along a line, up to this many nodes are gathered before a new group is begun.
     * With 2 the hierarchy is balanced. */
    uint32_t batch;

    /* The machine's owner could hold the exits of the whole machine, so no group is to be made for those. */
    bool owner_takes_exits;
} MinimiseOptions;

/* The machine must be accessible. */
MaximalNesting minimise(Arena *arena, const Machine *machine, MinimiseOptions options);
