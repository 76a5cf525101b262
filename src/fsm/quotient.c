/* Building the contractible form of a machine. */
#include "fsm/quotient.h"

enum { SHORT_LIST = 12 };

static int by_symbol(const void *a, const void *b) {
    return compare_ids(((const Exit *)a)->symbol, ((const Exit *)b)->symbol);
}

static void sort_exits(Exit *exits, uint32_t count) {
    if (count > SHORT_LIST) {
        vec_sort(exits, count, sizeof *exits, by_symbol);
        return;
    }
    for (uint32_t i = 1; i < count; i++) {
        const Exit exit = exits[i];
        uint32_t slot = i;
        for (; slot > 0 && exits[slot - 1].symbol > exit.symbol; slot--)
            exits[slot] = exits[slot - 1];
        exits[slot] = exit;
    }
}

static Buckets index_followers(Arena *arena, const Machine *machine) {
    if (machine->precedences.count == 0)
        return (Buckets){NULL, NULL};
    uint32_t *keys = NEW(arena, uint32_t, machine->precedences.count);
    for (uint32_t i = 0; i < machine->precedences.count; i++)
        keys[i] = machine->precedences.at[i].arc;
    return buckets_by_key(arena, keys, machine->precedences.count, machine->arcs.count);
}

Quotient quotient_new(Arena *arena, const Machine *machine) {
    const Buckets out = machine_arcs_by_source(arena, machine);
    const Buckets in = machine_arcs_by_target(arena, machine);
    const Quotient quotient = {.machine = machine,
                               .dominators = dominators_find(arena, machine, out, in),
                               .nodes = NEW(arena, QuotientNode, machine->state_count),
                               .exits = NEW(arena, Exit, machine->arcs.count),
                               .sources = in.items,
                               .leader = ids_identity(arena, machine->state_count),
                               .followers = index_followers(arena, machine)};
    for (uint32_t state = 0; state < machine->state_count; state++) {
        QuotientNode *node = &quotient.nodes[state];
        *node = (QuotientNode){out.start[state], 0, in.start[state], in.start[state + 1] - in.start[state]};
        for (uint32_t i = out.start[state]; i < out.start[state + 1]; i++) {
            const Arc *arc = &machine->arcs.at[out.items[i]];
            if (arc->symbol != ENTRY_ONLY)
                quotient.exits[node->first_exit + node->exit_count++] =
                    (Exit){arc->symbol, arc->target, out.items[i], arc->label, NONE};
        }
        sort_exits(&quotient.exits[node->first_exit], node->exit_count);
    }
    for (uint32_t i = 0; i < in.start[machine->state_count]; i++)
        quotient.sources[i] = machine->arcs.at[in.items[i]].source;
    return quotient;
}
