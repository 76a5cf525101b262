/* Lengauer and Tarjan's algorithm with path compression, on explicit stacks.
 * Vertices are depth-first numbers; vertex 0 stands for the outside, with an arc to each entered state.
 * A state dominates another if every way from the outside to the other passes it:
 *
 *     -> a -> b -> d       a dominates all. b does not dominate d, which can be reached through c.
 *        a -> c -> d */
#include "fsm/dominators.h"

#include <assert.h>

typedef struct {
    const Machine *machine;
    Buckets out, in;
    uint32_t count;
    uint32_t *vertex, *state;
    uint32_t *source; /* by position in `in`: the vertex that the arc comes from */
    uint32_t *parent, *semi, *ancestor, *best, *dominator, *stack;
} Search;

static void number_from(Search *search, uint32_t start, uint32_t *cursor) {
    uint32_t current = 0;
    for (uint32_t next = start;;) {
        if (next != OUTSIDE && !search->vertex[next]) {
            search->vertex[next] = search->count;
            search->state[search->count] = next;
            search->parent[search->count] = current;
            cursor[search->count] = search->out.start[next];
            current = search->count++;
        }
        while (current && cursor[current] == search->out.start[search->state[current] + 1])
            current = search->parent[current];
        if (!current)
            return;
        next = search->machine->arcs.at[search->out.items[cursor[current]++]].target;
    }
}

/* The vertex of least semidominator on the linked path above `vertex`. */
static uint32_t evaluate(const Search *search, uint32_t vertex) {
    if (search->ancestor[vertex] == NONE)
        return vertex;
    uint32_t height = 0;
    for (uint32_t v = vertex; search->ancestor[search->ancestor[v]] != NONE; v = search->ancestor[v])
        search->stack[height++] = v;
    while (height) {
        const uint32_t v = search->stack[--height];
        const uint32_t above = search->ancestor[v];
        if (search->semi[search->best[above]] < search->semi[search->best[v]])
            search->best[v] = search->best[above];
        search->ancestor[v] = search->ancestor[above];
    }
    return search->best[vertex];
}

static uint32_t semidominator(const Search *search, uint32_t vertex) {
    const uint32_t state = search->state[vertex];
    uint32_t least = search->machine->flags[state] & FSM_ENTERED ? 0 : vertex;
    for (uint32_t i = search->in.start[state]; least && i < search->in.start[state + 1]; i++) {
        const uint32_t candidate = search->semi[evaluate(search, search->source[i])];
        least = MIN(least, candidate);
    }
    return least;
}

static void find_dominators(Arena *scratch, const Search *search) {
    uint32_t *first_waiting = ids_filled(scratch, search->count, NONE);
    uint32_t *next_waiting = NEW(scratch, uint32_t, search->count);
    for (uint32_t w = search->count - 1; w > 0; w--) {
        const uint32_t parent = search->parent[w];
        search->semi[w] = semidominator(search, w);
        next_waiting[w] = first_waiting[search->semi[w]];
        first_waiting[search->semi[w]] = w;
        search->ancestor[w] = parent;
        for (uint32_t v = first_waiting[parent]; v != NONE; v = next_waiting[v]) {
            const uint32_t u = evaluate(search, v);
            search->dominator[v] = search->semi[u] < search->semi[v] ? u : parent;
        }
        first_waiting[parent] = NONE;
    }
    for (uint32_t w = 1; w < search->count; w++)
        if (search->dominator[w] != search->semi[w])
            search->dominator[w] = search->dominator[search->dominator[w]];
}

static Dominators lay_out_tree(Arena *arena, const Search *search) {
    const uint32_t n = search->machine->state_count;
    const Dominators tree = {NEW(arena, uint32_t, n), NEW(arena, uint32_t, n), ids_filled(arena, n, 1),
                             NEW(arena, uint32_t, n)};
    for (uint32_t w = n; w > 0; w--) {
        const uint32_t state = search->state[w];
        tree.parent[state] = search->dominator[w] ? search->state[search->dominator[w]] : NONE;
        if (tree.parent[state] != NONE)
            tree.size[tree.parent[state]] += tree.size[state];
    }
    uint32_t *next_free = search->stack;
    next_free[0] = 0;
    for (uint32_t w = 1; w <= n; w++) {
        const uint32_t state = search->state[w];
        tree.order[state] = next_free[search->dominator[w]];
        tree.state[tree.order[state]] = state;
        next_free[search->dominator[w]] += tree.size[state];
        next_free[w] = tree.order[state] + 1;
    }
    return tree;
}

Dominators dominators_find(Arena *arena, const Machine *machine, Buckets out, Buckets in) {
    Arena scratch = {0};
    const uint32_t size = machine->state_count + 1;
    Search search = {.machine = machine,
                     .out = out,
                     .in = in,
                     .count = 1,
                     .vertex = NEW(&scratch, uint32_t, size),
                     .state = NEW(&scratch, uint32_t, size),
                     .parent = NEW(&scratch, uint32_t, size),
                     .semi = ids_identity(&scratch, size),
                     .ancestor = ids_filled(&scratch, size, NONE),
                     .best = ids_identity(&scratch, size),
                     .dominator = NEW(&scratch, uint32_t, size),
                     .stack = NEW(&scratch, uint32_t, size)};
    for (uint32_t state = 0; state < machine->state_count; state++)
        if (machine->flags[state] & FSM_ENTERED)
            number_from(&search, state, search.stack);
    assert(search.count == size);
    /* In a loop of their own, these scattered reads overlap. */
    search.source = NEW(&scratch, uint32_t, in.start[machine->state_count]);
    for (uint32_t i = 0; i < in.start[machine->state_count]; i++)
        search.source[i] = search.vertex[machine->arcs.at[in.items[i]].source];
    find_dominators(&scratch, &search);
    const Dominators tree = lay_out_tree(arena, &search);
    arena_free(&scratch);
    return tree;
}
