/* If one side is a refactoring, the proof decides. Otherwise each state's answer to each event gets a number
 * in all four charts, and the numbers have to merge:
 *
 *     base 1, ours 1, theirs 2: the result needs 2.       base 1, ours 2, theirs 3: a conflict. */
#include "merge/rule.h"

#include "chart/entry.h"
#include "chart/events.h"
#include "chart/names.h"
#include "verify/renaming.h"

enum { RESULT = ROLES, VERSIONS };

typedef struct {
    Arena *arena;
    const Chart *charts[VERSIONS];
    Entry entries[VERSIONS];
    bool *shows; /* by id: entering or leaving the state can be noticed, in some version */
    Atoms *keys;
    Ids key, stems;
} Judge;

Fork fork_new(Arena *arena, const Chart *const charts[ROLES], Engine engine) {
    Fork fork = {.arena = arena, .engine = engine, .charts = {charts[BASE], charts[OURS], charts[THEIRS]}};
    for (Role side = OURS; side < ROLES; side++)
        fork.changes[side] = changes_between(arena, charts[BASE], charts[side], engine);
    return fork;
}

/* With the ids that the sides gave, where the chart cannot tell the difference. */
static const Chart *with_new_ids(const Fork *fork, const Chart *chart) {
    for (Role side = OURS; side < ROLES; side++) {
        FOR_EACH (const Rename, rename, fork->changes[side].renames) {
            Telltale refusal;
            const bool applies = chart_find_state(chart, rename->older) != NONE &&
                                 chart_find_state(chart, rename->newer) == NONE;
            const Chart *renamed =
                applies
                    ? chart_renamed(fork->arena, chart,
                                    only_rename(&(Rename){rename->older, rename->newer, rename->kind, NULL}),
                                    fork->changes[side].engine, &refusal)
                    : NULL;
            chart = renamed ? renamed : chart;
        }
    }
    return chart;
}

static Clash check_refactoring(const Fork *fork, Role side, const Chart *result) {
    const Chart *edited = fork->charts[other_side(side)];
    Proof proof = verify_charts(fork->arena, edited, result, (Claim){.engine = fork->engine});
    if (proof.verdict != VERDICT_ALIKE)
        proof =
            verify_charts(fork->arena, with_new_ids(fork, edited), result, (Claim){.engine = fork->engine});
    if (proof.verdict == VERDICT_ALIKE)
        return (Clash){0};
    return (Clash){
        arena_printf(fork->arena,
                     "one side only refactors, but the result is not proved to behave like the other: %s",
                     proof.new_says ? proof.new_says : proof.old_says),
        proof.new_says ? proof.new_offset : 0};
}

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
    if (!state->id || j->shows[state->id])
        note(j, state->id);
}

static void note_entry(Judge *j, uint32_t version, uint32_t domain, const uint32_t *targets, uint32_t count) {
    const Chart *chart = j->charts[version];
    entry_compute(&j->entries[version], domain, targets, count);
    FOR_EACH (const Entered, entered, j->entries[version].entered) {
        const State *state = state_at(chart, entered->state);
        note_state(j, state);
        if (entered->by_default && state->initial != NONE && transition_at(chart, state->initial)->action)
            note(j, transition_at(chart, state->initial)->action);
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

/* A stem stands for all the events that no longer stem takes. */
static bool takes(Judge *j, const Chart *chart, const Transition *transition, Atom event) {
    const Slice name = atom_slice(chart->atoms, event);
    transition_stems(j->arena, chart, transition, DIALECT_STANDARD, &j->stems);
    FOR_EACH (const Atom, stem, j->stems) {
        const Slice start = atom_slice(chart->atoms, *stem);
        if (*stem == event || (event != STEM_EVENTLESS && *stem == STEM_WILDCARD) ||
            (start.length && start.length < name.length && slice_starts_with(name, start) &&
             name.at[start.length] == '.'))
            return true;
    }
    return false;
}

/* The transitions that are tried, in order, and what each does. NO_ATOM if the state is not there, or is
 * none that takes events itself. */
static Atom answer_of(Judge *j, uint32_t version, uint32_t active, Atom event) {
    const Chart *chart = j->charts[version];
    if (active == NONE || state_at(chart, active)->flags & STATE_HAS_CHILDREN)
        return NO_ATOM;
    const bool is_history = state_at(chart, active)->kind == STATE_HISTORY;
    for (uint32_t state = active; state != NONE;
         state = state == ROOT || is_history ? NONE : state_at(chart, state)->parent) {
        FOR_TRANSITIONS (t, chart, state) {
            if (!takes(j, chart, transition_at(chart, t), event))
                continue;
            note_transition(j, version, active, transition_at(chart, t));
            if (!is_conditional(transition_at(chart, t)))
                return take_key(j);
        }
    }
    return take_key(j);
}

/* NULL, or how the sentence goes on. */
static const char *fault_of(const Atom values[VERSIONS]) {
    const Atom wanted = values[values[OURS] == values[BASE] ? THEIRS : OURS];
    if (values[THEIRS] != wanted && values[THEIRS] != values[BASE])
        return "was changed by both sides, in different ways";
    return values[RESULT] == wanted ? NULL : "would not be as either side meant it";
}

static Ids events_around(Judge *j, const uint32_t states[VERSIONS]) {
    Ids events = {0};
    PUSH(j->arena, events, STEM_EVENTLESS);
    for (uint32_t version = 0; version < VERSIONS; version++) {
        const Chart *chart = j->charts[version];
        for (uint32_t state = states[version]; state != NONE;
             state = state == ROOT ? NONE : state_at(chart, state)->parent) {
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

static const char *check_answers(Judge *j, const uint32_t states[VERSIONS], const char *name) {
    const Ids events = events_around(j, states);
    FOR_EACH (const Atom, event, events) {
        Atom answers[VERSIONS];
        for (uint32_t version = 0; version < VERSIONS; version++)
            answers[version] = answer_of(j, version, states[version], *event);
        const char *fault = fault_of(answers);
        if (fault && *event == STEM_EVENTLESS)
            return arena_printf(j->arena, "what '%s' does without an event %s", name, fault);
        if (fault)
            return arena_printf(j->arena, "what '%s' does on '%s' %s", name,
                                atom_string(j->charts[BASE]->atoms, *event), fault);
    }
    return NULL;
}

/* The root's data and scripts merge as text, since both sides often add some. */
static const char *check_contents(Judge *j, const uint32_t states[VERSIONS], const char *name) {
    static const char *const parts[] = {"the <onentry>", "the <onexit>", "the data or invocation",
                                        "the kind"};
    for (size_t part = 0; part < COUNT_OF(parts); part++) {
        Atom values[VERSIONS] = {0};
        for (uint32_t version = 0; version < VERSIONS; version++) {
            if (states[version] == NONE)
                continue;
            const State *state = state_at(j->charts[version], states[version]);
            const Atom kind =
                state->kind == STATE_PLAIN ? 0 : 2U * state->kind + !!(state->flags & STATE_DEEP);
            values[version] = (Atom[]){state->behaviour.on_entry, state->behaviour.on_exit,
                                       state->behaviour.other, kind}[part];
        }
        const bool is_shared =
            states[RESULT] == ROOT && values[OURS] != values[BASE] && values[THEIRS] != values[BASE];
        if (fault_of(values) && !is_shared)
            return arena_printf(j->arena, "%s of '%s' %s", parts[part], name, fault_of(values));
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
    const char *fault = fault_of(is_there)
                            ? arena_printf(j->arena, "'%s' would be %s, which neither side meant", name,
                                           is_there[RESULT] ? "kept" : "lost")
                            : check_contents(j, states, name);
    return (Clash){fault ? fault : check_answers(j, states, name),
                   state_at(j->charts[RESULT], is_there[RESULT] ? states[RESULT] : ROOT)->extent.start};
}

static Clash check_start(Judge *j) {
    Atom starts[VERSIONS];
    for (uint32_t version = 0; version < VERSIONS; version++) {
        note_entry(j, version, ROOT, NULL, 0);
        starts[version] = take_key(j);
    }
    return (Clash){fault_of(starts) ? arena_printf(j->arena, "the start of the chart %s", fault_of(starts))
                                    : NULL,
                   state_at(j->charts[RESULT], ROOT)->extent.start};
}

/* Returns the ids of all versions, with NO_ATOM for the root. */
static Ids prepare(Judge *j) {
    Ids ids = {0};
    j->shows = NEW(j->arena, bool, atoms_count(j->charts[BASE]->atoms));
    for (uint32_t version = 0; version < VERSIONS; version++) {
        const Chart *chart = j->charts[version];
        j->entries[version] = entry_new(j->arena, chart);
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

/* Such a state cannot be told from another in the other versions. */
static Clash check_unnamed(const Chart *result) {
    FOR_EACH (const State, state, result->states)
        if (!state->id && state->kind != STATE_ROOT)
            return (Clash){"both sides change the behaviour, and this state has no id by which to check it",
                           state->extent.start};
    return (Clash){0};
}

static Clash check_two_edits(const Fork *fork, const Chart *result) {
    Judge j = {.arena = fork->arena, .keys = atoms_new(fork->arena)};
    for (Role role = BASE; role < ROLES; role++)
        j.charts[role] = with_new_ids(fork, fork->charts[role]);
    j.charts[RESULT] = result;
    const Ids ids = prepare(&j);
    Clash clash = check_unnamed(result);
    for (uint32_t i = 0; i < ids.count && !clash.sentence; i++)
        clash = check_state(&j, ids.at[i]);
    return clash.sentence ? clash : check_start(&j);
}

static bool has_load_fault(const Chart *chart, const char *kind) {
    FOR_EACH (const LoadFault, fault, chart->load_faults)
        if (strcmp(fault->kind, kind) == 0)
            return true;
    return false;
}

static Clash check_names(const Fork *fork, const Chart *result) {
    const Chart *base = fork->charts[BASE];
    for (uint32_t s = 1; s < base->states.count; s++) {
        Atom ids[VERSIONS] = {state_at(base, s)->id};
        for (Role side = OURS; side < ROLES; side++) {
            const uint32_t twin = fork->changes[side].successor[s];
            ids[side] = twin == NONE ? ids[BASE] : state_at(fork->charts[side], twin)->id;
        }
        if (ids[OURS] == ids[BASE] || ids[THEIRS] == ids[BASE] || ids[OURS] == ids[THEIRS])
            continue;
        const uint32_t kept = MIN(chart_find_state(result, ids[OURS]), chart_find_state(result, ids[THEIRS]));
        return (Clash){arena_printf(fork->arena, "the sides renamed '%s' to '%s' and to '%s'",
                                    state_name(base, s), atom_string(base->atoms, ids[OURS]),
                                    atom_string(base->atoms, ids[THEIRS])),
                       kept == NONE ? 0 : state_at(result, kept)->extent.start};
    }
    return (Clash){0};
}

Clash rule_check(const Fork *fork, const Chart *result) {
    const Clash of_names = check_names(fork, result);
    if (of_names.sentence)
        return of_names;
    FOR_EACH (const LoadFault, fault, result->load_faults)
        if (!has_load_fault(fork->charts[OURS], fault->kind) &&
            !has_load_fault(fork->charts[THEIRS], fault->kind))
            return (Clash){arena_printf(fork->arena, "an engine would refuse the result: %s", fault->kind),
                           fault->offset};
    for (Role side = OURS; side < ROLES; side++)
        if (fork_refactors(fork, side))
            return check_refactoring(fork, side, result);
    return check_two_edits(fork, result);
}
