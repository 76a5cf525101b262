/* A level's layout joins only that level's own boxes. An arrow with an end that lies deeper, or on the
 * level's border, gets a way of level and upright stretches here. */
#include "draw/layout.h"
#include "draw/terrain.h"

#include <math.h>

#define CORNER_RADIUS 9.0

typedef struct {
    Scene *scene;
    Terrain *terrain; /* made on first use */
} Router;

static Point toward(Point from, Point to, double distance) {
    const double length = point_distance(from, to);
    const double part = length > 0 ? fmin(distance / length, 0.5) : 0;
    return (Point){from.x + (to.x - from.x) * part, from.y + (to.y - from.y) * part};
}

static void add_rounded(Arena *arena, Path *path, const Path *corners) {
    for (uint32_t i = 1; i + 1 < corners->count; i++) {
        const Point corner = corners->at[i];
        const Point before = toward(corner, corners->at[i - 1], CORNER_RADIUS);
        const Point after = toward(corner, corners->at[i + 1], CORNER_RADIUS);
        path_add_line(arena, path, before);
        PUSH(arena, *path, toward(corner, before, CORNER_RADIUS / 2));
        PUSH(arena, *path, toward(corner, after, CORNER_RADIUS / 2));
        PUSH(arena, *path, after);
    }
    path_add_line(arena, path, LAST(*corners));
}

static Point last_heading(const Path *path) {
    const Point end = LAST(*path);
    uint32_t i = path->count - 1;
    while (i > 0 && point_distance(end, path->at[i]) < 1)
        i--;
    return (Point){end.x - path->at[i].x, end.y - path->at[i].y};
}

/* Graphviz aimed at the middle of a box that is not the real end. Of its work only the label's place is kept,
 * with a straight stretch beside that; an arrow without a label keeps a stretch from its middle. */
static void reduce_to_stretch(const Scene *scene, Arrow *arrow) {
    enum { LEAST_LENGTH = 8 };
    const bool is_upright = box_at(scene, arrow->level)->flows_down;
    const Point middle = path_point(&arrow->path, (arrow->path.count - 1) / 6.0);
    const Rect label = arrow->label;
    Point from = {middle.x - (is_upright ? 0 : LEAST_LENGTH / 2.0),
                  middle.y - (is_upright ? LEAST_LENGTH / 2.0 : 0)};
    Point to = {2 * middle.x - from.x, 2 * middle.y - from.y};
    if (arrow->lines.count) {
        from = is_upright ? (Point){label.x, label.y - 3} : (Point){label.x - 3, label.y + label.height + 1};
        to = is_upright ? (Point){label.x, label.y + label.height + 3}
                        : (Point){label.x + label.width + 3, from.y};
    }
    const bool runs_back =
        is_upright ? LAST(arrow->path).y < arrow->path.at[0].y : LAST(arrow->path).x < arrow->path.at[0].x;
    arrow->path.count = 1;
    arrow->path.at[0] = runs_back ? to : from;
    path_add_line(scene->arena, &arrow->path, runs_back ? from : to);
}

/* The path's last point lies toward `end`. */
static void extend(Router *router, Arrow *arrow, uint32_t end, bool is_target) {
    Scene *scene = router->scene;
    if (!router->terrain)
        router->terrain = terrain_new(scene->arena, scene);
    const Journey journey = {LAST(arrow->path), last_heading(&arrow->path), arrow->level, end,
                             1 + 2 * end + is_target};
    Path corners = terrain_find_way(router->terrain, &journey);
    path_reverse(&corners);
    add_rounded(scene->arena, &arrow->path, &corners);
}

/* Each end in turn is made the last of its path, and the second turn puts the path right again. */
void route_arrows(Scene *scene) {
    FOR_EACH (Arrow, arrow, scene->arrows)
        if (arrow_crosses_borders(scene, arrow) && box_at(scene, arrow->level)->kind != BOX_PARALLEL)
            reduce_to_stretch(scene, arrow);
    Router router = {scene, NULL};
    FOR_EACH (Arrow, arrow, scene->arrows) {
        for (uint32_t turn = 0; turn < 2 && arrow_crosses_borders(scene, arrow); turn++) {
            extend(&router, arrow, turn ? arrow->source : arrow->target, !turn);
            path_reverse(&arrow->path);
        }
    }
}
