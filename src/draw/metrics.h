/* The sizes that layout and drawing agree on, in points. */
#pragma once

#include "draw/scene.h"

#define TITLE_SIZE 13.0
#define TEXT_SIZE 11.0
#define CAPTION_SIZE 16.0
#define LINE_HEIGHT 14.0
#define TITLE_LINE_HEIGHT 17.0
#define TEXT_MARGIN 10.0
#define BULLSEYE_ROOM 20.0

/* The shape that a layout aims for, as width to height. */
#define SCREEN_SHAPE 1.6

/* The height that a title's further lines take. */
static inline double title_overhang(const Box *box) {
    double height = 0;
    for (const char *at = box->title; at && *at; at++)
        height += *at == '\n' ? TITLE_LINE_HEIGHT : 0;
    return height;
}

/* The height of a box's title and note. */
static inline double title_height(const Box *box) {
    return (box->kind == BOX_CANVAS ? 34 : 26) + title_overhang(box) + (box->note ? LINE_HEIGHT : 0);
}

/* How far a picture of this size must shrink to fit a screen; less is better. */
static inline double screen_cost(double width, double height) {
    return MAX(width / SCREEN_SHAPE, height) + 0.15 * MIN(width / SCREEN_SHAPE, height);
}

static inline double rounded_up(double length, double unit) {
    return ceil(length / unit) * unit;
}

/* From this many on, the arrows into one state are better seen as one trunk. */
enum { CROWD = 4 };
