/* The cheapest way for one arrow across the grid, with a place for its label. */
#pragma once

#include "draw/grid.h"

typedef struct {
    Ids nodes;                     /* from the source's border to the target's */
    uint32_t label_from, label_to; /* the positions in `nodes` of the stretch beside the label */
    Area label;                    /* empty if there is none */
    LabelSide side;
    bool is_label_forced; /* it found no room, and may lie on anything */
} Way;

#define NO_AREA ((Area){0, 0, -1, -1})

typedef struct {
    const Arrow *arrow;
    /* If set, the way starts with this one, up to some node after its label. */
    const Way *shaft;
    /* Ways to the same target, in which this one may end. */
    const Way *const *trunks;
    uint32_t trunk_count;
    /* Ways from the same source, with which this one may start, up to some node before their labels. */
    const Way *const *roots;
    uint32_t root_count;
    bool fans_out;     /* so many arrows leave the source that labels belong near the targets */
    bool is_crowded;   /* so many arrows lead to the target that a trunk is the better sight */
    uint64_t patience; /* after this many steps, any fair way will do */
} Journey;

typedef struct Finder Finder;

Finder *finder_new(Arena *arena, const Scene *scene, const Grid *grid);

/* False only if there is no way on from the shaft. */
bool finder_find(Finder *finder, const Journey *journey, Way *way);

/* The steps taken so far: a measure of time that is the same on every machine. */
uint64_t finder_work(const Finder *finder);
