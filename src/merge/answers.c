/* Each state's answer to each event gets a number in all four charts, and the numbers have to merge:
 *
 *     base 1, ours 1, theirs 2: the result needs 2.       base 1, ours 2, theirs 3: a conflict. */
#include "merge/answers.h"

#include "chart/entry.h"
#include "chart/events.h"
#include "chart/names.h"
#include "merge/contents.h"

/* A chart's transitions, by their source and each of their stems. */
typedef struct {
    Atoms *keys;
    VEC(Ids) transitions; /* by key */
} Takers;

/* Which of a state's transitions count. */
typedef enum { OWN = 1, INHERITED = 2, OWN_AND_INHERITED = OWN | INHERITED } Reach;

typedef struct {
    Arena *arena;
    const Chart *charts[VERSIONS];
    Entry entries[VERSIONS];
    bool *shows; /* by id: entering or leaving the state can be noticed, in some version */
    Atoms *keys;
    Ids key, stems, tried;
    Takers takers[VERSIONS];
    Atoms *families;   /* the parents that a state has in the four versions */
    VEC(Ids) suspects; /* by family; see suspects_of */
    bool rearranges[ROLES];
    bool has_met_removed; /* some answer has shown a state that a side removed */
} Judge;

static void note(Judge *j, uint32_t number) {
    PUSH(j->arena, j->key, number);
}

static Atom take_key(Judge *j) {
    note(j, 0);
    const Atom key = atom_of_numbers(j->keys, j->key.at, j->key.count);
    j->key.count = 0;
    return key;
}

static void note_state(Judge *j, const State *state) {
    if (state->id && !j->shows[state->id])
        return;
    note(j, state->id);
    j->has_met_removed |= chart_find_state(j->charts[BASE], state->id) != NONE &&
                          (chart_find_state(j->charts[OURS], state->id) == NONE ||
                           chart_find_state(j->charts[THEIRS], state->id) == NONE);
}

static void note_initial_action(Judge *j, const Chart *chart, const State *state) {
    if (state->initial != NONE && transition_at(chart, state->initial)->action)
        note(j, transition_at(chart, state->initial)->action);
}

static void note_entry(Judge *j, uint32_t version, uint32_t domain, const uint32_t *targets, uint32_t count) {
    const Chart *chart = j->charts[version];
    entry_compute(&j->entries[version], domain, targets, count);
    FOR_EACH (const Entered, entered, j->entries[version].entered) {
        const State *state = state_at(chart, entered->state);
        note_state(j, state);
        if (entered->by_default)
            note_initial_action(j, chart, state);
    }
}

static void note_transition(Judge *j, uint32_t version, uint32_t active, const Transition *transition) {
    const Chart *chart = j->charts[version];
    const uint32_t domain = transition_domain(chart, transition);
    const uint32_t parts[] = {NONE, transition->guard, transition->bindings, transition->unknown,
                              transition->action};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        note(j, parts[i]);
    if (transition->flags & TRANSITION_UNRESOLVED)
        note(j, transition->target_text);
    if (domain == NONE)
        return;
    for (; active != domain && active != ROOT; active = state_at(chart, active)->parent)
        note_state(j, state_at(chart, active));
    note(j, NONE);
    note_entry(j, version, domain, targets_of(chart, transition), transition->target_count);
}

static Takers takers_of(Judge *j, const Chart *chart) {
    Takers takers = {.keys = atoms_new(j->arena)};
    PUSH(j->arena, takers.transitions, (Ids){0});
    for (uint32_t state = 0; state < chart->states.count; state++) {
        FOR_TRANSITIONS (t, chart, state) {
            transition_stems(j->arena, chart, transition_at(chart, t), DIALECT_STANDARD, &j->stems);
            FOR_EACH (const Atom, stem, j->stems) {
                const Atom key = atom_of_numbers(takers.keys, (uint32_t[]){state, *stem}, 2);
                if (key == takers.transitions.count)
                    PUSH(j->arena, takers.transitions, (Ids){0});
                PUSH(j->arena, takers.transitions.at[key], t);
            }
        }
    }
    return takers;
}

static void add_takers(Judge *j, uint32_t version, uint32_t state, Atom stem) {
    const Takers *takers = &j->takers[version];
    const uint32_t numbers[] = {state, stem};
    const Atom key = atom_find(takers->keys, (Slice){(const char *)numbers, sizeof numbers});
    FOR_EACH (const uint32_t, t, takers->transitions.at[key])
        PUSH(j->arena, j->tried, *t);
}

/* Fills in `tried`, in order. A stem stands for all the events that no longer stem takes. */
static void find_takers(Judge *j, uint32_t version, uint32_t state, Atom event) {
    const Atoms *atoms = j->charts[version]->atoms;
    j->tried.count = 0;
    add_takers(j, version, state, event);
    if (event != STEM_EVENTLESS)
        add_takers(j, version, state, STEM_WILDCARD);
    const Slice name = atom_slice(atoms, event);
    for (size_t length = 1; length < name.length; length++) {
        const Atom stem = name.at[length] == '.' ? atom_find(atoms, (Slice){name.at, length}) : NO_ATOM;
        if (stem)
            add_takers(j, version, state, stem);
    }
    ids_sort_unique(&j->tried);
}

/* Whether one side has added or deleted the state, and the other has moved nothing. What the other did to its
 * ancestors then holds for it as for its siblings, so only its own transitions have to be compared. */
static bool inherits_freely(const Judge *j, Atom id) {
    const bool was_there = chart_find_state(j->charts[BASE], id) != NONE;
    for (Role side = OURS; id && side < ROLES; side++)
        if ((chart_find_state(j->charts[side], id) != NONE) != was_there && !j->rearranges[other_side(side)])
            return true;
    return false;
}

/* The transitions that are tried, in order, and what each does. NO_ATOM if the state is not there, or is
 * none that takes events itself. */
static Atom answer_of(Judge *j, uint32_t version, uint32_t active, Atom event, Reach reach) {
    const Chart *chart = j->charts[version];
    if (active == NONE || state_at(chart, active)->flags & STATE_HAS_CHILDREN)
        return NO_ATOM;
    const bool inherits = reach & INHERITED && state_at(chart, active)->kind != STATE_HISTORY;
    const bool stays_local = inherits_freely(j, state_at(chart, active)->id);
    for (uint32_t state = reach & OWN ? active : state_at(chart, active)->parent; state != NONE;
         state = state != ROOT && inherits ? state_at(chart, state)->parent : NONE) {
        if (stays_local && !inherits_freely(j, state_at(chart, state)->id))
            break;
        find_takers(j, version, state, event);
        FOR_EACH (const uint32_t, t, j->tried) {
            note_transition(j, version, active, transition_at(chart, *t));
            if (!is_conditional(transition_at(chart, *t)))
                return take_key(j);
        }
    }
    return take_key(j);
}

typedef struct {
    Atom of[VERSIONS];
} Answers;

static Answers answers_of(Judge *j, const uint32_t states[VERSIONS], Atom event, Reach reach) {
    Answers answers;
    for (uint32_t version = 0; version < VERSIONS; version++)
        answers.of[version] = answer_of(j, version, states[version], event, reach);
    return answers;
}

static Ids events_around(Judge *j, const uint32_t states[VERSIONS], Reach reach) {
    Ids events = {0};
    PUSH(j->arena, events, STEM_EVENTLESS);
    for (uint32_t version = 0; version < VERSIONS; version++) {
        const Chart *chart = j->charts[version];
        for (uint32_t state = states[version]; state != NONE;
             state = state != ROOT && reach & INHERITED ? state_at(chart, state)->parent : NONE) {
            FOR_TRANSITIONS (t, chart, state) {
                transition_stems(j->arena, chart, transition_at(chart, t), DIALECT_STANDARD, &j->stems);
                FOR_EACH (const Atom, stem, j->stems)
                    PUSH(j->arena, events, *stem);
            }
        }
    }
    ids_sort_unique(&events);
    return events;
}

/* Whether it is an atomic state whose own transitions do the same in all versions. */
static bool is_untouched(Judge *j, const uint32_t states[VERSIONS]) {
    for (uint32_t version = 0; version < VERSIONS; version++)
        if (states[version] == NONE || states[version] == ROOT ||
            !is_atomic(state_at(j->charts[version], states[version])))
            return false;
    const Ids events = events_around(j, states, OWN);
    FOR_EACH (const Atom, event, events) {
        const Answers answers = answers_of(j, states, *event, OWN);
        for (uint32_t version = 1; version < VERSIONS; version++)
            if (answers.of[version] != answers.of[BASE])
                return false;
    }
    return true;
}

/* The events on which an untouched state can go wrong: those whose inherited answers do not merge. They are
 * the same for its siblings, so a parent with many transitions is gone through only once. */
static Ids suspects_of(Judge *j, const uint32_t states[VERSIONS]) {
    uint32_t parents[VERSIONS];
    for (uint32_t version = 0; version < VERSIONS; version++)
        parents[version] = state_at(j->charts[version], states[version])->parent;
    const Atom family = atom_of_numbers(j->families, parents, VERSIONS);
    if (family == j->suspects.count) {
        PUSH(j->arena, j->suspects, (Ids){0});
        const Ids events = events_around(j, parents, OWN_AND_INHERITED);
        FOR_EACH (const Atom, event, events) {
            const Answers answers = answers_of(j, states, *event, INHERITED);
            if (merge_fault(answers.of))
                PUSH(j->arena, LAST(j->suspects), *event);
        }
    }
    return j->suspects.at[family];
}

static const char *answer_phrase(const Judge *j, const char *name, Atom event) {
    return event == STEM_EVENTLESS ? arena_printf(j->arena, "what '%s' does without an event", name)
                                   : arena_printf(j->arena, "what '%s' does on '%s'", name,
                                                  atom_string(j->charts[BASE]->atoms, event));
}

static const char *check_answers(Judge *j, const uint32_t states[VERSIONS], const char *name) {
    const Ids events =
        is_untouched(j, states) ? suspects_of(j, states) : events_around(j, states, OWN_AND_INHERITED);
    FOR_EACH (const Atom, event, events) {
        const Answers answers = answers_of(j, states, *event, OWN_AND_INHERITED);
        const char *fault = merge_fault(answers.of);
        if (fault)
            return arena_printf(j->arena, "%s %s", answer_phrase(j, name, *event), fault);
    }
    return NULL;
}

static Clash check_state(Judge *j, Atom id) {
    uint32_t states[VERSIONS];
    Atom is_there[VERSIONS];
    for (uint32_t version = 0; version < VERSIONS; version++) {
        states[version] = id ? chart_find_state(j->charts[version], id) : ROOT;
        is_there[version] = states[version] != NONE;
    }
    const char *name = id ? atom_string(j->charts[BASE]->atoms, id) : "<scxml>";
    const char *fault = merge_fault(is_there)
                            ? arena_printf(j->arena, "'%s' would be %s, which neither side meant", name,
                                           is_there[RESULT] ? "kept" : "lost")
                            : contents_fault(j->arena, j->charts, states, name);
    return (Clash){fault ? fault : check_answers(j, states, name),
                   state_at(j->charts[RESULT], is_there[RESULT] ? states[RESULT] : ROOT)->extent.start};
}

/* What is entered below the state by default. */
static Answers starts_of(Judge *j, const uint32_t states[VERSIONS]) {
    Answers starts;
    for (uint32_t version = 0; version < VERSIONS; version++) {
        note_initial_action(j, j->charts[version], state_at(j->charts[version], states[version]));
        note_entry(j, version, states[version], NULL, 0);
        starts.of[version] = take_key(j);
    }
    return starts;
}

static Clash check_start(Judge *j) {
    const char *fault = merge_fault(starts_of(j, (uint32_t[VERSIONS]){ROOT}).of);
    return (Clash){fault ? arena_printf(j->arena, "the start of the chart %s", fault) : NULL,
                   state_at(j->charts[RESULT], ROOT)->extent.start};
}

/* Returns the ids of all versions, with NO_ATOM for the root. */
static Ids prepare(Judge *j) {
    Ids ids = {0};
    j->shows = NEW(j->arena, bool, atoms_count(j->charts[BASE]->atoms));
    for (uint32_t version = 0; version < VERSIONS; version++) {
        const Chart *chart = j->charts[version];
        j->entries[version] = entry_new(j->arena, chart);
        j->takers[version] = takers_of(j, chart);
        FOR_EACH (const State, state, chart->states) {
            PUSH(j->arena, ids, state->id);
            j->shows[state->id] |=
                !is_compound(state) || has_behaviour(state) || state->flags & STATE_HAS_HISTORY;
        }
        FOR_EACH (const Use, use, chart_questions(chart)->uses)
            if (use->certainty <= USE_DOUBTFUL)
                j->shows[atom_find(chart->atoms, use->text)] = true;
    }
    ids_sort_unique(&ids);
    return ids;
}

static Judge judge_new(const Fork *fork, const Chart *result) {
    Judge j = {.arena = fork->arena, .keys = atoms_new(fork->arena), .families = atoms_new(fork->arena)};
    PUSH(j.arena, j.suspects, (Ids){0});
    for (Role role = BASE; role < ROLES; role++) {
        j.charts[role] = fork_with_new_ids(fork, fork->charts[role]);
        j.rearranges[role] = role != BASE && fork_rearranges(fork, role);
    }
    j.charts[RESULT] = result;
    return j;
}

Clash answers_check(const Fork *fork, const Chart *result) {
    Judge j = judge_new(fork, result);
    const Ids ids = prepare(&j);
    Clash clash = {0};
    for (uint32_t i = 0; i < ids.count && !clash.sentence; i++)
        clash = check_state(&j, ids.at[i]);
    return clash.sentence ? clash : check_start(&j);
}

/* A person may have decided where both sides changed one answer of the state, where the result has an answer
 * of its own, or where a state is concerned that one side removed. */
static const char *undone_answer(Judge *j, const uint32_t states[VERSIONS], const char *name) {
    const Ids events =
        is_untouched(j, states) ? suspects_of(j, states) : events_around(j, states, OWN_AND_INHERITED);
    const char *undone = NULL;
    FOR_EACH (const Atom, event, events) {
        j->has_met_removed = false;
        const Answers answers = answers_of(j, states, *event, OWN_AND_INHERITED);
        const Atom *of = answers.of;
        if ((of[OURS] != of[BASE] && of[THEIRS] != of[BASE]) ||
            (of[RESULT] != of[OURS] && of[RESULT] != of[THEIRS]))
            return NULL;
        if (!undone && merge_undoes(of) && !j->has_met_removed)
            undone = answer_phrase(j, name, *event);
    }
    return undone;
}

static const char *undone_in_state(Judge *j, Atom id) {
    uint32_t states[VERSIONS];
    bool has_start = true;
    for (uint32_t version = 0; version < VERSIONS; version++) {
        states[version] = id ? chart_find_state(j->charts[version], id) : ROOT;
        if (states[version] == NONE)
            return NULL;
        has_start &= is_compound(state_at(j->charts[version], states[version]));
    }
    const char *name = id ? atom_string(j->charts[BASE]->atoms, id) : "<scxml>";
    j->has_met_removed = false;
    if (has_start && merge_undoes(starts_of(j, states).of) && !j->has_met_removed)
        return arena_printf(j->arena, "where '%s' starts", name);
    const char *of_contents = contents_undone(j->arena, j->charts, states, name);
    return of_contents ? of_contents : undone_answer(j, states, name);
}

Clashes answers_undone(const Fork *fork, const Chart *result) {
    Judge j = judge_new(fork, result);
    const Ids ids = prepare(&j);
    Clashes undone = {0};
    FOR_EACH (const Atom, id, ids) {
        const char *phrase = undone_in_state(&j, *id);
        if (phrase)
            PUSH(j.arena, undone,
                 (Clash){phrase, state_at(result, *id ? chart_find_state(result, *id) : ROOT)->extent.start});
    }
    return undone;
}
