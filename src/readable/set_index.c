/* In `menu -> a`, `menu -> b`, `a -> menu`, `b -> menu`, a box round {a, b} has two entrances, but one
 * approach: they are the branches of one choice. A box round {menu, a} has a spoke, from menu to b. */
#include "readable/set_index.h"

#include "base/atoms.h"
#include "fsm/overrides.h"

#include <assert.h>

enum {
    FEW_COPIES = 2,    /* an arc that more states have says little about any two of them */
    FEWEST_SPOKES = 4, /* of a hub */
    NEAR = 2,          /* in states of the text */
    LEAST_TRUST = 25,  /* in percent; a small machine in no order often comes this near to having one */
};

static void index_arcs(SetIndex *index) {
    const Machine *machine = index->machine;
    uint32_t own_arcs = 0;
    uint32_t short_arcs = 0;
    FOR_EACH (const Arc, arc, machine->arcs)
        index->copies[arc->label]++;
    FOR_EACH (const Arc, arc, machine->arcs) {
        if (arc->target == OUTSIDE || arc->target == arc->source)
            continue;
        set_add(&index->next[arc->source], arc->target);
        set_add(&index->previous[arc->target], arc->source);
        if (index->copies[arc->label] > FEW_COPIES)
            continue;
        set_add(&index->close[arc->source], arc->target);
        set_add(&index->close[arc->target], arc->source);
        own_arcs++;
        short_arcs += MAX(arc->source, arc->target) - MIN(arc->source, arc->target) <= NEAR;
    }
    for (uint32_t state = 0; state < machine->state_count; state++) {
        index->neighbours[state] = set_union(index->next[state], index->previous[state]);
        const uint32_t spokes = set_size(set_common(index->next[state], index->close[state]));
        if (spokes >= FEWEST_SPOKES && 3 * spokes >= machine->state_count)
            set_add(&index->hubs, state);
    }

    const int32_t by_chance = (int32_t)(100 * 2 * NEAR / MAX(machine->state_count, 2 * NEAR + 1));
    const int32_t observed = (int32_t)(100 * short_arcs / MAX(own_arcs, 1));
    const int32_t trust = 100 * (observed - by_chance) / (100 - by_chance);
    index->order_trust = trust < LEAST_TRUST ? 0 : trust;
}

/* A state that may not move cannot be kept with another, so it neither is nor has a sequel. */
static void find_sequels(Arena *arena, SetIndex *index) {
    index->sequel = ids_filled(arena, index->machine->state_count, NONE);
    const StateSet dependants = set_minus(index->free, index->entered);
    FOR_MEMBERS (state, &index->free) {
        const StateSet targets = set_common(index->next[state], dependants);
        uint32_t count = 0;
        FOR_MEMBERS (target, &targets)
            if (set_size(index->previous[target]) == 1)
                index->sequel[state] = count++ == 0 ? target : NONE;
    }
}

static void find_shared_arcs(Arena *arena, SetIndex *index) {
    const Machine *machine = index->machine;
    const bool *is_open = labels_open_to_override(arena, machine);
    StateSet *holders = NEW(arena, StateSet, machine->arcs.count);
    StateSet *handlers = NEW(arena, StateSet, machine->arcs.count + 1);
    Atoms *symbols = atoms_new(arena);
    FOR_EACH (const Arc, arc, machine->arcs) {
        set_add(&holders[arc->label], arc->source);
        set_add(&handlers[atom_of_numbers(symbols, &arc->symbol, 1)], arc->source);
    }

    Atoms *kinds = atoms_new(arena);
    FOR_EACH (const Arc, arc, machine->arcs) {
        const uint32_t label = arc->label;
        if (index->copies[label] < 2 || !set_is_empty(index->coverage[label]))
            continue;
        index->coverage[label] =
            set_union(index->passing,
                      is_open[label] ? handlers[atom_of_numbers(symbols, &arc->symbol, 1)] : holders[label]);
        const StateSet sets[] = {set_common(holders[label], index->free),
                                 set_common(index->coverage[label], index->free)};
        const uint32_t kind = atom_intern(kinds, (Slice){(const char *)sets, sizeof sets}) - 1;
        if (kind == index->shared.count)
            PUSH(arena, index->shared, (SharedArcs){sets[0], sets[1], 0, (uint32_t)(arc - machine->arcs.at)});
        assert(kind < index->shared.count);
        index->shared.at[kind].arc_count++;
    }
}

SetIndex set_index_new(Arena *arena, const Machine *machine, const uint32_t *room) {
    const uint32_t count = machine->state_count;
    assert(count <= SET_CAPACITY);
    SetIndex index = {.machine = machine,
                      .next = NEW(arena, StateSet, count),
                      .previous = NEW(arena, StateSet, count),
                      .neighbours = NEW(arena, StateSet, count),
                      .close = NEW(arena, StateSet, count),
                      .out = machine_arcs_by_source(arena, machine),
                      .in = machine_arcs_by_target(arena, machine),
                      .copies = NEW(arena, uint32_t, machine->arcs.count),
                      .coverage = NEW(arena, StateSet, machine->arcs.count)};
    for (uint32_t state = 0; state < count; state++) {
        set_add(&index.all, state);
        if (!(machine->flags[state] & FSM_PINNED) && room[state] > 0)
            set_add(&index.free, state);
        if (machine->flags[state] & FSM_ENTERED)
            set_add(&index.entered, state);
        if (machine->flags[state] & FSM_PASSING)
            set_add(&index.passing, state);
    }
    index_arcs(&index);
    find_sequels(arena, &index);
    find_shared_arcs(arena, &index);
    return index;
}

/* Greedily: each time the outer state that reaches most of the entrances that are left. */
static uint32_t count_approaches(const SetIndex *index, StateSet entrances, StateSet sources) {
    uint32_t count = 0;
    for (; !set_is_empty(entrances); count++) {
        StateSet most = set_of(set_next(&entrances, 0));
        FOR_MEMBERS (source, &sources) {
            const StateSet reached = set_common(index->next[source], entrances);
            most = set_size(reached) > set_size(most) ? reached : most;
        }
        entrances = set_minus(entrances, most);
    }
    return count;
}

static void find_ways_in(const SetIndex *index, StateSet members, Border *border) {
    StateSet entrances = set_common(index->entered, members);
    StateSet sources = {{0}};
    FOR_MEMBERS (state, &members) {
        const StateSet outer = set_minus(index->previous[state], members);
        if (!set_is_empty(outer))
            set_add(&entrances, state);
        sources = set_union(sources, outer);
        border->spokes = MAX(border->spokes, set_size(set_minus(index->close[state], members)));
    }
    border->entrances = set_size(entrances);
    border->approaches = count_approaches(index, entrances, sources);
}

static void find_ways_out(const SetIndex *index, StateSet members, Border *border) {
    const Arc *arcs = index->machine->arcs.at;
    StateSet exits = {{0}};
    StateSet all_exits = {{0}};
    bool leaves_machine = false;
    bool any_leaves_machine = false;
    FOR_MEMBERS (state, &members) {
        FOR_BUCKET (a, index->out, state) {
            const Arc *arc = &arcs[*a];
            if (arc->target != OUTSIDE && !set_has(&members, arc->target))
                set_add(&all_exits, arc->target);
            any_leaves_machine |= arc->target == OUTSIDE;
            if (arc->target == state || set_within(members, index->coverage[arc->label]))
                continue;
            if (arc->target == OUTSIDE)
                leaves_machine = true;
            else if (!set_has(&members, arc->target))
                set_add(&exits, arc->target);
        }
    }
    border->exits = set_size(exits) + leaves_machine;
    border->all_exits = set_size(all_exits) + any_leaves_machine;
}

static void find_harm(const SetIndex *index, StateSet members, Border *border) {
    StateSet near = members;
    FOR_MEMBERS (state, &members)
        near = set_union(near, index->previous[state]);
    FOR_MEMBERS (state, &near) {
        const uint32_t sequel = index->sequel[state];
        border->parted += sequel != NONE && set_has(&members, state) != set_has(&members, sequel);
    }
    border->buries_hub = sets_meet(members, index->hubs) || border->spokes >= FEWEST_SPOKES;
}

static bool floods_all(const StateSet *links, StateSet members) {
    return set_within(members, set_flood(links, set_of(set_next(&members, 0)), members));
}

Border border_of(const SetIndex *index, StateSet members) {
    assert(!set_is_empty(members));
    Border border = {.is_in_one_piece = floods_all(index->neighbours, members)};
    find_ways_in(index, members, &border);
    find_ways_out(index, members, &border);
    find_harm(index, members, &border);
    return border;
}

Nesting nesting_of_sets(Arena *arena, const StateSets *sets, uint32_t state_count) {
    Nesting nesting = nesting_flat(arena, state_count);
    uint32_t *top = ids_identity(arena, state_count); /* by state: the largest node so far that holds it */
    FOR_EACH (const StateSet, members, *sets) {
        Ids children = {0};
        FOR_MEMBERS (state, members) {
            PUSH(arena, children, top[state]);
            top[state] = nesting.nodes.count;
        }
        nesting_add_group(arena, &nesting, &children, NONE);
    }
    return nesting;
}
