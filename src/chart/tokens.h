/* A chart's code as words, strings, comments and signs. */
#pragma once

#include "chart/chart.h"

typedef enum { LANGUAGE_ECMASCRIPT, LANGUAGE_CPP, LANGUAGE_OTHER } Language;

typedef enum {
    TOKEN_END,
    TOKEN_WORD,   /* a name or a number */
    TOKEN_STRING, /* with its quotes; also each stretch of text in a template */
    TOKEN_COMMENT,
    TOKEN_SIGN,    /* one byte */
    TOKEN_PATTERN, /* a regular expression */
    TOKEN_UNCLEAR, /* a stretch that could be read in two ways */
} TokenKind;

typedef struct {
    TokenKind kind;
    Slice text;
} Token;

/* Whether it is one of these bytes. */
static inline bool token_is_sign(Token token, const char *signs) {
    return token.kind == TOKEN_SIGN && token.text.at[0] && strchr(signs, token.text.at[0]);
}

/* Start with `Tokens tokens = {.language = language, .rest = code}`. */
typedef struct {
    Language language;
    Slice rest;
    Token last;      /* but for comments */
    uint64_t braces; /* a bit for each open one, the innermost lowest: whether it is the `${` of a template */
    uint64_t brackets; /* the same for round ones: whether it holds the condition of an `if` or a loop */
    bool last_is_keyword, last_ends_condition;
} Tokens;

Language language_named(Slice data_model);
Language chart_language(const Chart *chart);

/* How many bytes the space takes that `text` starts with, which may be any of Unicode; or 0. */
size_t space_length(Slice text);

static inline Slice without_leading_spaces(Slice text) {
    while (space_length(text))
        text = slice_from(text, space_length(text));
    return text;
}

/* Whether its first byte, or its last character, belongs to a letter, a digit or an underscore. */
bool starts_with_word(Slice text);
bool ends_in_word(Slice text);

Token tokens_next(Tokens *tokens);
Token tokens_next_but_comments(Tokens *tokens);
