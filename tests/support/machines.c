#include "support/machines.h"

#include "base/atoms.h"

/* Dense while it is being built: by state and symbol. */
typedef struct {
    uint32_t symbols;
    Ids targets;
} Table;

static Machine empty_machine(Arena *arena, uint32_t states) {
    const Machine machine = {.state_count = states, .flags = NEW(arena, uint8_t, states + 1)};
    machine.flags[0] = FSM_ENTERED;
    return machine;
}

static void add_arc(Arena *arena, Machine *machine, uint32_t source, uint32_t symbol, uint32_t target) {
    PUSH(arena, machine->arcs, (Arc){source, target, symbol, 0, true});
}

static Machine labelled(Machine machine) {
    Arena scratch = {0};
    Atoms *exits = atoms_new(&scratch);
    FOR_EACH (Arc, arc, machine.arcs)
        arc->label = atom_of_numbers(exits, (uint32_t[]){arc->symbol, arc->target}, 2) - 1;
    arena_free(&scratch);
    return machine;
}

static Machine machine_of_table(Arena *arena, const Table *table) {
    Machine machine = empty_machine(arena, table->targets.count / table->symbols);
    for (uint32_t i = 0; i < table->targets.count; i++)
        if (table->targets.at[i] != NONE)
            add_arc(arena, &machine, i / table->symbols, i % table->symbols, table->targets.at[i]);
    return labelled(machine);
}

static Table random_table(Arena *arena, Random *random, uint32_t states, uint32_t symbols, bool self_loops,
                          uint32_t density) {
    Table table = {symbols,
                   {ids_filled(arena, (size_t)states * symbols, NONE), states * symbols, states * symbols}};
    for (uint32_t state = 1; state < states; state++) {
        uint32_t slot = random_below(random, state * symbols);
        while (table.targets.at[slot] != NONE)
            slot = (slot + 1) % (state * symbols);
        table.targets.at[slot] = state;
    }
    for (uint32_t slot = 0; slot < table.targets.count; slot++) {
        const uint32_t target = random_below(random, states);
        if (table.targets.at[slot] == NONE && random_percent(random, density) &&
            (self_loops || target != slot / symbols))
            table.targets.at[slot] = target;
    }
    return table;
}

Machine machine_random(Arena *arena, Random *random, uint32_t states, uint32_t symbols, bool self_loops) {
    const Table table =
        random_table(arena, random, states, symbols, self_loops, random_between(random, 10, 90));
    return machine_of_table(arena, &table);
}

/* The inner machine's start takes the place of `state`, whose arcs go to every inner state that lacks them.
 */
static void expand(Arena *arena, Table *table, uint32_t state, const Table *inner) {
    const uint32_t symbols = table->symbols;
    const uint32_t first = table->targets.count / symbols;
    for (uint32_t i = symbols; i < inner->targets.count + symbols; i++) {
        const uint32_t own = inner->targets.at[i % inner->targets.count];
        const uint32_t target = own == NONE ? table->targets.at[state * symbols + i % symbols]
                                : own       ? first + own - 1
                                            : state;
        if (i < inner->targets.count)
            PUSH(arena, table->targets, target);
        else
            table->targets.at[state * symbols + i % symbols] = target;
    }
}

/* An arc that every inner state shadows would be lost, and with it perhaps the way to its target. */
static bool keeps_arcs(const Table *table, uint32_t state, const Table *inner) {
    for (uint32_t symbol = 0; symbol < table->symbols; symbol++) {
        bool is_kept = table->targets.at[state * table->symbols + symbol] == NONE;
        for (uint32_t slot = symbol; slot < inner->targets.count; slot += table->symbols)
            is_kept |= inner->targets.at[slot] == NONE;
        if (!is_kept)
            return false;
    }
    return true;
}

/* Flattening leaves the states of one inner machine next to each other. `next` links them in that order. */
static Table in_order(Arena *arena, const Table *table, const Ids *next) {
    uint32_t *number = NEW(arena, uint32_t, next->count);
    for (uint32_t state = 0, count = 0; state != NONE; state = next->at[state])
        number[state] = count++;
    Table ordered = {table->symbols, {0}};
    for (uint32_t state = 0; state != NONE; state = next->at[state]) {
        for (uint32_t symbol = 0; symbol < table->symbols; symbol++) {
            const uint32_t target = table->targets.at[state * table->symbols + symbol];
            PUSH(arena, ordered.targets, target == NONE ? NONE : number[target]);
        }
    }
    return ordered;
}

static void link_new_states(Arena *arena, const Table *table, Ids *next, uint32_t after) {
    for (; next->count < table->targets.count / table->symbols; after = next->count - 1) {
        PUSH(arena, *next, next->at[after]);
        next->at[after] = next->count - 1;
    }
}

static Machine nest_at_random(Arena *arena, Random *random, uint32_t states, uint32_t symbols,
                              bool self_loops, bool is_scattered) {
    const uint32_t most = states < 12 ? 3 : 6;
    const uint32_t density = symbols > 4 ? 10 : 30;
    Table table = random_table(arena, random, random_between(random, 2, most), symbols, self_loops, density);
    Ids next = {0};
    PUSH(arena, next, NONE);
    link_new_states(arena, &table, &next, 0);
    while (next.count < states) {
        Arena scratch = {0};
        const Table inner =
            random_table(&scratch, random, random_between(random, 2, most), symbols, self_loops, density);
        const uint32_t state = random_below(random, table.targets.count / symbols);
        if (keeps_arcs(&table, state, &inner))
            expand(arena, &table, state, &inner);
        link_new_states(arena, &table, &next, state);
        arena_free(&scratch);
    }
    table = is_scattered ? table : in_order(arena, &table, &next);
    return machine_of_table(arena, &table);
}

Machine machine_nested(Arena *arena, Random *random, uint32_t states, uint32_t symbols, bool self_loops) {
    return nest_at_random(arena, random, states, symbols, self_loops, random_percent(random, 50));
}

Machine machine_family(Arena *arena, const char *name, uint32_t states) {
    Random random = {states};
    if (word_in_list(slice_of(name), "nested scattered"))
        return nest_at_random(arena, &random, states, 8, false, name[0] == 's');
    if (!word_in_list(slice_of(name), "path chain ring prime halves"))
        return (Machine){0};
    Machine machine = empty_machine(arena, states);
    for (uint32_t state = 0; state < states; state++) {
        const bool is_last = state + 1 == states;
        if (strcmp(name, "path") == 0 && !is_last) {
            add_arc(arena, &machine, state, 0, state + 1);
            add_arc(arena, &machine, state, 1, states - 1);
        } else if (strcmp(name, "ring") == 0 || (strcmp(name, "chain") == 0 && !is_last)) {
            add_arc(arena, &machine, state, state, (state + 1) % states);
        } else if (strcmp(name, "prime") == 0) {
            for (uint32_t symbol = 0; symbol < 4; symbol++)
                add_arc(arena, &machine, state, symbol,
                        symbol ? random_below(&random, states) : (state + 1) % states);
        } else if (strcmp(name, "halves") == 0) {
            if (!is_last)
                add_arc(arena, &machine, state, 0, state + 1);
            add_arc(arena, &machine, state, 1, state / 2);
        }
    }
    return labelled(machine);
}

Slice machine_as_scxml(Arena *arena, const Machine *machine) {
    Text text = {.arena = arena};
    text_put(&text, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<scxml "
                    "xmlns=\"http://www.w3.org/2005/07/scxml\" version=\"1.0\" initial=\"s0\">\n");
    const Arc *arc = machine->arcs.at;
    for (uint32_t state = 0, done = 0; state < machine->state_count; state++) {
        text_printf(&text, "  <state id=\"s%u\">\n", state);
        for (; done < machine->arcs.count && arc[done].source == state; done++)
            text_printf(&text, "    <transition event=\"e%u\" target=\"s%u\"/>\n", arc[done].symbol,
                        arc[done].target);
        text_put(&text, "  </state>\n");
    }
    text_put(&text, "</scxml>\n");
    return slice_of(text_string(&text));
}
