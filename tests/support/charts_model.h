/* What charts.c invents, and charts_print.c writes out. */
#pragma once

#include "support/charts.h"
#include "support/random.h"

typedef enum { SKETCH_ROOT, SKETCH_STATE, SKETCH_PARALLEL, SKETCH_FINAL, SKETCH_HISTORY } SketchKind;

typedef struct {
    SketchKind kind;
    uint32_t parent, region; /* regions mostly keep to their own events */
    Ids children;
    uint32_t start;                /* or NONE */
    VEC(const char *) transitions; /* whole elements */
    bool is_loud;                  /* it and its transitions often have actions */
} SketchState;

typedef struct {
    Arena *arena;
    Random random;
    ChartStyle style;
    VEC(SketchState) states;
} Sketch;

const char *sketch_action(Sketch *sketch);
Slice sketch_print(Sketch *sketch);

static inline bool chance(Sketch *sketch, uint32_t percent) {
    return random_percent(&sketch->random, percent);
}

/* Never in a chart that engines are to run. */
static inline bool wild_chance(Sketch *sketch, uint32_t percent) {
    return sketch->style.is_wild && chance(sketch, percent);
}

static inline uint32_t pick(Sketch *sketch, uint32_t count) {
    return random_below(&sketch->random, count);
}
