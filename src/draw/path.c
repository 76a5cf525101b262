/* Plane geometry for the layout. */
#include "draw/path.h"

#include <math.h>

void path_add_line(Arena *arena, Path *path, Point to) {
    const Point from = LAST(*path);
    PUSH(arena, *path, from);
    PUSH(arena, *path, to);
    PUSH(arena, *path, to);
}

void path_reverse(Path *path) {
    for (uint32_t i = 0; i < path->count / 2; i++) {
        const Point point = path->at[i];
        path->at[i] = path->at[path->count - 1 - i];
        path->at[path->count - 1 - i] = point;
    }
}

static Point between(Point a, Point b, double part) {
    return (Point){a.x + (b.x - a.x) * part, a.y + (b.y - a.y) * part};
}

/* De Casteljau's construction: the curve at `position` becomes its own first part. Returns where it starts.
 */
static uint32_t split(const Path *path, double position, Point curve[4]) {
    const uint32_t index = MIN((uint32_t)position, path->count / 3 - 1);
    for (uint32_t i = 0; i < 4; i++)
        curve[i] = path->at[3 * index + i];
    for (uint32_t round = 1; round < 4; round++)
        for (uint32_t i = 3; i >= round; i--)
            curve[i] = between(curve[i - 1], curve[i], position - index);
    return 3 * index;
}

Point path_point(const Path *path, double position) {
    Point curve[4];
    split(path, position, curve);
    return curve[3];
}

void path_cut(Path *path, double position) {
    Point curve[4];
    path->count = split(path, position, curve);
    for (uint32_t i = 0; i < 4; i++)
        path->at[path->count++] = curve[i];
}

Samples path_samples(Arena *arena, const Path *path, double step) {
    Samples samples = {0};
    PUSH(arena, samples, (Sample){path->at[0], 0});
    for (uint32_t curve = 0; curve < path->count / 3; curve++) {
        const Point *p = &path->at[3 * (size_t)curve];
        const uint32_t steps = (uint32_t)((point_distance(p[0], p[1]) + point_distance(p[1], p[2]) +
                                           point_distance(p[2], p[3])) /
                                          step) +
                               1;
        for (uint32_t i = 1; i <= steps; i++)
            PUSH(arena, samples,
                 (Sample){path_point(path, curve + (double)i / steps), curve + (double)i / steps});
    }
    return samples;
}
