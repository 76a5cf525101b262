/* A hierarchy over a machine's states. Nodes below `state_count` are the states; the rest are groups. */
#pragma once

#include "base/vec.h"

typedef struct {
    uint32_t parent;   /* a later node, or NONE at the top */
    uint32_t entrance; /* of a group: the child that is entered by default */
} NestNode;

/* Every group comes after its children. */
typedef struct {
    uint32_t state_count;
    VEC(NestNode) nodes;
} Nesting;

Nesting nesting_flat(Arena *arena, uint32_t state_count);

/* Groups nodes that have one parent, or none, and returns the group. */
uint32_t nesting_add_group(Arena *arena, Nesting *nesting, const Ids *children, uint32_t entrance);

/* Children by parent. The top nodes are filed under `nodes.count`. */
Buckets nesting_children(Arena *arena, const Nesting *nesting);

/* The most children of one group, or the number of top nodes if that is more. */
uint32_t nesting_width(const Nesting *nesting);

/* The hierarchy with only the groups that `kept` (by node) marks. */
Nesting nesting_filter(Arena *arena, const Nesting *nesting, const bool *kept);

/* Numbers the states so that those of each node are consecutive. */
typedef struct {
    uint32_t *first, *count;
} NestRanges;

NestRanges nesting_ranges(Arena *arena, const Nesting *nesting);

static inline bool nesting_holds(const NestRanges *ranges, uint32_t group, uint32_t state) {
    return state != NONE && ranges->first[state] - ranges->first[group] < ranges->count[group];
}

static inline uint32_t nesting_group_count(const Nesting *nesting) {
    return nesting->nodes.count - nesting->state_count;
}
