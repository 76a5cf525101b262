/* The contracted form of a basis module: each of its largest inner modules becomes one block. Children that
 * overlap make one block, as their union is a module.
 *
 *     {a, b, c, d} with the children {b, c}, {c, d} and a       has the blocks a and {b, c, d}. */
#include "fsm/basis.h"

#include <assert.h>

static uint32_t *join_overlapping(Arena *scratch, const Decomposition *decomposition, uint32_t node) {
    uint32_t *leader = ids_identity(scratch, decomposition->state_count);
    FOR_EACH (const uint32_t, child, decomposition->nodes.at[node].children) {
        const Ids members = basis_members(scratch, decomposition, *child);
        FOR_EACH (const uint32_t, member, members)
            leader[ids_find(leader, *member)] = ids_find(leader, members.at[0]);
    }
    return leader;
}

static int by_ends(const void *a, const void *b) {
    const Arc *x = a;
    const Arc *y = b;
    if (x->source != y->source)
        return compare_ids(x->source, y->source);
    if (x->target != y->target)
        return compare_ids(x->target, y->target);
    return x->symbol != y->symbol ? compare_ids(x->symbol, y->symbol) : compare_ids(x->label, y->label);
}

static void add_arcs(Arena *arena, const Machine *machine, const uint32_t *block_of, ContractedForm *form) {
    for (uint32_t a = 0; a < machine->arcs.count; a++) {
        const Arc *arc = &machine->arcs.at[a];
        const uint32_t from = block_of[arc->source];
        const uint32_t to = arc->target == OUTSIDE ? NONE : block_of[arc->target];
        if (from != NONE && to != NONE && (from != to || form->blocks.at[from].count == 1))
            PUSH(arena, form->arcs, (Arc){from, to, arc->symbol, a, true});
    }
    SORT(form->arcs, by_ends);
    uint32_t kept = 0;
    FOR_EACH (const Arc, arc, form->arcs) {
        const Arc *last = kept ? &form->arcs.at[kept - 1] : NULL;
        if (!last || last->source != arc->source || last->target != arc->target ||
            last->symbol != arc->symbol)
            form->arcs.at[kept++] = *arc;
    }
    form->arcs.count = kept;
}

ContractedForm contracted_form(Arena *arena, const Machine *machine, const Decomposition *decomposition,
                               uint32_t node) {
    assert(node >= decomposition->state_count && node < decomposition->nodes.count);
    Arena scratch = {0};
    uint32_t *leader = join_overlapping(&scratch, decomposition, node);
    uint32_t *block_of = ids_filled(&scratch, machine->state_count, NONE);
    ContractedForm form = {0};
    block_of[ids_find(leader, decomposition->nodes.at[node].entrance)] = 0;
    PUSH(arena, form.blocks, (Ids){0});
    const Ids members = basis_members(&scratch, decomposition, node);
    FOR_EACH (const uint32_t, member, members) {
        uint32_t *block = &block_of[ids_find(leader, *member)];
        if (*block == NONE) {
            *block = form.blocks.count;
            PUSH(arena, form.blocks, (Ids){0});
        }
        block_of[*member] = *block;
        PUSH(arena, form.blocks.at[*block], *member);
    }
    add_arcs(arena, machine, block_of, &form);
    arena_free(&scratch);
    return form;
}
