/* Finding the compounds that the document cannot observe, and saying why the others have to stay. Inner
 * states are judged first, since a compound's fate depends on what would take its place.
 *
 *     p { quit -> x  a  b }               can become     a { quit -> x }  b { quit -> x }
 *     p { <onentry> ... a  b }            stays: no child could run that just once */
#include "base/rule.h"
#include "draft/observed.h"
#include "refactor/dissolve.h"
#include "refactor/passes.h"
#include "safety/pins.h"

#include <assert.h>

typedef struct {
    const Draft *draft;
    Outline outline;
    Observations observed;
    uint32_t *named_at; /* by state: a transition that names it and cannot be rewritten, or NONE */
    bool *chosen;
    bool *refuses; /* it, or one of the states that take its place, cannot be given transitions */
} Flattener;

static const Obstacle no_obstacle = {NULL, NONE, NONE};

static Flattener flattener_new(Arena *arena, const Draft *draft) {
    const uint32_t count = draft->nodes.count;
    assert(count == draft->chart->states.count); /* there is no new group yet */
    const Flattener f = {draft,
                         outline_new(arena, draft),
                         observed_states(arena, draft->chart, draft->engine),
                         ids_filled(arena, count, NONE),
                         NEW(arena, bool, count),
                         NEW(arena, bool, count)};
    for (uint32_t move = 0; move < draft->moves.count; move++) {
        if (move_at(draft, move)->owner == NONE)
            continue;
        const Transition *origin = move_origin(draft, move);
        const bool is_rewritable = move_at(draft, move)->target != NONE && !origin->unknown &&
                                   (origin->role == ROLE_NORMAL || origin->role == ROLE_HISTORY);
        for (uint32_t i = 0; !is_rewritable && i < origin->target_count; i++)
            f.named_at[move_targets(draft, move)[i]] = origin->extent.start;
    }
    return f;
}

/* What the state does or has that its children could not take over; or NULL. */
static const char *own_effect(const Draft *draft, uint32_t s) {
    const Chart *chart = draft->chart;
    const State *state = state_at(chart, s);
    if (state->kind != STATE_PLAIN || !is_compound(state))
        return state->kind == STATE_PARALLEL ? "it is a <parallel>, whose regions run side by side"
                                             : "it has no substates";
    if (state_at(chart, state->parent)->kind == STATE_PARALLEL)
        return "it is a region, and each of its substates would become one";
    if (node_at(draft, s)->pin)
        return pin_advice(draft, s);
    if (state->behaviour.on_entry || state->behaviour.on_exit)
        return "it has entry or exit actions; move them to its substates first, and let --verify prove that";
    if (state->behaviour.other)
        return "it has data, an invocation, or an attribute or element of its own, which would be lost; move "
               "that first";
    if (state->flags & STATE_HAS_HISTORY)
        return "its <history> would have no state to remember";
    if (state->flags & STATE_OWN_NAMESPACES)
        return "it declares namespaces; declare them on the root instead";
    return state->initial != NONE && transition_at(chart, state->initial)->action
               ? "its <initial> has actions; move them first"
               : NULL;
}

/* What named the state will name its start. That leaves the same states only if the start takes its place. */
static const char *start_problem(const Flattener *f, uint32_t s, bool needs_name) {
    const Draft *draft = f->draft;
    const uint32_t start = node_at(draft, s)->start;
    if (start == NONE)
        return "it starts in several states at once";
    if (needs_name && !node_can_be_named(draft, start) && !f->chosen[start])
        return "transitions would have to name its initial state, whose id is missing or has a space; give "
               "that a plain id";
    uint32_t above = node_at(draft, start)->parent;
    while (above != s && f->chosen[above])
        above = node_at(draft, above)->parent;
    return above == s ? NULL : "its initial state is not one of its own children; name the child instead";
}

static Obstacle hand_down_obstacle(const Flattener *f, uint32_t s) {
    const Draft *draft = f->draft;
    FOR_BUCKET (move, f->outline.moves, s) {
        const Transition *origin = move_origin(draft, *move);
        if (move_stuck_reason(draft, *move))
            return (Obstacle){"this transition cannot move to its substates; --report says why", s,
                              origin->extent.start};
        if (origin->flags & TRANSITION_DECLARES_ID)
            return (Obstacle){
                "an action in this transition has an id, so it cannot be copied to each substate", s,
                origin->extent.start};
    }
    FOR_BUCKET (child, f->outline.children, s) {
        const Node *node = node_at(draft, *child);
        const uint32_t offset = state_at(draft->chart, *child)->extent.start;
        if (node->pin == PIN_KEEP)
            return (Obstacle){pin_advice(draft, *child), s, offset};
        if (node->pin == PIN_FINAL || node->kind == STATE_FINAL)
            return (Obstacle){"this final state would then end another state (pin: final)", s, offset};
        if (f->refuses[*child] && bucket_size(f->outline.moves, s))
            return (Obstacle){"its transitions would mean something else on this substate, which has data, "
                              "namespaces or regions of its own",
                              s, offset};
    }
    return no_obstacle;
}

static Obstacle obstacle_to(const Flattener *f, uint32_t s, bool needs_name) {
    const uint32_t offset = state_at(f->draft->chart, s)->extent.start;
    if (own_effect(f->draft, s))
        return (Obstacle){own_effect(f->draft, s), s, offset};
    if (f->observed.asked[s])
        return (Obstacle){
            "code here may ask whether it is active; ask about its substates instead, with a literal In()", s,
            f->observed.asked_at[s]};
    if (f->named_at[s] != NONE)
        return (Obstacle){"this transition names it and cannot be rewritten; let it name a substate instead",
                          s, f->named_at[s]};
    if (start_problem(f, s, needs_name))
        return (Obstacle){start_problem(f, s, needs_name), s, offset};
    return hand_down_obstacle(f, s);
}

/* Whether a transition from further up would mean something else on this state. */
static bool would_capture(const Draft *draft, uint32_t s) {
    const Chart *chart = draft->chart;
    if (!draft->scopes || (!draft->scopes[s].has_base && !draft->scopes[s].variables.count))
        return false;
    for (uint32_t above = state_at(chart, s)->parent; above != ROOT; above = state_at(chart, above)->parent)
        FOR_TRANSITIONS (t, chart, above)
            if (scope_hold_on(&draft->scopes[s], chart, transition_at(chart, t)))
                return true;
    return false;
}

/* Above a parallel, a guarded transition competes differently with one on its own state. */
static bool refuses_moves(const Flattener *f, uint32_t s) {
    const Draft *draft = f->draft;
    bool refuses = node_flags(draft, s) & STATE_OWN_NAMESPACES ||
                   (would_capture(draft, s) && refactor_rule("scope-capture"));
    FOR_BUCKET (move, f->outline.moves, s)
        refuses |= node_at(draft, s)->holds_parallel && is_conditional(move_origin(draft, *move));
    FOR_BUCKET (child, f->outline.children, s)
        refuses |= f->chosen[s] && f->refuses[*child];
    return refuses;
}

bool pass_flatten(Draft *draft, uint64_t most_copies) {
    if (draft->chart->has_opaque && refactor_rule("opaque-ids"))
        return true;
    Arena arena = {0};
    const Flattener f = flattener_new(&arena, draft);
    uint64_t *heirs =
        NEW(&arena, uint64_t, draft->nodes.count); /* how many kept states would take its place */
    uint64_t copies = 0;
    for (uint32_t i = f.outline.order.count; i-- > 1;) {
        const uint32_t s = f.outline.order.at[i];
        /* --rebuild could not give an id with a space back to a group, since nothing new may name it. */
        f.chosen[s] =
            !obstacle_to(&f, s, true).reason && (!node_at(draft, s)->id || node_can_be_named(draft, s));
        f.refuses[s] = refuses_moves(&f, s);
        heirs[node_at(draft, s)->parent] += f.chosen[s] ? heirs[s] : 1;
        copies += f.chosen[s] ? heirs[s] * bucket_size(f.outline.moves, s) : 0;
    }
    if (copies <= most_copies)
        dissolve_nodes(draft, &f.outline, f.chosen);
    arena_free(&arena);
    return copies <= most_copies;
}

/* Unless something names the state, or its start does not come first, its start needs no name. */
static bool is_referred_to(const Draft *draft, uint32_t s) {
    bool is_named = node_at(draft, s)->start != s + 1;
    FOR_EACH (const uint32_t, target, draft->chart->targets)
        is_named |= *target == s;
    return is_named;
}

/* Then no engine that splits targets at spaces can run the chart, and one more such target does no harm. */
static bool has_spaced_target(const Draft *draft) {
    FOR_EACH (const Transition, transition, draft->chart->transitions)
        if (transition->role == ROLE_NORMAL && transition->target_count == 1 &&
            !(transition->flags & TRANSITION_UNRESOLVED) &&
            !node_can_be_named(draft, targets_of(draft->chart, transition)[0]))
            return true;
    return false;
}

static bool needs_plain_name(const Draft *draft, uint32_t s) {
    const uint32_t start = node_at(draft, s)->start;
    return is_referred_to(draft, s) &&
           !(start != NONE && node_at(draft, start)->id && has_spaced_target(draft));
}

Obstacle pass_ungroup(Draft *draft, uint32_t state) {
    if (draft->chart->has_opaque && (!draft->chart->trusts_code || draft->chart->inclusion))
        return (Obstacle){"part of the chart is in another file, which may name it", state,
                          chart_first_unopened(draft->chart)};
    Arena arena = {0};
    const Flattener f = flattener_new(&arena, draft);
    FOR_BUCKET (child, f.outline.children, state)
        f.refuses[*child] = refuses_moves(&f, *child);
    const Obstacle obstacle = obstacle_to(&f, state, needs_plain_name(draft, state));
    f.chosen[state] = true;
    if (!obstacle.reason)
        dissolve_nodes(draft, &f.outline, f.chosen);
    arena_free(&arena);
    return obstacle;
}
