/* From charts to scenes, and from scenes to SVG and DOT. */
#pragma once

#include "draw/boxes.h"
#include "draw/cut.h"
#include "draw/scene.h"

enum { MOST_BOXES = 20000 };

typedef enum { VIEW_AFTER, VIEW_BEFORE, VIEW_COMPARE, VIEW_BASIS } View;

typedef enum { TEXT_AUTO, TEXT_EVENTS, TEXT_GUARDS, TEXT_ALL } TextAmount;

typedef struct {
    uint32_t depth;    /* 0 for all */
    const char *focus; /* or NULL */
    uint32_t seconds;
    Direction direction;
    TextAmount detail;
    bool keeps_current;  /* an SVG that has the right fingerprint is not drawn again */
    bool opens_on_input; /* of the review page, since nobody asked for a change */
} DrawOptions;

/* What a picture of changes shows besides the new chart. */
typedef struct {
    const uint16_t *transition_marks; /* BoxMarks */
    const Chart *older;
    const uint32_t *successor; /* by old state: the new one, or NONE */
    Ids removed_transitions;
} Comparison;

/* A chart, and what is known about it from elsewhere. */
typedef struct {
    const Chart *chart;
    uint32_t focus, depth;
    uint16_t *marks;                                       /* BoxMarks by state */
    Site (*site_of)(const void *context, uint32_t offset); /* in the text whose lines are shown */
    const void *context;
    const Comparison *comparison; /* or NULL */
    TextAmount detail;
} Subject;

/* By the subject's focus, depth and detail. */
void draw_chart(Scene *scene, const Subject *subject);
void draw_cut(Scene *scene, const Subject *subject, const Cut *cut);

/* Lays out scenes, and adds its result to `out`. NULL, or what went wrong. */
typedef const char *DrawJob(void *context, LayoutProgress *progress, Text *out);

/* Runs the job in isolation. False, with an error, if it fails or takes too long. */
bool draw_isolated(DrawJob *job, void *context, uint32_t seconds, Source *source, Slice *result,
                   Diagnostics *diagnostics);

/* Lays the figure out in isolation. False, with an error, if it is too large, fails or takes too long.
 */
bool draw_svg(Figure *figure, const DrawOptions *options, Slice *svg, Diagnostics *diagnostics);

/* A hash of what the figure shows, its direction and our version. Graphviz has no part in it. */
const char *figure_fingerprint(Arena *arena, const Figure *figure);
bool svg_has_fingerprint(Arena *arena, Slice svg, const char *fingerprint);

Slice draw_dot(Arena *arena, const Figure *figure);

enum { MERMAID_LIMIT = 50000 }; /* characters */

/* A Mermaid state diagram. It is worded more tersely if it would pass the limit. */
Slice draw_mermaid(Arena *arena, const Subject *subject, Direction direction);
