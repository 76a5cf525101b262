/* Taking back new groups that no longer earn their place: they save no transition, and their members would
 * fit into the level above. For width 4, `{a, b} {c, d, e}` becomes `a b {c, d, e}`, or `{a, b} c d e`. */
#include "refactor/dissolve.h"
#include "refactor/passes.h"

#include <assert.h>

static bool saves_transition(const Outline *outline, Shadow *shadow, uint32_t group) {
    const uint32_t own = bucket_size(outline->moves, group);
    uint32_t copies = 0;
    FOR_BUCKET (child, outline->children, group) {
        shadow_of_node(shadow, outline, *child);
        FOR_BUCKET (move, outline->moves, group)
            copies += !shadow_covers(shadow, move_origin(outline->draft, *move));
        if (copies > own)
            return true;
    }
    return false;
}

/* A group and its parent never go in one sweep, since each is judged with the other in place. `is_saving`
 * holds, by node, what earlier sweeps found. It lasts until the group's parent or one of its children goes.
 */
static bool sweep(Draft *draft, uint32_t width, bool *is_saving) {
    Arena arena = {0};
    const Outline outline = outline_new(&arena, draft);
    Shadow shadow = shadow_new(&arena, draft->chart, draft->engine);
    bool *chosen = NEW(&arena, bool, draft->nodes.count);
    uint32_t *gained = NEW(&arena, uint32_t, draft->nodes.count);
    bool any = false;
    for (uint32_t i = outline.order.count; i-- > 1;) {
        const uint32_t group = outline.order.at[i];
        const uint32_t parent = node_at(draft, group)->parent;
        const uint32_t more = outline.places[group].members - 1;
        if (!is_group(draft, group) || gained[group] || is_saving[group] ||
            outline.places[parent].members + gained[parent] + more > width)
            continue;
        is_saving[group] = bucket_size(outline.moves, group) && saves_transition(&outline, &shadow, group);
        if (is_saving[group])
            continue;
        assert(!chosen[parent]); /* children come first */
        gained[parent] += more;
        any = chosen[group] = true;
        is_saving[parent] = false;
        FOR_BUCKET (child, outline.children, group)
            is_saving[*child] = false;
    }
    if (any)
        dissolve_nodes(draft, &outline, chosen);
    arena_free(&arena);
    return any;
}

bool pass_tidy(Draft *draft, uint32_t width) {
    Arena arena = {0};
    bool *is_saving = NEW(&arena, bool, draft->nodes.count);
    bool any = false;
    while (sweep(draft, width, is_saving))
        any = true;
    arena_free(&arena);
    return any;
}
