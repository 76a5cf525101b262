/* What a transition's label says, and how that is fitted into lines. */
#pragma once

#include "chart/chart.h"
#include "draw/scene.h"

typedef struct {
    const char *lead;                   /* its number among its rivals, or a sign of change; or empty */
    const char *event, *guard, *action; /* each with its marks, or empty */
} Caption;

/* These stand for text that a picture leaves out. */
#define GUARD_MARK "[\u2026]"
#define ACTION_MARK "/ \u2026"

/* For one guard or one list of actions, in characters. */
typedef struct {
    uint32_t columns, rows, guard_rows;
} Room;

/* What does not fit is cut off. A guard keeps its closing bracket. Returns whether all is shown. */
bool lines_add_wrapped(Scene *scene, Lines *lines, const char *text, Room room, uint32_t link);

/* For text with ids or events, which are never cut. */
void lines_add_whole(Scene *scene, Lines *lines, const char *text, uint32_t columns, uint32_t link);

Caption caption_of(Arena *arena, const Chart *chart, const Transition *transition);

/* On one line, unshortened, without the lead. */
const char *caption_text(Arena *arena, Caption caption);

/* Returns whether all is shown. */
bool caption_add_lines(Scene *scene, Lines *lines, Caption caption, Room room, uint32_t link);

/* By transition: its turn among those of its state that one event can take, from 1; 0 if it has no rival. */
const uint32_t *rival_numbers(Arena *arena, const Chart *chart);

/* A transition of a state above those that a picture shows. */
typedef struct {
    uint32_t transition;
    const char *outcome; /* as in " → Off (but Mid takes it first)" */
} Inherited;

typedef VEC(Inherited) Inheritance;

/* What `nearest` and the states above it pass on to `heir`, in the order of trying. They may be one state. */
Inheritance inheritance_of(Arena *arena, const Chart *chart, uint32_t heir, uint32_t nearest);
