/* `In(&apos;a&apos;)` reads `In('a')`, whose `a` is at offset 9. XML and the reader both change white space,
 * so a place in a value is given by how many other bytes come before it. */
#include "chart/spelling.h"

#include "base/montage.h"
#include "chart/actions.h"
#include "chart/read.h"
#include "chart/tag.h"

#include <assert.h>
#include <stdlib.h>

/* A byte of a value, and the character or reference that gives it. */
typedef struct {
    Span span;
    char byte;
    bool is_raw; /* it stands in CDATA, where nothing is escaped */
} SpeltByte;

/* The bytes of one value, but for white space. */
typedef struct {
    const Value *value;
    VEC(SpeltByte) spelt;                /* an entity of the user's own stays as it is written */
    Ids ranks;                           /* by byte of the value, and one more: how many come before it */
    uint32_t same_at_start, same_at_end; /* how far the two agree */
} Spelling;

/* 0 if `reference`, as in `&lt;`, is not one that XML defines. */
static uint32_t character_of(Slice reference) {
    static const char *const names[] = {"&lt;", "&gt;", "&amp;", "&quot;", "&apos;"};
    for (size_t i = 0; i < COUNT_OF(names); i++)
        if (slice_is(reference, names[i]))
            return (uint32_t) "<>&\"'"[i];
    const bool is_hex = slice_starts_with(reference, slice_of("&#x"));
    return reference.at[1] == '#' ? (uint32_t)strtoul(reference.at + 2 + is_hex, NULL, is_hex ? 16 : 10) : 0;
}

/* Of the comment, instruction or mark of CDATA that `rest` starts with; or 0. */
static uint32_t markup_length(Slice rest, bool *is_raw) {
    const Slice mark = slice_of(*is_raw ? "]]>" : "<![CDATA[");
    if (slice_starts_with(rest, mark)) {
        *is_raw = !*is_raw;
        return (uint32_t)mark.length;
    }
    if (*is_raw || rest.at[0] != '<')
        return 0;
    const Slice closer = slice_of(slice_starts_with(rest, slice_of("<?")) ? "?>" : "-->");
    const char *end = slice_find(rest, closer);
    return (uint32_t)(end ? (size_t)(end - rest.at) + closer.length : rest.length);
}

static void decode(Arena *arena, Spelling *spelling, const Source *source, Span span) {
    Text bytes = {.arena = arena};
    for (bool is_raw = false; span.start < span.end;) {
        const Slice rest = source_slice(source, span);
        const uint32_t markup = markup_length(rest, &is_raw);
        const char *semicolon = rest.at[0] == '&' && !is_raw ? memchr(rest.at, ';', rest.length) : NULL;
        const Slice reference = {rest.at, semicolon ? (size_t)(semicolon + 1 - rest.at) : 0};
        const uint32_t character = semicolon ? character_of(reference) : 0;
        const uint32_t length = markup ? markup : character ? (uint32_t)reference.length : 1;
        bytes.length = 0;
        if (character)
            text_add_character(&bytes, character);
        else if (!markup)
            text_char(&bytes, rest.at[0]);
        for (size_t i = 0; i < bytes.length && !is_space(bytes.at[i]); i++)
            PUSH(arena, spelling->spelt, (SpeltByte){{span.start, span.start + length}, bytes.at[i], is_raw});
        span.start += length;
    }
}

static Spelling spelling_of(Arena *arena, const Chart *chart, const Value *value) {
    Spelling spelling = {.value = value};
    const Slice source = chart->source->text;
    TagAttribute written = {.value = value->place};
    const bool has_tag = value->place.start < value->place.end && source.at[value->place.start] == '<';
    if (!*value->attribute ||
        (has_tag && tag_find_attribute(source, value->place, value->attribute, &written)))
        decode(arena, &spelling, chart->source, written.value);

    Text seen = {.arena = arena};
    for (size_t i = 0; i <= value->text.length; i++) {
        PUSH(arena, spelling.ranks, (uint32_t)seen.length);
        if (i < value->text.length && !is_space(value->text.at[i]))
            text_char(&seen, value->text.at[i]);
    }
    const uint32_t shorter = MIN(spelling.spelt.count, (uint32_t)seen.length);
    uint32_t *same = &spelling.same_at_start;
    while (*same < shorter && spelling.spelt.at[*same].byte == seen.at[*same])
        ++*same;
    same = &spelling.same_at_end;
    while (*same < shorter &&
           spelling.spelt.at[spelling.spelt.count - 1 - *same].byte == seen.at[seen.length - 1 - *same])
        ++*same;
    return spelling;
}

/* The first and the last byte of `part`; NULL if it is not written. */
static const SpeltByte *find(const Spelling *spelling, Slice part, const SpeltByte **last) {
    const Slice text = spelling->value->text;
    assert(part.at >= text.at && part.at + part.length <= text.at + text.length);
    const uint32_t start = spelling->ranks.at[part.at - text.at];
    const uint32_t end = spelling->ranks.at[(size_t)(part.at - text.at) + part.length];
    const uint32_t from_end = LAST(spelling->ranks) - start;
    if (start == end || (end > spelling->same_at_start && from_end > spelling->same_at_end))
        return NULL;
    const SpeltByte *first =
        &spelling->spelt.at[end <= spelling->same_at_start ? start : spelling->spelt.count - from_end];
    *last = first + (end - start - 1);
    return first;
}

Span value_span(const Chart *chart, const Value *value, Slice part) {
    Arena scratch = {0};
    const Spelling spelling = spelling_of(&scratch, chart, value);
    const SpeltByte *last = NULL;
    const SpeltByte *first = find(&spelling, part, &last);
    const Span span = first ? (Span){first->span.start, last->span.end} : (Span){NONE, NONE};
    arena_free(&scratch);
    return span;
}

uint32_t value_offset(const Chart *chart, const Value *value, const char *byte) {
    const uint32_t exact =
        value_span(chart, value, (Slice){byte, byte < value->text.at + value->text.length}).start;
    return exact != NONE           ? exact
           : value->action != NONE ? action_at(chart, value->action)->extent.start
                                   : value->place.start;
}

typedef struct {
    Span span;
    Slice text;
} Replacement;

static int by_start(const void *a, const void *b) {
    return compare_ids(((const Replacement *)a)->span.start, ((const Replacement *)b)->span.start);
}

const Chart *chart_respelt(Arena *arena, const Chart *chart, const Respellings *changes, uint32_t *stuck) {
    Arena scratch = {0};
    VEC(Replacement) replacements = {0};
    Spelling spelling = {0};
    *stuck = NONE;
    for (uint32_t i = 0; i < changes->count && *stuck == NONE; i++) {
        const Respelling *change = &changes->at[i];
        assert(change->value);
        if (change->value != spelling.value)
            spelling = spelling_of(&scratch, chart, change->value);
        const SpeltByte *last = NULL;
        const SpeltByte *first = find(&spelling, change->part, &last);
        const Span span = first ? (Span){first->span.start, last->span.end} : (Span){0, 0};
        if (!first || slice_contains(source_slice(chart->source, span), "]]>") ||
            slice_contains(source_slice(chart->source, span), "<")) {
            *stuck = value_offset(chart, change->value, change->part.at);
            break;
        }
        Text escaped = {.arena = &scratch};
        text_add_xml(&escaped, change->text);
        PUSH(&scratch, replacements,
             (Replacement){span, first->is_raw ? change->text : text_slice(&escaped)});
    }
    SORT(replacements, by_start);

    Montage montage = montage_new(arena, chart->source->path);
    uint32_t copied = 0;
    FOR_EACH (const Replacement, replacement, replacements) {
        if (replacement->span.start < copied) /* see with_folded_breaks: such a value has a part twice */
            continue;
        montage_copy(&montage, chart->source, (Span){copied, replacement->span.start});
        montage_add(&montage, replacement->text, (Site){chart->source, replacement->span.start});
        copied = replacement->span.end;
    }
    montage_copy(&montage, chart->source, (Span){copied, (uint32_t)chart->source->text.length});
    arena_free(&scratch);
    Source *source = montage_finish(&montage);
    source->has_several_files = chart->source->has_several_files;
    return *stuck == NONE
               ? chart_read_source(source, chart->atoms, provisos_of(chart), &(Diagnostics){.arena = arena})
               : NULL;
}
