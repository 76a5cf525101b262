/* Giving a scene its geometry. Graphviz places the boxes of each level, from the inside out. Then all arrows
 * are led across the whole picture, with their labels. */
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

/* NULL, or what went wrong. Graphviz may also crash or never return, so this is for a child process.
 * The scene is made to resemble `model`, if there is one. */
const char *layout_scene(Scene *scene, const Scene *model, Direction direction, LayoutProgress *progress);

/* The height of a box's title and note. */
double title_height(const Box *box);

/* How far a picture of this size must shrink to fit a screen; less is better. */
static inline double screen_cost(double width, double height) {
    return MAX(width / SCREEN_SHAPE, height) + 0.15 * MIN(width / SCREEN_SHAPE, height);
}

static inline double rounded_up(double length, double unit) {
    return ceil(length / unit) * unit;
}

/* From this many on, the arrows into one state are better seen as one trunk. */
enum { CROWD = 4 };

/* One of several tries at placing a scene's boxes. */
typedef struct {
    Direction direction;
    bool has_ports;    /* arrows that cross a level's border have a say inside it */
    bool skips_crowds; /* arrows that will join a trunk have none */
    double slack;      /* further room round each label, once one has found none */
    uint32_t seed;     /* for the order in which Graphviz meets the arrows; 0 keeps the chart's */
} Attempt;

/* Gives every box and label a place in absolute coordinates. NULL, or what went wrong. */
const char *place_boxes(Scene *scene, const Scene *model, Attempt attempt, LayoutProgress *progress);

/* These place the children of `level`, and the labels of its own arrows, from (0, 0), and give the size
 * taken. `arrows` are those that lie in the level or pass through its border. */
const char *layout_graph(Scene *scene, uint32_t level, const Ids *arrows, Attempt attempt, Point *size);
Point layout_regions(Scene *scene, uint32_t level, const Ids *arrows);

/* While coordinates are relative. `passing` has each level's arrows. */
void mirror_levels(const Scene *scene, const Scene *model, const Ids *passing, bool keeps_flow);

typedef struct {
    bool is_complete;
    double crossings, length;
    uint32_t struck_labels;
    uint64_t work;
} Routing;

/* Toward `most_work` steps, arrows settle for a fair way, and past it they are not led again. */
Routing route_arrows(const Scene *scene, uint64_t most_work);

void compact_scene(const Scene *scene);
