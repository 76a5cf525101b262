/* Values as text. Duktape keeps a character past U+FFFF as two surrogates of three bytes each, where UTF-8
 * has four bytes. */
#include "script/engine.h"

enum { HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00, SURROGATES = 0x400, FIRST_PAIRED = 0x10000 };

static bool is_ascii(Slice text) {
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.at[i] >= 0x80)
            return false;
    return true;
}

/* Returns the end. Unlike text_add_character, it needs no arena and takes surrogates. */
static char *put_character(char *out, uint32_t character) {
    static const uint8_t LEADS[] = {0, 0xC0, 0xE0, 0xF0};
    uint32_t following = (uint32_t)(character >= 0x80) + (character >= 0x800) + (character >= FIRST_PAIRED);
    *out++ = (char)(LEADS[following] | character >> 6 * following);
    while (following--)
        *out++ = (char)(0x80U | (character >> 6 * following & 0x3FU));
    return out;
}

/* A malformed byte grows to three. */
static char *push_room_for(duk_context *duk, Slice text) {
    return duk_push_fixed_buffer(duk, 3 * text.length + 1);
}

void value_push_string(duk_context *duk, Slice utf8) {
    if (is_ascii(utf8)) {
        duk_push_lstring(duk, utf8.at, utf8.length);
        return;
    }
    char *start = push_room_for(duk, utf8), *end = start;
    while (utf8.length) {
        uint32_t character = utf8_next(&utf8);
        if (character >= FIRST_PAIRED) {
            end = put_character(end, HIGH_SURROGATE + (character - FIRST_PAIRED) / SURROGATES);
            character = LOW_SURROGATE + character % SURROGATES;
        }
        end = put_character(end, character);
    }
    duk_push_lstring(duk, start, (size_t)(end - start));
    duk_remove(duk, -2);
}

/* The surrogate at `offset`, less `first`. At least SURROGATES if there is none of that kind. */
static uint32_t surrogate_at(Slice text, size_t offset, uint32_t first) {
    if (text.length < offset + 3 || (uint8_t)text.at[offset] != 0xED)
        return NONE;
    const uint8_t *bytes = (const uint8_t *)text.at + offset;
    return (0xD000U | (bytes[1] & 0x3FU) << 6U | (bytes[2] & 0x3FU)) - first;
}

static uint32_t take_character(Slice *rest) {
    const uint32_t high = surrogate_at(*rest, 0, HIGH_SURROGATE), low = surrogate_at(*rest, 3, LOW_SURROGATE);
    if (high >= 2 * SURROGATES)
        return utf8_next(rest);
    const bool is_pair = high < SURROGATES && low < SURROGATES;
    *rest = slice_from(*rest, is_pair ? 6 : 3);
    return is_pair ? FIRST_PAIRED + high * SURROGATES + low : 0xFFFD;
}

Slice value_to_utf8(duk_context *duk) {
    Slice rest;
    rest.at = duk_get_lstring(duk, -1, &rest.length);
    if (is_ascii(rest))
        return rest;
    char *start = push_room_for(duk, rest), *end = start;
    while (rest.length)
        end = put_character(end, take_character(&rest));
    duk_remove(duk, -2);
    return (Slice){start, (size_t)(end - start)};
}

static duk_ret_t encode(duk_context *duk, void *nothing) {
    (void)nothing;
    duk_json_encode(duk, -1);
    return 1;
}

void value_show(duk_context *duk) {
    if (duk_is_function(duk, -1)) {
        duk_push_string(duk, "function");
        duk_remove(duk, -2);
    } else if (duk_is_object(duk, -1) && !duk_is_error(duk, -1)) {
        duk_dup_top(duk);
        const bool has_json =
            duk_safe_call(duk, encode, NULL, 1, 1) == DUK_EXEC_SUCCESS && duk_is_string(duk, -1);
        duk_remove(duk, has_json ? -2 : -1);
    }
    duk_safe_to_string(duk, -1);
}
