/* The comments and the strings of a source file. No language is parsed any further.
 *
 *     text    send("go"); // or "stop"
 *     code    send("""");                                                                                 */
#pragma once

#include "base/source.h"
#include "host/language.h"

typedef struct {
    Span whole, content; /* with and without its quotes */
} Literal;

typedef struct {
    Language language;
    Slice text;
    char *code; /* as long as the text, with spaces for each comment and `"` for each byte of a string */
    VEC(Literal) literals; /* not always in order */
} Lexed;

/* A NUL has to follow the text, and none may be in it. */
Lexed host_lex(Arena *arena, Slice text, Language language);

/* For stepping through `code`. Each takes and gives an offset between two bytes. */

static inline uint32_t back_over_space(const Lexed *file, uint32_t at) {
    while (at && is_space(file->code[at - 1]))
        at--;
    return at;
}

static inline uint32_t on_over_space(const Lexed *file, uint32_t at) {
    while (is_space(file->code[at]))
        at++;
    return at;
}

static inline uint32_t on_over_word(const Lexed *file, uint32_t at) {
    while (is_word_byte(file->code[at]))
        at++;
    return at;
}

/* The last byte before `at` that is no space; NUL at the start. */
static inline char sign_before(const Lexed *file, uint32_t at) {
    at = back_over_space(file, at);
    return (char)(at ? file->code[at - 1] : '\0');
}

static inline uint32_t offset_of(const Lexed *file, Slice word) {
    return (uint32_t)(word.at - file->code);
}

/* The word that ends at `at`, or before the space there. It may be empty. */
static inline Slice word_before(const Lexed *file, uint32_t at) {
    const uint32_t end = back_over_space(file, at);
    for (at = end; at && is_word_byte(file->code[at - 1]);)
        at--;
    return (Slice){file->code + at, end - at};
}

/* Where the `.`, `?.`, `->` or `::` before `at` starts; NONE if there is none. */
uint32_t access_before(const Lexed *file, uint32_t at);
