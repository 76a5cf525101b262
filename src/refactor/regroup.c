/* The passes that group states which are no module. Inner levels go first, and use up the depth first. */
#include "fsm/factor.h"
#include "fsm/single_entry.h"
#include "refactor/level.h"
#include "refactor/passes.h"

typedef struct {
    Draft *draft;
    Levels levels;
    uint32_t *height; /* by node */
    Purpose purpose;
    uint32_t width; /* narrower levels are left alone */
} Regrouper;

static Known mark_of(Purpose purpose) {
    return purpose == PURPOSE_SHARING ? KNOWN_FACTORED : KNOWN_ENTRANCES;
}

static Grouping search(Arena *arena, const Regrouper *regrouper, Level *level) {
    uint32_t *room = NEW(arena, uint32_t, level->members.count);
    for (uint32_t i = 0; i < level->members.count; i++) {
        const uint32_t member = level->members.at[i];
        room[i] = regrouper->draft->depth_limit - regrouper->levels.outline.places[member].depth -
                  regrouper->height[member];
    }
    if (regrouper->purpose == PURPOSE_SHARING)
        return factor_shared_arcs(arena, &level->machine, room);
    machine_make_accessible(&level->machine);
    return group_single_entry(arena, &level->machine, room, regrouper->width,
                              regrouper->draft->chart->states.count <= SMALL_CHART);
}

static void regroup_level(Regrouper *regrouper, uint32_t owner) {
    Arena arena = {0};
    Level level = level_build(&arena, &regrouper->levels, owner);
    const Grouping grouping = search(&arena, regrouper, &level);
    regrouper->height[owner] = level_height_after(&arena, &level, &grouping.nesting, regrouper->height);
    Draft *draft = regrouper->draft;
    const uint32_t first_group = draft->nodes.count;
    level_apply(draft, &regrouper->levels.outline, &level, &grouping, regrouper->purpose);
    /* Once a follower has moved up, the transitions before it may turn out to be copies. */
    const bool is_exhausted = first_group == draft->nodes.count || regrouper->purpose != PURPOSE_SHARING ||
                              level.machine.precedences.count == 0;
    if (is_exhausted)
        node_at(draft, owner)->known |= (uint8_t)mark_of(regrouper->purpose);
    for (uint32_t group = first_group;
         is_exhausted && regrouper->purpose == PURPOSE_SHARING && group < draft->nodes.count; group++)
        node_at(draft, group)->known = KNOWN_FACTORED;
    arena_free(&arena);
}

static bool regroup(Draft *draft, Purpose purpose, uint32_t width) {
    const Known mark = mark_of(purpose);
    if (node_at(draft, ROOT)->known & mark && !draft_has_unknown(draft, mark))
        return false;
    Arena arena = {0};
    const uint32_t count = draft->nodes.count;
    Regrouper regrouper = {draft, levels_new(&arena, draft), NEW(&arena, uint32_t, count), purpose, width};
    const Outline *outline = &regrouper.levels.outline;
    for (uint32_t i = outline->order.count; i-- > 0;) {
        const uint32_t node = outline->order.at[i];
        regrouper.height[node] = outline_height(outline, node, regrouper.height);
        if (outline_width(outline, node) > width && !(node_at(draft, node)->known & mark))
            regroup_level(&regrouper, node);
        else
            node_at(draft, node)->known |= (uint8_t)mark;
    }
    arena_free(&arena);
    return draft->nodes.count > count;
}

bool pass_factor(Draft *draft) {
    return regroup(draft, PURPOSE_SHARING, 1);
}

bool pass_single_entry(Draft *draft, uint32_t width) {
    return regroup(draft, PURPOSE_ENTRANCE, MAX(width, 2));
}
