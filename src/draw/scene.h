/* What a picture shows: nested boxes and labelled arrows. The layout fills in the geometry. */
#pragma once

#include "base/atoms.h"
#include "base/geometry.h"
#include "base/source.h"

/* The distance between the lines of the grid that a picture is drawn on. */
#define CELL 10.0

typedef enum { DIRECTION_AUTO, DIRECTION_DOWN, DIRECTION_RIGHT } Direction;

typedef enum {
    BOX_CANVAS,
    BOX_STATE,
    BOX_PARALLEL,
    BOX_FINAL,
    BOX_HISTORY,
    BOX_INITIAL,
    BOX_STUB,    /* stands for a state that is not in the picture */
    BOX_INCLUDE, /* stands for the states of another file */
    BOX_PART,    /* stands for some siblings, where their level is too wide for one sheet */
    BOX_MODULE,  /* these two are of the basis view */
    BOX_BLOCK,
} BoxKind;

typedef enum {
    MARK_NEW = 1 << 0, /* of an arrow: it is written on a new state */
    MARK_BOTTLENECK = 1 << 1,
    MARK_FOLDED = 1 << 2,
    MARK_VANISHES = 1 << 3,
    MARK_FAULT = 1 << 4,
    MARK_ADDED = 1 << 5, /* these three are of a picture of changes */
    MARK_REMOVED = 1 << 6,
    MARK_CHANGED = 1 << 7,
    MARK_TOO_WIDE = 1 << 8,
    MARK_FINDING = 1 << 9,
    MARK_INHERITED = 1 << 10, /* of a link: it is written on a state above the sheet */
    MARK_PARTIAL = 1 << 11,   /* of an arrow: it holds only for some states inside its source */
    MARK_STRESSED = 1 << 12,  /* too wide, in a picture that is about width */
    MARK_SHARED = 1 << 13,    /* of a link: one line stands for it and its like in other states */
} BoxMark;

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
    const char *id, *title, *tooltip; /* each may be NULL; a long title has line breaks */
    const char *state;                /* the name of the state that it is or stands for; or NULL */
    VEC(const char *) members;        /* of a part: the names of the states that it holds side by side */
    const char *note;                 /* under the title; or NULL */
    const char *sheet;                /* the name of the sheet that it leads to; or NULL */
    Lines lines;
    Rect rect;
    Rect header;   /* what the title and the lines cover */
    Rect content;  /* what the children cover; their coordinates start here while those are relative */
    uint32_t twin; /* the same state's box in the other half of a comparison, or NONE */
    double
        model_place; /* how far along the flow the other half has its states, on average; 0 if it has none */
    bool flows_down; /* its children's ranks follow each other downward, not to the right */
} Box;

typedef enum { ARROW_EXTERNAL, ARROW_INTERNAL, ARROW_INITIAL, ARROW_INCLUSION } ArrowKind;

typedef enum { LABEL_ABOVE, LABEL_BELOW, LABEL_RIGHT, LABEL_LEFT } LabelSide;

typedef struct {
    ArrowKind kind;
    uint32_t marks; /* BoxMarks */
    uint32_t source, target;
    Lines lines;
    uint32_t first_link; /* or NONE */
    uint32_t level;      /* the innermost box that holds all of it */
    uint32_t shaft;      /* the arrow that it forks from, whose label it shares; or NONE */
    bool is_shaft;
    Rect label;
    LabelSide side;
    Points corners; /* from the source's border to the target's */
} Arrow;

/* One transition: the arrows that it shares with others, or else its lines in a box. */
typedef struct {
    const char *tooltip;
    const char *source, *target; /* ids; each may be NULL */
    uint32_t box;
    Ids arrows;
    bool is_foreign;     /* not a <transition> of a state, but something that looks like one */
    uint32_t marks;      /* BoxMarks */
    uint32_t transition; /* with MARK_REMOVED, of the older chart */
    uint32_t line;
    bool has_rival;
    uint32_t spokesman; /* the link whose text stands for it too; or NONE */
} Link;

/* The whole of something that the picture shows only in part. Each text may be empty. */
typedef struct {
    const char *state;
    const char *lead;     /* its number among its rivals, or a sign of change */
    const char *event;    /* of a transition */
    const char *occasion; /* else "on entry" or the like */
    const char *guard, *target;
    const char *actions; /* one a line, and code with its own line breaks */
} Omission;

typedef VEC(Omission) Omissions;

enum { CANVAS = 0 };

/* Every box comes after its parent. */
typedef struct {
    Arena *arena;
    VEC(Box) boxes;
    VEC(Arrow) arrows;
    VEC(Link) links;
    Omissions omissions;   /* only a sheet lists them */
    bool has_dropped_text; /* a mark stands for some guard or action */
    Point bound;           /* the size that it should stay within; 0 for any */
    uint32_t effort;       /* in percent: of the tries and the work that a picture may take */
    bool may_give_up;      /* if it cannot stay within the bound, only its size is wanted */
    bool model_flows_down; /* of the top level of the other half */
    Atoms *arrow_keys;
    Atoms *shown;             /* texts that may have been shortened */
    VEC(const char *) wholes; /* what each of those stands for, from the second atom on */
} Scene;

Scene scene_new(Arena *arena, const char *title, const char *note);
/* Makes room in a scene that is still empty, which spares a large one much copying. */
void scene_expect(Scene *scene, uint32_t states, uint32_t transitions);
uint32_t scene_add_box(Scene *scene, uint32_t parent, BoxKind kind, const char *title);

/* Arrows of one kind with the same ends are one, if their marks are the same too. */
uint32_t scene_marked_arrow(Scene *scene, ArrowKind kind, uint32_t marks, uint32_t source, uint32_t target);
uint32_t scene_arrow(Scene *scene, ArrowKind kind, uint32_t source, uint32_t target);

/* An arrow that forks to two or more targets. Its branches follow the shaft, whose number is returned. */
uint32_t scene_fork(Scene *scene, ArrowKind kind, uint32_t marks, uint32_t source, const Ids *targets);

/* The child of `ancestor` that is or holds `box`; NONE if `box` is not below it. */
uint32_t scene_child_toward(const Scene *scene, uint32_t ancestor, uint32_t box);

/* Whether it does anything but join two children of a compound. */
bool arrow_crosses_borders(const Scene *scene, const Arrow *arrow);

static inline bool arrow_is_of_fork(const Arrow *arrow) {
    return arrow->is_shaft || arrow->shaft != NONE;
}

static inline bool arrow_has_label(const Arrow *arrow) {
    return arrow->lines.count && arrow->shaft == NONE;
}

/* Only such arrows may join in a trunk. */
static inline bool arrow_looks_like(const Arrow *a, const Arrow *b) {
    return (a->kind == b->kind) && a->marks == b->marks;
}

bool box_is_round(const Box *box);
/* The child that the level's initial arrow leads to or into; or NONE. */
uint32_t scene_start_of(const Scene *scene, uint32_t level, const Ids *arrows);
bool box_is_region(const Scene *scene, const Box *box);

static inline Box *box_at(const Scene *scene, uint32_t box) {
    return &scene->boxes.at[box];
}

/* One scene, or two to compare. */
typedef struct {
    Scene scenes[2];
    uint32_t count;
    Direction direction;
    const char *fingerprint; /* of all that the picture shows */
    const char *sheet;       /* its name, if it is one */
    Source *source;          /* for messages */
} Figure;
