/* The names of the rules, and sets of them. */
#include "lint/lint.h"

static const char *const rule_names[] = {
    "unreachable-state", "dead-transition",   "unknown-target",    "duplicate-id",      "invalid-id",
    "illegal-targets",   "faulty-initial",    "faulty-history",    "unknown-state",     "eventless-cycle",
    "unknown-element",   "misplaced-element", "unknown-attribute", "missing-attribute", "invalid-value",
    "stray-text",        "namespace",         "odd-descriptor",    "too-wide",          "encoding",
    "bad-directive",     "odd-initial",       "conflict",          "incomplete",        "repeated-element",
    "invalid-event",     "undeclared-prefix", "unhandled-event",   "dead-end",          "repeated-guard",
    "dialect",
};

_Static_assert(COUNT_OF(rule_names) <= 32, "a set of rules has one bit for each");

static uint32_t rule_bit(Slice name) {
    for (uint32_t rule = 0; rule < COUNT_OF(rule_names); rule++)
        if (slice_is(name, rule_names[rule]))
            return 1U << rule;
    return 0;
}

static const char *unknown_rule(Arena *arena, Slice name) {
    const char *nearest = rule_names[0];
    for (size_t rule = 0; rule < COUNT_OF(rule_names); rule++)
        if (edit_distance(name, slice_of(rule_names[rule])) < edit_distance(name, slice_of(nearest)))
            nearest = rule_names[rule];
    return arena_printf(arena, "no finding is called '%.*s'; the nearest is '%s'", SHOW(name), nearest);
}

const char *lint_parse_rules(Arena *arena, Slice names, uint32_t *rules) {
    while (names.length) {
        Slice name = {names.at, 0};
        while (name.length < names.length && name.at[name.length] != ',' && !is_space(name.at[name.length]))
            name.length++;
        if (name.length && !rule_bit(name))
            return unknown_rule(arena, name);
        *rules |= rule_bit(name);
        names = slice_from(names, MAX(name.length, 1));
    }
    return NULL;
}

bool lint_rules_have(uint32_t rules, const char *name) {
    return rules & rule_bit(slice_of(name));
}
