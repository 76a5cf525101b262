/* A* over cells and headings. Nothing is impassable, only dear, so there is always a way. */
#include "draw/terrain.h"

#include "base/heap.h"

#include <math.h>

enum {
    MOST_CELLS = 1500000,
    HEADINGS = 4,
    COST_STEP = 10,
    COST_ESTIMATE = 14, /* per step: more than the least, which trades the best way for speed */
    COST_SHARED = 6,
    COST_BEND = 70,
    COST_NEAR_BORDER = 25,
    COST_CROSSING = 30,
    COST_BESIDE = 8,
    COST_ALONG = 90,
    COST_BLOCKED = 1500,
};

#define SMALLEST_CELL 6.0
#define BORDER_ZONE 8.0
#define CORNER_ROOM 7.0

/* Graphviz's own curves, which no way may run along. */
#define CURVE_LANE NONE

typedef struct {
    uint32_t owner;    /* the innermost box */
    uint32_t lanes[2]; /* by axis */
    bool near_border[2];
    bool has_text;
} Cell;

typedef struct {
    uint32_t stamp, cost;
    uint8_t came_by; /* the heading before; HEADINGS at the start */
} Visit;

typedef struct {
    uint32_t estimate, cost, state;
} Open;

struct Terrain {
    Arena *arena;
    const Scene *scene;
    double size;
    int32_t columns, rows;
    Cell *cells;
    Visit *visits;
    uint32_t *passable; /* by box: the stamp */
    uint32_t stamp;
    VEC(Open) heap;
};

static const int32_t step_x[HEADINGS] = {1, 0, -1, 0};
static const int32_t step_y[HEADINGS] = {0, 1, 0, -1};

static int32_t index_along(const Terrain *t, double coordinate, int32_t count) {
    return (int32_t)fmin(fmax(floor(coordinate / t->size) + 2, 0), count - 1);
}

static uint32_t cell_at(const Terrain *t, Point point) {
    return (uint32_t)(index_along(t, point.y, t->rows) * t->columns + index_along(t, point.x, t->columns));
}

static Point centre_of(const Terrain *t, uint32_t cell) {
    const uint32_t row = cell / (uint32_t)t->columns;
    return (Point){(cell % (uint32_t)t->columns - 1.5) * t->size, (row - 1.5) * t->size};
}

typedef enum { PAINT_OWNER, PAINT_TEXT, PAINT_LEVEL_BORDER, PAINT_UPRIGHT_BORDER } Paint;

static void paint(const Terrain *t, Rect rect, Paint kind, uint32_t owner) {
    const int32_t left = index_along(t, rect.x + t->size / 2, t->columns);
    const int32_t right = index_along(t, rect.x + rect.width - t->size / 2, t->columns);
    const int32_t bottom = index_along(t, rect.y + rect.height - t->size / 2, t->rows);
    for (int32_t row = index_along(t, rect.y + t->size / 2, t->rows); row <= bottom; row++) {
        for (Cell *cell = &t->cells[row * t->columns + left]; cell <= &t->cells[row * t->columns + right];
             cell++) {
            if (kind == PAINT_OWNER)
                cell->owner = owner;
            else if (kind == PAINT_TEXT)
                cell->has_text = true;
            else
                cell->near_border[kind == PAINT_UPRIGHT_BORDER] = true;
        }
    }
}

static void paint_box(const Terrain *t, uint32_t index) {
    const Box *box = box_at(t->scene, index);
    const Rect r = box->rect;
    paint(t, r, PAINT_OWNER, index);
    if (box->children.count)
        paint(t, box->header, PAINT_TEXT, index);
    paint(t, rect_grown((Rect){r.x, r.y, r.width, 0}, BORDER_ZONE), PAINT_LEVEL_BORDER, index);
    paint(t, rect_grown((Rect){r.x, r.y + r.height, r.width, 0}, BORDER_ZONE), PAINT_LEVEL_BORDER, index);
    paint(t, rect_grown((Rect){r.x, r.y, 0, r.height}, BORDER_ZONE), PAINT_UPRIGHT_BORDER, index);
    paint(t, rect_grown((Rect){r.x + r.width, r.y, 0, r.height}, BORDER_ZONE), PAINT_UPRIGHT_BORDER, index);
}

static void paint_path(const Terrain *t, const Path *path) {
    Arena scratch = {0};
    const Samples samples = path_samples(&scratch, path, t->size / 2);
    for (const Sample *next = samples.at + 1; next < samples.at + samples.count; next++) {
        const bool is_upright =
            fabs(next->point.y - next[-1].point.y) > fabs(next->point.x - next[-1].point.x);
        t->cells[cell_at(t, next->point)].lanes[is_upright] = CURVE_LANE;
    }
    arena_free(&scratch);
}

Terrain *terrain_new(Arena *arena, const Scene *scene) {
    const Rect canvas = box_at(scene, CANVAS)->rect;
    Terrain *t = NEW(arena, Terrain, 1);
    *t = (Terrain){.arena = arena,
                   .scene = scene,
                   .size = fmax(SMALLEST_CELL, ceil(sqrt(canvas.width * canvas.height / MOST_CELLS)))};
    t->columns = (int32_t)(canvas.width / t->size) + 5;
    t->rows = (int32_t)(canvas.height / t->size) + 5;
    t->cells = NEW(arena, Cell, t->columns * t->rows);
    t->visits = NEW(arena, Visit, t->columns * t->rows * HEADINGS);
    t->passable = NEW(arena, uint32_t, scene->boxes.count);
    for (uint32_t box = 0; box < scene->boxes.count; box++)
        paint_box(t, box);
    FOR_EACH (const Arrow, arrow, scene->arrows) {
        if (arrow->lines.count)
            paint(t, arrow->label, PAINT_TEXT, NONE);
        paint_path(t, &arrow->path);
    }
    return t;
}

static bool comes_first(const void *one, const void *other) {
    const Open *a = one;
    const Open *b = other;
    return a->estimate != b->estimate ? a->estimate < b->estimate : a->state < b->state;
}

/* The level's own border is reached from inside, and any other from outside. */
static bool has_arrived(const Terrain *t, const Journey *journey, Point point) {
    return rect_contains(
               rect_grown(box_at(t->scene, journey->end)->rect, fmax(0, t->size / 2 - SMALLEST_CELL)),
               point) != (journey->end == journey->level);
}

static uint32_t estimate(const Terrain *t, const Journey *journey, Point p) {
    const Rect r = box_at(t->scene, journey->end)->rect;
    const double dx = fmax(r.x - p.x, p.x - r.x - r.width);
    const double dy = fmax(r.y - p.y, p.y - r.y - r.height);
    const double distance =
        journey->end == journey->level ? fmax(0, -fmax(dx, dy)) : fmax(dx, 0) + fmax(dy, 0);
    return (uint32_t)(distance / t->size * COST_ESTIMATE);
}

static uint32_t arrival_cost(const Terrain *t, const Journey *journey, Point p, uint32_t axis) {
    const Box *end = box_at(t->scene, journey->end);
    const double half = (axis ? end->rect.width : end->rect.height) / 2;
    const double off_centre = fabs(axis ? p.x - end->rect.x - half : p.y - end->rect.y - half);
    const double allowed = box_is_round(end) ? t->size / 2 : half - CORNER_ROOM;
    return off_centre > allowed ? COST_BLOCKED : (uint32_t)(2 * COST_STEP * off_centre / half);
}

static uint32_t step_cost(const Terrain *t, const Journey *journey, uint32_t index, uint32_t axis) {
    const Cell *cell = &t->cells[index];
    if (cell->has_text || t->passable[cell->owner] != t->stamp)
        return COST_BLOCKED;
    if (cell->lanes[axis] == journey->lane)
        return COST_SHARED;
    const int32_t aside = axis ? 1 : t->columns;
    const bool is_beside = cell[aside].lanes[axis] || cell[-aside].lanes[axis];
    return (uint32_t)(COST_STEP + (cell->lanes[axis] ? COST_ALONG : 0) +
                      (cell->lanes[!axis] ? COST_CROSSING : 0) + (is_beside ? COST_BESIDE : 0) +
                      (cell->near_border[axis] ? COST_NEAR_BORDER : 0));
}

static void visit(Terrain *t, const Journey *journey, uint32_t state, uint32_t cost, uint32_t came_by) {
    Visit *known = &t->visits[state];
    if (known->stamp == t->stamp && known->cost <= cost)
        return;
    *known = (Visit){t->stamp, cost, (uint8_t)came_by};
    const Open open = {cost + estimate(t, journey, centre_of(t, state / HEADINGS)), cost, state};
    HEAP_PUSH(t->arena, t->heap, open, comes_first);
}

static void expand(Terrain *t, const Journey *journey, Open open) {
    const uint32_t cell = open.state / HEADINGS;
    const uint32_t before = open.state % HEADINGS;
    const bool is_cramped = estimate(t, journey, centre_of(t, cell)) < 2 * COST_ESTIMATE;
    for (uint32_t heading = 0; heading < HEADINGS; heading++) {
        const int32_t column = (int32_t)cell % t->columns + step_x[heading];
        const int32_t row = (int32_t)cell / t->columns + step_y[heading];
        if (heading == (before + 2) % HEADINGS || column < 1 || row < 1 || column >= t->columns - 1 ||
            row >= t->rows - 1)
            continue;
        const uint32_t next = (uint32_t)(row * t->columns + column);
        const Point point = centre_of(t, next);
        const uint32_t cost = has_arrived(t, journey, point) ? arrival_cost(t, journey, point, heading % 2)
                                                             : step_cost(t, journey, next, heading % 2);
        visit(t, journey, next * HEADINGS + heading,
              open.cost + cost +
                  (heading == before ? 0
                   : is_cramped      ? 3 * COST_BEND
                                     : COST_BEND),
              before);
    }
}

/* Where a way that runs along `heading` through `point` meets the border. */
static Point on_border(const Box *end, Point point, uint32_t heading, bool from_inside) {
    const Rect r = end->rect;
    const Point centre = rect_centre(r);
    const double side = (heading < 2) == from_inside ? 1 : -1;
    const double reach = box_is_round(end) ? 0.3 : 0.5;
    const double dx = fmin(fmax(point.x - centre.x, -reach * r.width), reach * r.width);
    const double dy = fmin(fmax(point.y - centre.y, -reach * r.height), reach * r.height);
    const double offset = heading % 2 ? dx : dy;
    const double depth = box_is_round(end) ? sqrt(r.width * r.width / 4 - offset * offset)
                                           : (heading % 2 ? r.height : r.width) / 2;
    return heading % 2 ? (Point){centre.x + dx, centre.y + side * depth}
                       : (Point){centre.x + side * depth, centre.y + dy};
}

/* The corners come out last first. The first stretch is then lined up with the exact starting point. */
static Path trace_back(Terrain *t, const Journey *journey, uint32_t state) {
    Path corners = {0};
    const uint32_t last_heading = state % HEADINGS;
    PUSH(t->arena, corners, centre_of(t, state / HEADINGS));
    uint32_t first_heading = last_heading;
    while (t->visits[state].came_by != HEADINGS) {
        first_heading = state % HEADINGS;
        t->cells[state / HEADINGS].lanes[first_heading % 2] = journey->lane;
        const uint32_t cell = (uint32_t)((int32_t)(state / HEADINGS) - step_y[first_heading] * t->columns -
                                         step_x[first_heading]);
        state = cell * HEADINGS + t->visits[state].came_by;
        if (state % HEADINGS != first_heading && t->visits[state].came_by != HEADINGS)
            PUSH(t->arena, corners, centre_of(t, cell));
    }
    *(first_heading % 2 ? &LAST(corners).x : &LAST(corners).y) =
        first_heading % 2 ? journey->from.x : journey->from.y;
    corners.at[0] = on_border(box_at(t->scene, journey->end), corners.at[0], last_heading,
                              journey->end == journey->level);
    PUSH(t->arena, corners, journey->from);
    return corners;
}

Path terrain_find_way(Terrain *t, const Journey *journey) {
    t->stamp++;
    t->heap.count = 0;
    t->passable[journey->level] = t->stamp;
    for (uint32_t box = journey->end; box != journey->level;) {
        box = box_at(t->scene, box)->parent;
        t->passable[box] = t->stamp;
    }
    const Point h = journey->heading;
    const uint32_t heading = fabs(h.x) > fabs(h.y) ? (h.x > 0 ? 0 : 2) : h.y > 0 ? 1 : 3;
    uint32_t state = cell_at(t, journey->from) * HEADINGS + heading;
    visit(t, journey, state, 0, HEADINGS);
    while (t->heap.count) {
        const Open open = t->heap.at[0];
        HEAP_DROP_FIRST(t->heap, comes_first);
        if (open.cost > t->visits[open.state].cost)
            continue;
        state = open.state;
        if (has_arrived(t, journey, centre_of(t, state / HEADINGS)))
            break;
        expand(t, journey, open);
    }
    return trace_back(t, journey, state);
}
