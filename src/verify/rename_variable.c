/* Every identifier with the old name gets the new one, also where a function has a variable of its own with
 * that name. That keeps all meanings if no identifier had the new name, and if no code gets at variables by
 * their names.
 *
 *     n + f(n)    o.n    {n: 1}    'n'    {n}    this.n
 *     follows     stays  stays     stays  refused, as a name that is both a variable and a property */
#include "verify/rename_variable.h"

#include "base/rule.h"
#include "chart/content.h"
#include "verify/code.h"

#define RESERVED_WORDS                                                                                       \
    "arguments await break case catch class const continue debugger default delete do else enum eval "       \
    "export extends "                                                                                        \
    "false finally for function if implements import in instanceof interface let new null package private "  \
    "protected "                                                                                             \
    "public return static super switch this throw true try typeof var void while with yield undefined NaN "  \
    "Infinity "                                                                                              \
    "In _event _name _sessionid _ioprocessors _x"
#define GLOBAL_OBJECTS "this globalThis window self global"

typedef struct {
    Arena *arena;
    const Chart *chart;
    Slice older, newer;
} VariableRename;

typedef enum { WORD_ELSE, WORD_VARIABLE, WORD_DOUBTFUL } WordKind;

static bool is_name_byte(char c) {
    return is_word_byte(c) || c == '$';
}

/* The word or sign that ends before `at`. */
static Slice token_before(Slice code, size_t at) {
    const Slice before = slice_trim((Slice){code.at, at});
    size_t start = before.length;
    while (start && is_name_byte(before.at[start - 1]))
        start--;
    return slice_from(before, start < before.length || !start ? start : start - 1);
}

/* Whether the innermost bracket that is open at `at` is a brace, and is not known to open a block. */
static bool may_be_in_object(ReadCode code, size_t at, bool is_script) {
    for (uint32_t depth = 0; at-- > 0;) {
        const char c = (char)(code.kinds[at] == BYTE_STRING ? ' ' : code.text.at[at]);
        if (code.kinds[at] == BYTE_UNCLEAR)
            return true;
        if (strchr(")]}", c))
            depth++;
        else if (strchr("([{", c) && depth-- == 0) {
            const Slice before = token_before(code.text, at);
            const bool is_block =
                before.length ? word_in_list(before, ") ; { } else do try finally") ||
                                    slice_ends_with(slice_trim((Slice){code.text.at, at}), slice_of("=>"))
                              : is_script;
            return c == '{' && !is_block;
        }
    }
    return false;
}

/* Of the word `name`, if it stands at `at`. */
static WordKind kind_at(ReadCode code, size_t at, Slice name, bool is_script) {
    const Slice text = code.text;
    const size_t end = at + name.length;
    if (!slice_starts_with(slice_from(text, at), name) || code.kinds[at] == BYTE_STRING ||
        (at && is_name_byte(text.at[at - 1])) || (end < text.length && is_name_byte(text.at[end])))
        return WORD_ELSE;
    const Slice before = token_before(text, at);
    const Slice after = slice_trim(slice_from(text, end));
    if (code.kinds[at] == BYTE_UNCLEAR ||
        word_in_list(before, "function get set static async break continue #") ||
        code_has_word(text, slice_of("class")))
        return WORD_DOUBTFUL;
    if (slice_is(before, ".") && !slice_ends_with(slice_trim((Slice){text.at, at}), slice_of("...")))
        return WORD_ELSE;
    if (!word_in_list(before, "{ , *") || (before.length && code.kinds[before.at - text.at] == BYTE_STRING))
        return WORD_VARIABLE;
    if (!slice_is(before, "*") && slice_starts_with(after, slice_of(":")))
        return WORD_ELSE;
    const bool is_member = !slice_is(before, "*") || slice_starts_with(after, slice_of("("));
    return is_member && may_be_in_object(code, at, is_script) ? WORD_DOUBTFUL : WORD_VARIABLE;
}

static bool is_code(const Values *v) {
    return !v->inline_depth && (v->role == HELD_CODE || v->role == HELD_LOGGED ||
                                (word_in_list(v->element, "send invoke foreach") && !v->held_depth &&
                                 word_in_list(v->attribute, "idlocation item index")));
}

static bool is_declaration(const Values *v) {
    return slice_is(v->element, "data") && slice_is(v->attribute, "id") && v->held_depth == 1;
}

static Slice renamed_value(const void *context, const Values *v) {
    const VariableRename *r = context;
    if (!is_code(v) && !is_declaration(v))
        return v->value;
    const ReadCode code = code_read(r->arena, r->chart, v->value);
    Text out = {.arena = r->arena};
    for (size_t at = 0; at < v->value.length;) {
        const bool follows = kind_at(code, at, r->older, !v->attribute.length) == WORD_VARIABLE;
        text_add(&out, follows ? r->newer : (Slice){v->value.at + at, 1});
        at += follows ? r->older.length : 1;
    }
    return text_slice(&out);
}

/* The worst that the value has. */
static WordKind kind_in(const VariableRename *r, const Values *v, Slice name) {
    if (!slice_find(v->value, name))
        return WORD_ELSE;
    const ReadCode code = code_read(r->arena, r->chart, v->value);
    WordKind worst = WORD_ELSE;
    for (size_t at = 0; at < code.text.length; at++) {
        const WordKind kind = kind_at(code, at, name, !v->attribute.length);
        worst = MAX(worst, kind);
    }
    return worst;
}

/* The text of a <data>, or a custom action, may be run as code. */
static bool may_be_code(const Values *v) {
    const bool is_literal = word_in_list(v->element, "send invoke data") &&
                            word_in_list(v->attribute, "src target type autoforward");
    return !v->inline_depth && v->role == HELD_UNKNOWN && !is_literal;
}

static bool has_new_name(void *context, const Visit *visit) {
    const VariableRename *r = context;
    const Values *v = &visit->values;
    return (is_code(v) || is_declaration(v) || may_be_code(v)) && kind_in(r, v, r->newer) != WORD_ELSE;
}

/* In early SCXML, a <param> with nothing but a name sends the variable of that name. */
static bool sends_name(void *context, const Visit *visit) {
    const VariableRename *r = context;
    const Values *v = &visit->values;
    if (v->inline_depth)
        return false;
    if (slice_is(v->attribute, "namelist"))
        return kind_in(r, v, r->older) != WORD_ELSE;
    const char *bare = arena_printf(r->arena, "%cparam%cname%c%.*s%c", MARK_OPEN, MARK_ATTRIBUTE, MARK_VALUE,
                                    SHOW(r->older), MARK_CLOSE);
    return visit->part && slice_is(v->element, "param") && slice_contains(visit->part->content, bare);
}

static bool has_doubtful_use(void *context, const Visit *visit) {
    const VariableRename *r = context;
    const Values *v = &visit->values;
    if (is_code(v))
        return kind_in(r, v, r->older) == WORD_DOUBTFUL;
    return may_be_code(v) && !slice_is(v->attribute, "namelist") && kind_in(r, v, r->older) != WORD_ELSE;
}

/* `this.size` is harmless, where the variable has another name. */
static bool uses_word_at(const VariableRename *r, ReadCode code, size_t at, Slice word) {
    const bool is_wary =
        !r->chart->trusts_code || code_has_word(code.text, r->older) || code_has_word(code.text, r->newer);
    if (word_in_list(word, "eval Function with"))
        return is_wary;
    const Slice after = slice_trim(slice_from(code.text, at + word.length));
    const Slice member = slice_trim(slice_from(after, after.length > 0));
    return word_in_list(word, GLOBAL_OBJECTS) && !slice_equal(word, r->older) &&
           (slice_starts_with(after, slice_of("."))
                ? slice_starts_with(member, r->older) || slice_starts_with(member, r->newer)
                : !r->chart->trusts_code || (is_wary && slice_starts_with(after, slice_of("["))));
}

static bool reaches_by_name(void *context, const Visit *visit) {
    const VariableRename *r = context;
    if (!is_code(&visit->values))
        return false;
    const ReadCode code = code_read(r->arena, r->chart, visit->values.value);
    for (size_t at = 0; at < code.text.length; at++) {
        Slice word = {code.text.at + at, 0};
        while (at + word.length < code.text.length && is_name_byte(word.at[word.length]))
            word.length++;
        if (code.kinds[at] != BYTE_STRING &&
            (slice_starts_with(slice_from(code.text, at), slice_of("\\u")) ||
             (word.length && !slice_is(token_before(code.text, at), ".") && uses_word_at(r, code, at, word))))
            return true;
        at += word.length ? word.length - 1 : 0;
    }
    return false;
}

static bool is_plain_name(Slice name) {
    bool is_plain = name.length && !is_digit(name.at[0]) && !word_in_list(name, RESERVED_WORDS);
    for (size_t i = 0; i < name.length; i++)
        is_plain &= is_name_byte(name.at[i]) && (unsigned char)name.at[i] < 0x80;
    return is_plain;
}

Telltale rename_variable(Arena *arena, const Chart *chart, Rename rename, const Chart **renamed) {
    VariableRename r = {arena, chart, atom_slice(chart->atoms, rename.older),
                        atom_slice(chart->atoms, rename.newer)};
    if (!slice_is(atom_slice(chart->atoms, chart->data_model), "ecmascript") && proof_rule("data-language"))
        return (Telltale){state_at(chart, ROOT)->extent.start,
                          "variables can be told apart only where the chart says datamodel=\"ecmascript\""};
    if ((!is_plain_name(r.older) || !is_plain_name(r.newer) || word_in_list(r.newer, GLOBAL_OBJECTS)) &&
        proof_rule("data-name"))
        return (Telltale){
            NONE, "both names have to be identifiers in ASCII that neither ECMAScript nor SCXML reserves"};
    const TelltaleSearch searches[] = {
        {proof_rule("data-capture"), has_new_name,
         "this has the new name already, which would then mean the variable"},
        {proof_rule("data-namelist"), sends_name,
         "this sends the variable under its name, which the receiver would miss; use a <param> with a name "
         "and an expr"},
        {proof_rule("data-doubtful"), has_doubtful_use,
         "the name may be the variable here, but cannot follow: it is also a property, or is not known to be "
         "code"},
        {proof_rule("data-by-name"), reaches_by_name,
         "code here may get at a variable by its name, through eval, with or the global object"},
        {!chart->trusts_code && proof_rule("data-unseen"), is_unseen_script,
         "this script cannot be seen, and may use the variable"},
    };
    *renamed = chart_substituted(chart, (Substitution){arena, &r, r.older, renamed_value});
    return first_telltale(chart, searches, COUNT_OF(searches), &r);
}
