#include "support/oracle.h"

static bool has(uint32_t set, uint32_t state) {
    return state < ORACLE_MOST_STATES && set >> state & 1U;
}

static uint32_t size_of(uint32_t set) {
    return (uint32_t)__builtin_popcount(set);
}

static uint32_t entrances(const Machine *machine, uint32_t set) {
    uint32_t entered = set & 1U;
    FOR_EACH (const Arc, arc, machine->arcs)
        if (!has(set, arc->source) && has(set, arc->target))
            entered |= 1U << arc->target;
    return entered;
}

bool oracle_has_one_entrance(const Machine *machine, uint32_t set) {
    return size_of(entrances(machine, set)) == 1;
}

static uint32_t step(const Machine *machine, uint32_t state, uint32_t symbol) {
    FOR_EACH (const Arc, arc, machine->arcs)
        if (arc->source == state && arc->symbol == symbol)
            return arc->target;
    return NONE;
}

/* Repeating the symbol leads from every member to this exit. */
static bool all_reach(const Machine *machine, uint32_t set, const Arc *exit) {
    for (uint32_t member = 0; member < machine->state_count; member++) {
        uint32_t state = member;
        for (uint32_t steps = 0; state != NONE && has(set, state) && steps < machine->state_count; steps++)
            state = step(machine, state, exit->symbol);
        if (has(set, member) && state != exit->target)
            return false;
    }
    return true;
}

bool oracle_is_thin_module(const Machine *machine, uint32_t set) {
    if (!oracle_has_one_entrance(machine, set))
        return false;
    FOR_EACH (const Arc, arc, machine->arcs)
        if (has(set, arc->source) && !has(set, arc->target) && !all_reach(machine, set, arc))
            return false;
    return true;
}

static Ids all_modules(Arena *arena, const Machine *machine) {
    Ids modules = {0};
    for (uint32_t set = 1; set < 1U << machine->state_count; set++)
        if (size_of(set) > 1 && oracle_is_thin_module(machine, set))
            PUSH(arena, modules, set);
    return modules;
}

static bool is_overlapping_union(const Ids *modules, uint32_t whole) {
    FOR_EACH (const uint32_t, seed, *modules) {
        uint32_t covered = (*seed & ~whole) || *seed == whole ? 0 : *seed;
        for (uint32_t before = 0; before != covered;) {
            before = covered;
            FOR_EACH (const uint32_t, part, *modules)
                if (!(*part & ~whole) && *part != whole && *part & covered)
                    covered |= *part;
        }
        if (covered == whole)
            return true;
    }
    return false;
}

Ids oracle_basis(Arena *arena, const Machine *machine) {
    const Ids modules = all_modules(arena, machine);
    Ids basis = {0};
    FOR_EACH (const uint32_t, module, modules)
        if (!is_overlapping_union(&modules, *module))
            PUSH(arena, basis, *module);
    return basis;
}

/* Each way to take, from `set`, a proper part that holds its lowest member. */
#define FOR_PARTS(part, set)                                                                                 \
    for (uint32_t part = ((set)-1) & (set); part; part = (part - 1) & (set))                                 \
        if (part & (set) & -(set))

static bool fits_width(Arena *arena, const Machine *machine, const Ids *modules, uint32_t width) {
    const uint32_t whole = (1U << machine->state_count) - 1;
    uint32_t *items = NEW(arena, uint32_t, whole + 1); /* the fewest that the set can be made of */
    for (uint32_t set = 1; set <= whole; set++) {
        items[set] = size_of(set);
        FOR_PARTS(part, set)
        items[set] = MIN(items[set], items[part] + items[set ^ part]);
        if (items[set] <= width && ids_contain(modules, set))
            items[set] = 1;
    }
    return items[whole] == 1;
}

uint32_t oracle_least_width(Arena *arena, const Machine *machine) {
    const Ids modules = all_modules(arena, machine);
    uint32_t width = 1;
    while (!fits_width(arena, machine, &modules, width))
        width++;
    return width;
}

static uint32_t count_shared(const uint32_t *holders, uint32_t label_count, uint32_t set) {
    uint32_t shared = 0;
    for (uint32_t label = 0; label < label_count; label++)
        shared += (holders[label] & set) == set;
    return shared;
}

/* A group of k states, with s labels that its parent lacks, saves (k - 1) s. Returns the most that groups
 * within `owner` save, where the `taken` labels that all its states share are gone already. */
static uint32_t most_saved(Arena *arena, const uint32_t *shared, uint32_t *memo, uint32_t owner,
                           uint32_t taken) {
    uint32_t *best = NEW(arena, uint32_t, owner + 1);
    for (uint32_t set = 1; set <= owner; set++) {
        if (set & ~owner)
            continue;
        FOR_PARTS(part, set)
        best[set] = MAX(best[set], best[part] + best[set ^ part]);
        const uint32_t own = (size_of(set) - 1) * (shared[set] - taken);
        if (size_of(set) < 2 || own < 2)
            continue;
        if (memo[set] == NONE)
            memo[set] = most_saved(arena, shared, memo, set, shared[set]);
        best[set] = MAX(best[set], own + memo[set]);
    }
    return best[owner];
}

uint32_t oracle_fewest_arcs(Arena *arena, const Machine *machine) {
    const uint32_t whole = (1U << machine->state_count) - 1;
    uint32_t *holders = NEW(arena, uint32_t, machine->arcs.count);
    uint32_t *shared = NEW(arena, uint32_t, whole + 1);
    FOR_EACH (const Arc, arc, machine->arcs)
        holders[arc->label] |= 1U << arc->source;
    for (uint32_t set = 1; set <= whole; set++)
        shared[set] = count_shared(holders, machine->arcs.count, set);
    return machine->arcs.count - most_saved(arena, shared, ids_filled(arena, whole + 1, NONE), whole, 0);
}

/* An arc from a group to another item of its level crosses. One from a state to a group does not: it names
 * the group, and so reaches the entrance. */
static uint32_t leaving(const Machine *machine, uint32_t part, uint32_t level) {
    uint32_t count = 0;
    FOR_EACH (const Arc, arc, machine->arcs)
        count += size_of(part) > 1 && has(part, arc->source) && has(level & ~part, arc->target);
    return count;
}

static uint32_t cheapest_split(const Machine *machine, const uint32_t *inside, uint32_t level, uint32_t rest,
                               uint32_t items) {
    if (rest == 0 || items == 0)
        return rest ? NONE : 0;
    uint32_t least = NONE;
    for (uint32_t part = rest; part; part = (part - 1) & rest) {
        if (!(part & rest & -rest) || part == level || inside[part] == NONE)
            continue;
        const uint32_t others = cheapest_split(machine, inside, level, rest ^ part, items - 1);
        if (others != NONE)
            least = MIN(least, inside[part] + leaving(machine, part, level) + others);
    }
    return least;
}

uint32_t oracle_fewest_crossings(Arena *arena, const Machine *machine, uint32_t width) {
    const uint32_t whole = (1U << machine->state_count) - 1;
    uint32_t *inside = ids_filled(arena, whole + 1, NONE);
    for (uint32_t set = 1; set <= whole; set++)
        if (oracle_has_one_entrance(machine, set))
            inside[set] = size_of(set) <= width ? 0 : cheapest_split(machine, inside, set, set, width);
    return inside[whole];
}
