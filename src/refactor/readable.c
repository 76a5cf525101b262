/* The pass of --readable: each level gets the nesting of least cost, if that is clearly better. A level of 9
 * is too wide, and takes the best that was found. A level of 6 changes only if it then saves two transitions.
 */
#include "editors/editors.h"
#include "fsm/overrides.h"
#include "refactor/clues.h"
#include "refactor/passes.h"

enum {
    MOST_NEW_LEVELS = 3, /* at one place; one more for a level of MANY_STATES */
    MANY_STATES = 100,
    /* A level that fits is nested only where that leaves the chart no deeper than this, or than it is. */
    EASY_DEPTH = 4,
    CLEAR_GAIN = 200,
    CLEAR_SAVING = 2, /* transitions */
};

typedef struct {
    Draft *draft;
    Levels levels;
    uint32_t width;
    uint32_t *height; /* by node */
    const Shape *shapes;
    Arena *arena;
    uint32_t states_searched;
    Proposals *proposals; /* if there is one, the groups go here instead of into the draft */
} Pass;

static uint32_t *room_of(Arena *arena, const Pass *pass, const Level *level) {
    const Outline *outline = &pass->levels.outline;
    const bool fits = level->members.count <= pass->width;
    const uint32_t deepest =
        fits ? MAX(EASY_DEPTH, pass->draft->chart->figures.depth) : pass->draft->depth_limit;
    uint32_t *room = NEW(arena, uint32_t, level->members.count);
    for (uint32_t i = 0; i < level->members.count; i++) {
        const uint32_t depth =
            outline->places[level->members.at[i]].depth + pass->height[level->members.at[i]];
        room[i] = MIN(deepest - MIN(depth, deepest), MOST_NEW_LEVELS + (level->members.count >= MANY_STATES));
    }
    return room;
}

static ReadableNesting search_level(Arena *arena, const Pass *pass, Level *level) {
    /* A level that fits is judged without the drawing. That changes with the chart, and a second run must
     * agree. */
    const Shape *shapes = level->members.count > pass->width ? pass->shapes : NULL;
    Clues clues = clues_of_level(arena, &pass->levels.outline, level, shapes);
    clues.room = room_of(arena, pass, level);
    clues.width = pass->width;
    machine_make_accessible(&level->machine);
    return nest_readably(arena, &level->machine, &clues);
}

static Nesting nesting_of(Arena *arena, const ReadableNesting *found, uint32_t state_count) {
    Nesting nesting = nesting_flat(arena, state_count);
    uint32_t *top = ids_identity(arena, state_count); /* by state: the largest node so far that holds it */
    FOR_EACH (const RatedGroup, group, found->groups) {
        Ids children = {0};
        FOR_MEMBERS (state, &group->members) {
            PUSH(arena, children, top[state]);
            top[state] = nesting.nodes.count;
        }
        nesting_add_group(arena, &nesting, &children, NONE);
    }
    return nesting;
}

static void propose(const Pass *pass, const Level *level, const ReadableNesting *found) {
    FOR_EACH (const RatedGroup, group, found->groups) {
        Proposal proposal = {.worth = group->worth};
        FOR_MEMBERS (state, &group->members)
            PUSH(pass->arena, proposal.members, level->members.at[state]);
        PUSH(pass->arena, *pass->proposals, proposal);
    }
}

static void nest_level(Pass *pass, uint32_t owner) {
    Arena arena = {0};
    Level level = level_build(&arena, &pass->levels, owner);
    const Machine *machine = &level.machine;
    pass->states_searched += machine->state_count;
    const ReadableNesting found = search_level(&arena, pass, &level);
    const Grouping grouping =
        grouping_hoist_with_overrides(&arena, machine, nesting_of(&arena, &found, machine->state_count));
    const bool is_clear = machine->state_count > pass->width ||
                          (found.gain >= CLEAR_GAIN && found.most_entrances <= 1 &&
                           machine->arcs.count - grouping_cost(machine, &grouping).arcs >= CLEAR_SAVING);
    if (is_clear && pass->proposals) {
        propose(pass, &level, &found);
    } else if (is_clear) {
        level_apply(pass->draft, &pass->levels.outline, &level, &grouping, PURPOSE_READING);
        pass->height[owner] = level_height_after(&arena, &level, &grouping.nesting, pass->height);
    }
    arena_free(&arena);
}

/* Of a large chart, --suggest sees only levels that are too wide, and only as many states as a small one has.
 */
static bool is_worth_searching(const Pass *pass, uint32_t owner) {
    const uint32_t width = outline_width(&pass->levels.outline, owner);
    const bool is_large = pass->draft->chart->states.count > SMALL_CHART;
    return width > 2 && width <= SET_CAPACITY &&
           (!is_large || (width > pass->width && pass->states_searched < SMALL_CHART));
}

static void visit_levels(Pass pass) {
    Arena arena = {0};
    pass.shapes =
        pass.draft->chart->figures.width > pass.width ? editors_shapes(&arena, pass.draft->chart) : NULL;
    pass.levels = levels_new(&arena, pass.draft);
    pass.height = NEW(&arena, uint32_t, pass.draft->nodes.count);
    const Outline *outline = &pass.levels.outline;
    for (uint32_t i = outline->order.count; i-- > 0;) {
        const uint32_t node = outline->order.at[i];
        pass.height[node] = outline_height(outline, node, pass.height);
        if (is_worth_searching(&pass, node))
            nest_level(&pass, node);
    }
    arena_free(&arena);
}

void pass_readable(Draft *draft, uint32_t width) {
    visit_levels((Pass){.draft = draft, .width = width});
}

static int most_valuable_first(const void *a, const void *b) {
    const Proposal *x = a;
    const Proposal *y = b;
    if (x->worth != y->worth)
        return x->worth > y->worth ? -1 : 1;
    return x->members.at[0] != y->members.at[0] ? compare_ids(x->members.at[0], y->members.at[0])
                                                : compare_ids(y->members.count, x->members.count);
}

Proposals propose_groups(Arena *arena, Draft *draft, uint32_t width) {
    Proposals proposals = {0};
    visit_levels((Pass){.draft = draft, .width = width, .arena = arena, .proposals = &proposals});
    SORT(proposals, most_valuable_first);
    return proposals;
}
