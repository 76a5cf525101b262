/* States that are entered together must be counterparts, now and whenever either is entered again. Only
 * those count whose entry can show: entering `p, a` pairs with entering `p, g, a` if g is a mere group. */
#include "verify/pairing.h"

#include "base/rule.h"
#include "verify/traces.h"

#include <assert.h>

static const State *old_state(const Prover *prover, uint32_t state) {
    return state_at(prover->sides[OLD].chart, state);
}

static const State *new_state(const Prover *prover, uint32_t state) {
    return state_at(prover->sides[NEW_SIDE].chart, state);
}

static Pair offsets_of(const Prover *prover, Pair states) {
    return (Pair){old_state(prover, states.older)->extent.start,
                  new_state(prover, states.newer)->extent.start};
}

static bool fail_on_state(Prover *prover, Verdict verdict, Pair states, const char *cause) {
    return (verdict == VERDICT_DIFFERENT ? prover_refute : prover_doubt)(
        prover, offsets_of(prover, states),
        arena_printf(prover->arena, "this is '%s'", state_name(prover->sides[OLD].chart, states.older)),
        arena_printf(prover->arena, "'%s' %s", state_name(prover->sides[NEW_SIDE].chart, states.newer),
                     cause));
}

/* A final state raises the done events of its parent, and of the parallels that it may complete. */
static bool finish_alike(const Prover *prover, Pair finals) {
    Pair above = {old_state(prover, finals.older)->parent, new_state(prover, finals.newer)->parent};
    const uint32_t parallels = side_parallels_above(&prover->sides[OLD], above.older);
    if (parallels != side_parallels_above(&prover->sides[NEW_SIDE], above.newer) ||
        (above.older == ROOT) != (above.newer == ROOT))
        return false;
    for (uint32_t i = 0; i <= parallels; i++) {
        if (old_state(prover, above.older)->id != new_state(prover, above.newer)->id)
            return false;
        above = (Pair){old_state(prover, above.older)->parent, new_state(prover, above.newer)->parent};
    }
    return true;
}

/* Where engines may differ on a default, or may find more in another file, it has to be spelt alike. */
static bool odd_starts_match(const Prover *prover, Pair states) {
    Atom spelt[SIDES][4] = {0};
    for (uint32_t side = 0; side < SIDES; side++) {
        const Chart *chart = prover->sides[side].chart;
        const uint32_t s = side == OLD ? states.older : states.newer;
        const uint32_t first = first_substate(chart, s);
        spelt[side][0] = first == NONE ? NO_ATOM : state_at(chart, first)->id;
        spelt[side][1] = side_has_odd_start(&prover->sides[side], s);
        spelt[side][3] = first == NONE ? NO_ATOM : state_at(chart, s + 1)->id;
        for (uint32_t t = state_at(chart, s)->initial;
             t < chart->transitions.count &&
             transition_at(chart, t)->extent.start < state_at(chart, s)->extent.end;
             t++) {
            const Transition *initial = transition_at(chart, t);
            const Atom parts[] = {spelt[side][2], initial->target_text, initial->action,
                                  initial->event, initial->guard,       initial->unknown};
            if (initial->source == s && initial->role != ROLE_NORMAL)
                spelt[side][2] = atom_of_numbers(chart->atoms, parts, COUNT_OF(parts));
        }
    }
    return memcmp(spelt[OLD], spelt[NEW_SIDE], sizeof spelt[OLD]) == 0;
}

static const char *owner_has(const Prover *prover, uint32_t side, uint32_t owner, Sink sink) {
    static const char *const verbs[SINK_COUNT] = {"runs on entry", "runs on exit", "has", "runs"};
    if (sink == SINK_ACTION || owner == ROOT)
        return arena_printf(prover->arena, "the %s %s", sink == SINK_ACTION ? "transition" : "root",
                            verbs[sink]);
    return arena_printf(prover->arena, "'%s' %s", state_name(prover->sides[side].chart, owner), verbs[sink]);
}

bool compare_content(Prover *prover, Pair owners, Sink sink, Pair offsets) {
    const Chart *older = prover->sides[OLD].chart;
    const Chart *newer = prover->sides[NEW_SIDE].chart;
    if (chart_content(older, owners.older, sink) == chart_content(newer, owners.newer, sink) ||
        !proof_rule("content"))
        return true;

    Arena arena = {0};
    Parts parts[SIDES] = {{0}, {0}};
    parts_add(&arena, older, owners.older, sink, &parts[OLD]);
    parts_add(&arena, newer, owners.newer, sink, &parts[NEW_SIDE]);
    Likeness likeness = compare_parts(&arena, older, &parts[OLD], &parts[NEW_SIDE]);

    /* What is missing here may have moved elsewhere. For actions, only a whole step can tell. */
    likeness.is_certain &= sink == SINK_OTHER && likeness.older && likeness.newer;
    if (!likeness.is_alike)
        prover_fail_on_parts(prover, likeness, offsets, owner_has(prover, OLD, owners.older, sink),
                             owner_has(prover, NEW_SIDE, owners.newer, sink));
    arena_free(&arena);
    return likeness.is_alike;
}

/* Other content is a doubt, but no reason to stop pairing. */
static void compare_behaviour(Prover *prover, Pair states) {
    const Side *older = &prover->sides[OLD];
    const Side *newer = &prover->sides[NEW_SIDE];
    const bool may_move = older->has_loose_entry != NULL;
    if (!(may_move && older->has_loose_entry[states.older] && newer->has_loose_entry[states.newer]))
        compare_content(prover, states, SINK_ENTRY, offsets_of(prover, states));
    if (!(may_move && older->has_loose_exit[states.older] && newer->has_loose_exit[states.newer]))
        compare_content(prover, states, SINK_EXIT, offsets_of(prover, states));
    compare_content(prover, states, SINK_OTHER, offsets_of(prover, states));
}

static Atom initial_actions_of(const Chart *chart, uint32_t state) {
    const uint32_t initial = state_at(chart, state)->initial;
    return initial == NONE ? NO_ATOM : transition_at(chart, initial)->action;
}

/* Commons runs the actions of an <initial> on every entry. The standard has no <initial> in the root. */
static void compare_unusual_actions(Prover *prover, Pair states) {
    const bool on_commons = prover->engine == ENGINE_COMMONS;
    const bool initial_counts =
        states.older == ROOT ? proof_rule("root-initial") : on_commons && proof_rule("commons-initial");
    if (initial_counts && initial_actions_of(prover->sides[OLD].chart, states.older) !=
                              initial_actions_of(prover->sides[NEW_SIDE].chart, states.newer))
        fail_on_state(prover, VERDICT_UNPROVED, states,
                      states.older == ROOT
                          ? "has other actions in its <initial>, which only some engines run"
                          : "has other actions in its <initial>, which Commons 0.9 runs on every entry");
    const uint32_t blocks = STATE_EMPTY_LAST_ENTRY | STATE_EMPTY_LAST_EXIT | STATE_EMPTY_LAST_DATA;
    if (on_commons &&
        (old_state(prover, states.older)->flags ^ new_state(prover, states.newer)->flags) & blocks &&
        proof_rule("commons-last-block"))
        fail_on_state(prover, VERDICT_UNPROVED, states,
                      "ends with an empty <onentry>, <onexit> or <datamodel> in just one of the charts, and "
                      "Commons 0.9 keeps only the last of each");
}

static bool behave_alike(Prover *prover, Pair states) {
    const State *older = old_state(prover, states.older);
    const State *newer = new_state(prover, states.newer);
    if (has_behaviour(older) || has_behaviour(newer))
        compare_behaviour(prover, states);
    compare_unusual_actions(prover, states);
    if ((older->flags ^ newer->flags) & STATE_DEEP && proof_rule("history-type"))
        return fail_on_state(prover, VERDICT_UNPROVED, states, "is another type of history");
    if (older->kind == STATE_FINAL && !finish_alike(prover, states) && proof_rule("final"))
        return fail_on_state(prover, VERDICT_DIFFERENT, states, "finishes another state");
    const bool is_odd = side_has_odd_start(&prover->sides[OLD], states.older) ||
                        side_has_odd_start(&prover->sides[NEW_SIDE], states.newer);
    if (is_odd && !odd_starts_match(prover, states))
        return fail_on_state(prover, VERDICT_UNPROVED, states,
                             "has another default, which engines may read differently");
    return true;
}

static bool may_pair(const Prover *prover, Pair states) {
    const State *older = old_state(prover, states.older);
    const State *newer = new_state(prover, states.newer);
    const bool id_shows = is_atomic(older) || older->behaviour.other ||
                          prover->sides[OLD].questions[states.older] ||
                          prover->sides[NEW_SIDE].questions[states.newer];
    return prover->sides[OLD].states[states.older].partner == NONE &&
           prover->sides[NEW_SIDE].states[states.newer].partner == NONE && older->kind == newer->kind &&
           is_atomic(older) == is_atomic(newer) && (older->id == newer->id || !id_shows) &&
           loci_match(prover, side_place(&prover->sides[OLD], states.older),
                      side_place(&prover->sides[NEW_SIDE], states.newer));
}

static void arrive(Prover *prover, uint32_t atomic) {
    Arrival *arrival = &prover->arrivals[atomic];
    if (arrival->events && (arrival->events <= prover->now.events || !prover->is_thorough))
        return;
    *arrival = prover->now;
    if (prover->now.event == NO_EVENT || !prover->is_thorough)
        PUSH(prover->scratch, prover->near, atomic);
    else
        PUSH(prover->scratch, prover->far, atomic);
}

static const Entered *next_significant(const Side *side, uint32_t *position) {
    while (*position < side->entry.entered.count)
        if (side->is_significant[side->entry.entered.at[(*position)++].state])
            return &side->entry.entered.at[*position - 1];
    return NULL;
}

static bool fail_on_entry(Prover *prover, Pair offsets) {
    if (prover->proof.verdict || !proof_rule("entry-set"))
        return false;
    const char *older = describe_entry(prover, &prover->sides[OLD]);
    const char *newer = describe_entry(prover, &prover->sides[NEW_SIDE]);
    return prover_doubt(prover, offsets, older,
                        arena_printf(prover->arena,
                                     "%s; the states that have actions, history or regions, or that code may "
                                     "ask about, are arranged differently",
                                     newer));
}

static bool run_same_initial(Prover *prover, const Entered *older, const Entered *newer, Pair offsets) {
    const Atom old_action = initial_action(&prover->sides[OLD], older);
    const Atom new_action = initial_action(&prover->sides[NEW_SIDE], newer);
    if (old_action == new_action || !proof_rule("initial-actions"))
        return true;
    const Pair initials = {old_state(prover, older->state)->initial,
                           new_state(prover, newer->state)->initial};
    return old_action && new_action && compare_content(prover, initials, SINK_ACTION, offsets);
}

static bool pair_defaults(Prover *prover, Pair histories);

static bool pair_states(Prover *prover, Pair states) {
    assert(prover->sides[OLD].states[states.older].partner == NONE &&
           prover->sides[NEW_SIDE].states[states.newer].partner == NONE);
    if (!behave_alike(prover, states))
        return false;
    prover->sides[OLD].states[states.older].partner = states.newer;
    prover->sides[NEW_SIDE].states[states.newer].partner = states.older;
    return true;
}

/* Histories are left for last, since pairing their defaults computes entries anew. */
bool pair_entries(Prover *prover, Pair offsets) {
    const Side *old_side = &prover->sides[OLD];
    const Side *new_side = &prover->sides[NEW_SIDE];
    VEC(Pair) histories = {0};
    for (uint32_t old_at = 0, new_at = 0;;) {
        const Entered *older = next_significant(old_side, &old_at);
        const Entered *newer = next_significant(new_side, &new_at);
        if (!older && !newer)
            break;
        if (!older || !newer || !run_same_initial(prover, older, newer, offsets))
            return fail_on_entry(prover, offsets);
        const Pair states = {older->state, newer->state};
        if (old_side->states[states.older].partner != states.newer) {
            if (!may_pair(prover, states))
                return fail_on_entry(prover, offsets);
            if (!pair_states(prover, states))
                return false;
            if (old_state(prover, states.older)->kind == STATE_HISTORY)
                PUSH(prover->scratch, histories, states);
        }
        if (is_atomic(old_state(prover, states.older)))
            arrive(prover, states.older);
    }
    FOR_EACH (const Pair, pair, histories)
        if (!pair_defaults(prover, *pair))
            return false;
    return true;
}

static bool pair_computed_entries(Prover *prover, Pair domains, Pair offsets) {
    compare_traces(prover, (HalfStep){NONE, NONE, domains.older, offsets.older},
                   (HalfStep){NONE, NONE, domains.newer, offsets.newer});
    return pair_entries(prover, offsets);
}

void pair_starts(Prover *prover) {
    const Pair roots = {ROOT, ROOT};
    prover->now = (Arrival){.from = NONE, .event = NO_EVENT, .events = 1};
    prover->sides[OLD].states[ROOT].partner = prover->sides[NEW_SIDE].states[ROOT].partner = ROOT;
    if (!behave_alike(prover, roots))
        return;
    entry_compute(&prover->sides[OLD].entry, ROOT, NULL, 0);
    entry_compute(&prover->sides[NEW_SIDE].entry, ROOT, NULL, 0);
    pair_computed_entries(prover, roots, offsets_of(prover, roots));
}

bool pair_entry_of(Prover *prover, Pair domains, Pair targets) {
    entry_compute(&prover->sides[OLD].entry, domains.older, &targets.older, 1);
    entry_compute(&prover->sides[NEW_SIDE].entry, domains.newer, &targets.newer, 1);
    return pair_computed_entries(prover, domains, offsets_of(prover, targets));
}

/* What the history's default does, as numbers; its entry is left in the side's `entry`. */
static Atom compute_default(Side *side, uint32_t history) {
    const Chart *chart = side->chart;
    const State *state = state_at(chart, history);
    if (state->first_transition == NONE) {
        entry_compute(&side->entry, state->parent, NULL, 0);
        return NO_ATOM;
    }
    const Transition *first = transition_at(chart, state->first_transition);
    entry_compute(&side->entry, state->parent, targets_of(chart, first), first->target_count);
    bool is_odd = first->flags & TRANSITION_UNRESOLVED || first->target_count == 0;
    for (uint32_t i = 0; i < first->target_count; i++)
        is_odd |= !is_inside(chart, targets_of(chart, first)[i], state->parent);
    Atom summary = NO_ATOM;
    FOR_TRANSITIONS (t, chart, history) {
        const Transition *transition = transition_at(chart, t);
        const Atom parts[] = {summary,
                              transition->event,
                              transition->guard,
                              transition->action,
                              transition->unknown,
                              is_odd || transition != first ? transition->target_text : NO_ATOM};
        summary = atom_of_numbers(chart->atoms, parts, COUNT_OF(parts));
    }
    return summary;
}

static bool pair_defaults(Prover *prover, Pair histories) {
    if (!(old_state(prover, histories.older)->flags & STATE_DEEP))
        PUSH(prover->scratch, prover->shallow, histories.older);
    if (compute_default(&prover->sides[OLD], histories.older) !=
            compute_default(&prover->sides[NEW_SIDE], histories.newer) &&
        proof_rule("history-default"))
        return fail_on_state(prover, VERDICT_UNPROVED, histories, "has another default");
    return pair_entries(prover, offsets_of(prover, histories));
}
