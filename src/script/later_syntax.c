#include "script/later_syntax.h"

#include "chart/tokens.h"

/* Tokens in a row. NAME stands for any name. The signs of an operator have to touch. */
static const struct {
    const char *tokens, *name;
} SIGNS[] = {
    {"= >", "an arrow function"},
    {". . .", "`...`"},
    {"? ?", "`??`"},
    {"? . NAME", "`?.`"},
    {"? . (", "`?.`"},
    {"? . [", "`?.`"},
    {"| | =", "`||=`"},
    {"& & =", "`&&=`"},
    {"let NAME", "`let`"},
    {"let [", "`let`"},
    {"let {", "`let`"},
    {"var [", "destructuring"},
    {"var {", "destructuring"},
    {"const NAME", "`const`"},
    {"const [", "`const`"},
    {"const {", "`const`"},
    {"function ( {", "destructuring"},
    {"function NAME ( {", "destructuring"},
    {"NAME of", "`for ... of`"},
    {"class NAME", "a class"},
    {"class {", "a class"},
    {"function *", "a generator"},
    {"async function", "`async`"},
    {"await NAME", "`await`"},
    {"import NAME", "`import`"},
    {"import {", "`import`"},
    {"export NAME", "`export`"},
    {"catch {", "`catch` without a name"},
    {"function ( NAME =", "a default parameter"},
    {"function NAME ( NAME =", "a default parameter"},
    {"function ( NAME , NAME =", "a default parameter"},
    {"function NAME ( NAME , NAME =", "a default parameter"},
};

static bool is_name(Token token) {
    return token.kind == TOKEN_WORD && !is_digit(token.text.at[0]) &&
           !word_in_list(token.text, "in instanceof");
}

static bool starts_with_tokens(Tokens tokens, Slice pattern) {
    Token last = {0};
    for (Slice wanted; (wanted = slice_next_token(&pattern)).length;) {
        const Token token = tokens_next_but_comments(&tokens);
        if (slice_is(wanted, "NAME") ? !is_name(token) : !slice_equal(token.text, wanted))
            return false;
        const bool joins_operator =
            last.kind == TOKEN_SIGN && token.kind == TOKEN_SIGN && last.text.at[0] != '(';
        if (joins_operator && last.text.at + 1 != token.text.at)
            return false;
        last = token;
    }
    return true;
}

static const char *later_syntax_at(Tokens tokens, Token first) {
    if (first.kind == TOKEN_STRING && first.text.at[0] == '`')
        return "a template string";
    for (size_t i = 0; i < COUNT_OF(SIGNS); i++)
        if (starts_with_tokens(tokens, slice_of(SIGNS[i].tokens)))
            return SIGNS[i].name;
    return NULL;
}

LaterSyntax later_syntax_in(Slice code) {
    Tokens tokens = {.language = LANGUAGE_ECMASCRIPT, .rest = code};
    for (;;) {
        const Tokens before = tokens;
        const Token token = tokens_next_but_comments(&tokens);
        if (token.kind == TOKEN_END)
            return (LaterSyntax){0};
        LaterSyntax found = {later_syntax_at(before, token), 1};
        if (!found.name)
            continue;
        for (const char *at = code.at; at < token.text.at; at++)
            found.line += *at == '\n';
        return found;
    }
}

bool code_has_const(Slice code) {
    Tokens tokens = {.language = LANGUAGE_ECMASCRIPT, .rest = code};
    for (Tokens before = tokens;
         slice_contains(code, "const") && tokens_next_but_comments(&tokens).kind != TOKEN_END;
         before = tokens)
        if (starts_with_tokens(before, slice_of("const NAME =")))
            return true;
    return false;
}

#define LATER_CLASSES "Map Set WeakMap WeakSet Promise Proxy Reflect BigInt Intl"
#define LATER_FUNCTIONS                                                                                      \
    "at copyWithin entries fill find findIndex findLast findLastIndex flat flatMap from fromEntries hasOwn " \
    "includes keys matchAll normalize of padEnd padStart replaceAll toReversed toSorted trimEnd trimStart "  \
    "values"

static Slice name_after(Slice error, const char *opening) {
    const char *start = slice_find(error, slice_of(opening));
    const Slice rest = start ? slice_from(error, (size_t)(start - error.at) + strlen(opening)) : slice_of("");
    const char *quote = memchr(rest.at, '\'', rest.length);
    return (Slice){rest.at, quote ? (size_t)(quote - rest.at) : 0};
}

/*     ReferenceError: identifier 'Map' undefined
 *     TypeError: undefined not callable (property 'includes' of [object Array])
 *
 * A plain object that lacks such a function is the chart's own. */
Slice later_name_in(Slice error) {
    const Slice global = name_after(error, "ReferenceError: identifier '");
    const Slice function = name_after(error, "TypeError: undefined not callable (property '");
    if (word_in_list(global, LATER_CLASSES))
        return global;
    return word_in_list(function, LATER_FUNCTIONS) && !slice_contains(error, "of [object Object]")
               ? function
               : slice_of("");
}
