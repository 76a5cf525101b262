/* States that are entered together must be counterparts, now and whenever either is entered again. */
#include "verify/prover.h"

static const State *old_state(const Prover *prover, uint32_t state) {
    return state_at(prover->sides[OLD].chart, state);
}

static const State *new_state(const Prover *prover, uint32_t state) {
    return state_at(prover->sides[NEW_SIDE].chart, state);
}

static Pair offsets_of(const Prover *prover, Pair states) {
    return (Pair){old_state(prover, states.old)->extent.start, new_state(prover, states.new)->extent.start};
}

static bool fail_on_state(Prover *prover, Verdict verdict, Pair states, const char *cause) {
    return prover_fail(
        prover, verdict, offsets_of(prover, states),
        arena_printf(prover->arena, "this is '%s'", state_name(prover->sides[OLD].chart, states.old)),
        arena_printf(prover->arena, "'%s' %s", state_name(prover->sides[NEW_SIDE].chart, states.new), cause));
}

/* A final state raises the done events of its parent, and of the parallels that it may complete. */
static bool finish_alike(const Prover *prover, Pair finals) {
    Pair above = {old_state(prover, finals.old)->parent, new_state(prover, finals.new)->parent};
    const uint32_t parallels = side_parallels_above(&prover->sides[OLD], above.old);
    if (parallels != side_parallels_above(&prover->sides[NEW_SIDE], above.new) ||
        (above.old == ROOT) != (above.new == ROOT))
        return false;
    for (uint32_t i = 0; i <= parallels; i++) {
        if (old_state(prover, above.old)->id != new_state(prover, above.new)->id)
            return false;
        above = (Pair){old_state(prover, above.old)->parent, new_state(prover, above.new)->parent};
    }
    return true;
}

static bool has_odd_start(const State *state) {
    return state->flags & (STATE_ODD_INITIAL | STATE_OPAQUE);
}

/* Where engines may differ on a default, or may find more in another file, it has to be spelt alike. */
static bool odd_starts_match(const Prover *prover, Pair states) {
    Atom spelt[SIDES][3] = {0};
    for (uint32_t side = 0; side < SIDES; side++) {
        const Chart *chart = prover->sides[side].chart;
        const uint32_t s = side == OLD ? states.old : states.new;
        const uint32_t first = first_substate(chart, s);
        spelt[side][0] = first == NONE ? NO_ATOM : state_at(chart, first)->id;
        spelt[side][1] = has_odd_start(state_at(chart, s));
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

static bool behave_alike(Prover *prover, Pair states) {
    const State *old = old_state(prover, states.old);
    const State *new = new_state(prover, states.new);
    if (old->behaviour.on_entry != new->behaviour.on_entry)
        return fail_on_state(prover, VERDICT_DIFFERENT, states, "has other entry actions");
    if (old->behaviour.on_exit != new->behaviour.on_exit)
        return fail_on_state(prover, VERDICT_DIFFERENT, states, "has other exit actions");
    if (old->behaviour.other != new->behaviour.other)
        return fail_on_state(prover, VERDICT_DIFFERENT, states, "has other data, invocations or attributes");
    if ((old->flags ^ new->flags) & STATE_DEEP)
        return fail_on_state(prover, VERDICT_DIFFERENT, states, "is another type of history");
    if (old->kind == STATE_FINAL && !finish_alike(prover, states))
        return fail_on_state(prover, VERDICT_DIFFERENT, states, "finishes another state");
    if ((has_odd_start(old) || has_odd_start(new)) && !odd_starts_match(prover, states))
        return fail_on_state(prover, VERDICT_UNPROVED, states,
                             "has another default, which engines may read differently");
    return true;
}

bool pair_roots(Prover *prover) {
    prover->sides[OLD].states[ROOT].partner = prover->sides[NEW_SIDE].states[ROOT].partner = ROOT;
    return behave_alike(prover, (Pair){ROOT, ROOT});
}

static bool may_pair(const Prover *prover, Pair states) {
    const State *old = old_state(prover, states.old);
    const State *new = new_state(prover, states.new);
    const bool id_shows = is_atomic(old) || old->behaviour.other || prover->sides[OLD].asked[states.old] ||
                          prover->sides[NEW_SIDE].asked[states.new];
    return prover->sides[OLD].states[states.old].partner == NONE &&
           prover->sides[NEW_SIDE].states[states.new].partner == NONE &&
           old->kind == new->kind &&is_atomic(old) == is_atomic(new) && (old->id == new->id || !id_shows) &&
           scopes_match(prover, side_place(&prover->sides[OLD], states.old),
                        side_place(&prover->sides[NEW_SIDE], states.new));
}

static void arrive(Prover *prover, uint32_t atomic) {
    Arrival *arrival = &prover->arrivals[atomic];
    if (arrival->events && (arrival->events <= prover->now.events || !prover->seeks_shortest))
        return;
    *arrival = prover->now;
    if (prover->now.stem == STEM_EVENTLESS || !prover->seeks_shortest)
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

static Atom initial_action(const Side *side, const Entered *entered) {
    const uint32_t initial = state_at(side->chart, entered->state)->initial;
    return entered->by_default && initial != NONE ? transition_at(side->chart, initial)->action : NO_ATOM;
}

static Text visible_entry(const Prover *prover, const Side *side) {
    Text shown = {.arena = prover->scratch};
    FOR_EACH (const Entered, entered, side->entry.entered) {
        const State *state = state_at(side->chart, entered->state);
        text_add(&shown, atom_slice(side->chart->atoms, state->behaviour.on_entry));
        text_add(&shown, atom_slice(side->chart->atoms, initial_action(side, entered)));
        if (!(state->flags & STATE_HAS_CHILDREN))
            text_printf(&shown, "\n%u %u\n", state->id, state->kind);
    }
    return shown;
}

bool entries_look_alike(const Prover *prover) {
    const Text old = visible_entry(prover, &prover->sides[OLD]);
    const Text new = visible_entry(prover, &prover->sides[NEW_SIDE]);
    return slice_equal(text_slice(&old), text_slice(&new));
}

static const char *describe_entry(const Prover *prover, const Side *side) {
    enum { MOST_SHOWN = 6 };
    Text text = {.arena = prover->arena};
    uint32_t position = 0;
    uint32_t count = 0;
    for (const Entered *entered; count <= MOST_SHOWN && (entered = next_significant(side, &position));
         count++) {
        text_put(&text, count ? ", " : "it enters ");
        text_printf(&text, count < MOST_SHOWN ? "'%s'" : "...", state_name(side->chart, entered->state));
        text_put(&text,
                 count < MOST_SHOWN && initial_action(side, entered) ? " (running its <initial>)" : "");
    }
    return count ? text_string(&text) : "it enters nothing";
}

static bool fail_on_entry(Prover *prover, Pair offsets) {
    const char *old = describe_entry(prover, &prover->sides[OLD]);
    const char *new = describe_entry(prover, &prover->sides[NEW_SIDE]);
    if (!entries_look_alike(prover))
        return prover_fail(
            prover, VERDICT_DIFFERENT, offsets, old,
            strcmp(old, new) ? new : arena_printf(prover->arena, "%s, with other entry actions", new));
    return prover_fail(prover, VERDICT_UNPROVED, offsets, old,
                       arena_printf(prover->arena,
                                    "%s, and the states that have actions, history, regions or an In() on "
                                    "them are arranged differently",
                                    new));
}

static bool pair_defaults(Prover *prover, Pair histories);

static bool pair_states(Prover *prover, Pair states) {
    if (!behave_alike(prover, states))
        return false;
    prover->sides[OLD].states[states.old].partner = states.new;
    prover->sides[NEW_SIDE].states[states.new].partner = states.old;
    return true;
}

/* Histories are left for last, since pairing their defaults computes entries anew. */
bool pair_entries(Prover *prover, Pair offsets) {
    const Side *old_side = &prover->sides[OLD];
    const Side *new_side = &prover->sides[NEW_SIDE];
    VEC(Pair) histories = {0};
    for (uint32_t old_at = 0, new_at = 0;;) {
        const Entered *old = next_significant(old_side, &old_at);
        const Entered *new = next_significant(new_side, &new_at);
        if (!old && !new)
            break;
        if (!old || !new || initial_action(old_side, old) != initial_action(new_side, new))
            return fail_on_entry(prover, offsets);
        const Pair states = {old->state, new->state};
        if (old_side->states[states.old].partner != states.new) {
            if (!may_pair(prover, states))
                return fail_on_entry(prover, offsets);
            if (!pair_states(prover, states))
                return false;
            if (old_state(prover, states.old)->kind == STATE_HISTORY)
                PUSH(prover->scratch, histories, states);
        }
        if (is_atomic(old_state(prover, states.old)))
            arrive(prover, states.old);
    }
    FOR_EACH (const Pair, pair, histories)
        if (!pair_defaults(prover, *pair))
            return false;
    return true;
}

bool pair_entry_of(Prover *prover, Pair domains, Pair targets) {
    entry_compute(&prover->sides[OLD].entry, domains.old, &targets.old, 1);
    entry_compute(&prover->sides[NEW_SIDE].entry, domains.new, &targets.new, 1);
    return pair_entries(prover, offsets_of(prover, targets));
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
    if (!(old_state(prover, histories.old)->flags & STATE_DEEP))
        PUSH(prover->scratch, prover->shallow, histories.old);
    if (compute_default(&prover->sides[OLD], histories.old) !=
        compute_default(&prover->sides[NEW_SIDE], histories.new))
        return fail_on_state(prover, VERDICT_DIFFERENT, histories, "has another default");
    return pair_entries(prover, offsets_of(prover, histories));
}
