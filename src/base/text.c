/* Borrowed strings, growing strings and UTF-8. */
#include "base/text.h"

#include <stdio.h>

enum { REPLACEMENT_CHARACTER = 0xFFFD, SHORT_RESULT = 256 };

int slice_compare(Slice a, Slice b) {
    const int order = memcmp(a.at, b.at, MIN(a.length, b.length));
    return order ? order : (a.length > b.length) - (a.length < b.length);
}

bool slice_starts_with(Slice slice, Slice prefix) {
    return slice.length >= prefix.length && memcmp(slice.at, prefix.at, prefix.length) == 0;
}

bool slice_ends_with(Slice slice, Slice suffix) {
    return slice.length >= suffix.length &&
           slice_equal(slice_from(slice, slice.length - suffix.length), suffix);
}

Slice slice_without_ending(Slice slice, const char *ending) {
    return slice_ends_with(slice, slice_of(ending)) ? (Slice){slice.at, slice.length - strlen(ending)}
                                                    : slice;
}

const char *slice_find(Slice slice, Slice part) {
    while (slice.length >= part.length) {
        const char *start = memchr(slice.at, part.at[0], slice.length - part.length + 1);
        if (!start ||
            (start[part.length - 1] == part.at[part.length - 1] && memcmp(start, part.at, part.length) == 0))
            return start;
        slice = slice_from(slice, (size_t)(start - slice.at) + 1);
    }
    return NULL;
}

const char *slice_find_last(Slice slice, char byte) {
    while (slice.length--)
        if (slice.at[slice.length] == byte)
            return slice.at + slice.length;
    return NULL;
}

bool slice_contains(Slice slice, const char *part) {
    return !*part || slice_find(slice, slice_of(part));
}

Slice slice_trim(Slice slice) {
    while (slice.length && is_space(slice.at[0]))
        slice = slice_from(slice, 1);
    while (slice.length && is_space(slice.at[slice.length - 1]))
        slice.length--;
    return slice;
}

Slice slice_next_token(Slice *rest) {
    while (rest->length && is_space(rest->at[0]))
        *rest = slice_from(*rest, 1);
    Slice token = {rest->at, 0};
    while (token.length < rest->length && !is_space(token.at[token.length]))
        token.length++;
    *rest = slice_from(*rest, token.length);
    return token;
}

Slice slice_next_line(Slice *rest) {
    const char *feed = memchr(rest->at, '\n', rest->length);
    const Slice line = {rest->at, feed ? (size_t)(feed - rest->at) + 1 : rest->length};
    *rest = slice_from(*rest, line.length);
    return line;
}

bool word_in_list(Slice word, const char *list) {
    for (const char *at = list; word.length && (at = strchr(at, word.at[0])) && *at; at++)
        if ((at == list || is_space(at[-1])) && strncmp(at, word.at, word.length) == 0 &&
            strcspn(at, " \t\r\n\v") == word.length)
            return true;
    return false;
}

uint32_t utf8_next(Slice *rest) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)rest->at;
    const size_t length = bytes[0] < 0x80 ? 1 : bytes[0] < 0xE0 ? 2 : bytes[0] < 0xF0 ? 3 : 4;
    bool valid = length <= rest->length && (length == 1 || (bytes[0] >= 0xC0 && bytes[0] < 0xF8));
    uint32_t character = length == 1 ? bytes[0] : bytes[0] & (0xFFU >> (length + 1));
    for (size_t i = 1; valid && i < length; i++) {
        valid = (bytes[i] & 0xC0U) == 0x80;
        character = character << 6U | (bytes[i] & 0x3FU);
    }
    valid = valid && character >= least[length] && character <= 0x10FFFF && character >> 11U != 0x1B;
    *rest = slice_from(*rest, valid ? length : 1);
    return valid ? character : REPLACEMENT_CHARACTER;
}

uint32_t character_columns(uint32_t character) {
    static const uint32_t wide[][2] = {{0x1100, 0x115F}, {0x2E80, 0xA4CF},  {0xAC00, 0xD7A3},
                                       {0xF900, 0xFAFF}, {0xFE30, 0xFE6F},  {0xFF00, 0xFF60},
                                       {0xFFE0, 0xFFE6}, {0x1F300, 0x3FFFD}};
    if (character >= 0x300 && character <= 0x36F)
        return 0;
    for (size_t i = 0; i < COUNT_OF(wide); i++)
        if (character >= wide[i][0] && character <= wide[i][1])
            return 2;
    return 1;
}

void text_reserve(Text *text, size_t more) {
    if (text->at && text->length + more < text->capacity)
        return;
    const size_t capacity = MAX(text->length + more + 32, text->capacity * 2);
    text->at = arena_grow(text->arena, text->at, text->capacity, capacity);
    text->capacity = capacity;
}

void text_add_character(Text *text, uint32_t character) {
    static const uint32_t leads[] = {0, 0xC0, 0xE0, 0xF0};
    uint32_t more = (uint32_t)((character >= 0x80) + (character >= 0x800) + (character >= 0x10000));
    text_char(text, (char)(leads[more] | character >> 6 * more));
    while (more--)
        text_char(text, (char)(0x80U | (character >> 6 * more & 0x3FU)));
}

void text_vprintf(Text *text, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    text_reserve(text, 0);
    const size_t room = text->capacity - text->length;
    const int measured = vsnprintf(text->at + text->length, room, format, arguments);
    const size_t length = measured > 0 ? (size_t)measured : 0;
    if (length >= room) {
        text_reserve(text, length);
        vsnprintf(text->at + text->length, length + 1, format, again);
    }
    text->length += length;
    va_end(again);
}

void text_printf(Text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(text, format, arguments);
    va_end(arguments);
}

bool steers_display(uint32_t character) {
    return character < 0x20 || (character >= 0x7F && character <= 0x9F) ||
           (character >= 0x2028 && character <= 0x202E) || (character >= 0x2066 && character <= 0x2069) ||
           character == 0xFFFE || character == 0xFFFF;
}

void text_add_printable(Text *text, Slice slice) {
    while (slice.length) {
        size_t plain = 0;
        while (plain < slice.length && slice.at[plain] >= ' ' && slice.at[plain] <= '~')
            plain++;
        text_add(text, (Slice){slice.at, plain});
        slice = slice_from(slice, plain);
        if (slice.length == 0)
            return;
        const char *start = slice.at;
        const uint32_t character = utf8_next(&slice);
        if (character == FOLDED_BREAK)
            text_char(text, ' ');
        else if (steers_display(character))
            text_printf(text, character < 0x100 ? "\\x%02x" : "\\u%04x", character);
        else if (character == REPLACEMENT_CHARACTER)
            text_put(text, "\uFFFD");
        else
            text_add(text, (Slice){start, (size_t)(slice.at - start)});
    }
}

void text_add_line(Text *text, const char *format, ...) {
    Arena scratch = {0};
    Text raw = {.arena = &scratch};
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&raw, format, arguments);
    va_end(arguments);
    text_add_printable(text, text_slice(&raw));
    text_char(text, '\n');
    arena_free(&scratch);
}

static const char *xml_escape(char c) {
    switch (c) {
    case '<':
        return "&lt;";
    case '>':
        return "&gt;";
    case '&':
        return "&amp;";
    case '"':
        return "&quot;";
    case '\'':
        return "&apos;";
    case '\t':
        return "&#9;";
    case '\n':
        return "&#10;";
    case '\r':
        return "&#13;";
    default:
        return NULL;
    }
}

void text_add_xml(Text *text, Slice slice) {
    size_t done = 0;
    for (size_t i = 0; i < slice.length; i++) {
        const char *escape = xml_escape(slice.at[i]);
        if (escape) {
            text_add(text, (Slice){slice.at + done, i - done});
            text_put(text, escape);
            done = i + 1;
        }
    }
    text_add(text, slice_from(slice, done));
}

const char *text_string(Text *text) {
    text_reserve(text, 0);
    text->at[text->length] = '\0';
    return text->at;
}

/* Most results are short. Those are formatted once, and take no more room than they need. */
const char *arena_printf(Arena *arena, const char *format, ...) {
    char buffer[SHORT_RESULT];
    va_list arguments;
    va_start(arguments, format);
    const int measured = vsnprintf(buffer, sizeof buffer, format, arguments);
    va_end(arguments);
    const size_t length = measured > 0 ? (size_t)measured : 0;
    char *result = NEW(arena, char, length + 1);
    if (length < sizeof buffer)
        return memcpy(result, buffer, length);
    va_start(arguments, format);
    vsnprintf(result, length + 1, format, arguments);
    va_end(arguments);
    return result;
}

const char *text_excerpt(Arena *arena, Slice text, uint32_t most) {
    Text line = {.arena = arena};
    text = slice_trim(text);
    for (uint32_t count = 0; text.length && count < most; count++) {
        const char *start = text.at;
        if (is_space(*start)) {
            text = slice_trim(text);
            text_char(&line, ' ');
        } else {
            utf8_next(&text);
            text_add(&line, (Slice){start, (size_t)(text.at - start)});
        }
    }
    text_put(&line, text.length ? "..." : "");
    return text_string(&line);
}

const char *percent_encoded(Arena *arena, const char *text, bool (*is_plain)(char)) {
    Text out = {.arena = arena};
    for (; *text; text++)
        text_printf(&out, is_plain(*text) ? "%c" : "%%%02X", (unsigned char)*text);
    return text_string(&out);
}

void text_add_code_span(Text *out, const char *text) {
    Text printable = {.arena = out->arena};
    text_add_printable(&printable, slice_of(text));
    Text fence = {.arena = out->arena};
    do
        text_char(&fence, '`');
    while (slice_contains(text_slice(&printable), text_string(&fence)));
    const char *space = fence.length > 1 ? " " : "";
    text_printf(out, "%s%s%s%s%s", text_string(&fence), space, text_string(&printable), space,
                text_string(&fence));
}
