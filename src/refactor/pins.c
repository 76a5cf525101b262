/* The rules that pin states and transitions. docs/safety.md gives the case behind each. */
#include "refactor/pins.h"

static const struct {
    const char *name, *reason;
} descriptions[] = {
    [PIN_NONE] = {"none", "free to move"},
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

static Pin own_pin(const State *state) {
    if (state->flags & STATE_KEEP)
        return PIN_KEEP;
    if (state->flags & STATE_OPAQUE)
        return PIN_OPAQUE;
    if (state->kind == STATE_FINAL)
        return PIN_FINAL;
    return state->flags & STATE_NAMED_LOOSELY ? PIN_NAMED : PIN_NONE;
}

/* A state that is pinned for what it is, rather than for being named, pins its children too. */
static Pin level_pin(const Chart *chart, uint32_t owner) {
    const State *state = state_at(chart, owner);
    FOR_CHILDREN (child, chart, owner)
        if (state_at(chart, child)->flags & STATE_KEEP &&
            !(state_at(chart, child)->flags & STATE_HAS_CHILDREN))
            return PIN_KEEP;
    const Pin own = own_pin(state);
    if (own && own != PIN_NAMED)
        return own;
    if (state->flags & STATE_HAS_SHALLOW)
        return PIN_SHALLOW_HISTORY;
    return state->flags & STATE_ODD_INITIAL ? PIN_ODD_INITIAL : PIN_NONE;
}

/* Of two reasons, the earlier in the enum forbids more. */
static Pin stricter(Pin a, Pin b) {
    return a && b ? MIN(a, b) : MAX(a, b);
}

void pins_assign(Draft *draft, Engine engine) {
    const Chart *chart = draft->chart;
    if (engine == ENGINE_PORTABLE)
        pins_assign_depth(draft);
    for (uint32_t owner = 0; owner < chart->states.count; owner++) {
        const Pin shared = level_pin(chart, owner);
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
    if (origin->unknown)
        return origin->flags & TRANSITION_FOREIGN ? "it is an element that the standard does not know"
                                                  : "it has an attribute that the standard does not know";
    if (origin->flags & TRANSITION_UNRESOLVED)
        return "its target is not in this file";
    if (origin->flags & TRANSITION_HAS_EVENT && !origin->event)
        return "engines disagree on an empty event attribute";
    if (node_flags(draft, moved->owner) & STATE_OWN_NAMESPACES)
        return "its state declares namespaces";
    for (uint32_t i = 0; moved->is_internal && i < origin->target_count; i++)
        if (node_at(draft, move_targets(draft, move)[i])->kind == STATE_HISTORY)
            return "it is internal and leads to a history";
    return NULL;
}
