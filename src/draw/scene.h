/* What a picture shows: nested boxes and labelled arrows. The layout fills in the geometry. */
#pragma once

#include "base/atoms.h"
#include "base/source.h"
#include "draw/path.h"

typedef enum {
    BOX_CANVAS,
    BOX_STATE,
    BOX_PARALLEL,
    BOX_FINAL,
    BOX_HISTORY,
    BOX_INITIAL,
    BOX_STUB,   /* stands for a state that is not in the picture */
    BOX_MODULE, /* these two are of the basis view */
    BOX_BLOCK,
} BoxKind;

typedef enum { MARK_NEW = 1, MARK_BOTTLENECK = 2, MARK_FOLDED = 4, MARK_VANISHES = 8 } BoxMark;

typedef struct {
    const char *text;
    uint32_t link; /* the transition that it describes, or NONE */
} Line;

typedef VEC(Line) Lines;

typedef struct {
    BoxKind kind;
    uint32_t marks; /* BoxMarks */
    uint32_t parent, depth;
    Ids children;
    const char *id, *title, *tooltip; /* each may be NULL */
    const char *note;                 /* under the title; or NULL */
    Lines lines;
    Rect rect;
    Rect header;     /* what the title and the lines cover */
    Point content;   /* where the children's coordinates start, while those are relative */
    bool flows_down; /* its children's ranks follow each other downward, not to the right */
} Box;

typedef enum { ARROW_EXTERNAL, ARROW_INTERNAL, ARROW_INITIAL, ARROW_INCLUSION } ArrowKind;

typedef struct {
    ArrowKind kind;
    uint32_t source, target;
    Lines lines;
    uint32_t first_link; /* or NONE */
    uint32_t level;      /* the innermost box that holds all of it */
    Rect label;
    Path path;
} Arrow;

/* One transition: the arrows that it shares with others, or else its lines in a box. */
typedef struct {
    const char *tooltip;
    uint32_t box;
    Ids arrows;
    bool is_foreign; /* not a <transition> of a state, but something that looks like one */
    bool is_moved;   /* it is written on a new state */
} Link;

enum { CANVAS = 0 };

/* Every box comes after its parent. */
typedef struct {
    Arena *arena;
    VEC(Box) boxes;
    VEC(Arrow) arrows;
    VEC(Link) links;
    Atoms *arrow_keys;
} Scene;

Scene scene_new(Arena *arena, const char *title, const char *note);
uint32_t scene_add_box(Scene *scene, uint32_t parent, BoxKind kind, const char *title);

/* Arrows of one kind with the same ends are one. */
uint32_t scene_arrow(Scene *scene, ArrowKind kind, uint32_t source, uint32_t target);

/* The child of `ancestor` that is or holds `box`; NONE if `box` is not below it. */
uint32_t scene_child_toward(const Scene *scene, uint32_t ancestor, uint32_t box);

/* Whether it does anything but join two children of a compound. */
bool arrow_crosses_borders(const Scene *scene, const Arrow *arrow);

bool box_is_round(const Box *box);
bool box_is_region(const Scene *scene, const Box *box);

static inline Box *box_at(const Scene *scene, uint32_t box) {
    return &scene->boxes.at[box];
}

/* One scene, or two to compare. */
typedef struct {
    Scene scenes[2];
    uint32_t count;
    Source *source; /* for messages */
} Figure;
