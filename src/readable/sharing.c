/* Each transition with copies proposes one group: the states that have it. If these have several entrances,
 * it also takes in the states between them that would never use the transition.
 *
 *     a: next -> b, stop -> off       `stop -> off` proposes {a, c, d}, which is entered at a and at c.
 *     b: next -> c, stop -> a         But b handles `stop` itself, so it may join. That leaves one entrance,
 *     c: next -> d, stop -> off       and the group saves two transitions.
 *     d: stop -> off */
#include "readable/sharing.h"

#include "fsm/overrides.h"
#include "readable/set_index.h"

/* Two states may be alike by chance. */
enum { FEWEST_MEMBERS = 3 };

/* `sets` has the smaller ones first. */
static Grouping group_sets(Arena *arena, const Machine *machine, const StateSets *sets) {
    return grouping_hoist_with_overrides(arena, machine, nesting_of_sets(arena, sets, machine->state_count));
}

static uint32_t saving_of(Arena *arena, const Machine *machine, const Grouping *grouping, uint32_t group) {
    bool *is_written = NEW(arena, bool, machine->arcs.count); /* by label */
    uint32_t saving = 0;
    for (uint32_t a = 0; a < machine->arcs.count; a++) {
        if (grouping->holder[a] == group) {
            saving += is_written[machine->arcs.at[a].label];
            is_written[machine->arcs.at[a].label] = true;
        }
    }
    return saving;
}

static StateSet members_for(const SetIndex *index, StateSet holders, uint32_t label) {
    const StateSet willing = set_common(index->coverage[label], index->free);
    const StateSet between =
        set_common(set_flood(index->next, holders, willing), set_flood(index->previous, holders, willing));
    return border_of(index, between).entrances < border_of(index, holders).entrances ? between : holders;
}

/* The saving is 0 unless the group takes over all of `copies`, which are arcs. */
static SharingGroup group_for(const SetIndex *index, const Ids *copies) {
    const Machine *machine = index->machine;
    StateSet holders = {{0}};
    FOR_EACH (const uint32_t, arc, *copies)
        set_add(&holders, machine->arcs.at[*arc].source);
    if (!set_within(holders, index->free))
        return (SharingGroup){0};

    SharingGroup group = {.members = members_for(index, holders, machine->arcs.at[copies->at[0]].label),
                          .arc = copies->at[0]};
    Arena scratch = {0};
    const Grouping grouping = group_sets(&scratch, machine, &(StateSets){&group.members, 1, 1});
    group.saving = saving_of(&scratch, machine, &grouping, machine->state_count);
    FOR_EACH (const uint32_t, arc, *copies)
        if (grouping.holder[*arc] != machine->state_count)
            group.saving = 0;
    arena_free(&scratch);
    group.has_one_entrance = border_of(index, group.members).entrances <= 1;
    return group;
}

static int largest_first(const void *a, const void *b) {
    const SharingGroup *x = a;
    const SharingGroup *y = b;
    if (set_size(x->members) != set_size(y->members))
        return compare_ids(set_size(y->members), set_size(x->members));
    return x->saving != y->saving ? compare_ids(y->saving, x->saving) : compare_ids(x->arc, y->arc);
}

static bool has_group(const SharingGroups *groups, StateSet members) {
    FOR_EACH (const SharingGroup, group, *groups)
        if (sets_equal(group->members, members))
            return true;
    return false;
}

SharingGroups find_sharing_groups(Arena *arena, const Draft *draft, const Level *level,
                                  const uint32_t *room) {
    const SetIndex index = set_index_new(arena, &level->machine, room);
    const Buckets copies = level_copies(arena, draft, level, COPIES_WHOLE);
    SharingGroups found = {0};
    for (uint32_t arc = 0; arc < level->moves.count; arc++) {
        const Ids arcs = {&copies.items[copies.start[arc]], bucket_size(copies, arc), 0};
        const SharingGroup group = arcs.count > 1 ? group_for(&index, &arcs) : (SharingGroup){0};
        if (group.saving >= LEAST_SAVING && !has_group(&found, group.members))
            PUSH(arena, found, group);
    }
    SORT(found, largest_first);
    return found;
}

/* `chosen` has no smaller group than `members`. */
static bool has_place(const SharingGroups *chosen, StateSet members, const uint32_t *room) {
    uint32_t enclosing = 0;
    FOR_EACH (const SharingGroup, other, *chosen) {
        if (set_within(members, other->members))
            enclosing++;
        else if (sets_meet(members, other->members))
            return false;
    }
    FOR_MEMBERS (state, &members)
        if (room[state] <= enclosing)
            return false;
    return true;
}

/* An outer group may have taken what an inner one would save, and an inner one may take it back. */
static bool all_pay(const Machine *machine, const SharingGroups *chosen) {
    Arena scratch = {0};
    StateSets sets = {0};
    for (uint32_t g = chosen->count; g-- > 0;)
        PUSH(&scratch, sets, chosen->at[g].members);
    const Grouping grouping = group_sets(&scratch, machine, &sets);
    bool pays = true;
    for (uint32_t g = 0; g < chosen->count; g++) {
        const uint32_t node = grouping.nesting.nodes.count - 1 - g;
        pays &= grouping.holder[chosen->at[g].arc] == node &&
                saving_of(&scratch, machine, &grouping, node) >= LEAST_SAVING;
    }
    arena_free(&scratch);
    return pays;
}

SharingGroups choose_paying_groups(Arena *arena, const Machine *machine, const SharingGroups *found,
                                   const uint32_t *room) {
    SharingGroups chosen = {0};
    FOR_EACH (const SharingGroup, group, *found) {
        if (set_size(group->members) < FEWEST_MEMBERS || !group->has_one_entrance ||
            set_size(group->members) == machine->state_count || !has_place(&chosen, group->members, room))
            continue;
        PUSH(arena, chosen, *group);
        chosen.count -= !all_pay(machine, &chosen);
    }
    SharingGroups reversed = {0};
    while (chosen.count)
        PUSH(arena, reversed, POP(chosen));
    return reversed;
}
