/* Giving a scene its geometry: each level alone, from the inside out, and then the arrows across borders. */
#pragma once

#include "draw/scene.h"

#define TITLE_SIZE 13.0
#define TEXT_SIZE 11.0
#define CAPTION_SIZE 16.0
#define LINE_HEIGHT 14.0
#define TEXT_MARGIN 10.0
#define BULLSEYE_ROOM 20.0

/* The shape that a layout aims for, as width to height. */
#define SCREEN_SHAPE 1.6

typedef void LayoutProgress(uint32_t done, uint32_t total);

/* NULL, or what went wrong. Graphviz may also crash or never return, so this is for a child process. */
const char *layout_scene(Scene *scene, LayoutProgress *progress);

/* The height of a box's title and note. */
double title_height(const Box *box);

/* How far a picture of this size must shrink to fit a screen; less is better. */
static inline double screen_cost(double width, double height) {
    return MAX(width / SCREEN_SHAPE, height) + 0.15 * MIN(width / SCREEN_SHAPE, height);
}

/* These place the children of `level`, and its arrows between them, from (0, 0), and give the size taken. An
 * arrow's path may stop short of its ends. */
const char *layout_graph(Scene *scene, uint32_t level, const Ids *arrows, Point *size);
Point layout_regions(Scene *scene, uint32_t level, const Ids *arrows);

/* After layout_graph: moves labels and the initial dot nearer to what they belong to. */
void layout_nudge(const Scene *scene, const Ids *arrows);

/* Once coordinates are absolute: extends every path to the borders of its ends. */
void route_arrows(Scene *scene);
