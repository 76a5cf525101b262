#include "support/reference.h"

/* The digraph G_v, in which the ancestors of q are the smallest thin module with entrance v that holds q. */
typedef struct {
    Arena *arena;
    const Machine *machine;
    Buckets by_symbol;
    uint32_t symbol_count, entrance;
    Ids tails, heads;
    uint32_t *last_tail; /* by head, to leave out repeats */
} Digraph;

static void add_edge(Digraph *g, uint32_t tail, uint32_t head) {
    if (tail == head || head == g->entrance || g->last_tail[head] == tail)
        return;
    g->last_tail[head] = tail;
    PUSH(g->arena, g->tails, tail);
    PUSH(g->arena, g->heads, head);
}

static void add_cycle_edges(Digraph *g, const uint32_t *next, uint32_t *walk, uint32_t path_end) {
    for (uint32_t first = 0; first < g->machine->state_count; first++) {
        uint32_t u = first;
        for (; u != NONE && u != g->entrance && walk[u] == NONE; u = next[u])
            walk[u] = first;
        for (; u != NONE && u != g->entrance && walk[u] == first; u = next[u]) {
            walk[u] = NONE - 1;
            add_edge(g, path_end, u);
        }
    }
}

static void add_symbol_edges(Digraph *g, uint32_t symbol) {
    Arena scratch = {0};
    const uint32_t count = g->machine->state_count;
    uint32_t *next = ids_filled(&scratch, count, NONE);
    uint32_t *before = ids_filled(&scratch, count, NONE); /* on the symbol's path from the entrance */
    FOR_BUCKET (arc, g->by_symbol, symbol)
        next[g->machine->arcs.at[*arc].source] = g->machine->arcs.at[*arc].target;
    uint32_t end = g->entrance;
    for (; next[end] != NONE && next[end] != g->entrance && before[next[end]] == NONE; end = next[end])
        before[next[end]] = end;
    for (uint32_t u = 0; u < count; u++) {
        if (next[u] == NONE) {
            add_edge(g, end, u);
        } else if (next[u] != g->entrance) {
            add_edge(g, u, next[u]);
            add_edge(g, before[next[u]] != NONE ? before[next[u]] : next[u], u);
        }
    }
    add_cycle_edges(g, next, ids_filled(&scratch, count, NONE), end);
    arena_free(&scratch);
}

/* Adds to `finished`, in the order in which a depth-first search leaves them, the states not yet `seen`. */
static void search_from(Arena *arena, Buckets edges, const uint32_t *far_ends, uint32_t root, bool *seen,
                        Ids *finished) {
    Ids stack = {0};
    Ids positions = {0};
    for (uint32_t next = root; next != NONE || stack.count;) {
        if (next != NONE && !seen[next]) {
            seen[next] = true;
            PUSH(arena, stack, next);
            PUSH(arena, positions, edges.start[next]);
        }
        next = stack.count && LAST(positions) < edges.start[LAST(stack) + 1]
                   ? far_ends[edges.items[LAST(positions)++]]
                   : NONE;
        if (next == NONE && stack.count) {
            positions.count--;
            PUSH(arena, *finished, POP(stack));
        }
    }
}

static bool visit_entrance(Digraph g, bool *used, ReferenceVisitor *visit, void *context) {
    const uint32_t count = g.machine->state_count;
    g.last_tail = ids_filled(g.arena, count, NONE);
    for (uint32_t symbol = 0; symbol < g.symbol_count; symbol++)
        add_symbol_edges(&g, symbol);
    const Buckets out = buckets_by_key(g.arena, g.tails.at, g.tails.count, count);
    const Buckets in = buckets_by_key(g.arena, g.heads.at, g.heads.count, count);
    bool *seen = NEW(g.arena, bool, count);
    Ids removed = {0};
    Ids order = {0};
    if (g.entrance != 0)
        search_from(g.arena, out, g.heads.at, 0, seen, &removed);
    search_from(g.arena, out, g.heads.at, g.entrance, seen, &order);
    bool goes_on = true;
    for (uint32_t i = order.count; i-- > 0 && goes_on;) {
        if (order.at[i] == g.entrance || (used && used[order.at[i]]))
            continue;
        Arena scratch = {0};
        Ids members = {0};
        search_from(&scratch, in, g.tails.at, order.at[i], NEW(&scratch, bool, count), &members);
        for (uint32_t m = 0; used && m < members.count; m++)
            used[members.at[m]] |= members.at[m] != g.entrance;
        goes_on = visit(context, &members);
        arena_free(&scratch);
    }
    return goes_on && visit(context, &(Ids){0});
}

static Ids breadth_first(Arena *arena, const Machine *machine) {
    const Buckets out = machine_arcs_by_source(arena, machine);
    bool *seen = NEW(arena, bool, machine->state_count);
    Ids order = {0};
    PUSH(arena, order, 0);
    seen[0] = true;
    for (uint32_t i = 0; i < order.count; i++) {
        FOR_BUCKET (arc, out, order.at[i]) {
            const uint32_t target = machine->arcs.at[*arc].target;
            if (!seen[target])
                PUSH(arena, order, target);
            seen[target] = true;
        }
    }
    return order;
}

bool reference_modules(const Machine *machine, bool skips_used, ReferenceVisitor *visit, void *context) {
    Arena arena = {0};
    Digraph g = {.machine = machine};
    uint32_t *symbols = NEW(&arena, uint32_t, machine->arcs.count);
    for (uint32_t a = 0; a < machine->arcs.count; a++) {
        symbols[a] = machine->arcs.at[a].symbol;
        g.symbol_count = MAX(g.symbol_count, symbols[a] + 1);
    }
    g.by_symbol = buckets_by_key(&arena, symbols, machine->arcs.count, g.symbol_count);
    bool *used = skips_used ? NEW(&arena, bool, machine->state_count) : NULL;
    const Ids order = breadth_first(&arena, machine);
    bool goes_on = true;
    for (uint32_t i = order.count; i-- > 0 && goes_on;) {
        Arena scratch = {0};
        g.arena = &scratch;
        g.entrance = order.at[i];
        goes_on = visit_entrance(g, used, visit, context);
        arena_free(&scratch);
    }
    arena_free(&arena);
    return goes_on;
}
