/* A difference is certain only if it is seen here, in flat lists that owe nothing to how states are paired.
 * So an action that moves from a state to the transition into it is never a difference; shifts.h says when it
 * is proved.
 *
 *     old:  on exit: log A    transition: log B       the list is A, B
 *     new:  on exit: log B    transition: log A       the list is B, A: the charts differ */
#include "verify/traces.h"

#include "base/rule.h"
#include "chart/content.h"
#include "verify/code.h"
#include "verify/shifts.h"
#include "verify/surroundings.h"

#include <assert.h>

typedef enum { PHASE_EXIT, PHASE_TRANSITION, PHASE_ENTRY, PHASE_COUNT } Phase;

typedef struct {
    Parts phases[PHASE_COUNT];
    Ids ends;          /* the ids of the atomic states and histories that it ends in */
    VEC(Slice) raised; /* events; `at` is NULL for one that is computed */
    bool ends_in_history;
    bool may_go_on; /* a further step may follow before any event from outside, whatever the guards say */
    bool ends_at_guards; /* a further step may follow if a guard allows */
    bool is_incomplete;  /* another file, or actions that only some engines run, may add to it */
} Trace;

Atom initial_action(const Side *side, const Entered *entered) {
    const uint32_t initial = state_at(side->chart, entered->state)->initial;
    return entered->by_default && initial != NONE ? transition_at(side->chart, initial)->action : NO_ATOM;
}

/* What starts or stops among the state's actions is marked on both sides of them, so that none can pass it.
 */
static void add_state(Arena *arena, const Chart *chart, uint32_t state, Sink sink, Parts *parts) {
    const Part mark = {PART_BLOCK_END, slice_of(""), slice_of(BARRIER), sink, state, 0};
    const bool has_mark = barrier_offset(arena, chart, state, sink) != NONE;
    if (has_mark)
        PUSH(arena, *parts, mark);
    parts_add(arena, chart, state, sink, parts);
    if (has_mark)
        PUSH(arena, *parts, mark);
}

static void add_exits(Arena *arena, const Chart *chart, uint32_t atomic, uint32_t domain, Parts *parts) {
    assert(is_at_or_inside(chart, atomic, domain));
    for (uint32_t s = atomic; s != domain; s = state_at(chart, s)->parent)
        add_state(arena, chart, s, SINK_EXIT, parts);
}

/* Whether the step raises an event that the transition takes. */
static bool takes_raised(const Chart *chart, const Trace *trace, const Transition *transition) {
    FOR_EACH (const Slice, event, trace->raised)
        for (Slice descriptors = atom_slice(chart->atoms, transition->event); descriptors.length;)
            if (!event->at || descriptor_matches(READING_STANDARD, slice_next_token(&descriptors), *event))
                return true;
    return false;
}

static void note_end(const Side *side, uint32_t atomic, Trace *trace) {
    const Chart *chart = side->chart;
    trace->may_go_on |=
        (state_at(chart, atomic)->kind == STATE_FINAL && state_at(chart, atomic)->parent != ROOT) ||
        (trace->raised.count && side_in_region(side, atomic));
    for (uint32_t s = atomic; s != NONE; s = state_at(chart, s)->parent) {
        trace->is_incomplete |= state_at(chart, s)->flags & STATE_OPAQUE && s != ROOT;
        if (!trace->raised.count && !(state_at(chart, s)->flags & STATE_HAS_EVENTLESS))
            continue;
        FOR_TRANSITIONS (t, chart, s) {
            const Transition *transition = transition_at(chart, t);
            trace->ends_at_guards |= !transition->event;
            trace->may_go_on |= transition->event
                                    ? takes_raised(chart, trace, transition)
                                    : code_is_literal(atom_slice(chart->atoms, transition->guard));
        }
    }
}

/* A <send> may well go to the chart itself. */
static void list_raised(Arena *arena, Trace *trace) {
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
        FOR_EACH (const Part, part, trace->phases[phase])
            for (ContentWalk walk = {.rest = part->content};
                 part->kind == PART_ELEMENT && content_next_value(&walk);)
                if (word_in_list(walk.element, "raise send") &&
                    word_in_list(walk.attribute, "event eventexpr"))
                    PUSH(arena, trace->raised,
                         slice_is(walk.attribute, "event") ? walk.value : (Slice){NULL, 0});
}

static bool has_unusual_start(const Chart *chart) {
    const State *root = state_at(chart, ROOT);
    return root->behaviour.on_entry || root->flags & STATE_OPAQUE ||
           (root->initial != NONE && transition_at(chart, root->initial)->action);
}

static Trace trace_of(Arena *arena, const Side *side, HalfStep step) {
    const Chart *chart = side->chart;
    Trace trace = {.is_incomplete = step.atomic == NONE && has_unusual_start(chart)};
    for (uint32_t s = step.atomic; s != NONE && s != ROOT; s = state_at(chart, s)->parent)
        trace.is_incomplete |= state_at(chart, s)->flags & STATE_OPAQUE;
    if (step.domain == NONE)
        PUSH(arena, trace.ends, state_at(chart, step.atomic)->id);
    else if (step.atomic != NONE)
        add_exits(arena, chart, step.atomic, step.domain, &trace.phases[PHASE_EXIT]);
    if (step.transition != NONE)
        parts_add(arena, chart, step.transition, SINK_ACTION, &trace.phases[PHASE_TRANSITION]);

    for (uint32_t i = 0; step.domain != NONE && i < side->entry.entered.count; i++) {
        const Entered *entered = &side->entry.entered.at[i];
        const State *state = state_at(chart, entered->state);
        add_state(arena, chart, entered->state, SINK_ENTRY, &trace.phases[PHASE_ENTRY]);
        if (initial_action(side, entered))
            parts_add(arena, chart, state->initial, SINK_ACTION, &trace.phases[PHASE_ENTRY]);
        if (!(state->flags & STATE_HAS_CHILDREN))
            PUSH(arena, trace.ends, state->id);
        trace.ends_in_history |= state->kind == STATE_HISTORY;
    }
    list_raised(arena, &trace);
    if (step.domain == NONE)
        note_end(side, step.atomic, &trace);
    for (uint32_t i = 0; step.domain != NONE && i < side->entry.entered.count; i++)
        if (is_atomic(state_at(chart, side->entry.entered.at[i].state)))
            note_end(side, side->entry.entered.at[i].state, &trace);
    ids_sort_unique(&trace.ends);
    return trace;
}

static Parts all_phases(Arena *arena, const Trace *trace) {
    Parts all = {0};
    for (Phase phase = 0; phase < PHASE_COUNT; phase++)
        FOR_EACH (const Part, part, trace->phases[phase])
            PUSH(arena, all, *part);
    return all;
}

const char *describe_entry(const Prover *prover, const Side *side) {
    enum { MOST_SHOWN = 6 };
    Text text = {.arena = prover->arena};
    uint32_t count = 0;
    FOR_EACH (const Entered, entered, side->entry.entered) {
        if (!side->is_significant[entered->state] || count > MOST_SHOWN)
            continue;
        text_put(&text, count ? ", " : "it enters ");
        text_printf(&text, count < MOST_SHOWN ? "'%s'" : "...", state_name(side->chart, entered->state));
        text_put(&text,
                 count++ < MOST_SHOWN && initial_action(side, entered) ? " (running its <initial>)" : "");
    }
    return count ? text_string(&text) : "it enters nothing";
}

static const char *describe_end(const Prover *prover, const Side *side, HalfStep step) {
    if (step.domain != NONE)
        return describe_entry(prover, side);
    if (step.transition != NONE)
        return "it stays where it is";
    return prover->now.event != NO_EVENT ? "the event is ignored" : "the state is not left by itself";
}

/* What other regions do in the same step is not in the trace, and could make up for a difference. */
static bool involves_other_regions(const Side *side, HalfStep step) {
    if (step.atomic == NONE || step.transition == NONE || !side_in_region(side, step.atomic))
        return false;
    const uint32_t region = side->regions[step.atomic];
    return !is_at_or_inside(side->chart, transition_at(side->chart, step.transition)->source, region) ||
           (step.domain != NONE && !is_at_or_inside(side->chart, step.domain, region));
}

static bool is_understood(const Side *side, HalfStep step) {
    const Transition *transition =
        step.transition == NONE ? NULL : transition_at(side->chart, step.transition);
    return !transition || (!transition->unknown && !(transition->flags & TRANSITION_UNRESOLVED));
}

/* One step, as both charts take it. */
typedef struct {
    Prover *prover;
    Arena *arena;
    HalfStep steps[SIDES];
    Trace traces[SIDES];
    Parts wholes[SIDES]; /* the phases of each trace in a row */
    Likeness whole;      /* of those */
    Pair offsets;
} Comparison;

static bool ends_alike(const Comparison *c) {
    return ids_equal(&c->traces[OLD].ends, &c->traces[NEW_SIDE].ends);
}

static bool may_go_on(const Comparison *c) {
    return c->traces[OLD].may_go_on || c->traces[NEW_SIDE].may_go_on;
}

/* Whether the traces have all that these transitions do. */
static bool is_fully_traced(const Comparison *c) {
    for (uint32_t side = 0; side < SIDES; side++)
        if (c->traces[side].is_incomplete || c->traces[side].ends_in_history ||
            !is_understood(&c->prover->sides[side], c->steps[side]))
            return false;
    return true;
}

static bool keeps_to_its_region(const Comparison *c) {
    return !involves_other_regions(&c->prover->sides[OLD], c->steps[OLD]) &&
           !involves_other_regions(&c->prover->sides[NEW_SIDE], c->steps[NEW_SIDE]);
}

/* Whether each chart takes a transition, and ends in as many states. */
static bool is_like_for_like(const Comparison *c) {
    return c->steps[OLD].transition != NONE && c->steps[NEW_SIDE].transition != NONE &&
           c->traces[OLD].ends.count == c->traces[NEW_SIDE].ends.count;
}

static Likeness compare_phase(Comparison *c, Phase phase) {
    return compare_parts(c->arena, c->prover->sides[OLD].chart, &c->traces[OLD].phases[phase],
                         &c->traces[NEW_SIDE].phases[phase]);
}

/* False if the step ends in other states, and no other region can make up for that. */
static bool compare_ends(Comparison *c) {
    Prover *prover = c->prover;
    if (ends_alike(c) || !is_fully_traced(c) || !(keeps_to_its_region(c) || is_like_for_like(c)))
        return true;
    prover->now.passes_guard |= c->traces[OLD].ends_at_guards || c->traces[NEW_SIDE].ends_at_guards;
    return (may_go_on(c) ? prover_doubt : prover_refute)(
        prover, c->offsets, describe_end(prover, &prover->sides[OLD], c->steps[OLD]),
        describe_end(prover, &prover->sides[NEW_SIDE], c->steps[NEW_SIDE]));
}

static bool runs_later(const Parts *parts, const Part *from, const Part *action) {
    for (const Part *part = from + 1; part < parts->at + parts->count; part++)
        if (part->kind == PART_ELEMENT && slice_equal(part->content, action->content))
            return true;
    return false;
}

/* Whether the first actions that differ have changed places. */
static bool is_reordered(const Comparison *c) {
    return c->whole.older && c->whole.newer && runs_later(&c->wholes[OLD], c->whole.older, c->whole.newer) &&
           runs_later(&c->wholes[NEW_SIDE], c->whole.newer, c->whole.older);
}

static bool fail_on_wholes(Comparison *c, bool is_certain) {
    Likeness whole = c->whole;
    whole.is_certain = is_certain;
    const char *new_verb =
        is_reordered(c) ? "the actions run in another order, and it first runs" : "it runs";
    return prover_fail_on_parts(c->prover, whole, c->offsets, "it runs", new_verb);
}

/* False if the step certainly runs other actions, wherever they stand. */
static bool compare_wholes(Comparison *c) {
    const Likeness whole = c->whole;
    /* An action that one chart lacks may still come in its next step. Then nothing after this is certain. */
    const bool one_lacks = !whole.is_alike && !(whole.older && whole.newer);
    if (one_lacks && (may_go_on(c) || !is_fully_traced(c)))
        c->prover->now.is_doubtful = true;

    if (!whole.is_certain || !ends_alike(c) || !is_fully_traced(c))
        return true;
    if (!keeps_to_its_region(c) && !(is_like_for_like(c) && compare_phase(c, PHASE_EXIT).is_alike))
        return true;
    return fail_on_wholes(c, true);
}

/* Whether an action of this step may stand in another phase in the other chart. */
static bool may_shift(const Comparison *c) {
    return ends_alike(c) && is_fully_traced(c) &&
           step_is_alone(c->prover, &c->prover->sides[OLD], c->steps[OLD]) &&
           step_is_alone(c->prover, &c->prover->sides[NEW_SIDE], c->steps[NEW_SIDE]);
}

/* Doubts a step in which an action has shifted though it may not, and says why. */
static bool doubt_shift(Comparison *c) {
    const Side *older = &c->prover->sides[OLD];
    const uint32_t rival = step_company(c->prover, older, c->steps[OLD]);
    Pair offsets = c->offsets;
    const char *cause = "this step enters several regions, which may act in between";
    if (rival != NONE) {
        offsets.older = transition_at(older->chart, rival)->extent.start;
        cause = "a transition outside the region may be taken in the same step, and act in between";
    } else if (c->traces[OLD].ends_in_history || c->traces[NEW_SIDE].ends_in_history) {
        cause = "this step enters a history, so what else it runs is not known";
    } else if (!is_fully_traced(c)) {
        cause = "this transition, or a state that it exits or enters, has more than standard SCXML";
    } else if (c->traces[OLD].ends.count == 1) {
        cause = "it cannot be told what else happens in this step";
    }
    return prover_doubt(c->prover, offsets, "this is part of the step",
                        arena_printf(c->prover->arena, "an action stands elsewhere, and %s", cause));
}

/* SCION enters regions by depth, so an action may move in a region only where just one is entered. */
static bool compare_entered_regions(Comparison *c) {
    const Side *older = &c->prover->sides[OLD];
    if (!older->has_loose_entry || !enters_changed_region(c->arena, c->prover, older) ||
        (may_shift(c) && c->traces[OLD].ends.count == 1) || !proof_rule("fold-regions"))
        return true;
    return doubt_shift(c);
}

/* Whether the two lists differ only in where their blocks end. */
static bool has_same_actions(const Comparison *c) {
    return c->whole.is_alike || (c->whole.older && c->whole.older->kind == PART_BLOCK_END) ||
           (c->whole.newer && c->whole.newer->kind == PART_BLOCK_END);
}

static bool compare_each_phase(Comparison *c) {
    static const char *const verbs[PHASE_COUNT] = {"on exit it runs", "the transition runs",
                                                   "on entry it runs"};
    /* Histories may be paired though their ids differ. Other ends that differ fail the pairing. */
    if (!ends_alike(c) && !c->traces[OLD].ends_in_history)
        return true;
    for (Phase phase = 0; phase < PHASE_COUNT; phase++) {
        Likeness own = compare_phase(c, phase);
        own.is_certain = false;
        if (own.is_alike || !proof_rule("moved-actions"))
            continue;
        if (is_reordered(c))
            return fail_on_wholes(c, false);
        if (c->prover->sides[OLD].has_loose_entry && has_same_actions(c) && !may_shift(c))
            return doubt_shift(c);
        return prover_fail_on_parts(c->prover, own, c->offsets, verbs[phase], verbs[phase]);
    }
    return true;
}

/* The actions have to be the same phase by phase, unless they may shift. */
static bool compare_actions(Comparison *c) {
    if (!may_shift(c))
        return compare_each_phase(c);
    const Shift shift = compare_shifted(c->prover, c->arena, c->wholes, c->offsets);
    return shift == SHIFT_OTHER_ACTIONS ? compare_each_phase(c) : shift == SHIFT_PROVED;
}

bool compare_traces(Prover *prover, HalfStep older, HalfStep newer) {
    if (!prover->is_thorough)
        return true;
    Arena arena = {0};
    Comparison c = {prover, &arena, {older, newer}, .offsets = {older.offset, newer.offset}};
    for (uint32_t side = 0; side < SIDES; side++) {
        c.traces[side] = trace_of(&arena, &prover->sides[side], c.steps[side]);
        c.wholes[side] = all_phases(&arena, &c.traces[side]);
    }
    c.whole = compare_parts(&arena, prover->sides[OLD].chart, &c.wholes[OLD], &c.wholes[NEW_SIDE]);
    const bool is_alike = compare_ends(&c) && compare_wholes(&c) && compare_entered_regions(&c) &&
                          compare_actions(&c) && compare_surroundings(prover, c.steps, c.wholes);
    arena_free(&arena);
    return is_alike;
}

void compare_final_exits(Prover *prover, Pair atomics) {
    const Chart *older = prover->sides[OLD].chart;
    const State *state = state_at(older, atomics.older);
    const bool ends_chart = state->kind == STATE_FINAL && state->parent == ROOT;
    const bool may_stop = ends_chart || !prover->ignores_stop ||
                          side_in_region(&prover->sides[OLD], atomics.older) ||
                          scion_may_stop_in(older, atomics.older, prover->engine);
    if (!prover->is_thorough || !may_stop || !proof_rule("exits-on-stop"))
        return;
    const Chart *newer = prover->sides[NEW_SIDE].chart;
    Arena arena = {0};
    Parts exits[SIDES] = {{0}, {0}};
    add_exits(&arena, older, atomics.older, ROOT, &exits[OLD]);
    add_exits(&arena, newer, atomics.newer, ROOT, &exits[NEW_SIDE]);

    Likeness likeness = compare_parts(&arena, older, &exits[OLD], &exits[NEW_SIDE]);
    likeness.is_certain &= ends_chart;
    if (!likeness.is_alike)
        prover_fail_on_parts(
            prover, likeness, (Pair){state->extent.start, state_at(newer, atomics.newer)->extent.start},
            "on exit it runs",
            arena_printf(prover->arena, "on exit '%s' runs", state_name(newer, atomics.newer)));
    arena_free(&arena);
}
