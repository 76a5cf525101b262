/* A tour goes on to the nearest transition that none has taken, until it is long enough or nothing is near.
 * So the work grows with the transitions, and not with the product of the regions. */
#include "seek/tours.h"

#include "explore/guards.h"
#include "play/play.h"
#include "seek/search.h"

enum {
    WORK_FROM_START = 1500000,
    WORK_TO_GO_ON = 50000,
    WORK_WITH_AIM = 400000,
    WORK_OF_LEVEL = 250000, /* for all searches with the same liberties, for each wanted transition */
    MOVES_OF_TOUR = 20,     /* after the first that takes something new */
};

/* The first moves of a tour. */
typedef struct {
    const Tour *tour;
    uint32_t length;
} Beginning;

typedef struct {
    Arena *arena;
    const Chart *chart;
    Walker *walker;
    Menu menu;
    Guards guards;
    bool *is_wanted;
    uint32_t wanted_count;
    Tours tours;
    Spot end;          /* of the present tour */
    Beginning *way_to; /* by state: the shortest after which it is active */
    Liberties missed;

    /* Of the present level of liberties. */
    Liberties liberties;
    int64_t work_limit;
    bool is_too_wide;  /* a search from the start has run out of work */
    bool *is_given_up; /* by transition: a search that aimed at it has failed */
} Guide;

static void note_rest(Guide *g, const Tour *tour) {
    const Ids active = sim_active(g->walker->sim);
    FOR_EACH (const uint32_t, state, active) {
        if (!g->tours.has_rested_in[*state] || tour->way.count < g->way_to[*state].length)
            g->way_to[*state] = (Beginning){tour, tour->way.count};
        g->tours.has_rested_in[*state] = true;
    }
}

/* Adds a way to the tour. */
static void follow(Guide *g, const Moves *way, Tour *tour) {
    walker_go_to(g->walker, tour->way.count ? &g->end : &g->walker->origin);
    FOR_EACH (const Move, move, *way) {
        walker_repeat(g->walker, move);
        PUSH(g->arena, tour->way, *move);
        FOR_EACH (const uint32_t, t, g->walker->taken) {
            if (is_counted(transition_at(g->chart, *t)) && !ids_contain(&tour->taken, *t))
                PUSH(g->arena, tour->taken, *t);
            g->wanted_count -= g->is_wanted[*t];
            g->is_wanted[*t] = false;
        }
        note_rest(g, tour);
    }
    walker_mark(g->walker, &g->end);
}

/* `quest` says only how to search. What is found is added to the tour. */
static Catch extend(Guide *g, Tour *tour, Quest quest) {
    quest.from = tour->way.count ? &g->end : &g->walker->origin;
    quest.is_wanted = g->is_wanted;
    quest.liberties = g->liberties;
    quest.work = MIN(quest.work, g->work_limit - g->walker->work);
    const Catch found = search_way(&g->menu, &quest);
    g->missed = liberties_join(g->missed, found.missed);
    if (found.is_found)
        follow(g, &found.way, tour);
    return found;
}

/* A transition that is wanted, and whose state a tour has been in; or NONE. */
static uint32_t next_aim(const Guide *g) {
    for (uint32_t t = 0; g->walker->work < g->work_limit && t < g->chart->transitions.count; t++)
        if (g->is_wanted[t] && !g->is_given_up[t] &&
            g->tours.has_rested_in[transition_at(g->chart, t)->source])
            return t;
    return NONE;
}

/* Among many regions, the states that a guard asks about are seldom active together by chance. */
static bool extend_toward(Guide *g, Tour *tour, uint32_t t) {
    Quest quest = {.work = WORK_WITH_AIM};
    guard_add_states(&g->guards, t, &quest.states);
    for (uint32_t s = transition_at(g->chart, t)->source; s != ROOT; s = state_at(g->chart, s)->parent)
        PUSH(g->arena, quest.states, s);
    return extend(g, tour, quest).is_found;
}

static bool begin_at_start(Guide *g, Tour *tour) {
    Catch found = extend(g, tour, (Quest){.work = WORK_FROM_START});
    if (!found.is_found && !found.is_cut_short && found.has_missed_combination)
        found = extend(g, tour, (Quest){.combines_all = true, .work = WORK_FROM_START});
    g->is_too_wide = !found.is_found && found.is_cut_short;
    return found.is_found;
}

/* What is too far from the start may be near to where an earlier tour has been. */
static bool begin_on_the_way(Guide *g, Tour *tour) {
    for (uint32_t t; (t = next_aim(g)) != NONE; g->is_given_up[t] = true) {
        const Beginning beginning = g->way_to[transition_at(g->chart, t)->source];
        *tour = (Tour){0};
        follow(g, &(Moves){beginning.tour->way.at, beginning.length, 0}, tour);
        if (extend_toward(g, tour, t))
            return true;
    }
    return false;
}

static bool begin_tour(Guide *g, Tour *tour) {
    if (!g->is_too_wide && begin_at_start(g, tour))
        return true;
    return g->is_too_wide && begin_on_the_way(g, tour);
}

static bool go_on(Guide *g, Tour *tour, int64_t work) {
    if (extend(g, tour, (Quest){.work = work}).is_found)
        return true;
    const uint32_t aim = g->is_too_wide ? next_aim(g) : NONE;
    return aim != NONE && extend_toward(g, tour, aim);
}

/* To go on is worth as much work, and as many moves, as it has taken to begin. */
static bool add_tour(Guide *g) {
    Tour *tour = NEW(g->arena, Tour, 1);
    const int64_t before = g->walker->work;
    if (!g->wanted_count || !begin_tour(g, tour))
        return false;
    const int64_t work = WORK_TO_GO_ON + (g->is_too_wide ? 0 : g->walker->work - before);
    const uint32_t enough = tour->way.count + MAX(tour->way.count, MOVES_OF_TOUR);
    while (g->wanted_count && tour->way.count < enough && go_on(g, tour, work))
        continue;
    PUSH(g->arena, g->tours.all, *tour);
    return true;
}

/* Drops each tour from `first` on whose transitions the others take too. */
static void drop_needless(Guide *g, uint32_t first) {
    uint32_t *takers = NEW(g->arena, uint32_t, g->chart->transitions.count);
    FOR_EACH (const Tour, tour, g->tours.all)
        FOR_EACH (const uint32_t, t, tour->taken)
            takers[*t]++;
    uint32_t kept = first;
    for (uint32_t i = first; i < g->tours.all.count; i++) {
        const Tour tour = g->tours.all.at[i];
        bool is_needed = false;
        FOR_EACH (const uint32_t, t, tour.taken)
            is_needed |= takers[*t] == 1;
        FOR_EACH (const uint32_t, t, tour.taken)
            takers[*t] -= !is_needed;
        if (is_needed)
            g->tours.all.at[kept++] = tour;
    }
    g->tours.all.count = kept;
}

/* A tour that takes liberties never replaces one that takes fewer. */
static void add_tours(Guide *g, Liberties liberties) {
    const uint32_t first = g->tours.all.count;
    g->liberties = liberties;
    g->work_limit = g->walker->work + 2 * WORK_FROM_START + (int64_t)WORK_OF_LEVEL * g->wanted_count;
    g->is_too_wide = false;
    g->is_given_up = NEW(g->arena, bool, g->chart->transitions.count);
    while (add_tour(g))
        continue;
    g->tours.is_cut_short |= g->is_too_wide;
    drop_needless(g, first);
}

/* So that a chart in which nothing is taken has a scenario too. */
static void add_bare_start(Guide *g) {
    const Quest quest = {.from = &g->walker->origin, .combines_all = true, .work = WORK_FROM_START};
    const Catch found = search_way(&g->menu, &quest);
    if (!found.is_found)
        return;
    Tour *tour = NEW(g->arena, Tour, 1);
    follow(g, &found.way, tour);
    PUSH(g->arena, g->tours.all, *tour);
}

Tours tours_find(Walker *walker, const char **why_dead) {
    Arena *arena = walker->arena;
    const Chart *chart = walker->chart;
    Guide g = {.arena = arena,
               .chart = chart,
               .walker = walker,
               .menu = menu_new(walker, why_dead),
               .guards = guards_read(arena, chart),
               .is_wanted = NEW(arena, bool, chart->transitions.count),
               .tours = {.has_rested_in = NEW(arena, bool, chart->states.count)},
               .way_to = NEW(arena, Beginning, chart->states.count),
               .end = spot_new(arena)};
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        g.is_wanted[t] = coverage_counts_transition(chart, t) && !why_dead[t];
        g.wanted_count += g.is_wanted[t];
    }
    for (uint32_t level = 0; level < LIBERTY_LEVELS; level++)
        if (liberties_add_anything(liberties_at(level), g.missed))
            add_tours(&g, liberties_at(level));
    if (g.tours.all.count == 0)
        add_bare_start(&g);
    return g.tours;
}
