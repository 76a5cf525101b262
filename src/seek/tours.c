/* A tour goes on to the nearest transition that none has taken, until it is long enough or nothing is near.
 * So the work grows with the transitions, and not with the product of the regions. */
#include "seek/tours.h"

#include "explore/guards.h"
#include "seek/search.h"

#include <assert.h>

enum {
    WORK_FROM_START = 1500000,
    WORK_TO_GO_ON = 50000,
    WORK_WITH_AIM = 400000,
    WORK_OF_LEVEL = 15000000, /* for all searches with the same liberties */
    MOVES_OF_TOUR = 20,       /* after the first that takes something new */
};

typedef struct {
    Arena *arena;
    const Chart *chart;
    Walker *walker;
    Menu menu;
    Guards guards;
    bool *is_wanted;
    uint32_t wanted_count;
    Tours tours;
    Spot end; /* of the present tour */
    Liberties missed;

    /* Of the present level of liberties. */
    Liberties liberties;
    int64_t work_limit;
    bool is_too_wide;   /* a search from the start has run out of work */
    uint32_t first_aim; /* a search for each transition before this one has failed */
} Guide;

static void follow(Guide *g, const Spot *from, const Moves *way, Tour *tour) {
    walker_go_to(g->walker, from);
    FOR_EACH (const Move, move, *way) {
        const bool rests = walker_move(g->walker, move);
        assert(rests);
        (void)rests;
        PUSH(g->arena, tour->way, *move);
        FOR_EACH (const uint32_t, t, g->walker->taken) {
            if (is_counted(transition_at(g->chart, *t)) && !ids_contain(&tour->taken, *t))
                PUSH(g->arena, tour->taken, *t);
            g->wanted_count -= g->is_wanted[*t];
            g->is_wanted[*t] = false;
        }
        const Ids active = sim_active(g->walker->sim);
        FOR_EACH (const uint32_t, state, active)
            g->tours.has_rested_in[*state] = true;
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
        follow(g, quest.from, &found.way, tour);
    return found;
}

/* Among many regions, the states that a guard asks about are seldom active together by chance. */
static bool extend_with_aim(Guide *g, Tour *tour) {
    for (; g->first_aim < g->chart->transitions.count; g->first_aim++) {
        Quest quest = {.work = WORK_WITH_AIM};
        if (g->is_wanted[g->first_aim])
            guard_add_states(&g->guards, g->first_aim, &quest.states);
        if (quest.states.count == 0)
            continue;
        PUSH(g->arena, quest.states, transition_at(g->chart, g->first_aim)->source);
        if (extend(g, tour, quest).is_found)
            return true;
        if (tour->way.count) /* it may yet be found from the start */
            break;
    }
    return false;
}

static bool begin_tour(Guide *g, Tour *tour) {
    if (!g->is_too_wide) {
        Catch found = extend(g, tour, (Quest){.work = WORK_FROM_START});
        if (!found.is_found && !found.is_cut_short && found.has_missed_combination)
            found = extend(g, tour, (Quest){.combines_all = true, .work = WORK_FROM_START});
        if (found.is_found || !found.is_cut_short)
            return found.is_found;
        g->is_too_wide = true;
    }
    return extend_with_aim(g, tour);
}

static bool go_on(Guide *g, Tour *tour) {
    return extend(g, tour, (Quest){.work = WORK_TO_GO_ON}).is_found ||
           (g->is_too_wide && extend_with_aim(g, tour));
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
    g->work_limit = g->walker->work + WORK_OF_LEVEL;
    g->is_too_wide = false;
    g->first_aim = 0;
    for (Tour tour = {0}; g->wanted_count && begin_tour(g, &tour); tour = (Tour){0}) {
        const uint32_t enough = tour.way.count + MOVES_OF_TOUR;
        while (g->wanted_count && tour.way.count < enough && go_on(g, &tour))
            continue;
        PUSH(g->arena, g->tours.all, tour);
    }
    g->tours.is_cut_short |= g->is_too_wide;
    drop_needless(g, first);
}

/* So that a chart in which nothing is taken has a scenario too. */
static void add_bare_start(Guide *g) {
    const Quest quest = {.from = &g->walker->origin, .combines_all = true, .work = WORK_FROM_START};
    const Catch found = search_way(&g->menu, &quest);
    Tour tour = {0};
    if (!found.is_found)
        return;
    follow(g, quest.from, &found.way, &tour);
    PUSH(g->arena, g->tours.all, tour);
}

Tours tours_find(Walker *walker, bool *is_wanted) {
    Arena *arena = walker->arena;
    const Chart *chart = walker->chart;
    Guide g = {.arena = arena,
               .chart = chart,
               .walker = walker,
               .menu = menu_new(walker),
               .guards = guards_read(arena, chart),
               .is_wanted = is_wanted,
               .tours = {.has_rested_in = NEW(arena, bool, chart->states.count)},
               .end = spot_new(arena)};
    for (uint32_t t = 0; t < chart->transitions.count; t++)
        g.wanted_count += is_wanted[t];
    for (uint32_t level = 0; level < LIBERTY_LEVELS; level++)
        if (liberties_add_anything(liberties_at(level), g.missed))
            add_tours(&g, liberties_at(level));
    if (g.tours.all.count == 0)
        add_bare_start(&g);
    return g.tours;
}
