/* Questions to the tree of actions. */
#include "chart/actions.h"

const Value *action_value(const Chart *chart, uint32_t action, const char *attribute) {
    FOR_VALUES (value, chart, action_at(chart, action)) {
        if (value->action == action && strcmp(value->attribute, attribute) == 0)
            return value;
        if (value->action != action && *attribute) /* the attributes come first */
            break;
    }
    return NULL;
}

uint32_t action_starting_at(const Chart *chart, uint32_t offset) {
    const uint32_t action = FIRST_FROM(chart->actions, extent.start, offset);
    return action < chart->actions.count && action_at(chart, action)->extent.start == offset ? action : NONE;
}

const Transition *value_transition(const Chart *chart, const Value *value) {
    return value->sink == SINK_ACTION ? transition_at(chart, value->owner) : NULL;
}

uint32_t value_state(const Chart *chart, const Value *value) {
    return value->sink == SINK_ACTION ? transition_at(chart, value->owner)->source : value->owner;
}

bool action_touches_events(const Chart *chart, uint32_t action) {
    for (uint32_t a = action; a <= action_at(chart, action)->last; a++) {
        const ActionKind kind = action_at(chart, a)->kind;
        if (kind == ACTION_RAISE || kind == ACTION_SEND || kind == ACTION_CANCEL)
            return true;
    }
    return false;
}

uint32_t chart_first_forwarder(const Chart *chart) {
    FOR_EACH (const Value, value, chart->values)
        if (value->action != NONE && strcmp(value->attribute, "autoforward") == 0 &&
            !slice_is(value->text, "false"))
            return value->action;
    return NONE;
}
