/* The bytes decide between UTF-8, UTF-16 and UTF-32; the declaration names any other encoding. */
#include "chart/encoding.h"

#include "chart/tag.h"

#include <errno.h>
#include <iconv.h>
#include <strings.h>

Span find_declaration(Slice text) {
    Slice rest = slice_from(text, utf8_mark_length(text));
    for (;;) {
        while (rest.length && is_space(rest.at[0]))
            rest = slice_from(rest, 1);
        const bool is_comment = slice_starts_with(rest, slice_of("<!--"));
        const bool is_declaration =
            slice_starts_with(rest, slice_of("<?xml")) && rest.length > 5 && is_space(rest.at[5]);
        const char *closer = is_comment ? "-->" : "?>";
        const char *end = is_comment || is_declaration ? slice_find(rest, slice_of(closer)) : NULL;
        if (!end || (is_declaration && memchr(rest.at + 1, '<', (size_t)(end - rest.at))))
            return (Span){0, 0};
        if (is_declaration)
            return (Span){(uint32_t)(rest.at - text.at), (uint32_t)(end + 2 - text.at)};
        rest = slice_from(rest, (size_t)(end + 3 - rest.at));
    }
}

bool has_late_declaration(Slice text) {
    return find_declaration(text).start > utf8_mark_length(text);
}

static const char *wide_encoding(Slice bytes) {
    const unsigned char *b = (const unsigned char *)bytes.at;
    if (bytes.length < 4)
        return NULL;
    if (!b[0] && !b[1] && b[3])
        return "UTF-32BE";
    if (b[0] && !b[2] && !b[3])
        return "UTF-32LE";
    if ((b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1]))
        return "UTF-16LE";
    return (b[0] == 0xFE && b[1] == 0xFF) || (!b[0] && b[1]) ? "UTF-16BE" : NULL;
}

static const char *declared_encoding(Source *source) {
    const Span declaration = find_declaration(source->bytes);
    TagAttribute attribute;
    if (!tag_find_attribute(source->bytes, declaration, "encoding", &attribute))
        return NULL;
    const char *name = arena_printf(source->arena, "%.*s", (int)(attribute.value.end - attribute.value.start),
                                    source->bytes.at + attribute.value.start);
    /* Bytes that spell the declaration in ASCII are in no wide encoding, whatever it says. */
    const bool is_unicode = !strncasecmp(name, "utf", 3) || !strncasecmp(name, "ucs", 3) ||
                            !strcasecmp(name, "unicode") || !strcasecmp(name, "us-ascii") || !*name;
    return is_unicode ? NULL : name;
}

static size_t ascii_prefix(Slice text) {
    size_t length = 0;
    for (uint64_t word = 0; length + 8 <= text.length; length += 8) {
        memcpy(&word, text.at + length, 8);
        if (word & 0x8080808080808080U)
            break;
    }
    while (length < text.length && (unsigned char)text.at[length] < 0x80)
        length++;
    return length;
}

static uint32_t first_invalid_utf8(Slice text) {
    for (Slice rest = text; (rest = slice_from(rest, ascii_prefix(rest))).length;) {
        const char *start = rest.at;
        utf8_next(&rest);
        if (rest.at == start + 1)
            return (uint32_t)(start - text.at);
    }
    return NONE;
}

/* Converts as far as it can, and leaves the remainder in `rest`. Returns whether all that it wrote is true:
 * for a character that the encoding lacks, some C libraries write a `*` and go on. */
static bool convert_with(iconv_t converter, Slice *rest, Text *out) {
    enum { MOST_GROWTH = 4 };
    char *input = (char *)rest->at;
    text_reserve(out, MOST_GROWTH * rest->length + 16);
    char *output = out->at + out->length;
    size_t room = out->capacity - out->length - 1;
    const size_t stand_ins = iconv(converter, &input, &rest->length, &output, &room);
    iconv(converter, NULL, NULL, &output, &room);
    out->length = (size_t)(output - out->at);
    rest->at = input;
    return stand_ins == 0 || stand_ins == (size_t)-1;
}

/* False if iconv lacks the encoding. */
static bool convert(const char *to, const char *from, Slice *rest, Text *out) {
    iconv_t converter = iconv_open(to, from);
    if ((intptr_t)converter == -1)
        return false;
    convert_with(converter, rest, out);
    iconv_close(converter);
    return true;
}

/* A character that the encoding lacks becomes a reference. */
static void encode_by_character(iconv_t converter, Slice text, Text *out) {
    while (text.length) {
        Slice character = text;
        const uint32_t code = utf8_next(&text);
        const size_t before = out->length;
        character.length -= text.length;
        if (convert_with(converter, &character, out) && character.length == 0)
            continue;
        out->length = before;
        Slice reference = slice_of(arena_printf(out->arena, "&#%u;", code));
        convert_with(converter, &reference, out);
    }
}

Slice source_encode(Arena *arena, const Source *source, Slice text) {
    if (!source->encoding)
        return text;
    iconv_t converter = iconv_open(source->encoding, "UTF-8");
    Text out = {.arena = arena};
    if ((intptr_t)converter == -1)
        return text_slice(&out);
    Slice rest = text;
    if (!convert_with(converter, &rest, &out) || rest.length) {
        out.length = 0;
        encode_by_character(converter, text, &out);
    }
    iconv_close(converter);
    return text_slice(&out);
}

static bool decode_as(Source *source, Diagnostics *diagnostics) {
    Text text = {.arena = source->arena};
    Slice rest = source->bytes;
    if (strchr(source->encoding, '/') || !convert("UTF-8", source->encoding, &rest, &text)) {
        diag_error(diagnostics, "encoding", source, find_declaration(source->bytes).start,
                   "the declared encoding '%s' is unknown", source->encoding);
        return false;
    }
    text_string(&text);
    source_set_text(source, text_slice(&text));
    if (rest.length) {
        diag_error(diagnostics, "encoding", source, (uint32_t)text.length, "byte 0x%02x is not valid %s here",
                   (unsigned char)rest.at[0], source->encoding);
        return false;
    }
    if (slice_equal(source_encode(source->arena, source, source->text), source->bytes))
        return true;
    diag_error(diagnostics, "encoding", source, NONE,
               "this %s text could not be written back byte for byte; save it as UTF-8", source->encoding);
    return false;
}

bool source_decode(Source *source, Diagnostics *diagnostics) {
    source_set_text(source, source->bytes);
    source->encoding = wide_encoding(source->bytes);
    const bool has_utf8_mark = utf8_mark_length(source->bytes) > 0;
    if (!source->encoding && !has_utf8_mark)
        source->encoding = declared_encoding(source);
    if (source->encoding)
        return decode_as(source, diagnostics);
    const uint32_t invalid = first_invalid_utf8(source->bytes);
    if (invalid == NONE || has_utf8_mark)
        return true;
    /* A wrong guess is harmless: every byte is written back as it was. */
    source->encoding = "ISO-8859-1";
    const bool decoded = decode_as(source, diagnostics);
    diag_warning(diagnostics, "encoding", source, invalid,
                 "this is not UTF-8 and no other encoding is declared; reading it as Latin-1");
    return decoded;
}

bool source_decode_as_known(Source *source, Diagnostics *diagnostics) {
    source_set_text(source, source->bytes);
    return !source->encoding || decode_as(source, diagnostics);
}
