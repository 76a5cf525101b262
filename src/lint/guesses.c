/* Rules that can only guess, since the host may use a variable or mean two like names. They are off by
 * default. */
#include "base/guess.h"
#include "lint/linter.h"

enum { MOST_COMPARED = 1000, SHORTEST_COMPARED = 4, MOST_SLIPS = 2 };

#define WORDS_OF_LANGUAGE                                                                                    \
    "In arguments async await break case catch class const continue debugger default delete do else "        \
    "extends "                                                                                               \
    "false finally for function if in instanceof let new null of return super switch this throw true try "   \
    "typeof undefined var void while with yield"

static const char *near_variable(Arena *arena, const Names *variables, Slice name) {
    Guess guess = {.wrong = name};
    FOR_EACH (const Use, use, variables->uses)
        if (use->role == USE_DECLARED && !differ_in_digits(name, use_name(variables, use)))
            guess_consider(&guess, atom_string(variables->spellings, use->name));
    return guess.distance <= MOST_SLIPS ? guess_hint(arena, &guess, "'", "'") : "";
}

/* The language and the host bring names of their own. Those are mostly functions and objects. */
static bool may_be_provided(const Chart *chart, const Names *variables, const Use *use) {
    const Slice code = use->value->text;
    const Slice after = slice_trim(slice_from(code, (size_t)(use->text.at - code.at) + use->text.length));
    FOR_USES (unnamed, variables, NO_ATOM)
        if (unnamed->certainty == USE_UNSEEN)
            return true;
    return !slice_is(atom_slice(chart->atoms, chart->data_model), "ecmascript") ||
           is_upper(use->text.at[0]) || (after.length && strchr("(.", after.at[0]));
}

static void check_read(Linter *linter, const Names *variables, const Use *read, uint32_t *hints_left) {
    const Slice name = use_name(variables, read);
    if (read->certainty != USE_CERTAIN || name.at[0] == '_' || word_in_list(name, WORDS_OF_LANGUAGE))
        return;
    const char *hint = *hints_left ? near_variable(linter->scratch, variables, name) : "";
    *hints_left -= *hints_left > 0;
    if (*hint || !may_be_provided(linter->chart, variables, read))
        lint_warning(linter, "undeclared-data", read->offset, "'%.*s' is read, but no <data> declares it%s",
                     SHOW(name), hint);
}

static void check_data(Linter *linter) {
    const Names *variables = chart_names(linter->chart, NAME_DATA);
    uint32_t hints_left = MOST_COMPARED;
    for (Atom name = 1; name < atoms_count(variables->spellings); name++) {
        const Use *declared = names_first(variables, name, USE_DECLARED);
        const Use *written = names_first(variables, name, USE_WRITTEN);
        const char *id = atom_string(variables->spellings, name);
        const Use *read = names_first(variables, name, USE_READ);
        if (declared && !read)
            lint_warning(linter, "unused-data", declared->offset, "'%s' is never %s", id,
                         written ? "read" : "used");
        if (declared || names_first(variables, name, USE_LOCAL))
            continue;
        if (written)
            lint_warning(linter, "undeclared-data", written->offset,
                         "'%s' is written, but no <data> declares it", id);
        else if (read)
            check_read(linter, variables, read, &hints_left);
    }
}

static void check_similar_events(Linter *linter) {
    const Names *events = chart_names(linter->chart, NAME_EVENT);
    Ids earlier = {0};
    for (Atom name = 1; name < atoms_count(events->spellings) && earlier.count < MOST_COMPARED; name++) {
        Guess guess = {.wrong = atom_slice(events->spellings, name)};
        if (guess.wrong.length < SHORTEST_COMPARED)
            continue;
        FOR_EACH (const Atom, other, earlier)
            if (!differ_in_digits(guess.wrong, atom_slice(events->spellings, *other)))
                guess_consider(&guess, atom_string(events->spellings, *other));
        if (guess.nearest && guess.distance <= 1 && strlen(guess.nearest) + 1 >= guess.wrong.length)
            lint_warning(linter, "similar-events", names_next(events, name, NULL)->offset,
                         "the events '%.*s' and '%s' differ only by a letter", SHOW(guess.wrong),
                         guess.nearest);
        PUSH(linter->scratch, earlier, name);
    }
}

void lint_guesses(Linter *linter) {
    const LintRules enabled = linter->options.enabled;
    const bool asks_of_data =
        lint_rules_have(enabled, "unused-data") || lint_rules_have(enabled, "undeclared-data");
    if (asks_of_data && !linter->chart->has_opaque && !linter->chart->inclusion)
        check_data(linter);
    if (lint_rules_have(enabled, "similar-events"))
        check_similar_events(linter);
}
