/* An event stays current through the steps without one that follow it. So code can meet it in a transition
 * that takes it or has no event, in a state that such a transition enters, and in a function. Exit actions
 * can meet any event, since they also run when the chart is stopped. */
#include "verify/renamer.h"

static bool may_be_active_with(const Chart *chart, uint32_t a, uint32_t b) {
    const uint32_t meeting = common_ancestor(chart, a, b);
    return meeting == a || meeting == b || state_at(chart, meeting)->kind == STATE_PARALLEL;
}

static bool may_enter(const Chart *chart, const Transition *transition, uint32_t state) {
    bool may = transition->flags & TRANSITION_FOREIGN;
    for (uint32_t i = 0; i < transition->target_count; i++) {
        const uint32_t target = targets_of(chart, transition)[i];
        const bool is_history = state_at(chart, target)->kind == STATE_HISTORY;
        may |= may_be_active_with(chart, state, is_history ? state_at(chart, target)->parent : target);
    }
    return may;
}

bool may_run_on_event(const Renamer *r, const Value *value, TakesEvent *takes) {
    const Chart *chart = r->chart;
    const Transition *own = value_transition(chart, value);
    if (value->scope != NONE || value->sink == SINK_OTHER || value->sink == SINK_EXIT ||
        slice_contains(value->text, "function") || slice_contains(value->text, "=>"))
        return true;
    if (own)
        return !own->event || takes(r, own);
    FOR_EACH (const State, state, chart->states)
        if (state->flags & STATE_ODD_INITIAL)
            return true;
    FOR_EACH (const Transition, transition, chart->transitions)
        if (transition->role == ROLE_NORMAL && (!transition->event || takes(r, transition)) &&
            may_enter(chart, transition, value->owner))
            return true;
    return false;
}
