/* In an atomic state an event tries a row of transitions, from the state outward, up to the first without a
 * guard. The rows of two charts must match one for one. A few examples stand for all events: with the
 * descriptors `door`, `door.open` and `*`, they are `door`, `door.open` and any other.
 *
 * Siblings inherit the same transitions. Those are listed once, and an event that only they take is compared
 * once. */
#include "verify/trials.h"

#include "base/rule.h"
#include "verify/code.h"
#include "verify/steps.h"

#include <assert.h>

typedef struct {
    uint32_t transition, next; /* `next` has the same head */
} Listing;

typedef struct {
    uint32_t stamp;
    uint32_t first[SIDES], last[SIDES]; /* listings */
    bool is_example;
    bool has_longer; /* some other example starts with it */
} HeadLists;

/* Some transitions of both charts, by their heads. */
typedef struct {
    uint32_t stamp;
    HeadLists *by_head;
    VEC(Listing) listings; /* in the order of trial */
    Ids heads, examples;
    uint32_t old_examples; /* how many of those the old chart gave */
} Roster;

struct Trials {
    Prover *prover;
    Pair atomics;
    Roster own, inherited;
    Pair handlers; /* that `inherited` starts from */

    /* The inherited examples that no state of one kind has been given yet, without a transition of its own
     * for them. See kind_of. */
    Ids untried;
    Pair kind;
    Arrival kinds_arrival;

    Ids examples, found, rows[SIDES];
    uint32_t *chosen_for; /* by example: the stamp of `own` for which it is among `examples` */
    bool has_passed;      /* the state is left at once, on some engine */
    uint32_t *last_match; /* by old transition */
};

Trials *trials_new(Prover *prover) {
    const Chart *older = prover->sides[OLD].chart;
    Trials *c = NEW(prover->scratch, Trials, 1);
    c->prover = prover;
    c->own.by_head = NEW(prover->scratch, HeadLists, atoms_count(older->atoms));
    c->inherited.by_head = NEW(prover->scratch, HeadLists, atoms_count(older->atoms));
    c->chosen_for = NEW(prover->scratch, uint32_t, atoms_count(older->atoms));
    c->last_match = ids_filled(prover->scratch, older->transitions.count, NONE);
    return c;
}

static const Transition *transition_on(const Trials *c, uint32_t side, uint32_t t) {
    return transition_at(c->prover->sides[side].chart, t);
}

static uint32_t atomic_on(const Trials *c, uint32_t side) {
    return side == OLD ? c->atomics.older : c->atomics.newer;
}

static HeadLists *lists_of(Roster *roster, Atom head) {
    if (roster->by_head[head].stamp != roster->stamp)
        roster->by_head[head] = (HeadLists){roster->stamp, {NONE, NONE}, {NONE, NONE}, false, false};
    return &roster->by_head[head];
}

static void list_transition(Trials *c, Roster *roster, uint32_t side, uint32_t t) {
    Arena *arena = c->prover->scratch;
    Atom room[2];
    const Ids heads = transition_heads(&c->prover->events, transition_on(c, side, t), room);
    FOR_EACH (const Atom, head, heads) {
        HeadLists *lists = lists_of(roster, *head);
        if (lists->last[side] == NONE)
            lists->first[side] = roster->listings.count;
        else
            roster->listings.at[lists->last[side]].next = roster->listings.count;
        lists->last[side] = roster->listings.count;
        PUSH(arena, roster->listings, (Listing){t, NONE});
        PUSH(arena, roster->heads, *head);
    }

    const Ids examples = transition_examples(&c->prover->events, transition_on(c, side, t), room);
    FOR_EACH (const Atom, example, examples) {
        if (!lists_of(roster, *example)->is_example)
            PUSH(arena, roster->examples, *example);
        roster->by_head[*example].is_example = true;
    }
}

/* Those of the two states; for the inherited ones also those of all above them. */
static void list_transitions(Trials *c, Roster *roster, Pair states) {
    roster->stamp++;
    roster->listings.count = roster->heads.count = roster->examples.count = 0;
    for (uint32_t side = 0; side < SIDES; side++) {
        const Side *own = &c->prover->sides[side];
        roster->old_examples = roster->examples.count;
        for (uint32_t state = side == OLD ? states.older : states.newer; state != NONE;
             state = roster == &c->inherited ? own->states[state].handler : NONE)
            FOR_TRANSITIONS (t, own->chart, state)
                list_transition(c, roster, side, t);
    }
}

static void add_matching(Trials *c, const Roster *roster, uint32_t side, Reading reading, Atom event,
                         Atom head) {
    if (roster->by_head[head].stamp != roster->stamp)
        return;
    for (uint32_t i = roster->by_head[head].first[side]; i != NONE; i = roster->listings.at[i].next) {
        const Transition *transition = transition_on(c, side, roster->listings.at[i].transition);
        if (!transition_matches(&c->prover->events, reading, transition, event))
            continue;
        PUSH(c->prover->scratch, c->found, i);
        if (!is_conditional(transition))
            return;
    }
}

/* Sorting the listings merges the lists of several heads. Returns whether the row ends here. */
static bool extend_row(Trials *c, const Roster *roster, uint32_t side, Reading reading, Atom event) {
    Ids *row = &c->rows[side];
    c->found.count = 0;
    for (Atom head = event; head != NONE && roster->listings.count;
         head = shorter_head(&c->prover->events, head))
        add_matching(c, roster, side, reading, event, head);
    if (is_tried_with_any_event(reading))
        add_matching(c, roster, side, reading, event, NO_EVENT);
    if (c->found.count > 1)
        ids_sort(c->found.at, c->found.count);
    FOR_EACH (const uint32_t, listing, c->found) {
        const uint32_t t = roster->listings.at[*listing].transition;
        if (row->count == 0 || LAST(*row) != t)
            PUSH(c->prover->scratch, *row, t);
        if (!is_conditional(transition_on(c, side, t)))
            return true;
    }
    return false;
}

static void build_row(Trials *c, uint32_t side, Reading reading, Atom event) {
    c->rows[side].count = 0;
    if (!extend_row(c, &c->own, side, reading, event))
        extend_row(c, &c->inherited, side, reading, event);
}

static const char *describe_trial(const Trials *c, const Transition *transition, const Transition *other) {
    Arena *arena = c->prover->arena;
    if (!transition)
        return other && other->event ? "the event is ignored" : "the state is not left by itself";
    if (!transition->guard)
        return "this transition is taken";
    return arena_printf(arena, "the guard '%s' is tried",
                        text_excerpt(arena, atom_slice(c->prover->events.atoms, transition->guard), 60));
}

/* Two guards that are written differently may still mean the same, so that is only a doubt. */
static bool fail_on_row(Trials *c, uint32_t position) {
    uint32_t numbers[SIDES];
    uint32_t offsets[SIDES];
    const Transition *tried[SIDES];
    for (uint32_t side = 0; side < SIDES; side++) {
        numbers[side] = position < c->rows[side].count ? c->rows[side].at[position] : NONE;
        tried[side] = numbers[side] == NONE ? NULL : transition_on(c, side, numbers[side]);
        offsets[side] = tried[side]
                            ? tried[side]->extent.start
                            : state_at(c->prover->sides[side].chart, atomic_on(c, side))->extent.start;
    }
    prover_doubt(c->prover, (Pair){offsets[OLD], offsets[NEW_SIDE]},
                 describe_trial(c, tried[OLD], tried[NEW_SIDE]),
                 describe_trial(c, tried[NEW_SIDE], tried[OLD]));
    if (!tried[OLD] || !tried[NEW_SIDE])
        compare_step_with_none(c->prover, (Pair){numbers[OLD], numbers[NEW_SIDE]}, c->atomics);
    return false;
}

/* Above a parallel, regions can pick different transitions, and it matters whether those share a state. */
static bool shares_source_above_parallel(const Trials *c, uint32_t side, uint32_t position) {
    const uint32_t *regions = c->prover->sides[side].regions;
    const uint32_t source = transition_on(c, side, c->rows[side].at[position])->source;
    const Transition *previous = position ? transition_on(c, side, c->rows[side].at[position - 1]) : NULL;
    return previous && is_conditional(previous) && regions &&
           regions[source] != regions[atomic_on(c, side)] && source == previous->source;
}

/* Notes in the present step what it takes to get to this place in the rows. */
static void note_guards(const Trials *c, uint32_t position, Arrival before) {
    Arrival *now = &c->prover->now;
    *now = before;
    for (uint32_t side = 0; c->prover->is_thorough && side < SIDES; side++) {
        for (uint32_t i = position - (position > 0); i <= position && i < c->rows[side].count; i++) {
            const Atom guard = transition_on(c, side, c->rows[side].at[i])->guard;
            now->passes_guard |= guard != NO_ATOM;
            now->is_doubtful |= guard && code_is_literal(atom_slice(c->prover->events.atoms, guard));
        }
    }
}

static bool compare_row(Trials *c) {
    Prover *prover = c->prover;
    const Arrival before = prover->now;
    for (uint32_t i = 0; i < MAX(c->rows[OLD].count, c->rows[NEW_SIDE].count); i++) {
        note_guards(c, i, before);
        if (i >= c->rows[OLD].count || i >= c->rows[NEW_SIDE].count)
            return !proof_rule("further-transition") || fail_on_row(c, i);
        const Pair pair = {c->rows[OLD].at[i], c->rows[NEW_SIDE].at[i]};
        const Transition *older = transition_on(c, OLD, pair.older);
        const Transition *newer = transition_on(c, NEW_SIDE, pair.newer);
        if (!guards_are_alike(prover->scratch, prover->sides[OLD].chart, older->guard, newer->guard) &&
            proof_rule("guard"))
            return fail_on_row(c, i);
        if (older->bindings != newer->bindings && proof_rule("guard-prefixes"))
            return prover_doubt(prover, (Pair){older->extent.start, newer->extent.start},
                                "this guard is tried", "a namespace prefix in this guard is bound otherwise");
        if (shares_source_above_parallel(c, OLD, i) != shares_source_above_parallel(c, NEW_SIDE, i) &&
            proof_rule("guard-above-parallel"))
            return prover_doubt(
                prover, (Pair){older->extent.start, newer->extent.start}, "it follows a guarded transition",
                "only one of the two stands on the same state as that one, which regions can tell");

        if (prover->engine == ENGINE_W3C && side_in_region(&prover->sides[OLD], c->atomics.older) &&
            !older->target_text)
            PUSH(prover->scratch, prover->selections,
                 (Selection){pair, prover->sides[OLD].regions[c->atomics.older]});
        if (c->last_match[pair.older] == pair.newer && !prover->is_thorough)
            continue;
        compare_steps(prover, pair, c->atomics);
        c->last_match[pair.older] = pair.newer;
    }
    return true;
}

static bool is_shadowed_on_commons(const Trials *c, uint32_t side, const Transition *later) {
    const Reading reading =
        may_be_raised_by_commons(&c->prover->events, later->event) ? READING_COMMONS_OWN : READING_COMMONS;
    FOR_EACH (const uint32_t, t, c->rows[side]) {
        const Transition *earlier = transition_on(c, side, *t);
        if (!is_conditional(earlier) &&
            (!earlier->event || transition_matches(&c->prover->events, reading, earlier, later->event)))
            return true;
    }
    return false;
}

/* Commons 0.9 tries the events of one step together, so their transitions form one more row. */
static void compare_commons_batch(Trials *c) {
    for (uint32_t side = 0; side < SIDES; side++) {
        const Side *own = &c->prover->sides[side];
        c->rows[side].count = 0;
        for (uint32_t state = atomic_on(c, side); state != NONE; state = own->states[state].handler)
            FOR_TRANSITIONS (t, own->chart, state)
                if (is_batched_on_commons(&c->prover->events, transition_on(c, side, t)) &&
                    !is_shadowed_on_commons(c, side, transition_on(c, side, t)))
                    PUSH(c->prover->scratch, c->rows[side], t);
    }
    for (uint32_t i = 0; i < MIN(c->rows[OLD].count, c->rows[NEW_SIDE].count); i++) {
        const Transition *older = transition_on(c, OLD, c->rows[OLD].at[i]);
        const Transition *newer = transition_on(c, NEW_SIDE, c->rows[NEW_SIDE].at[i]);
        if (older->event != newer->event)
            prover_doubt(c->prover, (Pair){older->extent.start, newer->extent.start},
                         "this transition comes first",
                         "this transition comes first, which shows on Commons 0.9 when one step has raised "
                         "several events");
    }
    compare_row(c);
}

/* A state with an eventless transition that has no guard is left before any event can reach it. Engines
 * disagree on whether `event=""` makes one. */
static bool is_left_at_once(Trials *c, uint32_t side) {
    build_row(c, side, READING_STANDARD, NO_EVENT);
    if (c->rows[side].count == 0)
        return false;
    const Transition *last = transition_on(c, side, LAST(c->rows[side]));
    return (!is_conditional(last) || !proof_rule("passing-guard")) && !(last->flags & TRANSITION_HAS_EVENT);
}

static void compare_reading(Trials *c, Reading reading, Arrival arrival) {
    static const char *const engines[READING_COUNT] = {NULL, "Qt", "SCION", "Commons 0.9", "Commons 0.9"};
    Prover *prover = c->prover;
    const bool is_passing = is_left_at_once(c, OLD) && is_left_at_once(c, NEW_SIDE);
    c->has_passed |= is_passing;
    /* Commons 0.9 tries eventless transitions together with those of an event. */
    const bool sees_no_event =
        is_passing && (prover->engine != ENGINE_COMMONS || !proof_rule("commons-passing"));
    FOR_EACH (const Atom, event, c->examples) {
        if (sees_no_event && *event != NO_EVENT)
            continue;
        if (reading == READING_COMMONS_OWN && !may_be_raised_by_commons(&prover->events, *event))
            continue;
        prover->now =
            (Arrival){c->atomics.older, *event, arrival.events + (*event != NO_EVENT), arrival.passes_guard,
                      arrival.is_doubtful || (is_passing && *event != NO_EVENT)};
        const char *said = prover->proof.new_says;
        build_row(c, OLD, reading, *event);
        build_row(c, NEW_SIDE, reading, *event);
        compare_row(c);
        if (prover->proof.new_says != said && reading != READING_STANDARD)
            prover->proof.new_says = arena_printf(prover->arena, "%s, as %s reads the descriptors",
                                                  prover->proof.new_says, engines[reading]);
    }
}

static bool are_same(Pair a, Pair b) {
    return a.older == b.older && a.newer == b.newer;
}

static void list_inherited(Trials *c) {
    const Side *sides = c->prover->sides;
    const Pair handlers = {sides[OLD].states[c->atomics.older].handler,
                           sides[NEW_SIDE].states[c->atomics.newer].handler};
    if (c->inherited.stamp && are_same(handlers, c->handlers))
        return;
    c->handlers = handlers;
    c->kind = (Pair){NONE, NONE};
    list_transitions(c, &c->inherited, handlers);
    FOR_EACH (const Atom, example, c->inherited.examples)
        for (Atom head = *example; (head = shorter_head(&c->prover->events, head)) != NONE;)
            lists_of(&c->inherited, head)->has_longer = true;
}

/* An inherited transition does the same from all states of one kind. A kind is the two parents, for a state
 * that is left in the same way in both charts and that nothing asks about. Any other state has none. */
static Pair kind_of(Trials *c) {
    const Prover *prover = c->prover;
    const State *older = state_at(prover->sides[OLD].chart, c->atomics.older);
    const State *newer = state_at(prover->sides[NEW_SIDE].chart, c->atomics.newer);
    bool is_plain = prover->engine != ENGINE_COMMONS && older->behaviour.on_exit == newer->behaviour.on_exit;
    for (uint32_t side = 0; side < SIDES; side++) {
        const Side *own = &prover->sides[side];
        const State *state = side == OLD ? older : newer;
        is_plain &= state->kind == STATE_PLAIN && !state->behaviour.other &&
                    !own->questions[atomic_on(c, side)] &&
                    state_at(own->chart, state->parent)->kind != STATE_PARALLEL;
    }
    /* Its own `*` or `door` has a say in events that only the inherited ones name. */
    FOR_EACH (const Atom, head, c->own.heads)
        is_plain &= !lists_of(&c->inherited, *head)->has_longer;
    return is_plain ? (Pair){older->parent, newer->parent} : (Pair){NONE, NONE};
}

static void choose(Trials *c, const Ids *examples, uint32_t start, uint32_t end) {
    for (uint32_t i = start; i < end; i++) {
        if (c->chosen_for[examples->at[i]] != c->own.stamp)
            PUSH(c->prover->scratch, c->examples, examples->at[i]);
        c->chosen_for[examples->at[i]] = c->own.stamp;
    }
}

/* Returns whether the state is of the kind that `untried` is about. */
static bool choose_examples(Trials *c, Arrival arrival) {
    const Pair kind = kind_of(c);
    const bool is_better = c->prover->is_thorough && (arrival.events < c->kinds_arrival.events ||
                                                      (c->kinds_arrival.is_doubtful && !arrival.is_doubtful));
    const bool is_known = kind.older != NONE && are_same(kind, c->kind) && !is_better;
    const Ids *inherited = is_known ? &c->untried : &c->inherited.examples;
    const uint32_t of_old = is_known ? inherited->count : c->inherited.old_examples;
    c->examples.count = 0;
    choose(c, &c->own.examples, 0, c->own.old_examples);
    choose(c, inherited, 0, of_old);
    choose(c, &c->own.examples, c->own.old_examples, c->own.examples.count);
    choose(c, inherited, of_old, inherited->count);
    for (uint32_t i = 0; i < c->own.heads.count; i++)
        if (lists_of(&c->inherited, c->own.heads.at[i])->is_example)
            choose(c, &c->own.heads, i, i + 1);
    if (kind.older != NONE && !is_known) {
        c->kind = kind;
        c->kinds_arrival = arrival;
        c->untried.count = 0;
        FOR_EACH (const Atom, example, c->inherited.examples)
            PUSH(c->prover->scratch, c->untried, *example);
    }
    return kind.older != NONE;
}

/* An example stays untried if the state took it itself, or was reached in a way that makes findings weaker.
 */
static void note_tried(Trials *c, Arrival arrival) {
    if (c->has_passed || (arrival.is_doubtful && !c->kinds_arrival.is_doubtful))
        return;
    uint32_t kept = 0;
    FOR_EACH (const Atom, example, c->untried) {
        const HeadLists *own = lists_of(&c->own, *example);
        if (own->first[OLD] != NONE || own->first[NEW_SIDE] != NONE)
            c->untried.at[kept++] = *example;
    }
    c->untried.count = kept;
}

void compare_trials(Trials *c, uint32_t atomic) {
    Prover *prover = c->prover;
    const Arrival arrival = prover->arrivals[atomic];
    c->atomics = (Pair){atomic, prover->sides[OLD].states[atomic].partner};
    assert(prover->sides[NEW_SIDE].states[c->atomics.newer].partner == atomic);
    list_transitions(c, &c->own, c->atomics);
    list_inherited(c);
    const bool is_of_kind = choose_examples(c, arrival);

    c->has_passed = false;
    for (Reading reading = 0; reading < READING_COUNT; reading++)
        if (prover->events.has_reading[reading])
            compare_reading(c, reading, arrival);
    if (is_of_kind)
        note_tried(c, arrival);
    if (prover->engine == ENGINE_COMMONS && proof_rule("commons-batch")) {
        prover->now = (Arrival){atomic, NO_EVENT, arrival.events + 1, arrival.passes_guard, true};
        compare_commons_batch(c);
    }
}
