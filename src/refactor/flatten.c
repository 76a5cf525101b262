/* Finding the compounds that the document cannot observe. */
#include "base/rule.h"
#include "refactor/dissolve.h"
#include "refactor/observed.h"
#include "refactor/passes.h"
#include "refactor/pins.h"

typedef struct {
    const Draft *draft;
    Outline outline;
    uint8_t *is_named; /* by In(), or by something that we do not rewrite */
    bool *chosen;
    bool *refuses;   /* it, or one of its heirs, cannot be given transitions */
    uint64_t *heirs; /* the kept nodes that would take its place */
} Flattener;

static void mark_named(const Flattener *flattener) {
    const Draft *draft = flattener->draft;
    for (uint32_t move = 0; move < draft->moves.count; move++) {
        if (move_at(draft, move)->owner == NONE)
            continue;
        const Transition *origin = move_origin(draft, move);
        const bool is_rewritable = move_at(draft, move)->target != NONE && !origin->unknown &&
                                   (origin->role == ROLE_NORMAL || origin->role == ROLE_HISTORY);
        for (uint32_t i = 0; !is_rewritable && i < origin->target_count; i++)
            flattener->is_named[move_targets(draft, move)[i]] = true;
    }
}

static bool is_transparent(const Flattener *flattener, uint32_t s) {
    const Chart *chart = flattener->draft->chart;
    const State *state = state_at(chart, s);
    /* --rebuild could not give such an id back to a group, since nothing new may name it. */
    if (state->id && !node_can_be_named(flattener->draft, s))
        return false;
    return state->kind == STATE_PLAIN && is_compound(state) && !has_behaviour(state) &&
           !(state->flags & (STATE_HAS_HISTORY | STATE_OWN_NAMESPACES)) && !flattener->is_named[s] &&
           !node_at(flattener->draft, s)->pin && state_at(chart, state->parent)->kind != STATE_PARALLEL &&
           (state->initial == NONE || !transition_at(chart, state->initial)->action);
}

/* What named the state will name its start. That leaves the same states only if the start is an heir. */
static bool starts_with_heir(const Flattener *flattener, uint32_t s) {
    const Draft *draft = flattener->draft;
    const uint32_t start = node_at(draft, s)->start;
    if (start == NONE || !(node_can_be_named(draft, start) || flattener->chosen[start]))
        return false;
    uint32_t above = node_at(draft, start)->parent;
    while (above != s && flattener->chosen[above])
        above = node_at(draft, above)->parent;
    return above == s;
}

static bool can_hand_down(const Flattener *flattener, uint32_t s) {
    const Outline *outline = &flattener->outline;
    FOR_BUCKET (move, outline->moves, s)
        if (move_stuck_reason(outline->draft, *move) ||
            move_origin(outline->draft, *move)->flags & TRANSITION_DECLARES_ID)
            return false;
    FOR_BUCKET (child, outline->children, s) {
        const Pin pin = node_at(outline->draft, *child)->pin;
        if (pin == PIN_FINAL || pin == PIN_KEEP || node_at(outline->draft, *child)->kind == STATE_FINAL ||
            (flattener->refuses[*child] && bucket_size(outline->moves, s)))
            return false;
    }
    return true;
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
static bool refuses_moves(const Flattener *flattener, uint32_t s) {
    const Draft *draft = flattener->draft;
    bool refuses = node_flags(draft, s) & STATE_OWN_NAMESPACES ||
                   (would_capture(draft, s) && refactor_rule("scope-capture"));
    FOR_BUCKET (move, flattener->outline.moves, s)
        refuses |= node_at(draft, s)->holds_parallel && is_conditional(move_origin(draft, *move));
    FOR_BUCKET (child, flattener->outline.children, s)
        refuses |= flattener->chosen[s] && flattener->refuses[*child];
    return refuses;
}

bool pass_flatten(Draft *draft, uint64_t most_copies) {
    if (draft->chart->has_opaque && refactor_rule("opaque-ids"))
        return true;
    Arena arena = {0};
    const uint32_t count = draft->nodes.count;
    const Flattener flattener = {draft,
                                 outline_new(&arena, draft),
                                 observed_states(&arena, draft->chart, draft->engine),
                                 NEW(&arena, bool, count),
                                 NEW(&arena, bool, count),
                                 NEW(&arena, uint64_t, count)};
    mark_named(&flattener);
    uint64_t copies = 0;
    for (uint32_t i = flattener.outline.order.count; i-- > 1;) {
        const uint32_t s = flattener.outline.order.at[i];
        flattener.chosen[s] =
            is_transparent(&flattener, s) && starts_with_heir(&flattener, s) && can_hand_down(&flattener, s);
        flattener.refuses[s] = refuses_moves(&flattener, s);
        flattener.heirs[node_at(draft, s)->parent] += flattener.chosen[s] ? flattener.heirs[s] : 1;
        copies += flattener.chosen[s] ? flattener.heirs[s] * bucket_size(flattener.outline.moves, s) : 0;
    }
    if (copies <= most_copies)
        dissolve_nodes(draft, &flattener.outline, flattener.chosen);
    arena_free(&arena);
    return copies <= most_copies;
}
