/* Descriptors under the standard, Qt and SCION. Stems form a tree, in which a parent matches all that its
 * children do: `door.open` is below `door`, and that below `*`. Two descriptors overlap if one stem is at or
 * below the other. */
#include "chart/events.h"

#include "base/rule.h"

Atoms *chart_atoms_new(Arena *arena) {
    Atoms *atoms = atoms_new(arena);
    atom_intern(atoms, slice_of("*"));
    return atoms;
}

bool event_is_at_or_below(Slice name, Slice stem) {
    return slice_starts_with(name, stem) && (name.length == stem.length || name.at[stem.length] == '.');
}

bool descriptors_match(Slice descriptors, Slice event) {
    for (Slice descriptor; (descriptor = slice_next_token(&descriptors)).length;) {
        const Slice stem = descriptor_stem(descriptor);
        if (slice_is(stem, "*") || event_is_at_or_below(event, stem))
            return true;
    }
    return false;
}

bool descriptor_is_odd(Slice descriptor) {
    const Slice stem = slice_without_ending(descriptor, ".*");
    return !slice_is(descriptor, "*") &&
           (stem.length == 0 || stem.at[stem.length - 1] == '.' || memchr(stem.at, '*', stem.length) ||
            memchr(stem.at, '(', stem.length));
}

/* False if the descriptor matches nothing. */
static bool stem_of(Slice descriptor, Dialect dialect, Slice *stem) {
    *stem = slice_without_ending(descriptor, ".*");
    if (dialect == DIALECT_STANDARD || dialect >= DIALECT_ANY)
        *stem = slice_without_ending(*stem, ".");
    if (stem->length == 0 && (dialect == DIALECT_QT || dialect == DIALECT_SCION))
        return false;
    /* Some engines take an inner star as a pattern. */
    if (stem->length == 0 || (dialect >= DIALECT_ANY && memchr(stem->at, '*', stem->length)))
        *stem = slice_of("*");
    return true;
}

Slice descriptor_stem(Slice descriptor) {
    Slice stem;
    stem_of(descriptor, DIALECT_STANDARD, &stem);
    return stem;
}

static void intern_stems(Chart *chart, Slice descriptor) {
    const bool is_odd = descriptor_is_odd(descriptor);
    chart->has_odd_events |= is_odd;
    chart->has_dotted_events |= is_odd || memchr(descriptor.at, '.', descriptor.length);
    Slice stem;
    for (Dialect dialect = DIALECT_STANDARD; dialect <= (is_odd ? DIALECT_ANY : DIALECT_STANDARD); dialect++)
        if (stem_of(descriptor, dialect, &stem))
            atom_intern(chart->atoms, stem);
}

static bool is_plain(Slice attribute) {
    for (size_t i = 0; i < attribute.length; i++)
        if (!is_word_byte(attribute.at[i]) && attribute.at[i] != '-')
            return false;
    return attribute.length > 0;
}

Atom events_intern(Chart *chart, Slice attribute) {
    if (is_plain(attribute))
        return atom_intern(chart->atoms, attribute);
    Arena scratch = {0};
    Text joined = {.arena = &scratch};
    for (Slice descriptor; (descriptor = slice_next_token(&attribute)).length;) {
        intern_stems(chart, descriptor);
        text_put(&joined, joined.length ? " " : "");
        text_add(&joined, descriptor);
    }
    const Atom event = atom_intern(chart->atoms, text_slice(&joined));
    chart->has_odd_events |= event == NO_ATOM;
    chart->has_event_lists |= slice_contains(text_slice(&joined), " ");
    arena_free(&scratch);
    return event;
}

/* Whether the descriptor may match an event that Commons 0.9 raises by itself. */
static bool may_be_of_commons(Slice descriptor) {
    static const char *const endings[] = {".entry", ".exit", ".done", ".change", "*"};
    for (size_t i = 0; i < COUNT_OF(endings); i++)
        if (slice_ends_with(descriptor, slice_of(endings[i])))
            return true;
    return false;
}

/* Commons 0.9 tries all the events that a step has raised at one go, and eventless transitions with any. It
 * raises what the chart sends, and `ID.entry`, `ID.exit`, `ID.done` and `NAME.change`. */
static bool commons_tries_with_others(const Chart *chart, const Transition *transition) {
    const Slice event = atom_slice(chart->atoms, transition->event);
    const bool is_raised = !event.length || chart->raises_events ||
                           slice_starts_with(event, slice_of("error")) || may_be_of_commons(event);
    return is_raised && refactor_rule("commons-batch");
}

void transition_stems(Arena *arena, const Chart *chart, const Transition *transition, Dialect dialect,
                      Ids *stems) {
    stems->count = 0;
    if (transition->flags & TRANSITION_FOREIGN ||
        (dialect == DIALECT_ANY_OR_COMMONS && commons_tries_with_others(chart, transition))) {
        PUSH(arena, *stems, STEM_EVENTLESS);
        PUSH(arena, *stems, STEM_WILDCARD);
    } else if (transition->event == NO_ATOM) {
        if (dialect != DIALECT_SCION || !(transition->flags & TRANSITION_HAS_EVENT))
            PUSH(arena, *stems, STEM_EVENTLESS);
    } else if (dialect == DIALECT_COMMONS || (!chart->has_dotted_events && !chart->has_event_lists)) {
        PUSH(arena, *stems, transition->event);
    } else {
        Slice rest = atom_slice(chart->atoms, transition->event);
        for (Slice descriptor, stem; (descriptor = slice_next_token(&rest)).length;)
            if (stem_of(descriptor, dialect, &stem))
                PUSH(arena, *stems, atom_find(chart->atoms, stem));
    }
}

/* A prefix that was never interned is no one's stem, so it is passed over. */
Atom stem_parent(const Chart *chart, Atom stem, Dialect dialect) {
    if (stem <= STEM_WILDCARD)
        return NONE;
    /* There `*` does not match the events that the engine raises. */
    if (dialect == DIALECT_COMMONS && may_be_of_commons(atom_slice(chart->atoms, stem)) &&
        refactor_rule("commons-wildcard"))
        return NONE;
    if (!chart->has_dotted_events || dialect == DIALECT_COMMONS)
        return STEM_WILDCARD;
    const bool splits_at_bracket = dialect == DIALECT_QT || dialect >= DIALECT_ANY;
    for (Slice prefix = atom_slice(chart->atoms, stem); prefix.length-- > 1;) {
        const char next = prefix.at[prefix.length];
        const Atom parent =
            next == '.' || (next == '(' && splits_at_bracket) ? atom_find(chart->atoms, prefix) : NO_ATOM;
        if (parent != NO_ATOM)
            return parent;
    }
    return STEM_WILDCARD;
}

Shadow shadow_new(Arena *arena, const Chart *chart, Engine engine) {
    Shadow shadow = {.arena = arena, .chart = chart, .stamp = 1};
    const bool is_odd = chart->has_odd_events && refactor_rule("odd-descriptor");
    const bool is_needed[DIALECT_ANY] = {true, is_odd, is_odd,
                                         engine == ENGINE_COMMONS && refactor_rule("commons-events")};
    for (Dialect dialect = 0; dialect < DIALECT_ANY; dialect++)
        if (is_needed[dialect])
            shadow.closed[dialect] = NEW(arena, uint32_t, atoms_count(chart->atoms));
    return shadow;
}

void shadow_reset(Shadow *shadow) {
    shadow->stamp++;
}

void shadow_add(Shadow *shadow, const Transition *transition) {
    for (Dialect dialect = 0; !is_conditional(transition) && dialect < DIALECT_ANY; dialect++) {
        if (!shadow->closed[dialect])
            continue;
        transition_stems(shadow->arena, shadow->chart, transition, dialect, &shadow->stems);
        FOR_EACH (const Atom, stem, shadow->stems)
            shadow->closed[dialect][*stem] = shadow->stamp;
    }
}

bool shadow_covers(Shadow *shadow, const Transition *transition) {
    for (Dialect dialect = 0; dialect < DIALECT_ANY; dialect++) {
        if (!shadow->closed[dialect])
            continue;
        transition_stems(shadow->arena, shadow->chart, transition, dialect, &shadow->stems);
        FOR_EACH (const Atom, stem, shadow->stems) {
            Atom wider = *stem;
            while (wider != NONE && shadow->closed[dialect][wider] != shadow->stamp)
                wider = stem_parent(shadow->chart, wider, dialect);
            if (wider == NONE)
                return false;
        }
    }
    return !(transition->flags & TRANSITION_FOREIGN);
}

static bool covers_any(const Chart *chart, const Ids *wide, const Ids *narrow) {
    FOR_EACH (const uint32_t, own, *narrow)
        for (Atom stem = *own; stem != NONE; stem = stem_parent(chart, stem, DIALECT_STANDARD))
            if (ids_contain(wide, stem))
                return true;
    return false;
}

bool stems_overlap(const Chart *chart, const Ids *a, const Ids *b) {
    return covers_any(chart, a, b) || covers_any(chart, b, a);
}
