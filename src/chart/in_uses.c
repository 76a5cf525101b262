/* A scan for In() that works for any expression language, and errs toward finding too much. */
#include "chart/in_uses.h"

static bool is_quote(char c) {
    return c == '\'' || c == '"' || c == '`';
}

/* From after the opening bracket to its partner, or to the end. */
static Slice argument_of(Slice rest) {
    uint32_t depth = 0;
    char quote = 0;
    for (size_t i = 0; i < rest.length; i++) {
        const char c = rest.at[i];
        if (quote)
            quote = (char)(c == quote ? 0 : quote);
        else if (is_quote(c))
            quote = c;
        else if (c == '(')
            depth++;
        else if (c == ')' && depth-- == 0)
            return slice_trim((Slice){rest.at, i});
    }
    return rest;
}

static bool has_any(Slice slice, const char *characters) {
    for (size_t i = 0; i < slice.length; i++)
        if (strchr(characters, slice.at[i]))
            return true;
    return false;
}

/* The inside of the string literal that `argument` starts with; NULL there if it has none, or has escapes. */
static Slice leading_literal(Slice argument) {
    const char *end = argument.length > 1 && is_quote(argument.at[0])
                          ? memchr(argument.at + 1, argument.at[0], argument.length - 1)
                          : NULL;
    const Slice literal = {argument.at + 1, end ? (size_t)(end - argument.at - 1) : 0};
    return end && !has_any(literal, "\\$") ? literal : (Slice){NULL, 0};
}

static Slice trailing_literal(Slice argument) {
    const char *start = argument.length > 1
                            ? memrchr(argument.at, argument.at[argument.length - 1], argument.length - 1)
                            : NULL;
    return start ? leading_literal(slice_from(argument, (size_t)(start - argument.at))) : (Slice){NULL, 0};
}

static void add_use(Chart *chart, InUse use, Slice prefix, Slice suffix) {
    use.prefix = atom_intern(chart->atoms, prefix);
    use.suffix = atom_intern(chart->atoms, suffix);
    PUSH(chart->arena, chart->in_uses, use);
}

/* Literals at the ends bound a computed id only in a plain concatenation; elsewhere each is an id itself. */
static void add_computed(Chart *chart, InUse use, Slice argument) {
    const Slice none = {NULL, 0};
    const bool is_concatenation = has_any(argument, "+") && !has_any(argument, "?|&,([");
    for (Slice rest = argument; !is_concatenation && rest.length; rest = slice_from(rest, 1)) {
        const Slice literal = leading_literal(rest);
        if (literal.at) {
            add_use(chart, use, literal, none);
            rest = slice_from(rest, literal.length + 1);
        }
    }
    use.computed = true;
    add_use(chart, use, is_concatenation ? leading_literal(argument) : none,
            is_concatenation ? trailing_literal(argument) : none);
}

static void add_call(Chart *chart, InUse use, Slice argument, bool has_variables) {
    const Slice literal = leading_literal(argument);
    const Slice none = {NULL, 0};
    const bool is_quoted = literal.at && literal.length + 2 == argument.length;
    const bool is_bare = !has_variables && !has_any(argument, "'\"`+([");
    use.is_whole_call = is_quoted || (is_bare && !use.in_action);
    if (is_quoted || is_bare)
        add_use(chart, use, is_quoted ? literal : argument, none);
    else
        add_computed(chart, use, argument);
}

void in_uses_scan(Chart *chart, Slice code, uint32_t offset, bool in_action, bool has_variables) {
    const InUse use = {.in_action = in_action, .offset = offset};
    for (const char *at = code.at; (at = memmem(at, code.length - (size_t)(at - code.at), "In", 2));
         at += 2) {
        if (at > code.at && is_word_byte(at[-1]))
            continue;
        const Slice before = slice_trim((Slice){code.at, (size_t)(at - code.at)});
        const Slice after = slice_trim(slice_from(code, (size_t)(at - code.at) + 2));
        const bool is_operand = before.length && strchr("=(,:", before.at[before.length - 1]);
        if (after.length && after.at[0] == '(')
            add_call(chart, use, argument_of(slice_from(after, 1)), has_variables);
        else if (slice_starts_with(after, slice_of(".call")) ||
                 slice_starts_with(after, slice_of(".apply")) ||
                 slice_starts_with(after, slice_of(".bind")) ||
                 (is_operand ? !after.length || strchr(";,)}", after.at[0])
                             : !after.length && !before.length))
            in_uses_add_unseen(chart, offset); /* the function is passed on */
    }
}

void in_uses_add_unseen(Chart *chart, uint32_t offset) {
    PUSH(chart->arena, chart->in_uses, (InUse){.computed = true, .in_action = true, .offset = offset});
}

static bool in_use_may_name(const Chart *chart, const InUse *use, Slice id) {
    const Slice prefix = atom_slice(chart->atoms, use->prefix);
    if (!use->computed)
        return slice_equal(id, prefix);
    return slice_starts_with(id, prefix) && slice_ends_with(id, atom_slice(chart->atoms, use->suffix));
}

bool in_use_may_capture(const Chart *chart, const InUse *use, Slice id) {
    return (use->prefix || use->suffix) && in_use_may_name(chart, use, id);
}

uint8_t *in_uses_by_state(Arena *arena, const Chart *chart, const Chart *subject) {
    uint8_t *asked = NEW(arena, uint8_t, subject->states.count);
    Atoms *seen = atoms_new(arena);
    FOR_EACH (const InUse, use, chart->in_uses) {
        const uint8_t flag = use->in_action ? ASKED_IN_ACTION : ASKED_IN_GUARD;
        if (!use->computed) {
            if (chart_find_state(subject, use->prefix) != NONE)
                asked[chart_find_state(subject, use->prefix)] |= flag;
            continue;
        }
        const uint32_t known = atoms_count(seen);
        const bool is_new = atom_of_numbers(seen, (uint32_t[]){use->prefix, use->suffix, flag}, 3) >= known;
        for (uint32_t s = 1; is_new && s < subject->states.count; s++)
            if (state_at(subject, s)->id &&
                in_use_may_name(chart, use, atom_slice(chart->atoms, state_at(subject, s)->id)))
                asked[s] |= flag;
    }
    return asked;
}
