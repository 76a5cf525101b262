/* The names of the rules, and sets of them. */
#include "base/guess.h"
#include "lint/lint.h"

static const struct {
    const char *name, *meaning;
} all_rules[] = {
    {"unreachable-state", "No sequence of events enters this state."},
    {"dead-transition", "No sequence of events takes this transition."},
    {"unknown-target", "A target or an initial state names no state."},
    {"duplicate-id", "Two elements have the same id."},
    {"invalid-id", "An id is not a valid name."},
    {"illegal-targets", "Two targets are not in different regions of a <parallel>."},
    {"faulty-initial", "The initial state is not given once, as a substate."},
    {"faulty-history", "A history has no single default among its parent's substates."},
    {"unknown-state", "In() or done.state names no state."},
    {"eventless-cycle", "Transitions with no event go round for ever."},
    {"unknown-element", "SCXML has no such element."},
    {"misplaced-element", "This element cannot stand in this place."},
    {"unknown-attribute", "This element has no such attribute."},
    {"missing-attribute", "A required attribute is missing."},
    {"invalid-value", "An attribute has a value that is not allowed."},
    {"stray-text", "An element that holds only elements has text."},
    {"namespace", "An element is not in SCXML's namespace."},
    {"odd-descriptor", "Engines differ on which events this matches."},
    {"too-wide", "A state has more substates than --width allows."},
    {"encoding", "The file is not UTF-8, and declares no other encoding."},
    {"bad-directive", "A scxml-refactor comment is not understood."},
    {"odd-initial", "Engines differ on where this state starts."},
    {"conflict", "Two attributes or children exclude each other."},
    {"incomplete", "An element lacks the attribute or child that says what to do."},
    {"repeated-element", "An element that may stand here once stands here twice."},
    {"invalid-event", "An event's name has a character that is not allowed."},
    {"undeclared-prefix", "No xmlns declares this prefix."},
    {"unhandled-event", "The chart raises or sends itself an event that no transition takes."},
    {"dead-end", "From here the chart can no longer reach its end."},
    {"repeated-guard", "An earlier transition has the same event and guard."},
    {"dialect", "The chart is written in a dialect of SCXML."},
    {"missing-include", "An included file does not exist, or xmllint would refuse it."},
    {"unused-data", "No code reads this variable."},
    {"undeclared-data", "Code uses a variable that no <data> declares."},
    {"similar-events", "The names of two events differ by one letter."},
    {"raise-cycle", "Events that the chart raises keep it going round for ever."},
    {"unknown-invocation", "No invocation of this id exists, or it is not running here."},
    {"trap", "A state has no way out, and is not a <final>."},
    {"host-name", "A call in host code has a name that no chart has."},
};

_Static_assert(COUNT_OF(all_rules) <= 64, "a set of rules has one bit for each");

static LintRules rule_bit(Slice name) {
    for (uint32_t rule = 0; rule < COUNT_OF(all_rules); rule++)
        if (slice_is(name, all_rules[rule].name))
            return 1ULL << rule;
    return 0;
}

static const char *unknown_rule(Arena *arena, Slice name) {
    Guess guess = {.wrong = name};
    for (size_t rule = 0; rule < COUNT_OF(all_rules); rule++)
        guess_consider(&guess, all_rules[rule].name);
    return arena_printf(arena, "the lint has no rule called '%.*s'%s", SHOW(name),
                        guess_hint(arena, &guess, "'", "'"));
}

const char *lint_parse_rules(Arena *arena, Slice names, LintRules *rules) {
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

bool lint_rules_have(LintRules rules, const char *name) {
    return rules & rule_bit(slice_of(name));
}

const char *lint_rule_meaning(const char *name) {
    const LintRules bit = rule_bit(slice_of(name));
    return bit ? all_rules[bits_lowest(bit)].meaning : NULL;
}

LintRules lint_optional_rules(void) {
    return rule_bit(slice_of("unused-data")) | rule_bit(slice_of("undeclared-data")) |
           rule_bit(slice_of("similar-events")) | rule_bit(slice_of("trap"));
}
