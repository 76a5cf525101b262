/* A search over single atomic states, never over configurations. Once it knows of a difference it starts
 * again and goes by the number of events, to find a shortest sequence. */
#include "verify/prover.h"

enum { MOST_EVENTS_SHOWN = 200 };

bool prover_fail(Prover *prover, Verdict verdict, Pair offsets, const char *old_says, const char *new_says) {
    if (prover->proof.verdict && prover->failure.events <= prover->now.events)
        return false;
    prover->proof = (Proof){verdict, offsets.old, offsets.new, old_says, new_says, NULL};
    prover->failure = prover->now;
    return false;
}

static void visit(Prover *prover, uint32_t atomic) {
    if (!prover->is_visited[atomic])
        compare_candidates(prover, atomic);
    prover->is_visited[atomic] = true;
}

static void search(Prover *prover) {
    while (!prover->seeks_shortest && prover->near.count && !prover->proof.verdict)
        visit(prover, POP(prover->near));
    while ((prover->near.count || prover->far.count) && !prover->proof.verdict) {
        for (uint32_t i = 0; i < prover->near.count; i++)
            visit(prover, prover->near.at[i]);
        const Ids emptied = prover->near;
        prover->near = prover->far;
        prover->far = emptied;
        prover->far.count = 0;
    }
}

static uint32_t child_toward(const Chart *chart, uint32_t ancestor, uint32_t state) {
    while (state_at(chart, state)->parent != ancestor)
        state = state_at(chart, state)->parent;
    return state;
}

/* A shallow history enters, by default, the child that held the active state. */
static void compare_shallow_history(Prover *prover, uint32_t history) {
    const Side *old = &prover->sides[OLD];
    const uint32_t owner = state_at(old->chart, history)->parent;
    const Pair owners = {owner, old->states[owner].partner};
    Pair compared = {NONE, NONE};
    for (uint32_t s = owner + 1; s <= state_at(old->chart, owner)->last && !prover->proof.verdict; s++) {
        if (!prover->is_visited[s])
            continue;
        const Pair children = {
            child_toward(old->chart, owners.old, s),
            child_toward(prover->sides[NEW_SIDE].chart, owners.new, old->states[s].partner)};
        if (children.old == compared.old && children.new == compared.new)
            continue;
        compared = children;
        prover->now = (Arrival){s, STEM_EVENTLESS, prover->arrivals[s].events};
        if (!pair_entry_of(prover, owners, children))
            prover->proof.new_says =
                arena_printf(prover->arena, "when the shallow history '%s' returns from there, %s",
                             state_name(old->chart, history), prover->proof.new_says);
    }
}

static void search_with_histories(Prover *prover) {
    do {
        search(prover);
        for (uint32_t i = 0; i < prover->shallow.count && !prover->proof.verdict; i++)
            compare_shallow_history(prover, prover->shallow.at[i]);
    } while (prover->near.count && !prover->proof.verdict);
}

/* Another file, or an attribute that we do not know, may lead to these states by their ids. */
static void pair_by_id(Prover *prover) {
    const Chart *old = prover->sides[OLD].chart;
    const Chart *new = prover->sides[NEW_SIDE].chart;
    prover->now = (Arrival){NONE, STEM_EVENTLESS, NONE / 2};
    for (uint32_t s = 1; s < old->states.count && !prover->proof.verdict; s++) {
        const State *state = state_at(old, s);
        const uint32_t twin = chart_find_state(new, state->id);
        const bool is_named =
            state->flags & STATE_NAMED_LOOSELY || (state_at(old, state->parent)->flags & STATE_ODD_INITIAL &&
                                                   prover->sides[OLD].states[state->parent].partner != NONE);
        if (!state->id || !(old->has_opaque || is_named))
            continue;
        if (twin == NONE)
            prover_fail(prover, VERDICT_UNPROVED,
                        (Pair){state->extent.start, state_at(new, ROOT)->extent.start}, "it is here",
                        arena_printf(prover->arena,
                                     "'%s' is gone, and something that cannot be followed may name it",
                                     state_name(old, s)));
        else
            pair_entry_of(prover, (Pair){ROOT, ROOT}, (Pair){s, twin});
    }
}

static const char *spell_events(const Prover *prover) {
    const Chart *old = prover->sides[OLD].chart;
    Ids stems = {0};
    Arrival step = prover->failure;
    for (; step.from != NONE; step = prover->arrivals[step.from])
        if (step.stem != STEM_EVENTLESS)
            PUSH(prover->scratch, stems, step.stem);
    if (step.events != 1)
        return NULL;
    Text text = {.arena = prover->arena};
    text_put(&text, stems.count ? "after the events:" : "at the start, before any event");
    for (uint32_t i = stems.count; i-- > 0;) {
        if (i < MOST_EVENTS_SHOWN / 2 || stems.count - i <= MOST_EVENTS_SHOWN / 2)
            text_printf(&text, " %s",
                        stems.at[i] == STEM_WILDCARD ? "(any other)" : atom_string(old->atoms, stems.at[i]));
        else if (i == MOST_EVENTS_SHOWN / 2)
            text_printf(&text, " (%u more)", stems.count - MOST_EVENTS_SHOWN);
    }
    return text_string(&text);
}

static void compare_reachable(Prover *prover) {
    prover->now = (Arrival){NONE, STEM_EVENTLESS, 1};
    if (!pair_roots(prover))
        return;
    uint32_t offsets[SIDES];
    for (uint32_t side = 0; side < SIDES; side++) {
        entry_compute(&prover->sides[side].entry, ROOT, NULL, 0);
        offsets[side] = state_at(prover->sides[side].chart, ROOT)->extent.start;
    }
    pair_entries(prover, (Pair){offsets[OLD], offsets[NEW_SIDE]});
    search_with_histories(prover);
    pair_by_id(prover);
    search_with_histories(prover);
}

static Proof prove(Arena *arena, const Chart *old, const Chart *new, Engine engine, bool seeks_shortest) {
    Arena scratch = {0};
    Prover prover = {.arena = arena,
                     .scratch = &scratch,
                     .sides = {side_new(&scratch, old, old, new), side_new(&scratch, new, old, new)},
                     .engine = engine,
                     .seeks_shortest = seeks_shortest,
                     .arrivals = NEW(&scratch, Arrival, old->states.count),
                     .is_visited = NEW(&scratch, bool, old->states.count),
                     .can_fire = NEW(&scratch, bool, old->transitions.count)};
    prover.candidates = candidates_new(&prover);
    compare_reachable(&prover);
    if (prover.proof.verdict) {
        prover.proof.events = spell_events(&prover);
        if (prover.failure.from != NONE)
            prover.proof.new_says = arena_printf(arena, "in '%s', %s", state_name(old, prover.failure.from),
                                                 prover.proof.new_says);
    }
    if (!prover.proof.verdict)
        compare_data_order(&prover);
    if (!prover.proof.verdict)
        compare_depth_order(&prover);
    if (!prover.proof.verdict)
        compare_selections(&prover);
    arena_free(&scratch);
    return prover.proof;
}

Proof verify_charts(Arena *arena, const Chart *old, const Chart *new, Engine engine) {
    const Proof proof = prove(arena, old, new, engine, false);
    return proof.verdict == VERDICT_ALIKE ? proof : prove(arena, old, new, engine, true);
}

void proof_explain(const Proof *proof, const Chart *old, const Chart *new, Diagnostics *diagnostics) {
    const bool differs = proof->verdict == VERDICT_DIFFERENT;
    diag_error(diagnostics, differs ? "differs" : "not-proved", new->source, proof->new_offset, "%s: %s",
               differs ? "the charts differ" : "not proved", proof->new_says);
    diag_note(diagnostics, old->source, proof->old_offset, "in the old chart %s", proof->old_says);
    if (proof->events)
        diag_note(diagnostics, new->source, NONE, "%s", proof->events);
}
