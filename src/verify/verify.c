/* A search over single atomic states, never over configurations. A quick attempt proves what our own rewrites
 * do. If it fails, a thorough one either succeeds after all, or says best what stands in the way.
 *
 *     old:  a { go -> b }      b { quit -> a }            Both start in a, which pairs the two a.
 *     new:  a { go -> g }  g { b   quit -> a }            There `go` ends in b in both, which pairs b.
 *                                                         There `quit` ends in a, which is paired. Done. */
#include "verify/verify.h"

#include "base/rule.h"
#include "verify/documents.h"
#include "verify/loading.h"
#include "verify/pairing.h"
#include "verify/questions.h"
#include "verify/regions.h"
#include "verify/renaming.h"
#include "verify/traces.h"
#include "verify/trials.h"

#include <assert.h>

enum { MOST_EVENTS_SHOWN = 200 };

/* For what is compared though no sequence of events is known to lead there. */
static const Arrival unreached = {.from = NONE, .event = NO_EVENT, .events = NONE / 2, .is_doubtful = true};

static void visit(Prover *prover, Trials *candidates, uint32_t atomic) {
    if (prover->is_visited[atomic])
        return;
    assert(prover->sides[OLD].states[atomic].partner != NONE);
    prover->is_visited[atomic] = true;
    compare_trials(candidates, atomic);
    prover->now = prover->arrivals[atomic];
    compare_final_exits(prover, (Pair){atomic, prover->sides[OLD].states[atomic].partner});
}

static void search(Prover *prover, Trials *candidates) {
    while (!prover->is_thorough && prover->near.count && !prover_is_done(prover))
        visit(prover, candidates, POP(prover->near));
    while ((prover->near.count || prover->far.count) && !prover_is_done(prover)) {
        for (uint32_t i = 0; i < prover->near.count; i++)
            visit(prover, candidates, prover->near.at[i]);
        const Ids emptied = prover->near;
        prover->near = prover->far;
        prover->far = emptied;
        prover->far.count = 0;
    }
}

static uint32_t child_toward(const Chart *chart, uint32_t ancestor, uint32_t state) {
    assert(is_inside(chart, state, ancestor));
    while (state_at(chart, state)->parent != ancestor)
        state = state_at(chart, state)->parent;
    return state;
}

/* A shallow history enters, by default, the child that held the active state. */
static void compare_shallow_history(Prover *prover, uint32_t history) {
    const Side *older = &prover->sides[OLD];
    const uint32_t owner = state_at(older->chart, history)->parent;
    const Pair owners = {owner, older->states[owner].partner};
    Pair compared = {NONE, NONE};
    for (uint32_t s = owner + 1; s <= state_at(older->chart, owner)->last && !prover->proof.verdict; s++) {
        if (!prover->is_visited[s])
            continue;
        const Pair children = {
            child_toward(older->chart, owners.older, s),
            child_toward(prover->sides[NEW_SIDE].chart, owners.newer, older->states[s].partner)};
        if (children.older == compared.older && children.newer == compared.newer)
            continue;
        compared = children;

        prover->now =
            (Arrival){s, NO_EVENT, prover->arrivals[s].events, prover->arrivals[s].passes_guard, true};
        pair_entry_of(prover, owners, children);
        if (prover->proof.verdict)
            prover->proof.new_says =
                arena_printf(prover->arena, "when the shallow history '%s' returns from there, %s",
                             state_name(older->chart, history), prover->proof.new_says);
    }
}

static void search_with_histories(Prover *prover, Trials *candidates) {
    do {
        search(prover, candidates);
        for (uint32_t i = 0;
             i < prover->shallow.count && !prover->proof.verdict && proof_rule("shallow-history"); i++)
            compare_shallow_history(prover, prover->shallow.at[i]);
    } while (prover->near.count && !prover->proof.verdict);
}

/* Another file, an attribute that we do not know, or an engine's own idea of a default may enter these. */
static void pair_by_id(Prover *prover) {
    const Side *side = &prover->sides[OLD];
    const Chart *older = side->chart;
    const Chart *newer = prover->sides[NEW_SIDE].chart;
    prover->now = unreached;
    for (uint32_t s = 1; s < older->states.count && !prover->proof.verdict; s++) {
        const State *state = state_at(older, s);
        const uint32_t new_parent = side->states[state->parent].partner;
        const bool may_be_default = new_parent != NONE && side_has_odd_start(side, state->parent);
        const bool may_be_named =
            (older->has_opaque && state->id != prover->forsaken && proof_rule("opaque-ids")) ||
            (state->flags & STATE_NAMED_LOOSELY && proof_rule("named"));
        if (!state->id && may_be_default && s == state->parent + 1)
            pair_entry_of(prover, (Pair){ROOT, ROOT}, (Pair){s, new_parent + 1});
        if (!state->id || !(may_be_default || may_be_named))
            continue;

        const uint32_t twin = chart_find_state(newer, state->id);
        if (twin == NONE)
            prover_doubt(
                prover, (Pair){state->extent.start, state_at(newer, ROOT)->extent.start}, "it is here",
                arena_printf(prover->arena,
                             "'%s' is gone, but an included file or a non-standard element may name it",
                             state_name(older, s)));
        else
            pair_entry_of(prover, (Pair){ROOT, ROOT}, (Pair){s, twin});
    }
}

static const char *event_name(const Prover *prover, Atom event) {
    return event == prover->events.any
               ? "(any other)"
               : arena_printf(prover->arena, "%s", atom_string(prover->events.atoms, event));
}

/* Also lists the proof's steps. */
static const char *spell_events(Prover *prover) {
    Ids events = {0};
    Arrival step = prover->failure;
    for (; step.from != NONE; step = prover->arrivals[step.from]) {
        PUSH(prover->arena, prover->proof.steps,
             (ProofStep){step.from, step.event == NO_EVENT ? NULL : event_name(prover, step.event)});
        if (step.event != NO_EVENT)
            PUSH(prover->scratch, events, step.event);
    }
    if (step.events != 1) {
        prover->proof.steps.count = 0;
        return NULL;
    }

    Text text = {.arena = prover->arena};
    text_put(&text, events.count ? "after the events:" : "at the start, before any event");
    for (uint32_t i = events.count; i-- > 0;) {
        if (i < MOST_EVENTS_SHOWN / 2 || events.count - i <= MOST_EVENTS_SHOWN / 2)
            text_printf(&text, " %s", event_name(prover, events.at[i]));
        else if (i == MOST_EVENTS_SHOWN / 2)
            text_printf(&text, " (%u more)", events.count - MOST_EVENTS_SHOWN);
    }
    return text_string(&text);
}

/* The traces follow the standard's steps, which are not those of Commons or of an engine for flat charts. */
static bool actions_may_move(const Prover *prover) {
    return prover->engine != ENGINE_COMMONS && !prover->sides[OLD].chart->flat_engine &&
           !prover->sides[NEW_SIDE].chart->flat_engine;
}

static void prepare_sides(Prover *prover, const Chart *older, const Chart *newer) {
    prover->sides[OLD] = side_new(prover->scratch, older, prover->engine);
    prover->sides[NEW_SIDE] = side_new(prover->scratch, newer, prover->engine);
    find_questions(older, newer, prover->engine, prover->sides[OLD].questions,
                   prover->sides[NEW_SIDE].questions);
    const bool loosens = prover->is_thorough && actions_may_move(prover);
    const bool is_flat_only = older->flat_engine && prover->engine != ENGINE_W3C && proof_rule("flat-engine");
    for (uint32_t side = 0; side < SIDES; side++)
        side_classify(prover->scratch, &prover->sides[side], loosens, is_flat_only);
}

static void compare_reachable(Prover *prover) {
    Trials *candidates = trials_new(prover);
    pair_starts(prover);
    search_with_histories(prover, candidates);
    pair_by_id(prover);
    search_with_histories(prover, candidates);
}

static Proof prove(Arena *arena, const Chart *older, const Chart *newer, const Claim *claim,
                   bool is_thorough) {
    Arena scratch = {0};
    Prover prover = {.arena = arena,
                     .scratch = &scratch,
                     .engine = claim->engine,
                     .forsaken = claim->forsaken,
                     .ignores_stop = claim->ignores_stop,
                     .events = event_index_new(&scratch, older, newer, claim->engine),
                     .is_thorough = is_thorough,
                     .arrivals = NEW(&scratch, Arrival, older->states.count),
                     .is_visited = NEW(&scratch, bool, older->states.count)};
    prepare_sides(&prover, older, newer);
    compare_reachable(&prover);

    prover.now = unreached;
    compare_spelling(&prover);
    if (!prover.proof.verdict)
        compare_data_order(&prover);
    if (!prover.proof.verdict)
        compare_depth_order(&prover);
    if (!prover.proof.verdict)
        compare_selections(&prover);

    if (prover.proof.verdict) {
        prover.proof.events = spell_events(&prover);
        if (prover.failure.from != NONE)
            prover.proof.new_says = arena_printf(arena, "in '%s', %s", state_name(older, prover.failure.from),
                                                 prover.proof.new_says);
    }
    arena_free(&scratch);
    return prover.proof;
}

static Proof prove_claim(Arena *arena, const Chart *older, const Chart *newer, const Claim *claim) {
    Telltale refusal;
    const Chart *renamed = chart_renamed(arena, older, claim->renames, claim->engine, &refusal);
    if (!renamed)
        return (Proof){.verdict = VERDICT_UNPROVED,
                       .old_offset = refusal.offset,
                       .new_offset = NONE,
                       .old_says = refusal.reason};
    Proof proof = prove(arena, renamed, newer, claim, false);
    if (proof.verdict != VERDICT_ALIKE)
        proof = prove(arena, renamed, newer, claim, true);
    proof.old_offset = source_origin(renamed->source, older->source, proof.old_offset);
    return proof.verdict == VERDICT_ALIKE ? compare_loading(arena, older, renamed, newer, claim) : proof;
}

Proof verify_charts(Arena *arena, const Chart *older, const Chart *newer, Claim claim) {
    assert(older->atoms == newer->atoms); /* equal text has equal numbers */
    claim.engine = chart_engine(older, claim.engine);
    Proof proof = prove_claim(arena, older, newer, &claim);
    if (proof.verdict == VERDICT_UNPROVED && !older->trusts_code) {
        Chart trusted = *older;
        trusted.trusts_code = true;
        proof.needs_trust = prove_claim(arena, &trusted, newer, &claim).verdict == VERDICT_ALIKE;
    }
    return proof;
}

void proof_explain(const Proof *proof, const Chart *older, const Chart *newer, Diagnostics *diagnostics) {
    const char *advice = proof->needs_trust ? TRUST_ADVICE : "";
    if (!proof->new_says) {
        diag_error(diagnostics, "not-proved", older->source, proof->old_offset, "not proved: %s%s",
                   proof->old_says, advice);
        return;
    }
    const bool differs = proof->verdict == VERDICT_DIFFERENT;
    diag_error(diagnostics, differs ? "differs" : "not-proved", newer->source, proof->new_offset, "%s: %s%s",
               differs ? "the charts differ" : "not proved", proof->new_says, advice);
    diag_note(diagnostics, older->source, proof->old_offset, "in the old chart %s", proof->old_says);
    if (proof->events)
        diag_note(diagnostics, newer->source, NONE, "%s%s",
                  proof->passes_guards ? "if the guards allow, " : "", proof->events);
}
