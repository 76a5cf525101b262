/* A thin module is in the basis exactly if, for some member other than its entrance, no smaller thin module
 * has that member other than as entrance. So the basis is found from each state in turn.
 *
 *     a -x-> b -x-> c       b gives {a, b}, and c gives {b, c}.
 *                           Their union is a module, but no member's smallest. */
#include "fsm/basis.h"

#include "fsm/closure.h"

#include <assert.h>

typedef struct {
    uint32_t size, entrance, seed;
} Generator;

typedef struct {
    Arena *arena, *scratch;
    Quotient quotient;
    Closure closure;
    VEC(Generator) generators;
    Decomposition *result;
    Ids stamps, missing; /* by node: children not yet seen to be inside the module being added */
    Ids inside;
    uint32_t *bound; /* by state: the size of a module found that holds it, entered at its dominator */
} Decomposer;

static bool grow(Decomposer *d, uint32_t entrance, uint32_t seed) {
    return closure_may_exist(&d->closure, entrance, seed) &&
           closure_grow(&d->closure, entrance, seed, NONE) == CLOSURE_FOUND;
}

/* Thin modules are not closed under intersection. A second smallest module for a seed has its entrance at an
 * exit of the first. */
static Ids other_entrances(Decomposer *d, uint32_t entrance) {
    Ids others = {0};
    for (uint32_t i = 0; d->closure.entrance_specific && i < d->quotient.nodes[entrance].exit_count; i++) {
        const Exit *exit = closure_exit(&d->closure, i);
        if (exit && exit->target != OUTSIDE && dominates(&d->quotient.dominators, exit->target, entrance))
            PUSH(d->scratch, others, exit->target);
    }
    ids_sort_unique(&others);
    return others;
}

/* It stops short once the work is past the limit, which one seed alone can bring about on a long ring. */
static void find_generators(Decomposer *d, uint32_t seed, uint64_t work_limit) {
    const uint32_t *above = d->quotient.dominators.parent;
    uint32_t entrance = above[seed];
    if (d->bound[seed] != NONE &&
        closure_grow(&d->closure, entrance, seed, d->bound[seed] - 1) == CLOSURE_TOO_BIG &&
        !d->closure.entrance_specific)
        return; /* its module is the one that was found */
    for (; entrance != NONE && !grow(d, entrance, seed); d->closure.work++)
        entrance = d->closure.work > work_limit ? NONE : above[entrance];
    if (entrance == NONE)
        return;
    FOR_EACH (const uint32_t, member, d->closure.members)
        if (above[*member] == entrance && !d->closure.entrance_specific)
            d->bound[*member] = MIN(d->bound[*member], d->closure.members.count);
    PUSH(d->scratch, d->generators, (Generator){d->closure.members.count, entrance, seed});
    const Ids others = other_entrances(d, entrance);
    FOR_EACH (const uint32_t, other, others)
        if (grow(d, *other, seed))
            PUSH(d->scratch, d->generators, (Generator){d->closure.members.count, *other, seed});
}

static int by_size(const void *a, const void *b) {
    const Generator *x = a;
    const Generator *y = b;
    if (x->size != y->size)
        return compare_ids(x->size, y->size);
    return x->entrance != y->entrance ? compare_ids(x->entrance, y->entrance) : compare_ids(x->seed, y->seed);
}

/* Lists the nodes inside the closure: its states, and each module whose children are all inside. */
static void list_inside(Decomposer *d) {
    d->inside.count = 0;
    FOR_EACH (const uint32_t, member, d->closure.members)
        PUSH(d->scratch, d->inside, *member);
    for (uint32_t i = 0; i < d->inside.count; i++) {
        FOR_EACH (const uint32_t, parent, d->result->nodes.at[d->inside.at[i]].parents) {
            if (d->stamps.at[*parent] != d->closure.stamp)
                d->missing.at[*parent] = d->result->nodes.at[*parent].children.count;
            d->stamps.at[*parent] = d->closure.stamp;
            if (--d->missing.at[*parent] == 0)
                PUSH(d->scratch, d->inside, *parent);
        }
    }
}

static bool has_parent_inside(const Decomposer *d, uint32_t node) {
    FOR_EACH (const uint32_t, parent, d->result->nodes.at[node].parents)
        if (d->missing.at[*parent] == 0)
            return true;
    return false;
}

static void add_node(Decomposer *d, BasisNode node) {
    FOR_EACH (const uint32_t, child, node.children)
        PUSH(d->arena, d->result->nodes.at[*child].parents, d->result->nodes.count);
    PUSH(d->arena, d->result->nodes, node);
    PUSH(d->scratch, d->stamps, 0);
    PUSH(d->scratch, d->missing, 0);
}

/* Whether a module already added, and inside the closure, has the seed other than as its entrance. */
static bool seed_is_covered(Decomposer *d, uint32_t seed) {
    Ids holders = {0};
    PUSH(d->scratch, holders, seed);
    for (uint32_t i = 0; i < holders.count; i++) {
        FOR_EACH (const uint32_t, parent, d->result->nodes.at[holders.at[i]].parents) {
            if (d->missing.at[*parent] != 0 || ids_contain(&holders, *parent))
                continue;
            if (d->result->nodes.at[*parent].entrance != seed)
                return true;
            PUSH(d->scratch, holders, *parent);
        }
    }
    return false;
}

static void add_module(Decomposer *d, const Generator *generator) {
    grow(d, generator->entrance, generator->seed);
    list_inside(d);
    if (seed_is_covered(d, generator->seed))
        return;
    BasisNode node = {.entrance = generator->entrance, .size = generator->size};
    FOR_EACH (const uint32_t, inner, d->inside)
        if (!has_parent_inside(d, *inner))
            PUSH(d->arena, node.children, *inner);
    assert(node.children.count >= 2);
    ids_sort(node.children.at, node.children.count);
    add_node(d, node);
}

/* Seeds come in a scattered order, so those that are done are a fair sample of all. Later ones can be
 * cheaper, though, so only a search that is well off course is given up early. */
static bool may_end_within(uint64_t limit, uint64_t work, uint32_t done, uint32_t count) {
    const bool is_too_early_to_tell = work <= limit / 8;
    return is_too_early_to_tell || (work <= limit && work / done * count <= limit + limit / 2);
}

bool decompose_machine(Arena *arena, const Machine *machine, uint64_t work_limit, Decomposition *result) {
    Arena scratch = {0};
    *result = (Decomposition){.state_count = machine->state_count};
    Decomposer d = {
        .arena = arena, .scratch = &scratch, .quotient = quotient_new(&scratch, machine), .result = result};
    d.closure = closure_new(&scratch, &d.quotient);
    for (uint32_t state = 0; state < machine->state_count; state++)
        add_node(&d, (BasisNode){.entrance = state, .size = 1});
    const uint32_t count = machine->state_count;
    const uint32_t step = closure_scattering_step(count);
    d.bound = ids_filled(&scratch, count, NONE);
    bool complete = true;
    for (uint32_t done = 0, order = 0; done < count && complete; order = (order + step) % count) {
        find_generators(&d, d.quotient.dominators.state[order], work_limit);
        complete = may_end_within(work_limit, d.closure.work, ++done, count);
    }
    SORT(d.generators, by_size);
    for (uint32_t i = 0; complete && i < d.generators.count; i++)
        add_module(&d, &d.generators.at[i]);
    arena_free(&scratch);
    return complete;
}

Ids basis_members(Arena *arena, const Decomposition *decomposition, uint32_t node) {
    Ids layer = {0};
    Ids members = {0};
    PUSH(arena, layer, node);
    while (layer.count) {
        Ids below = {0};
        FOR_EACH (const uint32_t, inner, layer) {
            if (*inner < decomposition->state_count)
                PUSH(arena, members, *inner);
            FOR_EACH (const uint32_t, child, decomposition->nodes.at[*inner].children)
                PUSH(arena, below, *child);
        }
        ids_sort_unique(&below);
        layer = below;
    }
    ids_sort_unique(&members);
    return members;
}
