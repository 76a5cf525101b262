/* Each piece of code is compiled once, inside a wrapping that suits its role. */
#include "chart/tokens.h"
#include "script/engine.h"
#include "script/later_syntax.h"

/* A long scenario may bring new code in each line. */
enum { MOST_CACHED = 4096 };

/* The line feeds end a `//` comment. Only strict code fails to assign to what is missing or read-only. */
static const struct {
    const char *before, *after;
} WRAPPINGS[CODE_ROLE_COUNT] = {
    [AS_STATEMENTS] = {"", ""},
    [AS_EXPRESSION] = {"(", "\n)"},
    [AS_LOCATION] = {"(function (_$value) { 'use strict'; (", "\n) = _$value; })"},
    [AS_DECLARATION] = {"var ", ""},
};

void code_forget_all(duk_context *duk) {
    for (duk_idx_t slot = SLOT_CACHE; slot < SLOT_COUNT; slot++) {
        duk_push_bare_object(duk);
        duk_replace(duk, slot);
    }
}

/* `a + 1; // why` gives `a + 1`. */
static Slice without_last_semicolons(Slice code) {
    Tokens tokens = {.language = LANGUAGE_ECMASCRIPT, .rest = code};
    size_t length = 0;
    for (Token token; (token = tokens_next_but_comments(&tokens)).kind != TOKEN_END;) {
        const Slice kept = slice_without_ending(token.text, ";"); /* an unclear token may end in one too */
        if (kept.length)
            length = (size_t)(kept.at + kept.length - code.at);
    }
    return (Slice){code.at, length};
}

static bool is_one_word(Slice code) {
    Tokens tokens = {.language = LANGUAGE_ECMASCRIPT, .rest = code};
    return tokens_next(&tokens).kind == TOKEN_WORD && !tokens.rest.length;
}

/* With a space for each line break in an attribute, as XML has it. */
static void push_source(duk_context *duk, Slice code) {
    char *source = duk_push_fixed_buffer(duk, code.length);
    for (size_t i = 0; i < code.length; i++)
        source[i] = (char)(code.at[i] == FOLDED_BREAK ? ' ' : code.at[i]);
    value_push_string(duk, (Slice){source, code.length});
    duk_remove(duk, -2);
}

/* Pushes the function. Its file name is a number of its own, which tells whose line an error has. */
static void compile(Script *script, Slice code, CodeRole role) {
    duk_context *duk = script->duk;
    duk_push_string(duk, WRAPPINGS[role].before);
    push_source(duk, role == AS_STATEMENTS ? code : without_last_semicolons(code));
    if (role == AS_DECLARATION && !is_one_word(code))
        (void)duk_syntax_error(duk, "%s is not the name of a variable", duk_get_string(duk, -1));
    duk_push_string(duk, WRAPPINGS[role].after);
    duk_concat(duk, 3);
    duk_push_sprintf(duk, "code %lu", (unsigned long)script->compiled_count);
    script->attempt->code_name = duk_get_heapptr(duk, -1);
    script->attempt->compiling = code;
    if (code_has_const(code))
        (void)duk_syntax_error(duk, "const");
    duk_compile(duk, 0);
    script->attempt->compiling = (Slice){0};
    if (++script->compiled_count % MOST_CACHED == 0)
        code_forget_all(duk);
}

void code_run(Script *script, Slice code, CodeRole role) {
    duk_context *duk = script->duk;
    const duk_idx_t cache = SLOT_CACHE + (duk_idx_t)role;
    if (!duk_get_prop_lstring(duk, cache, code.at, code.length)) {
        duk_pop(duk);
        compile(script, code, role);
        duk_dup_top(duk);
        duk_put_prop_lstring(duk, cache, code.at, code.length);
    }
    duk_get_prop_literal(duk, -1, "fileName");
    script->attempt->code_name = duk_get_heapptr(duk, -1);
    duk_pop(duk);
    duk_call(duk, 0);
}
