/* Three uses of the word `In` are understood, in any expression language. Any other may ask about any state.
 *
 *     In('busy')                 a literal
 *     In(busy)                   a bare id, where the chart has no variables
 *     'In state', 'Logged In'    prose */
#include "chart/in_uses.h"

#include "base/rule.h"

static bool is_quote(char c) {
    return c == '\'' || c == '"' || c == '`';
}

/* From after the opening bracket to its partner; empty if it has none. */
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
    return slice_of("");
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
    const char *start = argument.length > 1 ? slice_find_last((Slice){argument.at, argument.length - 1},
                                                              argument.at[argument.length - 1])
                                            : NULL;
    return start ? leading_literal(slice_from(argument, (size_t)(start - argument.at))) : (Slice){NULL, 0};
}

static void add_use(Chart *chart, InUse use, Slice prefix, Slice suffix) {
    use.prefix = atom_intern(chart->atoms, prefix);
    use.suffix = atom_intern(chart->atoms, suffix);
    PUSH(chart->arena, chart->in_uses, use);
}

static bool is_bare_word(Slice argument) {
    for (size_t i = 0; i < argument.length; i++)
        if (!is_word_byte(argument.at[i]) && argument.at[i] != '.' && argument.at[i] != '-')
            return false;
    return argument.length > 0;
}

static void add_call(Chart *chart, InUse use, Slice argument, bool has_variables) {
    const Slice literal = leading_literal(argument);
    const bool is_quoted = literal.at && literal.length + 2 == argument.length;
    use.is_bare = !has_variables && is_bare_word(argument);
    use.computed = !is_quoted && !use.is_bare;
    if (use.computed && !refactor_rule("in-computed"))
        return;
    add_use(chart, use, use.is_bare ? argument : literal,
            use.computed ? trailing_literal(argument) : slice_of(""));
}

static bool is_prose(Slice before, Slice after) {
    const bool goes_on = after.length > 1 && after.at[0] == ' ' && is_word_byte(after.at[1]);
    const bool ends_text =
        after.length && is_quote(after.at[0]) && before.length && before.at[before.length - 1] == ' ';
    return goes_on || ends_text;
}

void in_uses_scan(Chart *chart, Slice code, uint32_t offset, bool in_action, bool has_variables) {
    const InUse use = {.in_action = in_action, .offset = offset};
    for (const char *at = code.at;
         (at = slice_find(slice_from(code, (size_t)(at - code.at)), slice_of("In"))); at += 2) {
        const Slice before = {code.at, (size_t)(at - code.at)};
        const Slice after = slice_from(code, before.length + 2);
        if ((before.length && is_word_byte(at[-1])) || (after.length && is_word_byte(after.at[0])))
            continue;

        const Slice call = slice_trim(after);
        if (call.length && call.at[0] == '(')
            add_call(chart, use, argument_of(slice_from(call, 1)), has_variables);
        else if (refactor_rule("in-unknown") && !is_prose(before, after))
            in_uses_add_unseen(chart, offset);
    }
}

void in_uses_add_unseen(Chart *chart, uint32_t offset) {
    PUSH(chart->arena, chart->in_uses, (InUse){.computed = true, .in_action = true, .offset = offset});
}

void in_uses_resolve(Chart *chart) {
    if (slice_is(atom_slice(chart->atoms, chart->data_model), "null") || !refactor_rule("in-variable"))
        return;
    for (uint32_t i = 0, count = chart->in_uses.count; i < count; i++) {
        const InUse use = chart->in_uses.at[i];
        if (use.is_bare && (chart->datamodels.count || chart_find_state(chart, use.prefix) == NONE))
            PUSH(chart->arena, chart->in_uses,
                 (InUse){.computed = true, .in_action = use.in_action, .offset = use.offset});
    }
}

bool in_use_may_capture(const Chart *chart, const InUse *use, Slice id) {
    return (use->prefix && slice_starts_with(id, atom_slice(chart->atoms, use->prefix))) ||
           (use->suffix && slice_ends_with(id, atom_slice(chart->atoms, use->suffix)));
}
