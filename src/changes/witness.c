/* The events that show a difference. The proof looks at one region at a time, and counts a raised event as
 * one of the host. So its way may not be one: `key` alone does not pass `key [In('shut')]`. Here both
 * versions are played side by side, breadth first, until they part at the state and event that the proof
 * names. */
#include "changes/comparer.h"
#include "chart/names.h"
#include "explore/player.h"

enum { MOST_WORK = 1000000, MOST_EVENTS_SHOWN = 200 };

/* A pair of positions, and how the search first came there. */
typedef struct {
    Atom older, newer;
    uint32_t from; /* NONE at the start */
    ProofStep step;
    bool passes_guards;
} Visit;

typedef struct {
    const Comparer *comparer;
    Arena *arena;
    Player *older, *newer;
    Answers answers;
    Atoms *seen;
    VEC(Visit) visits;
    Visit best; /* the first at which the versions part; failing that, the first at the proof's place */
    bool has_best, has_parted;
} Hunt;

static bool have_parted(const Hunt *h) {
    const Comparer *c = h->comparer;
    uint32_t surplus = 0;
    FOR_EACH (const uint32_t, state, h->older->stepper.active) {
        if (!is_atomic(state_at(c->older.chart, *state)))
            continue;
        if (c->older.twin[*state] == NONE || !h->newer->stepper.is_active[c->older.twin[*state]])
            return true;
        surplus++;
    }
    FOR_EACH (const uint32_t, state, h->newer->stepper.active)
        surplus -= is_atomic(state_at(c->newer.chart, *state));
    return surplus != 0 || !ids_equal(&h->older->actions, &h->newer->actions);
}

static void arrive(Hunt *h, Visit visit) {
    visit.passes_guards |= h->answers.count > 0;
    if (h->older->has_seen || h->newer->has_seen) {
        h->has_parted = have_parted(h);
        h->best = h->has_parted || !h->has_best ? visit : h->best;
        h->has_best = true;
    }
    const uint32_t known = atoms_count(h->seen);
    if (!h->older->is_endless && !h->newer->is_endless &&
        atom_of_numbers(h->seen, (Atom[]){visit.older, visit.newer}, 2) == known)
        PUSH(h->arena, h->visits, visit);
}

static bool goes_on(const Hunt *h) {
    return !h->has_parted && h->older->work + h->newer->work < MOST_WORK;
}

static void add_events(Player *player, Atom position, Ids *events) {
    const Chart *chart = player->terrain.chart;
    player_go_to(player, position);
    FOR_EACH (const uint32_t, state, player->stepper.active)
        FOR_TRANSITIONS (t, chart, *state)
            FOR_EACH (const Atom, stem, player->terrain.stems.by_transition[t])
                if (*stem != STEM_EVENTLESS && !stem_is_of_done(chart, *stem))
                    PUSH(player->arena, *events, *stem);
}

static void try_event(Hunt *h, uint32_t from, Atom event) {
    const Visit before = h->visits.at[from];
    const Slice name = atom_slice(h->comparer->newer.chart->atoms, event);
    do {
        const Atom older = player_play(h->older, before.older, name);
        const Atom newer = player_play(h->newer, before.newer, name);
        const ProofStep step = {h->older->taker, event == STEM_WILDCARD ? "(any other)" : name.at};
        arrive(h, (Visit){older, newer, from, step, before.passes_guards});
    } while (goes_on(h) && answers_next(&h->answers));
}

static void hunt(Hunt *h) {
    do {
        const Atom older = player_start(h->older);
        arrive(h, (Visit){.older = older, .newer = player_start(h->newer), .from = NONE});
    } while (goes_on(h) && answers_next(&h->answers));
    Ids events = {0};
    for (uint32_t from = 0; from < h->visits.count && goes_on(h); from++) {
        events.count = 0;
        add_events(h->older, h->visits.at[from].older, &events);
        add_events(h->newer, h->visits.at[from].newer, &events);
        ids_sort_unique(&events);
        for (uint32_t i = 0; i < events.count && goes_on(h); i++)
            try_event(h, from, events.at[i]);
    }
}

static const char *events_in_words(Arena *arena, const Proof *proof) {
    const uint32_t count = proof->steps.count;
    Text text = {.arena = arena};
    text_put(&text, count ? "after the events:" : "at the start, before any event");
    for (uint32_t i = count; i-- > 0;) {
        if (MIN(i, count - 1 - i) < MOST_EVENTS_SHOWN / 2)
            text_printf(&text, " %s", proof->steps.at[i].event);
        else if (i == MOST_EVENTS_SHOWN / 2)
            text_printf(&text, " (%u more)", count - MOST_EVENTS_SHOWN);
    }
    return text_string(&text);
}

static void adopt_best(const Hunt *h, Proof *proof) {
    Arena *arena = h->comparer->arena;
    const ProofStep last = proof->steps.at[0];
    proof->steps.count = 0;
    for (const Visit *visit = &h->best; visit->from != NONE; visit = &h->visits.at[visit->from])
        PUSH(arena, proof->steps, visit->step);
    if (proof->steps.count && last.event && strcmp(last.event, proof->steps.at[0].event) == 0)
        proof->steps.at[0].state = last.state;
    proof->passes_guards = h->best.passes_guards;
    proof->events = events_in_words(arena, proof);
}

static bool needs_playing(const Chart *chart) {
    return chart->has_parallel || chart_questions(chart)->uses.count || chart->raises_events ||
           chart->has_dotted_events;
}

void find_true_events(const Comparer *c) {
    Proof *proof = &c->changes->proof;
    const Chart *older = c->older.chart;
    const Chart *newer = c->newer.chart;
    if (proof->steps.count == 0 || !(needs_playing(older) || needs_playing(newer)) ||
        !chart_is_explorable(older, c->changes->engine) || !chart_is_explorable(newer, c->changes->engine))
        return;
    Arena scratch = {0};
    Hunt h = {.comparer = c, .arena = &scratch, .seen = atoms_new(&scratch)};
    h.older = player_new(&scratch, older, &h.answers);
    h.newer = player_new(&scratch, newer, &h.answers);
    h.older->watched_state = proof->steps.at[0].state;
    h.newer->watched_state = c->older.twin[proof->steps.at[0].state];
    h.older->watched_event = h.newer->watched_event = proof->steps.at[0].event;
    hunt(&h);
    if (h.has_best)
        adopt_best(&h, proof);
    else /* The proof's way is all that is known. */
        proof->passes_guards = true;
    arena_free(&scratch);
}
