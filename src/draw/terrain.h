/* The picture as a grid of cells, and the cheapest way through it to a border. */
#pragma once

#include "draw/scene.h"

typedef struct Terrain Terrain;

Terrain *terrain_new(Arena *arena, const Scene *scene);

/* A way from inside an arrow's level to the border of one of its ends. */
typedef struct {
    Point from, heading;
    uint32_t level, end;
    uint32_t lane; /* ways with the same lane may run together; at least 1 */
} Journey;

/* The corners of a way of level and upright stretches, from the border back to `from`. */
Path terrain_find_way(Terrain *terrain, const Journey *journey);
