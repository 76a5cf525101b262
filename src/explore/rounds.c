/* Queueing raised events makes a search much larger, and few charts have a loop of them. So the transitions
 * that could be part of one are found first, by striking out the others. In a loop, each transition needs no
 * event but those that the loop raises, and the loop enters its source again. */
#include "explore/explore.h"

/* What is not struck out by then is kept. */
enum { MOST_SIFTINGS = 20 };

typedef struct {
    const Terrain *terrain;
    Entry entry;
    Ids kept;
    bool *is_entered; /* by state, by the kept transitions */
    bool *is_raised;  /* by stem, by those for certain */
} Sieve;

static void note_raises(const Sieve *sieve, Sink sink, uint32_t owner) {
    const Effects *effects = &sieve->terrain->effects;
    const Effect *effect = effect_of(effects, sink, owner);
    for (uint32_t i = effect->first_raise; i < effect->first_raise + effect->raise_count; i++)
        for (Atom stem = effects->raises.at[i].stem; effects->raises.at[i].is_certain && stem != NONE;
             stem = stem_parent(sieve->terrain->chart, stem, DIALECT_STANDARD))
            sieve->is_raised[stem] = true;
}

/* What a loop enters, it also exits. */
static void note_entry(const Sieve *sieve, uint32_t state) {
    const State *own = state_at(sieve->terrain->chart, state);
    const uint32_t by_default = own->kind == STATE_HISTORY ? own->first_transition : own->initial;
    sieve->is_entered[state] = true;
    note_raises(sieve, SINK_ENTRY, state);
    note_raises(sieve, SINK_EXIT, state);
    if (by_default != NONE)
        note_raises(sieve, SINK_ACTION, by_default);
}

static void note_transition(Sieve *sieve, uint32_t t) {
    const Chart *chart = sieve->terrain->chart;
    const Transition *transition = transition_at(chart, t);
    note_raises(sieve, SINK_ACTION, t);
    if (transition->target_count == 0)
        return;
    entry_compute(&sieve->entry, transition_domain(chart, transition), targets_of(chart, transition),
                  transition->target_count);
    FOR_EACH (const Entered, entered, sieve->entry.entered) {
        const State *own = state_at(chart, entered->state);
        const bool restores = own->kind == STATE_HISTORY && !sieve->is_entered[entered->state];
        note_entry(sieve, entered->state);
        for (uint32_t s = own->parent + 1; restores && s <= state_at(chart, own->parent)->last; s++)
            note_entry(sieve, s);
    }
}

static bool takes_raised(const Sieve *sieve, uint32_t t) {
    FOR_EACH (const Atom, stem, sieve->terrain->stems.by_transition[t])
        if (sieve->is_raised[*stem])
            return true;
    return false;
}

static bool needs_no_host(const Sieve *sieve, uint32_t t) {
    const Stems *stems = &sieve->terrain->stems;
    FOR_EACH (const Atom, stem, stems->by_transition[t])
        if (*stem == STEM_EVENTLESS || (stems->names_done && stem_is_of_done(stems->chart, *stem)))
            return true;
    return takes_raised(sieve, t);
}

/* Returns whether any was struck out. */
static bool sift(Sieve *sieve) {
    const Chart *chart = sieve->terrain->chart;
    memset(sieve->is_entered, 0, chart->states.count * sizeof(bool));
    memset(sieve->is_raised, 0, atoms_count(chart->atoms) * sizeof(bool));
    FOR_EACH (const uint32_t, t, sieve->kept)
        note_transition(sieve, *t);
    const uint32_t before = sieve->kept.count;
    sieve->kept.count = 0;
    for (uint32_t i = 0; i < before; i++) {
        const uint32_t t = sieve->kept.at[i];
        const Transition *transition = transition_at(chart, t);
        const bool may_stay = transition->target_count == 0 || transition->flags & TRANSITION_INTERNAL;
        if (needs_no_host(sieve, t) && (may_stay || sieve->is_entered[transition->source]))
            sieve->kept.at[sieve->kept.count++] = t;
    }
    return sieve->kept.count < before;
}

Ids terrain_loop_takers(Arena *arena, const Terrain *terrain) {
    const Chart *chart = terrain->chart;
    Ids takers = {0};
    if (terrain->effects.raises.count == 0)
        return takers;
    Sieve sieve = {.terrain = terrain,
                   .entry = entry_new(arena, chart),
                   .is_entered = NEW(arena, bool, chart->states.count),
                   .is_raised = NEW(arena, bool, atoms_count(chart->atoms))};
    for (uint32_t t = 0; t < chart->transitions.count; t++)
        if (is_counted(transition_at(chart, t)))
            PUSH(arena, sieve.kept, t);
    for (uint32_t count = 1; sift(&sieve) && count < MOST_SIFTINGS;)
        count++;
    FOR_EACH (const uint32_t, t, sieve.kept)
        if (takes_raised(&sieve, *t))
            PUSH(arena, takers, *t);
    return takers;
}
