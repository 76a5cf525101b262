/* A dead end is a state that nothing leaves. Such states do not count towards the size of a level. */
#include "naming/group_extent.h"

enum { LEAST_MAIN_PART = 4 };

typedef struct {
    uint32_t all, dead_ends;
} StateCount;

/* By node: the existing states that stand directly in it, or in new groups in it. */
static StateCount *count_states(Arena *arena, const Outline *outline) {
    const Draft *draft = outline->draft;
    StateCount *counts = NEW(arena, StateCount, draft->nodes.count);
    for (uint32_t i = outline->order.count; i-- > 1;) {
        const uint32_t node = outline->order.at[i];
        const uint32_t parent = node_at(draft, node)->parent;
        const bool is_dead_end = outline->places[node].members == 0 && bucket_size(outline->moves, node) == 0;
        const StateCount own = is_group(draft, node) ? counts[node] : (StateCount){1, is_dead_end};
        counts[parent].all += own.all;
        counts[parent].dead_ends +=
            is_group(draft, parent) && bucket_size(outline->moves, parent) ? 0 : own.dead_ends;
    }
    return counts;
}

static GroupExtent extent_of(const Outline *outline, const StateCount *counts, uint32_t group) {
    const Draft *draft = outline->draft;
    uint32_t exits = 0;
    FOR_BUCKET (move, outline->moves, group) {
        const uint32_t target = move_at(draft, *move)->target;
        exits += move_origin(draft, *move)->event && move_origin(draft, *move)->target_count &&
                 (target == NONE || !outline_holds(outline, group, target));
    }
    uint32_t owner = group;
    bool holds_start = true;
    for (; is_group(draft, owner); owner = node_at(draft, owner)->parent)
        holds_start &= node_at(draft, node_at(draft, owner)->parent)->start == owner;
    const StateCount inside = counts[group];
    const StateCount level = counts[owner];
    const uint32_t living = level.all - level.dead_ends;
    const uint32_t others = living - MIN(inside.all - inside.dead_ends, living);
    if (inside.all < LEAST_MAIN_PART)
        return EXTENT_MINOR;
    if (others == 0 && level.dead_ends > 0)
        return EXTENT_ALL;
    return (exits > 0 && inside.all > others) || (exits > 1 && holds_start) ? EXTENT_MAIN : EXTENT_MINOR;
}

GroupExtent *group_extents(Arena *arena, const Outline *outline) {
    const StateCount *counts = count_states(arena, outline);
    GroupExtent *extents = NEW(arena, GroupExtent, outline->draft->nodes.count);
    FOR_EACH (const uint32_t, node, outline->order)
        if (is_group(outline->draft, *node))
            extents[*node] = extent_of(outline, counts, *node);
    return extents;
}
