/* First all regions are followed together, which is exact. If that takes too long, each set of regions that
 * ask about each other is followed alone, again and again, until no run learns anything new. That may miss a
 * fault, but finds no false one. */
#include "explore/run.h"

#include <assert.h>

/* In states and transitions looked at, so that every machine stops at the same point. */
enum { WORK_FOR_PRODUCT = 150000, WORK_PER_TRANSITION = 200, WORK_IN_ALL = 3000000 };

bool chart_is_explorable(const Chart *chart, Engine engine) {
    bool is_plain = engine != ENGINE_COMMONS && !chart->is_prestandard && !chart->flat_engine &&
                    !chart->has_opaque && !chart->inclusion && !chart->has_odd_events &&
                    first_substate(chart, ROOT) != NONE;
    FOR_EACH (const State, state, chart->states)
        is_plain &= !(state->flags & (STATE_NAMED_LOOSELY | STATE_ODD_INITIAL)) &&
                    !starts_with_history(chart, (uint32_t)(state - chart->states.at));
    FOR_EACH (const Transition, t, chart->transitions)
        is_plain &= !t->unknown && !(t->flags & (TRANSITION_FOREIGN | TRANSITION_UNRESOLVED)) &&
                    (t->event || !(t->flags & TRANSITION_HAS_EVENT)) &&
                    (t->role != ROLE_NORMAL || t->source != ROOT);
    return is_plain;
}

bool reaches_finals(const Chart *chart, const bool *is_reached, uint32_t state) {
    const bool is_parallel = state_at(chart, state)->kind == STATE_PARALLEL;
    FOR_CHILDREN (child, chart, state) {
        const StateKind kind = state_at(chart, child)->kind;
        if (is_parallel && kind != STATE_HISTORY && !reaches_finals(chart, is_reached, child))
            return false;
        if (!is_parallel && kind == STATE_FINAL && is_reached[child])
            return true;
    }
    return is_parallel;
}

Terrain terrain_read(Arena *arena, const Chart *chart) {
    Terrain terrain = {.chart = chart,
                       .guards = guards_read(arena, chart),
                       .stems = stems_read(arena, chart),
                       .regions = chart_regions(arena, chart),
                       .leavers = NEW(arena, Ids, chart->states.count),
                       .leaves = NEW(arena, bool, chart->transitions.count)};
    terrain.effects = effects_read(arena, &terrain.stems, &terrain.guards);
    for (uint32_t t = 0; chart->has_parallel && t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        const uint32_t domain = transition->role == ROLE_NORMAL ? transition_domain(chart, transition) : NONE;
        for (uint32_t region = terrain.regions[transition->source];
             domain != NONE && region != NONE && is_inside(chart, region, domain);
             region = terrain.regions[state_at(chart, region)->parent]) {
            PUSH(arena, terrain.leavers[state_at(chart, region)->parent], t);
            terrain.leaves[t] = true;
        }
    }
    terrain.loop_takers = terrain_loop_takers(arena, &terrain);
    return terrain;
}

static Run run_new(Arena *arena, Explorer *e, const bool *is_followed) {
    return (Run){.arena = arena,
                 .explorer = e,
                 .is_followed = is_followed,
                 .situations = atoms_new(arena),
                 .lists = atoms_new(arena)};
}

static bool run_once(Explorer *e, const bool *is_followed) {
    Arena scratch = {0};
    Run run = run_new(&scratch, e, is_followed);
    const bool is_complete = run_search(&run);
    if (e->queueing != QUEUE_NOTHING && !e->is_faulty && (is_complete || !is_followed))
        run_find_traps(&run);
    arena_free(&scratch);
    return is_complete;
}

static uint32_t leader_of(const uint32_t *leaders, uint32_t region) {
    while (leaders[region] != region)
        region = leaders[region];
    return region;
}

/* The regions, by the first of those that they ask about or are asked about by. */
static Buckets find_circles(const Explorer *e) {
    const Chart *chart = e->chart;
    uint32_t *leaders = ids_identity(e->arena, chart->states.count);
    Ids asked = {0};
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const uint32_t own = e->terrain->regions[transition_at(chart, t)->source];
        asked.count = 0;
        guard_add_states(&e->terrain->guards, t, &asked);
        FOR_EACH (const uint32_t, state, asked) {
            if (own == NONE || e->terrain->regions[*state] == NONE)
                continue;
            const uint32_t one = leader_of(leaders, own);
            const uint32_t other = leader_of(leaders, e->terrain->regions[*state]);
            leaders[MAX(one, other)] = MIN(one, other);
        }
    }
    uint32_t *keys = NEW(e->arena, uint32_t, chart->states.count);
    for (uint32_t s = 0; s < chart->states.count; s++)
        keys[s] = e->terrain->regions[s] == s ? leader_of(leaders, s) : NONE;
    return buckets_by_key(e->arena, keys, chart->states.count, chart->states.count);
}

static void follow(const Explorer *e, uint32_t region, bool *is_followed, bool value) {
    for (; region != NONE; region = e->terrain->regions[state_at(e->chart, region)->parent])
        is_followed[region] = value;
}

/* A search for loops needs only the regions that have one of the transitions for it. */
static bool is_worth_following(const Explorer *e, uint32_t region) {
    FOR_EACH (const uint32_t, t, e->terrain->loop_takers)
        if (e->terrain->regions[transition_at(e->chart, *t)->source] == region)
            return true;
    return e->queueing != QUEUE_ALL;
}

/* A circle that is too large itself is followed region by region. */
static bool run_circle(Explorer *e, Buckets circles, uint32_t leader, bool *is_followed, bool *is_broken_up) {
    bool is_wanted = false;
    FOR_BUCKET (region, circles, leader)
        is_wanted |= is_worth_following(e, *region);
    if (is_wanted && !is_broken_up[leader]) {
        const int64_t rest =
            e->work_left - MIN(e->work_left, WORK_FOR_PRODUCT * MIN(bucket_size(circles, leader), 2));
        e->work_left -= rest;
        FOR_BUCKET (region, circles, leader)
            follow(e, *region, is_followed, true);
        is_broken_up[leader] = !run_once(e, is_followed);
        FOR_BUCKET (region, circles, leader)
            follow(e, *region, is_followed, false);
        e->work_left += rest;
    }
    bool is_complete = true;
    for (uint32_t i = 0; is_broken_up[leader] && is_complete && i < bucket_size(circles, leader); i++) {
        const uint32_t region = circles.items[circles.start[leader] + i];
        follow(e, region, is_followed, true);
        is_complete = !is_worth_following(e, region) || run_once(e, is_followed);
        follow(e, region, is_followed, false);
    }
    return is_complete;
}

static bool run_apart(Explorer *e) {
    const Buckets circles = find_circles(e);
    bool *is_followed = NEW(e->arena, bool, e->chart->states.count);
    bool *is_broken_up = NEW(e->arena, bool, e->chart->states.count);
    const uint32_t sure_traps = e->found->traps.count;
    for (e->has_learnt = true; e->has_learnt;) {
        e->has_learnt = false;
        e->found->traps.count = sure_traps; /* what is learnt may be a way out */
        for (uint32_t leader = 0; leader < e->chart->states.count; leader++)
            if (bucket_size(circles, leader) && !run_circle(e, circles, leader, is_followed, is_broken_up)) {
                e->found->traps.count = sure_traps;
                return false;
            }
    }
    return run_once(e, is_followed);
}

/* Without regions, only what the histories remember multiplies. */
static int64_t first_budget(const Chart *chart) {
    const int64_t for_size =
        chart->has_parallel ? 0 : (int64_t)WORK_PER_TRANSITION * chart->transitions.count;
    return MIN(WORK_FOR_PRODUCT + for_size, WORK_IN_ALL);
}

static Explorer explorer_new(Arena *arena, const Terrain *terrain, Runner runner, Queueing queueing) {
    const Chart *chart = terrain->chart;
    Exploration *found = NEW(arena, Exploration, 1);
    *found = (Exploration){.is_reached = NEW(arena, bool, chart->states.count),
                           .is_left = NEW(arena, bool, chart->states.count),
                           .is_taken = NEW(arena, bool, chart->transitions.count)};
    found->is_reached[ROOT] = true;
    return (Explorer){.arena = arena,
                      .chart = chart,
                      .terrain = terrain,
                      .runner = runner,
                      .queueing = queueing,
                      .found = found,
                      .work_left = first_budget(chart)};
}

static const Exploration *run_all(Explorer *e, bool tries_product) {
    e->search = search_new(e);
    e->found->is_complete = tries_product && run_once(e, NULL);
    e->found->is_apart = !e->found->is_complete && e->chart->has_parallel && !e->is_faulty;
    if (e->found->is_apart) {
        e->work_left = WORK_IN_ALL - WORK_FOR_PRODUCT;
        e->found->is_complete = run_apart(e);
    }
    return e->found;
}

const Exploration *explore(Arena *arena, const Terrain *terrain, Runner runner, Queueing queueing) {
    assert(queueing != QUEUE_ALL);
    Explorer e = explorer_new(arena, terrain, runner, queueing);
    return run_all(&e, true);
}

/* What blurred regions can do is known already, and this search would not learn all of it. */
const Exploration *explore_loops(Arena *arena, const Terrain *terrain, Runner runner,
                                 const Exploration *known) {
    Explorer e = explorer_new(arena, terrain, runner, QUEUE_ALL);
    memcpy(e.found->is_reached, known->is_reached, terrain->chart->states.count * sizeof(bool));
    memcpy(e.found->is_taken, known->is_taken, terrain->chart->transitions.count * sizeof(bool));
    return run_all(&e, !known->is_apart || !known->is_complete);
}

static bool run_excludes(Explorer *e, const bool *is_followed, const Ids *states) {
    Arena scratch = {0};
    Run run = run_new(&scratch, e, is_followed);
    e->work_left = WORK_IN_ALL;
    const bool excludes = run_search(&run) && !run_may_rest_in(&run, states);
    arena_free(&scratch);
    return excludes;
}

/* Of a chart that is too large, the states' own regions are followed, and then those that they ask about. */
bool explore_excludes(Arena *arena, const Terrain *terrain, Queueing queueing, const Ids *states) {
    Explorer e = explorer_new(arena, terrain, RUNNER_STANDARD, queueing);
    e.search = search_new(&e);
    if (run_excludes(&e, NULL, states))
        return true;
    const bool is_too_large = e.work_left <= 0;
    if (!is_too_large || queueing != QUEUE_NOTHING || !run_all(&e, false)->is_complete)
        return false;
    bool *is_followed = NEW(arena, bool, e.chart->states.count);
    FOR_EACH (const uint32_t, state, *states)
        follow(&e, terrain->regions[*state], is_followed, true);
    if (run_excludes(&e, is_followed, states))
        return true;
    const Buckets circles = find_circles(&e);
    for (uint32_t leader = 0; leader < e.chart->states.count; leader++) {
        bool is_wanted = false;
        FOR_BUCKET (region, circles, leader)
            FOR_EACH (const uint32_t, state, *states)
                is_wanted |= terrain->regions[*state] == *region;
        FOR_BUCKET (region, circles, leader)
            follow(&e, is_wanted ? *region : NONE, is_followed, true);
    }
    return run_excludes(&e, is_followed, states);
}
