/* What a chart holds besides its states and transitions, as a tree. Its leaves are *values*: attributes and
 * texts, each with what an engine does with it.
 *
 *     <onentry>                         ACTION_ONENTRY
 *       <if cond="n > 2">                 ACTION_IF        VALUE_CODE
 *         <send event="full"/>              ACTION_SEND    VALUE_EVENT */
#pragma once

#include "chart/chart.h"

/* The actions that stand directly in a state, in any of its sinks, or in a transition. */
#define FOR_ACTIONS(a, chart, first) for (uint32_t a = (first); a != NONE; a = (chart)->actions.at[a].next)

#define FOR_SUBACTIONS(a, chart, parent)                                                                     \
    for (uint32_t a = (parent) + 1; a <= (chart)->actions.at[parent].last;                                   \
         a = (chart)->actions.at[a].last + 1)

/* All values of an action and of those inside it. */
#define FOR_VALUES(value, chart, action)                                                                     \
    for (const Value *value = (chart)->values.at ? (chart)->values.at + (action)->first_value : NULL;        \
         value && value < (chart)->values.at + (action)->values_end; value++)

static inline const Action *action_at(const Chart *chart, uint32_t action) {
    return &chart->actions.at[action];
}

/* The action's own attribute of this name, or with "" its first text; NULL if it has none. */
const Value *action_value(const Chart *chart, uint32_t action, const char *attribute);
/* The action whose start tag begins here; or NONE. */
uint32_t action_starting_at(const Chart *chart, uint32_t offset);

/* Whether the action, or one inside it, raises, sends or cancels an event. */
bool action_touches_events(const Chart *chart, uint32_t action);

/* The first <invoke> that hands the chart's events on to its child; or NONE. Qt hands on the internal ones
 * too. */
uint32_t chart_first_forwarder(const Chart *chart);

/* The state that holds the value; for one in a transition, the source. */
uint32_t value_state(const Chart *chart, const Value *value);
/* The transition that holds the value; or NULL. */
const Transition *value_transition(const Chart *chart, const Value *value);

/* Whether it is the `cond` of one of the chart's transitions. */
static inline bool value_is_guard(const Value *value) {
    return value->action == NONE && value->role == VALUE_CODE && strcmp(value->attribute, "cond") == 0;
}

static inline bool value_is_code(const Value *value) {
    return value->role >= VALUE_CODE;
}

/* Whether no engine evaluates it. */
static inline bool value_is_name(const Value *value) {
    return value->role <= VALUE_PARAMETER;
}
