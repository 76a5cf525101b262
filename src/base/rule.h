/* Names for the rules that keep a rewrite safe. In the program each is simply true. `make check-rules` builds
 * it with SWITCHABLE_RULES, and turns off one rule at a time to see that a test notices.
 *
 *     if (refactor_rule("final") && state->kind == STATE_FINAL)
 *         return PIN_FINAL;
 *
 * Where the refactoring and the proof guard against the same thing, their rules have the same name. */
#pragma once

#include "base/text.h"

#include <stdlib.h>

static inline bool rule_is_on(const char *list_variable, const char *name) {
#ifdef SWITCHABLE_RULES
    const char *off = getenv(list_variable);
    return !off || strcmp(off, name) != 0;
#else
    (void)list_variable, (void)name;
    return true;
#endif
}

static inline bool refactor_rule(const char *name) {
    return rule_is_on("REFACTOR_RULE_OFF", name);
}

static inline bool proof_rule(const char *name) {
    return rule_is_on("PROOF_RULE_OFF", name);
}
