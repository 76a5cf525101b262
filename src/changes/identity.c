/* Which state of the old chart is which of the new. Ids decide first. A state that is left over is described
 * by traits, such as "goes to `idle` on `stop`" or "is entered from `idle` on `go`". Two that share at least
 * half of their traits are one state, renamed. Each rename gives its neighbours new traits, so this is
 * repeated. */
#include "changes/comparer.h"

#include <assert.h>

enum { MOST_ROUNDS = 12, COMMON_TRAIT = 48, MOST_ANCESTORS = 16 };

typedef enum {
    TRAIT_CONTENT,
    TRAIT_EVENT,
    TRAIT_LEADS_TO,
    TRAIT_REACHED_BY,
    TRAIT_REACHED_FROM,
    TRAIT_HOLDS,
    TRAIT_STARTS
} TraitKind;

typedef struct {
    Arena *arena;
    const Comparer *comparer;
    Atoms *traits;
    const uint8_t *versions_with; /* by `event` attribute: a bit for each version that has it */
} Round;

typedef struct {
    uint32_t older, newer;
    uint32_t likeness; /* in thousandths */
    uint32_t distance; /* between their places among the states that are left over */
} Match;

typedef VEC(Match) Matches;

uint32_t default_target(const Chart *chart, uint32_t state) {
    const State *own = state_at(chart, state);
    if (!is_compound(own))
        return NONE;
    const Transition *initial = own->initial == NONE ? NULL : transition_at(chart, own->initial);
    if (!initial || !initial->target_text)
        return first_substate(chart, state);
    return initial->target_count == 1 && is_inside(chart, *targets_of(chart, initial), state)
               ? *targets_of(chart, initial)
               : NONE;
}

const uint32_t *default_leaves(Arena *arena, const Chart *chart) {
    uint32_t *leaves = NEW(arena, uint32_t, chart->states.count);
    for (uint32_t s = chart->states.count; s-- > 0;)
        leaves[s] = default_target(chart, s) == NONE ? s : leaves[default_target(chart, s)];
    return leaves;
}

static void add_trait(const Round *r, const Version *v, Ids *traits, uint32_t state, TraitKind kind,
                      uint32_t a, uint32_t b) {
    if (v->twin[state] == NONE && b != NONE)
        PUSH(r->arena, traits[state], atom_of_numbers(r->traits, (uint32_t[]){kind, a, b}, 3));
}

/* NONE for a state that has no twin yet. */
static uint32_t known(const Round *r, const Version *v, uint32_t state) {
    return v->twin[state] == NONE ? NONE : shared_number(r->comparer, v, state);
}

/* `waitForInput` and `WAIT_FOR_INPUT` are spelt alike. */
static Atom spelling_of(const Round *r, const char *id) {
    Text letters = {.arena = r->arena};
    for (; *id; id++)
        if (is_word_byte(*id) && *id != '_')
            text_char(&letters, to_lower(*id));
    return atom_intern(r->traits, text_slice(&letters));
}

/* The events that only one version has count as one, since any of them may have been renamed too. */
static uint32_t event_of(const Round *r, const Transition *transition) {
    enum { IN_BOTH = 3 };
    return !transition->event || r->versions_with[transition->event] == IN_BOTH ? transition->event : NONE;
}

/* What it inherits counts too, so that a regrouping does not hide a rename. */
static void add_own_traits(const Round *r, const Version *v, Ids *traits, uint32_t s) {
    const State *state = state_at(v->chart, s);
    const Atom contents[] = {state->behaviour.on_entry, state->behaviour.on_exit, state->behaviour.other};
    for (uint32_t i = 0; i < COUNT_OF(contents); i++)
        add_trait(r, v, traits, s, TRAIT_CONTENT, i, contents[i] ? contents[i] : NONE);
    FOR_CHILDREN (child, v->chart, s)
        add_trait(r, v, traits, s, TRAIT_HOLDS, 0, known(r, v, child));
    for (uint32_t holder = s, count = 0; holder != ROOT && count < (is_atomic(state) ? MOST_ANCESTORS : 1);
         holder = state_at(v->chart, holder)->parent, count++) {
        FOR_TRANSITIONS (t, v->chart, holder) {
            const Transition *transition = transition_at(v->chart, t);
            add_trait(r, v, traits, s, TRAIT_EVENT, event_of(r, transition), transition->guard);
            for (uint32_t i = 0; i < transition->target_count; i++)
                add_trait(r, v, traits, s, TRAIT_LEADS_TO, event_of(r, transition),
                          known(r, v, v->default_leaf[targets_of(v->chart, transition)[i]]));
        }
    }
}

static const Ids *traits_of(const Round *r, const Version *v) {
    const Chart *chart = v->chart;
    Ids *traits = NEW(r->arena, Ids, chart->states.count);
    add_trait(r, v, traits, v->default_leaf[ROOT], TRAIT_STARTS, 0, 0);
    FOR_EACH (const Transition, transition, chart->transitions) {
        for (uint32_t i = 0; i < transition->target_count && transition->role == ROLE_NORMAL; i++) {
            const uint32_t leaf = v->default_leaf[targets_of(chart, transition)[i]];
            add_trait(r, v, traits, leaf, TRAIT_REACHED_BY, 0, transition->event);
            add_trait(r, v, traits, leaf, TRAIT_REACHED_FROM, event_of(r, transition),
                      known(r, v, transition->source));
        }
    }
    for (uint32_t s = 1; s < chart->states.count; s++) {
        if (v->twin[s] == NONE)
            add_own_traits(r, v, traits, s);
        /* A state of which nothing else is known is told by its place. */
        if (v->twin[s] == NONE && traits[s].count == 0)
            add_trait(r, v, traits, s, TRAIT_STARTS, 1, known(r, v, state_at(chart, s)->parent));
        ids_sort_unique(&traits[s]);
    }
    return traits;
}

static int by_likeness(const void *one, const void *other) {
    const Match *a = one;
    const Match *b = other;
    return a->likeness != b->likeness   ? compare_ids(b->likeness, a->likeness)
           : a->distance != b->distance ? compare_ids(a->distance, b->distance)
           : a->older != b->older       ? compare_ids(a->older, b->older)
                                        : compare_ids(a->newer, b->newer);
}

/* Likeness is in thousandths: the share of their traits that both states have, plus a bonus where the ids
 * differ only in style. So `door_open` and `DoorOpen` match with a tenth of their traits in common, and
 * others with half. */
enum { ALL_TRAITS = 1000, SPELT_ALIKE = 400, ALIKE_ENOUGH = 500 };

static uint32_t likeness_of(const Round *r, uint32_t older, uint32_t newer, const Ids *a, const Ids *b) {
    const State *x = state_at(r->comparer->older.chart, older);
    const State *y = state_at(r->comparer->newer.chart, newer);
    if (x->kind != y->kind || is_atomic(x) != is_atomic(y))
        return 0;
    uint32_t shared = 0;
    for (uint32_t i = 0, j = 0; i < a->count && j < b->count;) {
        const int order = compare_ids(a->at[i], b->at[j]);
        shared += order == 0;
        i += order <= 0;
        j += order >= 0;
    }
    const Atoms *atoms = r->comparer->older.chart->atoms;
    const bool is_spelt_alike =
        spelling_of(r, atom_string(atoms, x->id)) == spelling_of(r, atom_string(atoms, y->id));
    const uint32_t either = a->count + b->count - shared;
    return (uint32_t)((uint64_t)ALL_TRAITS * shared / either) + (is_spelt_alike ? SPELT_ALIKE : 0);
}

/* By state: how many unmatched states there are up to it. Of equally likely matches, the nearer one wins. */
static uint32_t *ranks_of(Arena *arena, const Version *v) {
    uint32_t *ranks = NEW(arena, uint32_t, v->chart->states.count);
    for (uint32_t s = 1; s < v->chart->states.count; s++)
        ranks[s] = ranks[s - 1] + (v->twin[s] == NONE);
    return ranks;
}

/* Only states that share a rare trait are compared. */
static Matches likely_matches(const Round *r) {
    const Comparer *c = r->comparer;
    const Ids *older = traits_of(r, &c->older);
    const Ids *newer = traits_of(r, &c->newer);
    const uint32_t *ranks[] = {ranks_of(r->arena, &c->older), ranks_of(r->arena, &c->newer)};
    Ids *having = NEW(r->arena, Ids, atoms_count(r->traits));
    for (uint32_t s = 0; s < c->older.chart->states.count; s++)
        FOR_EACH (const uint32_t, trait, older[s])
            PUSH(r->arena, having[*trait], s);

    Matches matches = {0};
    uint32_t *seen_for = NEW(r->arena, uint32_t, c->older.chart->states.count);
    for (uint32_t s = 1; s < c->newer.chart->states.count; s++) {
        FOR_EACH (const uint32_t, trait, newer[s]) {
            for (uint32_t i = 0; i < having[*trait].count && having[*trait].count <= COMMON_TRAIT; i++) {
                const uint32_t other = having[*trait].at[i];
                const uint32_t likeness =
                    seen_for[other] == s ? 0 : likeness_of(r, other, s, &older[other], &newer[s]);
                seen_for[other] = s;
                if (likeness >= ALIKE_ENOUGH)
                    PUSH(r->arena, matches,
                         (Match){other, s, likeness,
                                 MAX(ranks[0][other], ranks[1][s]) - MIN(ranks[0][other], ranks[1][s])});
            }
        }
    }
    SORT(matches, by_likeness);
    return matches;
}

static bool pair(const Comparer *c, uint32_t older, uint32_t newer) {
    if (older == NONE || c->older.twin[older] != NONE || c->newer.twin[newer] != NONE)
        return false;
    c->older.twin[older] = newer;
    c->newer.twin[newer] = older;
    return true;
}

void match_states(const Comparer *c) {
    uint32_t paired = pair(c, ROOT, ROOT);
    for (uint32_t s = 1; s < c->newer.chart->states.count; s++)
        if (state_at(c->newer.chart, s)->id)
            paired += pair(c, chart_find_state(c->older.chart, state_at(c->newer.chart, s)->id), s);
    const uint32_t most = MIN(c->older.chart->states.count, c->newer.chart->states.count);
    uint8_t *versions_with = NEW(c->arena, uint8_t, atoms_count(c->newer.chart->atoms));
    FOR_EACH (const Transition, transition, c->older.chart->transitions)
        versions_with[transition->event] |= 1U;
    FOR_EACH (const Transition, transition, c->newer.chart->transitions)
        versions_with[transition->event] |= 2U;
    for (uint32_t round = 0, before = 0; round < MOST_ROUNDS && paired > before && paired < most; round++) {
        Arena arena = {0};
        const Matches matches = likely_matches(&(Round){&arena, c, atoms_new(&arena), versions_with});
        before = paired;
        FOR_EACH (const Match, match, matches)
            paired += pair(c, match->older, match->newer);
        arena_free(&arena);
    }
}

/* A transition to a compound is as one to its default. But where the default itself has changed, that is the
 * one change, and the way down stops there. */
static void land(const Comparer *c, const Version *v, const Version *other) {
    for (uint32_t s = v->chart->states.count; s-- > 0;) {
        const uint32_t twin = v->twin[s];
        const uint32_t next = default_target(v->chart, s);
        /* States are taken from the last, and a default lies below its state. */
        assert(next == NONE || next > s);
        assert(twin == NONE || other->twin[twin] == s);
        const bool stops =
            next == NONE || (twin != NONE && shared_number(c, v, v->default_leaf[s]) !=
                                                 shared_number(c, other, other->default_leaf[twin]));
        v->landing[s] = stops ? s : v->landing[next];
        if (s != ROOT)
            v->holds_twin[state_at(v->chart, s)->parent] |= twin != NONE || v->holds_twin[s];
    }
}

void find_landings(const Comparer *c) {
    land(c, &c->older, &c->newer);
    land(c, &c->newer, &c->older);
}

Atom targets_key(const Comparer *c, Atoms *keys, const Version *v, const Transition *transition) {
    if (transition->flags & TRANSITION_UNRESOLVED)
        return atom_of_numbers(keys, (uint32_t[]){NONE, transition->target_text}, 2);
    Atom key = NO_ATOM;
    for (uint32_t i = 0; i < transition->target_count; i++)
        key = atom_of_numbers(
            keys, (uint32_t[]){key, shared_number(c, v, v->landing[targets_of(v->chart, transition)[i]])}, 2);
    return key;
}
