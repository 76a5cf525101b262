/* Rules that can only guess, since the host may use a variable or mean two like names. They are off by
 * default. */
#include "base/guess.h"
#include "lint/linter.h"

enum { MOST_COMPARED = 1000, SHORTEST_COMPARED = 4 };

static void check_data(Linter *linter) {
    const Names *variables = chart_names(linter->chart, NAME_DATA);
    for (Atom name = 1; name < atoms_count(variables->spellings); name++) {
        const Use *declared = names_first(variables, name, USE_DECLARED);
        const Use *written = names_first(variables, name, USE_WRITTEN);
        const char *id = atom_string(variables->spellings, name);
        if (declared && !names_first(variables, name, USE_READ))
            lint_warning(linter, "unused-data", declared->offset, "'%s' is never %s", id,
                         written ? "read" : "used");
        if (!declared && written && !names_first(variables, name, USE_LOCAL))
            lint_warning(linter, "undeclared-data", written->offset,
                         "'%s' is written, but no <data> declares it", id);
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
    if (!linter->chart->has_opaque && !linter->chart->inclusion)
        check_data(linter);
    check_similar_events(linter);
}
