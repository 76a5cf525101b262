/* Hierarchies as parent arrays. */
#include "fsm/nesting.h"

#include <assert.h>

Nesting nesting_flat(Arena *arena, uint32_t state_count) {
    Nesting nesting = {.state_count = state_count};
    for (uint32_t state = 0; state < state_count; state++)
        PUSH(arena, nesting.nodes, (NestNode){NONE, NONE});
    return nesting;
}

uint32_t nesting_add_group(Arena *arena, Nesting *nesting, const Ids *children, uint32_t entrance) {
    const uint32_t group = nesting->nodes.count;
    PUSH(arena, nesting->nodes, (NestNode){NONE, entrance});
    FOR_EACH (const uint32_t, child, *children) {
        assert(*child < group);
        nesting->nodes.at[*child].parent = group;
    }
    return group;
}

Buckets nesting_children(Arena *arena, const Nesting *nesting) {
    const uint32_t count = nesting->nodes.count;
    uint32_t *parents = NEW(arena, uint32_t, count);
    for (uint32_t node = 0; node < count; node++)
        parents[node] = MIN(nesting->nodes.at[node].parent, count);
    return buckets_by_key(arena, parents, count, count + 1);
}

uint32_t nesting_width(const Nesting *nesting) {
    Arena scratch = {0};
    uint32_t *children = NEW(&scratch, uint32_t, nesting->nodes.count + 1);
    uint32_t width = 0;
    FOR_EACH (const NestNode, node, nesting->nodes) {
        const uint32_t count = ++children[MIN(node->parent, nesting->nodes.count)];
        width = MAX(width, count);
    }
    arena_free(&scratch);
    return width;
}

Nesting nesting_filter(Arena *arena, const Nesting *nesting, const bool *kept) {
    Arena scratch = {0};
    const uint32_t count = nesting->nodes.count;
    Nesting result = nesting_flat(arena, nesting->state_count);
    uint32_t *stand_in = ids_identity(&scratch, count); /* what is entered in the node's place */
    for (uint32_t group = nesting->state_count; group < count; group++) {
        const uint32_t entrance = stand_in[nesting->nodes.at[group].entrance];
        stand_in[group] = kept[group] ? result.nodes.count : entrance;
        if (kept[group])
            PUSH(arena, result.nodes, (NestNode){NONE, entrance});
    }
    uint32_t *holder = NEW(&scratch, uint32_t, count); /* the nearest kept group above */
    for (uint32_t node = count; node-- > 0;) {
        const uint32_t parent = nesting->nodes.at[node].parent;
        holder[node] = parent == NONE ? NONE : kept[parent] ? stand_in[parent] : holder[parent];
        if (node < nesting->state_count || kept[node])
            result.nodes.at[stand_in[node]].parent = holder[node];
    }
    arena_free(&scratch);
    return result;
}

NestRanges nesting_ranges(Arena *arena, const Nesting *nesting) {
    const uint32_t count = nesting->nodes.count;
    const NestRanges ranges = {NEW(arena, uint32_t, count), NEW(arena, uint32_t, count)};
    for (uint32_t node = 0; node < count; node++) {
        ranges.count[node] += node < nesting->state_count;
        if (nesting->nodes.at[node].parent != NONE)
            ranges.count[nesting->nodes.at[node].parent] += ranges.count[node];
    }
    uint32_t *next_free = NEW(arena, uint32_t, count + 1);
    for (uint32_t node = count; node-- > 0;) {
        uint32_t *next = &next_free[MIN(nesting->nodes.at[node].parent, count)];
        next_free[node] = ranges.first[node] = *next;
        *next += ranges.count[node];
    }
    return ranges;
}
