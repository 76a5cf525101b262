#include "seek/novelty.h"

#include "chart/names.h"

enum { PAIRS_PER_WORK = 8 };

Sightings sightings_new(Arena *arena) {
    return (Sightings){.members = atoms_new(arena)};
}

bool sightings_add(Sightings *sightings, Slice member, uint32_t cost) {
    const Atom atom = atom_intern(sightings->members, member);
    while (sightings->costs.count <= atom)
        PUSH(sightings->members->arena, sightings->costs, NONE);
    const bool is_cheaper = cost < sightings->costs.at[atom];
    sightings->costs.at[atom] = MIN(sightings->costs.at[atom], cost);
    return is_cheaper;
}

Novelties novelties_new(Arena *arena, Walker *walker) {
    return (Novelties){
        .arena = arena, .walker = walker, .settings = atoms_new(arena), .pairs = sightings_new(arena)};
}

/* Takes the next string off some JSON, and returns its inside; `at` is NULL if there is none. */
static Slice take_string(Slice *rest) {
    const char *quote = rest->length ? memchr(rest->at, '"', rest->length) : NULL;
    if (!quote)
        return (Slice){0};
    *rest = slice_from(*rest, (size_t)(quote + 1 - rest->at));
    Slice inside = {rest->at, 0};
    while (inside.length < rest->length && inside.at[inside.length] != '"')
        inside.length = MIN(inside.length + 1 + (inside.at[inside.length] == '\\'), rest->length);
    *rest = slice_from(*rest, MIN(inside.length + 1, rest->length));
    return inside;
}

static bool is_read_by_guard(const Chart *chart, Slice variable) {
    const Names *names = chart_names(chart, NAME_DATA);
    const Atom name = atom_find(names->spellings, variable);
    if (name == NO_ATOM)
        return false;
    FOR_USES (use, names, name)
        if (use->value && strcmp(use->value->attribute, "cond") == 0)
            return true;
    return false;
}

/* A state is its number, and the settings come after the states. */
static void list_facts(Novelties *n, Ids *facts) {
    const Chart *chart = n->walker->chart;
    const Ids active = sim_active(n->walker->sim);
    facts->count = 0;
    FOR_EACH (const uint32_t, state, active)
        if (is_atomic(state_at(chart, *state)))
            PUSH(n->arena, *facts, *state);
    Slice rest = sim_variables(n->walker->sim);
    walker_charge_code(n->walker);
    for (Slice name; (name = take_string(&rest)).at;) {
        take_string(&rest);
        const Slice setting = {name.at, (size_t)(rest.at - name.at)};
        if (is_read_by_guard(chart, name))
            PUSH(n->arena, *facts, chart->states.count + atom_intern(n->settings, setting));
    }
}

void novelties_set_out(Novelties *n) {
    n->before.count = 0;
    if (n->walker->has_started)
        list_facts(n, &n->before);
}

static bool add_pair(Novelties *n, uint32_t one, uint32_t other, uint32_t stage, uint32_t cost) {
    const uint32_t pair[] = {MIN(one, other), MAX(one, other), stage};
    return sightings_add(&n->pairs, (Slice){(const char *)pair, sizeof pair}, cost);
}

/* Only a fact that the move has brought about can be part of something new. */
Novelty novelties_judge(Novelties *n, uint32_t stage, uint32_t cost) {
    Novelty novelty = NEW_NOTHING;
    list_facts(n, &n->now);
    FOR_EACH (const uint32_t, fact, n->now) {
        if (ids_contain(&n->before, *fact))
            continue;
        n->walker->work += n->now.count / PAIRS_PER_WORK;
        FOR_EACH (const uint32_t, other, n->now) {
            const bool is_state = other == fact && *fact < n->walker->chart->states.count;
            if (add_pair(n, *fact, *other, stage, cost))
                novelty = MIN(novelty, is_state ? NEW_STATE : NEW_PAIR);
        }
    }
    return novelty;
}
