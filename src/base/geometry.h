/* Points and rectangles. The y axis points down. */
#pragma once

#include "base/vec.h"

#include <math.h>

typedef struct {
    double x, y;
} Point;

typedef struct {
    double x, y, width, height;
} Rect;

typedef VEC(Point) Points;

static inline double point_distance(Point a, Point b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

static inline bool rect_contains(Rect rect, Point point) {
    return point.x >= rect.x && point.x <= rect.x + rect.width && point.y >= rect.y &&
           point.y <= rect.y + rect.height;
}

static inline Rect rect_grown(Rect rect, double by) {
    return (Rect){rect.x - by, rect.y - by, rect.width + 2 * by, rect.height + 2 * by};
}

static inline Point rect_corner(Rect rect) {
    return (Point){rect.x, rect.y};
}

static inline Point rect_centre(Rect rect) {
    return (Point){rect.x + rect.width / 2, rect.y + rect.height / 2};
}

static inline Point point_plus(Point a, Point b) {
    return (Point){a.x + b.x, a.y + b.y};
}

static inline Point point_minus(Point a, Point b) {
    return (Point){a.x - b.x, a.y - b.y};
}

static inline Rect rect_moved(Rect rect, Point by) {
    return (Rect){rect.x + by.x, rect.y + by.y, rect.width, rect.height};
}

static inline Rect rect_union(Rect a, Rect b) {
    const Point start = {MIN(a.x, b.x), MIN(a.y, b.y)};
    return (Rect){start.x, start.y, MAX(a.x + a.width, b.x + b.width) - start.x,
                  MAX(a.y + a.height, b.y + b.height) - start.y};
}

/* How far apart they are along each axis; negative where they overlap. */
static inline Point rect_gap(Rect a, Rect b) {
    return (Point){MAX(a.x - b.x - b.width, b.x - a.x - a.width),
                   MAX(a.y - b.y - b.height, b.y - a.y - a.height)};
}

static inline bool rects_overlap(Rect a, Rect b) {
    return rect_gap(a, b).x < 0 && rect_gap(a, b).y < 0;
}

/* Whether the straight line from `a` to `b` meets the rectangle. */
static inline bool rect_meets_line(Rect rect, Point a, Point b) {
    if (!rects_overlap(rect, rect_union((Rect){a.x, a.y, 0, 0}, (Rect){b.x, b.y, 0, 0})))
        return false;
    const Point centre = point_minus(rect_centre(rect), a);
    const Point way = point_minus(b, a);
    return fabs(way.x * centre.y - way.y * centre.x) <=
           (fabs(way.x) * rect.height + fabs(way.y) * rect.width) / 2;
}

static inline double side_of(Point a, Point b, Point point) {
    return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

/* Whether the straight line from `a` to `b` crosses that from `c` to `d`. To touch is not to cross. */
static inline bool lines_cross(Point a, Point b, Point c, Point d) {
    return side_of(a, b, c) * side_of(a, b, d) < 0 && side_of(c, d, a) * side_of(c, d, b) < 0;
}
