/* The rules that pin states and transitions. docs/safety.md gives the case behind each. */
#include "refactor/pins.h"

#include "base/rule.h"

static const struct {
    const char *name, *reason;
} descriptions[] = {
    [PIN_NONE] = {"none", "free to move"},
    [PIN_FLAT_ENGINE] = {"flat-engine", "the chart's engine runs only flat charts; --engine=w3c frees it"},
    [PIN_INCLUDED] = {"included", "another chart includes this one, and could tell the difference"},
    [PIN_KEEP] = {"keep", "a comment asks to keep it, or its level"},
    [PIN_OPAQUE] = {"opaque", "part of it, or of its parent, is in another file or an entity"},
    [PIN_DEPTH] = {"parallel-depth",
                   "on Qt or SCION another region could tell its depth; --engine=w3c frees it"},
    [PIN_FINAL] = {"final",
                   "in a group, a final state would raise another done event or not end the machine"},
    [PIN_SHALLOW_HISTORY] = {"shallow-history", "a shallow history would remember only the new group"},
    [PIN_ODD_INITIAL] = {"odd-initial", "engines may disagree on its parent's initial state"},
    [PIN_NAMED] = {"named", "an attribute that the standard does not know names it"},
    [PIN_DATA_ORDER] = {"data-order", "moving it could change the order in which <data> is set"},
};

const char *pin_name(Pin pin) {
    return descriptions[pin].name;
}

const char *pin_reason(Pin pin) {
    return descriptions[pin].reason;
}

Pin pin_of_whole_chart(const Chart *chart, Engine engine) {
    if (chart->flat_engine && engine != ENGINE_W3C && refactor_rule("flat-engine"))
        return PIN_FLAT_ENGINE;
    const bool is_entangled =
        chart->inclusion == INCLUDED_OTHERWISE || (chart->inclusion && chart->has_parallel);
    return is_entangled && refactor_rule("included") ? PIN_INCLUDED : PIN_NONE;
}

static Pin own_pin(const State *state) {
    if (state->flags & STATE_KEEP && refactor_rule("keep"))
        return PIN_KEEP;
    if (state->flags & STATE_OPAQUE && refactor_rule("opaque"))
        return PIN_OPAQUE;
    if (state->kind == STATE_FINAL && refactor_rule("final"))
        return PIN_FINAL;
    return state->flags & STATE_NAMED_LOOSELY && refactor_rule("named") ? PIN_NAMED : PIN_NONE;
}

/* A state that is pinned for what it is, rather than for being named, pins its children too. */
static Pin level_pin(const Chart *chart, uint32_t owner) {
    const State *state = state_at(chart, owner);
    FOR_CHILDREN (child, chart, owner)
        if (own_pin(state_at(chart, child)) == PIN_KEEP &&
            !(state_at(chart, child)->flags & STATE_HAS_CHILDREN))
            return PIN_KEEP;
    const Pin own = own_pin(state);
    if (own == PIN_OPAQUE && owner == ROOT && chart->inclusion)
        return PIN_INCLUDED;
    if (own && own != PIN_NAMED)
        return own;
    if (state->flags & STATE_HAS_SHALLOW && refactor_rule("shallow-history"))
        return PIN_SHALLOW_HISTORY;
    return state->flags & STATE_ODD_INITIAL && refactor_rule("odd-initial") ? PIN_ODD_INITIAL : PIN_NONE;
}

/* Of two reasons, the earlier in the enum forbids more. */
static Pin stricter(Pin a, Pin b) {
    return a && b ? MIN(a, b) : MAX(a, b);
}

void pins_assign(Draft *draft) {
    const Chart *chart = draft->chart;
    const Pin everywhere = pin_of_whole_chart(chart, draft->engine);
    if (draft->engine != ENGINE_W3C)
        pins_assign_depth(draft);
    for (uint32_t owner = 0; owner < chart->states.count; owner++) {
        const Pin shared = stricter(everywhere, level_pin(chart, owner));
        FOR_CHILDREN (child, chart, owner) {
            Node *node = node_at(draft, child);
            node->pin = (uint8_t)stricter(node->pin, stricter(shared, own_pin(state_at(chart, child))));
        }
    }
}

const char *move_stuck_reason(const Draft *draft, uint32_t move) {
    const Transition *origin = move_origin(draft, move);
    const Move *moved = move_at(draft, move);
    if (origin->role != ROLE_NORMAL)
        return NULL;
    if (origin->unknown && refactor_rule("unknown-transition"))
        return origin->flags & TRANSITION_FOREIGN ? "it is an element that the standard does not know"
                                                  : "it has an attribute that the standard does not know";
    if (origin->flags & TRANSITION_UNRESOLVED && refactor_rule("unresolved-target"))
        return "its target is not in this file";
    if (origin->flags & TRANSITION_HAS_EVENT && !origin->event && refactor_rule("empty-event"))
        return "engines disagree on an empty event attribute";
    if (node_flags(draft, moved->owner) & STATE_OWN_NAMESPACES && refactor_rule("own-namespaces"))
        return "its state declares namespaces";
    for (uint32_t i = 0; moved->is_internal && i < origin->target_count; i++)
        if (node_at(draft, move_targets(draft, move)[i])->kind == STATE_HISTORY &&
            refactor_rule("internal-to-history"))
            return "it is internal and leads to a history";
    const bool has_scope = draft->scopes && !is_group(draft, moved->owner);
    return has_scope ? scope_hold_on(&draft->scopes[moved->owner], draft->chart, origin) : NULL;
}
