/* The code of a value as a list of words, each with the part that it plays. Comments are left out.
 *
 *     n  +  o  .  n  +  f  (  {  n  :  'n'  }  )
 *     |           |           key      string
 *     variable    property */
#pragma once

#include "chart/actions.h"
#include "chart/tokens.h"

typedef enum {
    WORD_SIGN, /* a whole operator, or a bracket */
    WORD_NUMBER,
    WORD_VARIABLE, /* or a function, or a keyword */
    WORD_PROPERTY,
    WORD_KEY,
    WORD_DOUBTFUL, /* a variable and something else at once, as in `{n}`; or a label */
    WORD_STRING,   /* with its quotes; also each stretch of text in a template */
    WORD_SHOWN,    /* a string that is only logged */
    WORD_PATTERN,  /* a regular expression */
    WORD_UNCLEAR,  /* a stretch that could be read in two ways */
} WordKind;

typedef struct {
    Slice text;
    uint32_t opener; /* the innermost bracket round it, or NONE */
    WordKind kind;
} Word;

typedef struct {
    Language language;
    VEC(Word) all;
} CodeWords;

/* The words from `start` to before `end`. */
typedef struct {
    uint32_t start, end;
} WordRange;

typedef VEC(WordRange) WordRanges;

/* An inline chart has a language of its own. */
Language value_language(const Chart *chart, const Value *value);
/* A value that is not known to be code, or to be stored data, is one unclear word. */
CodeWords value_words(Arena *arena, const Chart *chart, const Value *value);

/* These two take any number: before the first word and after the last there are empty signs. */
Word word_at(const CodeWords *words, uint32_t number);
/* Whether the word is one of those in the space-separated `list`. */
bool word_is(const CodeWords *words, uint32_t number, const char *list);

/* The word that holds this byte of the value; NONE in a comment or a space. */
uint32_t word_holding(const CodeWords *words, const char *byte);
/* The bracket that closes this one; or the number of words. */
uint32_t word_closer(const CodeWords *words, uint32_t opener);
/* The inside of a whole string with no escape and nothing to fill in; otherwise `at` is NULL. */
Slice word_literal(const CodeWords *words, uint32_t number);
/* Whether the bracket follows the name of a function, or what may yield one. */
bool word_opens_call(const CodeWords *words, uint32_t number);

/* Adds the expressions that the range may yield: `'a'` and `b + c` for `x ? 'a' : (b + c)`. */
void words_add_results(Arena *arena, const CodeWords *words, WordRange range, WordRanges *results);
/* The text that the result is sure to start with: `key.` for `'key.' + k`. Empty if none is known. */
Slice words_sure_start(const CodeWords *words, WordRange range);
