/* If one side is a refactoring, the proof decides. Otherwise each state's answer to each event gets a number
 * in all four charts, and the numbers have to merge:
 *
 *     base 1, ours 1, theirs 2: the result needs 2.       base 1, ours 2, theirs 3: a conflict. */
#include "merge/judge.h"

#include "chart/entry.h"
#include "chart/events.h"
#include "chart/names.h"
#include "merge/contents.h"
#include "verify/renaming.h"

typedef struct {
    Arena *arena;
    const Chart *charts[VERSIONS];
    Entry entries[VERSIONS];
    bool *shows; /* by id: entering or leaving the state can be noticed, in some version */
    Atoms *keys;
    Ids key, stems;
    bool rearranges[ROLES];
} Judge;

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
static Atom answer_of(Judge *j, uint32_t version, uint32_t active, Atom event) {
    const Chart *chart = j->charts[version];
    if (active == NONE || state_at(chart, active)->flags & STATE_HAS_CHILDREN)
        return NO_ATOM;
    const bool is_history = state_at(chart, active)->kind == STATE_HISTORY;
    const bool stays_local = inherits_freely(j, state_at(chart, active)->id);
    for (uint32_t state = active; state != NONE;
         state = state == ROOT || is_history ? NONE : state_at(chart, state)->parent) {
        if (stays_local && !inherits_freely(j, state_at(chart, state)->id))
            break;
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
        const char *fault = merge_fault(answers);
        if (fault && *event == STEM_EVENTLESS)
            return arena_printf(j->arena, "what '%s' does without an event %s", name, fault);
        if (fault)
            return arena_printf(j->arena, "what '%s' does on '%s' %s", name,
                                atom_string(j->charts[BASE]->atoms, *event), fault);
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

static Clash check_start(Judge *j) {
    Atom starts[VERSIONS];
    for (uint32_t version = 0; version < VERSIONS; version++) {
        note_initial_action(j, j->charts[version], state_at(j->charts[version], ROOT));
        note_entry(j, version, ROOT, NULL, 0);
        starts[version] = take_key(j);
    }
    return (Clash){
        merge_fault(starts) ? arena_printf(j->arena, "the start of the chart %s", merge_fault(starts)) : NULL,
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
    for (Role role = BASE; role < ROLES; role++) {
        j.charts[role] = with_new_ids(fork, fork->charts[role]);
        j.rearranges[role] = role != BASE && fork_rearranges(fork, role);
    }
    j.charts[RESULT] = result;
    const Ids ids = prepare(&j);
    Clash clash = {0};
    for (uint32_t i = 0; i < ids.count && !clash.sentence; i++)
        clash = check_state(&j, ids.at[i]);
    return clash.sentence ? clash : check_start(&j);
}

Clash judge_behaviour(const Fork *fork, const Chart *result) {
    for (Role side = OURS; side < ROLES; side++)
        if (fork_refactors(fork, side))
            return check_refactoring(fork, side, result);
    const Clash of_unnamed = check_unnamed(result);
    return of_unnamed.sentence ? of_unnamed : check_two_edits(fork, result);
}

Clash judge_overlap(const Fork *fork, const Chart *result) {
    return check_unnamed(result).sentence ? (Clash){0} : check_two_edits(fork, result);
}
