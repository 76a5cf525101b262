/* Paths of cubic curves. */
#pragma once

#include "base/geometry.h"

/* A start point, then three for each curve. A position on it counts curves, and parts of one. */
typedef VEC(Point) Path;

void path_add_line(Arena *arena, Path *path, Point to);
void path_reverse(Path *path);
Point path_point(const Path *path, double position);

/* Drops what lies after `position`. */
void path_cut(Path *path, double position);

/* Points along it, about `step` apart, with their positions. */
typedef struct {
    Point point;
    double position;
} Sample;

typedef VEC(Sample) Samples;

Samples path_samples(Arena *arena, const Path *path, double step);
