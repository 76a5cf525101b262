/* Placing arcs in a nesting, and counting what that costs. An arc climbs from its source as long as the
 * group above can stand for it:
 *
 *     {a, b}   a -quit-> x   b -quit-> x   a -go-> b        `quit` is held by the group, and `go` by a. */
#include "fsm/grouping.h"

#include <assert.h>

Grouping grouping_in_place(Arena *arena, const Machine *machine, Nesting nesting) {
    const Grouping grouping = {nesting, NEW(arena, uint32_t, machine->arcs.count)};
    for (uint32_t a = 0; a < machine->arcs.count; a++)
        grouping.holder[a] = machine->arcs.at[a].source;
    return grouping;
}

Grouping grouping_hoist_exits(Arena *arena, const Machine *machine, Nesting nesting) {
    Arena scratch = {0};
    const Grouping grouping = grouping_in_place(arena, machine, nesting);
    const NestRanges ranges = nesting_ranges(&scratch, &nesting);
    for (uint32_t a = 0; a < machine->arcs.count; a++) {
        const Arc *arc = &machine->arcs.at[a];
        for (uint32_t group = nesting.nodes.at[arc->source].parent;
             arc->symbol != ENTRY_ONLY && group != NONE && !nesting_holds(&ranges, group, arc->target);
             group = nesting.nodes.at[group].parent)
            grouping.holder[a] = group;
    }
    arena_free(&scratch);
    return grouping;
}

/* `marked` has `mark` at the positions of the states that hold a copy. Covered groups get the mark as well.
 */
static uint32_t highest_covered(const Nesting *nesting, const NestRanges *ranges, const uint32_t *marked,
                                uint32_t *covered, uint32_t mark, uint32_t node) {
    for (uint32_t group; (group = nesting->nodes.at[node].parent) != NONE; node = group) {
        if (covered[group] >> 1U != mark) {
            uint32_t seen = 0;
            while (seen < ranges->count[group] && marked[ranges->first[group] + seen] == mark)
                seen++;
            covered[group] = mark << 1U | (seen == ranges->count[group]);
        }
        if (!(covered[group] & 1U))
            break;
    }
    return node;
}

Grouping grouping_hoist_shared(Arena *arena, const Machine *machine, Nesting nesting) {
    Arena scratch = {0};
    const uint32_t count = machine->arcs.count;
    const Grouping grouping = grouping_in_place(arena, machine, nesting);
    const NestRanges ranges = nesting_ranges(&scratch, &nesting);
    uint32_t *labels = NEW(&scratch, uint32_t, count);
    for (uint32_t a = 0; a < count; a++)
        labels[a] = machine->arcs.at[a].symbol == ENTRY_ONLY ? NONE : machine->arcs.at[a].label;
    const Buckets copies = buckets_by_key(&scratch, labels, count, count);
    uint32_t *marked = NEW(&scratch, uint32_t, nesting.state_count);
    uint32_t *covered = NEW(&scratch, uint32_t, nesting.nodes.count);
    for (uint32_t label = 0; label < count; label++) {
        const uint32_t *first = &copies.items[copies.start[label]];
        const uint32_t *end = &copies.items[copies.start[label + 1]];
        for (const uint32_t *a = first; end - first > 1 && a < end; a++)
            marked[ranges.first[grouping.holder[*a]]] = label + 1;
        for (const uint32_t *a = first; end - first > 1 && a < end; a++)
            grouping.holder[*a] =
                highest_covered(&nesting, &ranges, marked, covered, label + 1, grouping.holder[*a]);
    }
    arena_free(&scratch);
    return grouping;
}

uint32_t grouping_direct_target(const Nesting *nesting, uint32_t holder, uint32_t target) {
    const NestNode *nodes = nesting->nodes.at;
    while (nodes[target].parent != nodes[holder].parent) {
        const uint32_t group = nodes[target].parent;
        if (group == NONE || nodes[group].entrance != target)
            return NONE;
        target = group;
    }
    return target;
}

GroupingCost grouping_cost(const Machine *machine, const Grouping *grouping) {
    GroupingCost cost = {0, 0};
    for (uint32_t a = 0; a < machine->arcs.count; a++) {
        const Arc *arc = &machine->arcs.at[a];
        bool is_repeat = false;
        for (uint32_t b = 0; b < a && grouping->holder[a] != arc->source && !is_repeat; b++)
            is_repeat = grouping->holder[b] == grouping->holder[a] && machine->arcs.at[b].label == arc->label;
        if (is_repeat)
            continue;
        cost.arcs++;
        cost.crossings += arc->is_direct && grouping_direct_target(&grouping->nesting, grouping->holder[a],
                                                                   arc->target) == NONE;
    }
    return cost;
}

void grouping_choose_entrances(Arena *scratch, const Machine *machine, EntranceRule rule,
                               Grouping *grouping) {
    enum { FROM_OUTSIDE = 4 }; /* such an arc counts for more than one that the group itself holds */
    Nesting *nesting = &grouping->nesting;
    const NestRanges ranges = nesting_ranges(scratch, nesting);
    const Buckets in = machine_arcs_by_target(scratch, machine);
    const uint32_t *distance = rule == ENTRANCE_EARLIEST ? machine_distances(scratch, machine) : NULL;
    uint32_t *first_state = ids_identity(scratch, nesting->nodes.count);
    uint64_t *best = NEW(scratch, uint64_t, nesting->nodes.count);
    for (uint32_t node = 0; node < nesting->nodes.count; node++) {
        const uint32_t group = nesting->nodes.at[node].parent;
        const uint32_t state = first_state[node];
        if (group == NONE)
            continue;
        assert(group > node); /* so a group has its entrance before it is looked at as a child */
        uint64_t score = state == machine->start ? INT32_MAX : 1;
        score += distance ? (uint64_t)(NONE - distance[state]) << 32U : 0;
        for (uint32_t i = in.start[state]; i < in.start[state + 1]; i++) {
            const Arc *arc = &machine->arcs.at[in.items[i]];
            score += !nesting_holds(&ranges, group, arc->source) ? FROM_OUTSIDE
                                                                 : grouping->holder[in.items[i]] >= group;
        }
        if (score > best[group] || (score == best[group] && state < first_state[group])) {
            best[group] = score;
            nesting->nodes.at[group].entrance = node;
            first_state[group] = state;
        }
    }
}
