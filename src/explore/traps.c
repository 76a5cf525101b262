/* A trap is a set of situations that all lead to each other and to no other, and that is not the end.
 * Tarjan's search finds those sets. A ring of idle steps is a trap too, though it has ways out. */
#include "explore/run.h"

#include <assert.h>

enum { START = 1, MOST_TRAPS = 200 };

typedef struct {
    uint32_t number, low; /* 0 while it is not seen */
    uint32_t next_edge;
    Atom component;           /* its first situation; NO_ATOM while that is open */
    uint32_t events, came_by; /* of the shortest way to it: how many, and the last edge */
    Atom came_from;
    uint32_t size; /* these three are of the component, at its first situation */
    bool is_left, takes_events;
    Atom idle_walk; /* the situation from which idle steps first led here */
} Mark;

static void close_component(Mark *marks, Ids *open, Atom first) {
    assert(open->at);
    for (Atom member = NO_ATOM; member != first; marks[first].size++) {
        member = POP(*open);
        marks[member].component = first;
    }
}

static void find_components(const Run *run, Mark *marks) {
    Ids path = {0};
    Ids open = {0};
    uint32_t count = 0;
    PUSH(run->arena, path, START);
    while (path.count) {
        const Atom at = LAST(path);
        Mark *mark = &marks[at];
        if (mark->number == 0) {
            mark->number = mark->low = ++count;
            mark->next_edge = run->first_edge.at[at];
            PUSH(run->arena, open, at);
        }
        if (mark->next_edge == run->first_edge.at[at + 1]) {
            if (mark->low == mark->number)
                close_component(marks, &open, at);
            path.count--;
            continue;
        }
        const Atom to = run->edges.at[mark->next_edge].to;
        if (marks[to].number == 0) {
            PUSH(run->arena, path, to);
            continue;
        }
        mark->low = marks[to].component ? mark->low : MIN(mark->low, marks[to].low);
        mark->next_edge++;
    }
}

/* Returns all situations, by the number of events that it takes to reach them. */
static Ids find_shortest_ways(const Run *run, Mark *marks) {
    Ids order = {0};
    PUSH(run->arena, order, START);
    marks[START].events = 1;
    for (uint32_t layer = 0; layer < order.count;) {
        uint32_t end = NONE;
        for (uint32_t by_event = 0; by_event < 2; by_event++, end = MIN(end, order.count)) {
            for (uint32_t i = layer; i < MIN(order.count, end); i++) {
                const Atom from = order.at[i];
                for (uint32_t edge = run->first_edge.at[from]; edge < run->first_edge.at[from + 1]; edge++) {
                    Mark *to = &marks[run->edges.at[edge].to];
                    if (to->events || run->edges.at[edge].is_of_host != by_event)
                        continue;
                    to->events = marks[from].events + by_event;
                    to->came_by = edge;
                    to->came_from = from;
                    PUSH(run->arena, order, run->edges.at[edge].to);
                }
            }
        }
        layer = end;
    }
    return order;
}

static bool has_parallel(const Run *run, Atom situation) {
    Ids numbers = {0};
    numbers_of(run->arena, run->situations, situation, &numbers);
    for (uint32_t i = AT_STATES; i < numbers.count; i++)
        if (state_at(run->explorer->chart, numbers.at[i])->kind == STATE_PARALLEL)
            return true;
    return false;
}

/* A way through blurred regions is not known to be one. */
static void add_trail(const Run *run, const Mark *marks, Atom situation, Trap *trap) {
    const Explorer *e = run->explorer;
    trap->has_trail = true;
    trap->trail.count = marks[situation].events - 1;
    trap->trail.at = NEW(e->arena, TrailStep, trap->trail.count);
    for (; situation != START; situation = marks[situation].came_from) {
        const Edge *edge = &run->edges.at[marks[situation].came_by];
        trap->has_trail &= !run->is_followed || !has_parallel(run, marks[situation].came_from);
        if (edge->is_of_host)
            trap->trail.at[marks[situation].events - 2] =
                (TrailStep){edge->state, atom_string(e->chart->atoms, edge->event)};
    }
}

static void note_move(const Explorer *e, const Edge *edge, Trap *trap) {
    if (edge->state == ROOT)
        return;
    if (edge->event)
        PUSH(e->arena, trap->raised, edge->event);
    PUSH(e->arena, trap->movers, edge->state);
}

/* NULL if there is none. A situation has at most one. */
static const Edge *idle_edge(const Run *run, Atom situation) {
    for (uint32_t edge = run->first_edge.at[situation]; edge < run->first_edge.at[situation + 1]; edge++)
        if (run->edges.at[edge].is_idle)
            return &run->edges.at[edge];
    return NULL;
}

static void note_moves(const Run *run, const Mark *marks, Atom first, Trap *trap) {
    if (trap->kind == TRAP_IDLE) {
        Atom at = first;
        do {
            const Edge *edge = idle_edge(run, at);
            assert(edge);
            note_move(run->explorer, edge, trap);
            at = edge->to;
        } while (at != first);
    }
    for (Atom at = START; trap->kind == TRAP_RESTLESS && at < atoms_count(run->situations); at++)
        for (uint32_t edge = run->first_edge.at[at];
             marks[at].component == marks[first].component && edge < run->first_edge.at[at + 1]; edge++)
            if (!run->edges.at[edge].is_of_host)
                note_move(run->explorer, &run->edges.at[edge], trap);
    ids_sort_unique(&trap->raised);
    ids_sort_unique(&trap->movers);
}

static void add_trap(const Run *run, const Mark *marks, Atom situation, TrapKind kind) {
    const Explorer *e = run->explorer;
    /* A blurred region may yet find a way out, unless it is given no event. */
    const bool is_sure =
        kind != TRAP_CLOSED || (run->is_complete && !(run->is_followed && has_parallel(run, situation)));
    if (!is_sure || e->found->traps.count == MOST_TRAPS)
        return;
    Trap trap = {.kind = kind, .size = marks[marks[situation].component].size};
    Ids numbers = {0};
    numbers_of(run->arena, run->situations, situation, &numbers);
    for (uint32_t i = AT_STATES + 1; i < numbers.count; i++)
        if (is_atomic(state_at(e->chart, numbers.at[i])))
            PUSH(e->arena, trap.states, numbers.at[i]);
    note_moves(run, marks, situation, &trap);
    add_trail(run, marks, situation, &trap);
    if (kind == TRAP_CLOSED ? trap.states.count : trap.movers.count)
        PUSH(e->arena, e->found->traps, trap);
}

/* A situation on a ring that idle steps lead to from `first`, and from no earlier one; or NO_ATOM. */
static Atom find_idle_ring(const Run *run, Mark *marks, Atom first) {
    Atom at = first;
    while (!marks[at].idle_walk) {
        marks[at].idle_walk = first;
        const Edge *edge = idle_edge(run, at);
        if (!edge)
            return NO_ATOM;
        at = edge->to;
    }
    return marks[at].idle_walk == first ? at : NO_ATOM;
}

void run_find_traps(const Run *run) {
    const uint32_t count = atoms_count(run->situations);
    Mark *marks = NEW(run->arena, Mark, count);
    find_components(run, marks);
    for (Atom from = START; from < count; from++) {
        Mark *component = &marks[marks[from].component];
        component->takes_events |= run->stays.at[from] == STAY_RESTS;
        component->is_left |= run->stays.at[from] == STAY_OPEN;
        for (uint32_t edge = run->first_edge.at[from]; edge < run->first_edge.at[from + 1]; edge++)
            component->is_left |= marks[run->edges.at[edge].to].component != marks[from].component;
    }
    const Ids order = find_shortest_ways(run, marks);
    FOR_EACH (const Atom, situation, order) {
        Mark *component = &marks[marks[*situation].component];
        if (!component->is_left)
            add_trap(run, marks, *situation, component->takes_events ? TRAP_CLOSED : TRAP_RESTLESS);
        component->is_left = true; /* so that it counts once */
    }
    FOR_EACH (const Atom, situation, order) {
        const Atom ring = find_idle_ring(run, marks, *situation);
        if (ring)
            add_trap(run, marks, ring, TRAP_IDLE);
    }
}
