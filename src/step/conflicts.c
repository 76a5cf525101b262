#include "step/conflicts.h"

static void add_effective(Stepper *s, const Transition *transition, Ids *states, uint32_t depth) {
    for (uint32_t i = 0; i < transition->target_count; i++) {
        const uint32_t target = targets_of(s->chart, transition)[i];
        const State *own = state_at(s->chart, target);
        const Ids *remembered = own->kind == STATE_HISTORY ? s->callbacks->recall(s->context, target) : NULL;
        if (own->kind != STATE_HISTORY) {
            PUSH(s->arena, *states, target);
        } else if (remembered) {
            FOR_EACH (const uint32_t, state, *remembered)
                PUSH(s->arena, *states, *state);
        } else if (own->first_transition == NONE || depth == DEEPEST_HISTORY) {
            s->is_faulty = true;
        } else if (!s->is_faulty) {
            add_effective(s, transition_at(s->chart, own->first_transition), states, depth + 1);
        }
    }
}

void step_add_effective_targets(Stepper *s, const Transition *transition, Ids *states) {
    add_effective(s, transition, states, 0);
}

static bool holds_all(const Chart *chart, uint32_t holder, const uint32_t *states, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (!is_inside(chart, states[i], holder))
            return false;
    return true;
}

static bool can_be_domain(const Stepper *s, uint32_t state) {
    return state_at(s->chart, state)->kind != STATE_PARALLEL || s->traits->parallel_is_domain;
}

static uint32_t domain_of(Stepper *s, const Transition *transition) {
    const Chart *chart = s->chart;
    if (transition->target_count == 0)
        return NONE;
    s->states.count = 0;
    if (!s->traits->domain_by_first_target)
        step_add_effective_targets(s, transition, &s->states);
    const uint32_t *targets = s->states.count ? s->states.at : targets_of(chart, transition);
    const uint32_t count = s->states.count ? s->states.count : transition->target_count;
    if (transition->flags & TRANSITION_INTERNAL && is_compound(state_at(chart, transition->source)) &&
        holds_all(chart, transition->source, targets, count))
        return transition->source;

    const uint32_t deciding = s->traits->domain_by_first_target ? 1 : count;
    uint32_t domain = state_at(chart, transition->source)->parent;
    while (domain != ROOT && !(can_be_domain(s, domain) && holds_all(chart, domain, targets, deciding)))
        domain = state_at(chart, domain)->parent;
    /* A further target outside the domain leaves two states of one level active. */
    s->is_faulty |= !holds_all(chart, domain, targets, count);
    return domain;
}

static bool comes_before(const Chart *chart, TransitionOrder order, uint32_t one, uint32_t other) {
    const uint32_t a = transition_at(chart, one)->source;
    const uint32_t b = transition_at(chart, other)->source;
    if (order == ORDER_DEEPEST_SOURCE && state_at(chart, a)->depth != state_at(chart, b)->depth)
        return state_at(chart, a)->depth > state_at(chart, b)->depth;
    return order != ORDER_SELECTED && (a != b ? a < b : one < other);
}

/* By insertion, since a step has few transitions and ORDER_SELECTED has to keep their order. */
static void sort_taken(const Stepper *s, TransitionOrder order) {
    Taken *all = s->taken.at;
    for (uint32_t i = 1; i < s->taken.count; i++) {
        const Taken own = all[i];
        uint32_t place = i;
        for (; place > 0 && comes_before(s->chart, order, own.transition, all[place - 1].transition); place--)
            all[place] = all[place - 1];
        all[place] = own;
    }
}

/* Whether both would exit some state. Both domains are active, so that is when one holds the other. */
static bool conflict(const Chart *chart, Taken a, Taken b) {
    return a.domain != NONE && b.domain != NONE &&
           (is_at_or_inside(chart, a.domain, b.domain) || is_at_or_inside(chart, b.domain, a.domain));
}

/* The earlier of two in conflict wins, unless the source of the later lies inside its own. A transition that
 * two regions select counts once. */
static bool loses_to_any(const Chart *chart, Taken later, const Taken *earlier, uint32_t count) {
    for (const Taken *other = earlier; other < earlier + count; other++) {
        const bool overrides = is_inside(chart, transition_at(chart, later.transition)->source,
                                         transition_at(chart, other->transition)->source);
        if (other->transition == later.transition || (conflict(chart, later, *other) && !overrides))
            return true;
    }
    return false;
}

/* Returns how many of `earlier` are left. */
static uint32_t drop_beaten(const Chart *chart, Taken winner, Taken *earlier, uint32_t count) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < count; i++)
        if (!conflict(chart, winner, earlier[i]))
            earlier[kept++] = earlier[i];
    return kept;
}

/* In `parallel p { r1: esc -> menu    r2 { dirty: esc -> confirm } }`, both leave p. The standard meets r1
 * first, and goes to menu. Qt meets the deeper one first, and goes to confirm. */
void step_remove_conflicts(Stepper *s) {
    s->taken.count = 0;
    FOR_EACH (const uint32_t, t, s->chosen)
        PUSH(s->arena, s->taken, (Taken){*t, domain_of(s, transition_at(s->chart, *t))});
    if (s->taken.count < 2)
        return;
    sort_taken(s, s->traits->conflict_order);
    uint32_t winners = 0; /* they are kept at the front */
    for (uint32_t i = 0; i < s->taken.count; i++) {
        const Taken next = s->taken.at[i];
        if (loses_to_any(s->chart, next, s->taken.at, winners))
            continue;
        winners = drop_beaten(s->chart, next, s->taken.at, winners);
        s->taken.at[winners++] = next;
    }
    s->taken.count = winners;
    sort_taken(s, s->traits->action_order);
}
