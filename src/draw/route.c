/* A level's layout takes an arrow only as far as that level's own boxes. Where its real end lies deeper, or
 * is the level's border, the rest of the way is found here. */
#include "draw/layout.h"
#include "draw/terrain.h"

#include <math.h>

#define CORNER_RADIUS 9.0

typedef struct {
    Scene *scene;
    Terrain *terrain; /* made on first use */
} Router;

static Point toward(Point from, Point to, double distance) {
    const double length = hypot(to.x - from.x, to.y - from.y);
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
    while (i > 0 && hypot(end.x - path->at[i].x, end.y - path->at[i].y) < 1)
        i--;
    return (Point){end.x - path->at[i].x, end.y - path->at[i].y};
}

/* The path's last point lies toward `end`. */
static void extend(Router *router, Arrow *arrow, uint32_t end, bool is_target) {
    Scene *scene = router->scene;
    const bool by_graphviz = box_at(scene, arrow->level)->kind != BOX_PARALLEL;
    if (by_graphviz && box_at(scene, end)->parent == arrow->level)
        return;
    if (!router->terrain)
        router->terrain = terrain_new(scene->arena, scene);
    const Point heading = last_heading(&arrow->path);
    /* Starting a little outside the box leaves room to go round its title. */
    if (by_graphviz && end != arrow->level)
        arrow->path.count -= 3;
    const Journey journey = {LAST(arrow->path), heading, arrow->level, end, 1 + 2 * end + is_target};
    Path corners = terrain_find_way(router->terrain, &journey);
    path_reverse(&corners);
    add_rounded(scene->arena, &arrow->path, &corners);
}

void route_arrows(Scene *scene) {
    Router router = {scene, NULL};
    FOR_EACH (Arrow, arrow, scene->arrows) {
        extend(&router, arrow, arrow->target, true);
        path_reverse(&arrow->path);
        extend(&router, arrow, arrow->source, false);
        path_reverse(&arrow->path);
    }
}
