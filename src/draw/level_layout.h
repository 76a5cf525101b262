/* Placing the children of one level. */
#pragma once

#include "draw/metrics.h"

/* One of several tries at placing a scene's boxes. */
typedef struct {
    Direction direction;
    bool has_ports;    /* arrows that cross a level's border have a say inside it */
    bool skips_crowds; /* arrows that will join a trunk have none */
    double slack;      /* further room round each label, once one has found none */
    uint32_t seed;     /* for the order in which Graphviz meets the arrows; 0 keeps the chart's */
} Attempt;

/* By what factor a level is too wide and too high for the scene's bound, given the frames round it. */
static inline Point overflow_of(const Scene *scene, bool is_top, Point size) {
    const double frames = is_top ? 60 : 220;
    return scene->bound.x > 0
               ? (Point){(size.x + frames) / scene->bound.x, (size.y + frames) / scene->bound.y}
               : (Point){0, 0};
}

/* A factor for the cost. A page scrolls down, so too much width is the worse. */
static inline double overflow_cost(Point overflow) {
    return pow(MAX(overflow.x, 1), 4) * pow(MAX(overflow.y, 1), 2);
}

/* These place the children of `level`, and the labels of its own arrows, from (0, 0), and give the size
 * taken. `arrows` are those that lie in the level or pass through its border. */
const char *layout_graph(Scene *scene, uint32_t level, const Ids *arrows, Attempt attempt, Point *size);
Point layout_regions(Scene *scene, uint32_t level, const Ids *arrows);

/* While coordinates are relative. `passing` has each level's arrows. */
void mirror_levels(const Scene *scene, const Scene *model, const Ids *passing, bool keeps_flow);
