/* Borrowed strings, growing strings and UTF-8. */
#pragma once

#include "base/vec.h"

#include <stdarg.h>
#include <string.h>

/* Bytes owned by someone else; not terminated. Print with "%.*s" and SHOW. */
typedef struct {
    const char *at;
    size_t length;
} Slice;

#define SHOW(slice) (int)(slice).length, (slice).at

/* Start with `Text text = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    char *at;
    size_t length, capacity;
} Text;

static inline Slice slice_of(const char *string) {
    return (Slice){string, strlen(string)};
}

static inline Slice slice_from(Slice slice, size_t start) {
    /* An empty slice may point nowhere, and C allows no arithmetic on that. */
    return start ? (Slice){slice.at + start, slice.length - start} : slice;
}

static inline bool slice_equal(Slice a, Slice b) {
    return a.length == b.length && (a.at == b.at || memcmp(a.at, b.at, a.length) == 0);
}

static inline bool slice_is(Slice slice, const char *string) {
    return slice_equal(slice, slice_of(string));
}

/* Stands for a line break inside an attribute value. XML reads a space there, but SCION keeps the break, and
 * so ends a `//` comment. The character cannot occur in XML. */
#define FOLDED_BREAK '\v'

static inline bool is_space(char c) {
    return c == ' ' || (c >= '\t' && c <= '\r' && c != '\f');
}

static inline bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static inline bool is_upper(char c) {
    return c >= 'A' && c <= 'Z';
}

static inline bool is_lower(char c) {
    return c >= 'a' && c <= 'z';
}

static inline char to_lower(char c) {
    return (char)(is_upper(c) ? c - 'A' + 'a' : c);
}

/* Letters of any script, digits and the underscore. */
static inline bool is_word_byte(char c) {
    return is_lower(c) || is_upper(c) || is_digit(c) || c == '_' || (unsigned char)c >= 0x80;
}

/* Like strcmp. */
int slice_compare(Slice a, Slice b);
bool slice_starts_with(Slice slice, Slice prefix);
bool slice_ends_with(Slice slice, Slice suffix);
/* The slice itself if it does not end so. */
Slice slice_without_ending(Slice slice, const char *ending);
/* Where `part`, which is not empty, first occurs; or NULL. */
const char *slice_find(Slice slice, Slice part);
/* Where `byte` last occurs; or NULL. */
const char *slice_find_last(Slice slice, char byte);
bool slice_contains(Slice slice, const char *part);
Slice slice_trim(Slice slice);

/* Takes the next run of non-space bytes off `rest`; empty at the end. */
Slice slice_next_token(Slice *rest);

/* Takes the next line, with its line feed, off `rest`. */
Slice slice_next_line(Slice *rest);

/* Whether `word` is one of the space-separated words in `list`. */
bool word_in_list(Slice word, const char *list);

#define BYTE_ORDER_MARK "\uFEFF"

/* The length of the byte order mark that a UTF-8 text starts with; 0 if it has none. */
static inline uint32_t utf8_mark_length(Slice text) {
    return slice_starts_with(text, slice_of(BYTE_ORDER_MARK)) ? sizeof BYTE_ORDER_MARK - 1 : 0;
}

/* Takes one character off `rest`, which is not empty. A malformed byte comes back as U+FFFD. */
uint32_t utf8_next(Slice *rest);

/* Whether it is a control or direction character, which could steer a terminal. */
bool steers_display(uint32_t character);

/* Terminal columns that a character takes: 0, 1 or 2. */
uint32_t character_columns(uint32_t character);

void text_reserve(Text *text, size_t more);

static inline void text_add(Text *text, Slice slice) {
    if (!text->at || slice.length >= text->capacity - text->length)
        text_reserve(text, slice.length);
    if (slice.length) /* an empty one may have no address */
        memcpy(text->at + text->length, slice.at, slice.length);
    text->length += slice.length;
}

static inline void text_put(Text *text, const char *string) {
    text_add(text, slice_of(string));
}

static inline void text_char(Text *text, char c) {
    text_add(text, (Slice){&c, 1});
}

static inline Slice text_slice(const Text *text) {
    return (Slice){text->at ? text->at : "", text->length};
}

/* In UTF-8. */
void text_add_character(Text *text, uint32_t character);
void text_printf(Text *text, const char *format, ...) PRINTF_LIKE(2);
void text_vprintf(Text *text, const char *format, va_list arguments) FORMAT_AT(2, 0);

/* Adds `slice` with control and direction characters spelt out, so that it cannot steer a terminal. */
void text_add_printable(Text *text, Slice slice);

/* Adds one such line, and a line feed. */
void text_add_line(Text *text, const char *format, ...) PRINTF_LIKE(2);
/* Adds `slice` escaped for XML content or for an attribute in either kind of quotes. */
void text_add_xml(Text *text, Slice slice);

/* With `%20` and the like for each byte that is not plain. */
const char *percent_encoded(Arena *arena, const char *text, bool (*is_plain)(char));

/* The text as a C string, valid until it next grows. */
const char *text_string(Text *text);

const char *arena_printf(Arena *arena, const char *format, ...) PRINTF_LIKE(2);

/* `text` on one line, with single spaces, and cut with an ellipsis after `most` characters. */
const char *text_excerpt(Arena *arena, Slice text, uint32_t most);

static inline const char *plural(uint32_t count) {
    return count == 1 ? "" : "s";
}

/* For Markdown: a code span, in which nothing is markup, a mention or a link. */
void text_add_code_span(Text *out, const char *text);
