/* The pass of --readable, and the groups that it only offers. Both go through the levels, inner ones first.
 */
#include "readable/readable.h"

#include "chart/phrases.h"
#include "fsm/overrides.h"
#include "readable/clues.h"
#include "readable/set_index.h"
#include "readable/sharing.h"

enum {
    MOST_NEW_LEVELS = 3, /* at one place; one more for a level of MANY_STATES */
    MANY_STATES = 100,
};

_Static_assert((int)WIDEST_SEARCHED <= SET_CAPACITY, "a searched level fits a StateSet");

typedef struct {
    Draft *draft;
    Levels levels;
    uint32_t width;
    bool is_wish;     /* no width was asked for */
    uint32_t *height; /* by node */
    Arena *arena;     /* for the suggestions */
    Suggestions suggestions;
} Pass;

/* `arena` lasts for this level. */
typedef void LevelStep(Arena *arena, Pass *pass, const Level *level);

static bool is_too_wide(const Pass *pass, const Level *level) {
    return level->members.count > pass->width;
}

/* By member: how many groups may enclose it. */
static uint32_t *room_of(Arena *arena, const Pass *pass, const Level *level) {
    const uint32_t deepest = pass->draft->depth_limit;
    const Outline *outline = &pass->levels.outline;
    uint32_t *room = NEW(arena, uint32_t, level->members.count);
    for (uint32_t i = 0; i < level->members.count; i++) {
        const uint32_t depth =
            outline->places[level->members.at[i]].depth + pass->height[level->members.at[i]];
        room[i] = MIN(deepest - MIN(depth, deepest), MOST_NEW_LEVELS + (level->members.count >= MANY_STATES));
    }
    return room;
}

static const char *member_name(const Pass *pass, const Level *level, uint32_t state) {
    return state_name(pass->draft->chart, pass->levels.outline.places[level->members.at[state]].anchor);
}

static Reason sharing_reason(const Pass *pass, const Level *level, uint32_t arc) {
    const Chart *chart = pass->draft->chart;
    const char *phrase =
        transition_phrase(chart->arena, chart, move_origin(pass->draft, level->moves.at[arc]));
    return (Reason){REASON_SHARED, arena_printf(chart->arena, "its states share '%s'", phrase)};
}

static const char *sentence_for(const Pass *pass, const Level *level, const Clues *clues,
                                const RatedGroup *group) {
    Arena *arena = pass->draft->chart->arena;
    switch (group->reason) {
    case REASON_SHARED:
        return sharing_reason(pass, level, group->about).sentence;
    case REASON_NAME:
        return arena_printf(arena,
                            clues->words.at[group->about].is_comment
                                ? "its states stand under the comment '%.*s'"
                                : "its states have '%.*s' in their ids",
                            SHOW(clues->words.at[group->about].spelling));
    case REASON_COPY:
        return arena_printf(arena, "its states are a copy of those from '%s' on",
                            member_name(pass, level, group->about));
    case REASON_ONE_WAY:
        return "its states have one entrance and at most one exit";
    default:
        return ONLY_FOR_WIDTH;
    }
}

static Ids nodes_of(Arena *arena, const Level *level, const StateSet *states) {
    Ids nodes = {0};
    FOR_MEMBERS (state, states)
        PUSH(arena, nodes, level->members.at[state]);
    return nodes;
}

/* A group on one level. Lists of them have the smaller ones first. */
typedef struct {
    StateSet members;
    Reason reason;
    int32_t worth;
} Proposal;

typedef VEC(Proposal) Proposals;

/* A larger group comes first, since one inside it would take most of what it saves. */
static Proposal proposal_of(const Pass *pass, const Level *level, const SharingGroup *group) {
    return (Proposal){group->members, sharing_reason(pass, level, group->arc),
                      (int32_t)set_size(group->members)};
}

static Proposals paying_groups(Arena *arena, const Pass *pass, const Level *level) {
    const uint32_t *room = room_of(arena, pass, level);
    const SharingGroups found = find_sharing_groups(arena, pass->draft, level, room);
    const SharingGroups chosen = choose_paying_groups(arena, &level->machine, &found, room);
    Proposals proposals = {0};
    FOR_EACH (const SharingGroup, group, chosen)
        PUSH(arena, proposals, proposal_of(pass, level, group));
    return proposals;
}

static Proposals narrowing_groups(Arena *arena, const Pass *pass, const Level *level) {
    Clues clues = clues_of_level(arena, &pass->levels.outline, level);
    clues.room = room_of(arena, pass, level);
    clues.width = pass->width;
    clues.needs_reasons = pass->is_wish;
    const RatedGroups found = nest_readably(arena, &level->machine, &clues);
    Proposals proposals = {0};
    FOR_EACH (const RatedGroup, group, found)
        PUSH(arena, proposals,
             (Proposal){
                 group->members, {group->reason, sentence_for(pass, level, &clues, group)}, group->worth});
    return proposals;
}

/* A level that fits is never changed unasked. So a small edit rearranges nothing, and what passed --check
 * with an earlier release still does. */
static void make_groups(Arena *arena, Pass *pass, const Level *level) {
    if (!is_too_wide(pass, level))
        return;
    Draft *draft = pass->draft;
    const Proposals groups =
        pass->is_wish ? paying_groups(arena, pass, level) : narrowing_groups(arena, pass, level);
    StateSets sets = {0};
    FOR_EACH (const Proposal, group, groups)
        PUSH(arena, sets, group->members);
    const Grouping grouping = grouping_hoist_with_overrides(
        arena, &level->machine, nesting_of_sets(arena, &sets, level->members.count));
    const uint32_t first_group = draft->nodes.count;
    level_apply(draft, &pass->levels.outline, level, &grouping, PURPOSE_READING);
    Reason *reasons = NEW(draft->chart->arena, Reason, groups.count);
    for (uint32_t g = 0; g < groups.count; g++) {
        reasons[g] = groups.at[g].reason;
        node_at(draft, first_group + g)->reason = &reasons[g];
    }
    pass->height[level->owner] = level_height_after(arena, level, &grouping.nesting, pass->height);
}

static void suggest(Pass *pass, const Level *level, Proposals groups, Standing standing) {
    FOR_EACH (const Proposal, group, groups)
        PUSH(pass->arena, pass->suggestions,
             (Suggestion){nodes_of(pass->arena, level, &group->members), group->worth, group->reason,
                          standing});
}

static void suggest_narrowing(Arena *arena, Pass *pass, const Level *level) {
    if (is_too_wide(pass, level))
        suggest(pass, level, narrowing_groups(arena, pass, level), STANDING_NARROWS);
}

static void suggest_all(Arena *arena, Pass *pass, const Level *level) {
    if (pass->is_wish && is_too_wide(pass, level))
        suggest(pass, level, paying_groups(arena, pass, level), STANDING_MADE);
    suggest_narrowing(arena, pass, level);
    const SharingGroups found = find_sharing_groups(arena, pass->draft, level, room_of(arena, pass, level));
    FOR_EACH (const SharingGroup, group, found) {
        /* What all children of a state share belongs on that state. */
        if (level->owner != ROOT && set_size(group->members) == level->members.count)
            continue;
        Proposal proposal = proposal_of(pass, level, group);
        suggest(pass, level, (Proposals){&proposal, 1, 1},
                group->has_one_entrance ? STANDING_SAVES : STANDING_RAGGED);
    }
}

static void visit_level(Pass *pass, uint32_t owner, LevelStep *step) {
    Arena arena = {0};
    Level level = level_build(&arena, &pass->levels, owner);
    if (is_too_wide(pass, &level) || machine_count_copies(&level.machine) >= LEAST_SAVING) {
        machine_make_accessible(&level.machine);
        level_mark_passing(&pass->levels.outline, &level);
        step(&arena, pass, &level);
    }
    arena_free(&arena);
}

static int best_first(const void *a, const void *b) {
    const Suggestion *x = a;
    const Suggestion *y = b;
    if (x->standing != y->standing)
        return compare_ids(x->standing, y->standing);
    if (x->worth != y->worth)
        return x->worth > y->worth ? -1 : 1;
    return x->members.at[0] != y->members.at[0] ? compare_ids(x->members.at[0], y->members.at[0])
                                                : compare_ids(y->members.count, x->members.count);
}

/* Returns what the step has suggested, in `arena`. */
static Suggestions visit_levels(Arena *arena, Draft *draft, uint32_t width, LevelStep *step) {
    Arena scratch = {0};
    draft->keeps_eventless = true;
    Pass pass = {.draft = draft,
                 .levels = levels_new(&scratch, draft),
                 .width = width ? MAX(width, 2) : READABLE_WIDTH,
                 .is_wish = width == 0,
                 .height = NEW(&scratch, uint32_t, draft->nodes.count),
                 .arena = arena};
    const Outline *outline = &pass.levels.outline;
    for (uint32_t i = outline->order.count; i-- > 0;) {
        const uint32_t node = outline->order.at[i];
        pass.height[node] = outline_height(outline, node, pass.height);
        if (outline_width(outline, node) > 2 && outline_width(outline, node) <= WIDEST_SEARCHED)
            visit_level(&pass, node, step);
    }
    arena_free(&scratch);
    SORT(pass.suggestions, best_first);
    return pass.suggestions;
}

void pass_readable(Draft *draft, uint32_t width) {
    visit_levels(draft->arena, draft, width, make_groups);
}

Suggestions suggest_groups(Arena *arena, Draft *draft, uint32_t width) {
    return visit_levels(arena, draft, width, suggest_narrowing);
}

Suggestions find_good_groups(Arena *arena, Draft *draft, uint32_t width) {
    return visit_levels(arena, draft, width, suggest_all);
}

static void add_loose_copies(Arena *arena, Levels *levels, uint32_t owner, AllLooseCopies *all) {
    Arena scratch = {0};
    Level level = level_build(&scratch, levels, owner);
    for (uint32_t state = 0; state < level.members.count; state++)
        level.machine.flags[state] &= (uint8_t)~FSM_PINNED; /* nothing is to move */
    machine_make_accessible(&level.machine);
    Clues clues = clues_of_level(&scratch, &levels->outline, &level);
    clues.room = ids_filled(&scratch, level.members.count, 1);
    clues.width = READABLE_WIDTH;
    const CopiedSets found = find_copied_sets(&scratch, &level.machine, &clues);
    FOR_EACH (const StateSets, sets, found) {
        LooseCopies copies = {0};
        FOR_EACH (const StateSet, set, *sets)
            PUSH(arena, copies, nodes_of(arena, &level, set));
        PUSH(arena, *all, copies);
    }
    arena_free(&scratch);
}

AllLooseCopies find_loose_copies(Arena *arena, const Draft *draft) {
    enum { TWO_COPIES_OF_THREE = 6 };
    Arena scratch = {0};
    Levels levels = levels_new(&scratch, draft);
    AllLooseCopies all = {0};
    FOR_EACH (const uint32_t, node, levels.outline.order)
        if (outline_width(&levels.outline, *node) >= TWO_COPIES_OF_THREE &&
            outline_width(&levels.outline, *node) <= WIDEST_SEARCHED)
            add_loose_copies(arena, &levels, *node, &all);
    arena_free(&scratch);
    return all;
}
