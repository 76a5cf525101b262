/* ScxmlEditor ends a chart with a comment in Base64. That is a Delphi component stream of the whole chart,
 * which it loads in place of the XML. We cannot keep it true, so it goes whenever the chart changes.
 *
 *     stream   = "TPF0" object
 *     object   = class name (property value)* 0 object* 0      each name is a length byte and that many bytes
 *     value    = a type byte, and what that type takes */
#include "chart/tag.h"
#include "chart/vocabulary.h"
#include "editors/editor.h"

enum { DEEPEST_NESTING = 64 };

typedef enum {
    TYPE_LIST = 1,
    TYPE_INT8,
    TYPE_INT16,
    TYPE_INT32,
    TYPE_EXTENDED,
    TYPE_STRING,
    TYPE_NAME,
    TYPE_FALSE,
    TYPE_TRUE,
    TYPE_BINARY,
    TYPE_SET,
    TYPE_LONG_STRING,
    TYPE_NIL,
    TYPE_COLLECTION,
    TYPE_SINGLE,
    TYPE_CURRENCY,
    TYPE_DATE,
    TYPE_WIDE_STRING,
    TYPE_INT64,
    TYPE_UTF8,
    TYPE_DOUBLE,
} ValueType;

typedef struct {
    Slice rest;
    bool is_faulty;
    uint32_t depth;
} Stream;

typedef struct {
    Slice text;
    int32_t number;
} Property;

/* What an object says of its shape. */
typedef struct {
    Slice id;
    int32_t corners[4]; /* X0, Y0, X1, Y1 */
} Facts;

static Slice take(Stream *stream, size_t length) {
    stream->is_faulty |= length > stream->rest.length;
    const Slice taken = {stream->rest.at, stream->is_faulty ? 0 : length};
    stream->rest = slice_from(stream->rest, taken.length);
    return taken;
}

static uint32_t take_unsigned(Stream *stream, size_t length) {
    const Slice bytes = take(stream, length);
    uint32_t number = 0;
    for (size_t i = bytes.length; i-- > 0;)
        number = number << 8U | (unsigned char)bytes.at[i];
    return number;
}

static Slice take_name(Stream *stream) {
    return take(stream, take_unsigned(stream, 1));
}

/* Takes the zero that ends a list, if it is next. A faulty stream ends all lists. */
static bool list_ends(Stream *stream) {
    stream->is_faulty |= stream->rest.length == 0 || stream->depth > DEEPEST_NESTING;
    return stream->is_faulty || (stream->rest.at[0] == 0 && take(stream, 1).length);
}

static Facts take_properties(Stream *stream);

static Property take_value(Stream *stream) {
    static const uint8_t sizes[] = {[TYPE_EXTENDED] = 10, [TYPE_SINGLE] = 4, [TYPE_CURRENCY] = 8,
                                    [TYPE_DATE] = 8,      [TYPE_INT64] = 8,  [TYPE_DOUBLE] = 8};
    const uint32_t type = take_unsigned(stream, 1);
    Property value = {slice_of(""), 0};
    stream->depth++;
    if (type >= TYPE_INT8 && type <= TYPE_INT32) {
        const uint32_t bits = 8U << (type - TYPE_INT8);
        value.number =
            (int32_t)(take_unsigned(stream, bits / 8) << (32 - bits)) / (int32_t)(1U << (32 - bits));
    } else if (type == TYPE_STRING || type == TYPE_NAME) {
        value.text = take_name(stream);
    } else if (type == TYPE_BINARY || type == TYPE_LONG_STRING || type == TYPE_UTF8 ||
               type == TYPE_WIDE_STRING) {
        value.text = take(stream, (size_t)take_unsigned(stream, 4) * (type == TYPE_WIDE_STRING ? 2 : 1));
    } else if (type == TYPE_LIST || type == TYPE_SET || type == TYPE_COLLECTION) {
        while (!list_ends(stream)) {
            if (type == TYPE_SET)
                take_name(stream);
            else if (type == TYPE_LIST || stream->rest.at[0] != TYPE_LIST)
                take_value(stream);
            else if (take(stream, 1).length)
                take_properties(stream);
        }
    } else {
        stream->is_faulty |= type >= COUNT_OF(sizes);
        take(stream, stream->is_faulty ? 0 : sizes[type]);
    }
    stream->depth--;
    return value;
}

static Facts take_properties(Stream *stream) {
    static const char *const corners[] = {"X0", "Y0", "X1", "Y1"};
    Facts facts = {slice_of(""), {0}};
    while (!list_ends(stream)) {
        const Slice name = take_name(stream);
        const Property value = take_value(stream);
        facts.id = slice_is(name, "Id") ? value.text : facts.id;
        for (size_t i = 0; i < COUNT_OF(corners); i++)
            facts.corners[i] = slice_is(name, corners[i]) ? value.number : facts.corners[i];
    }
    return facts;
}

static void take_object(Stream *stream, const Drawing *drawing) {
    enum { HAS_FLAGS = 0xF0, HAS_POSITION = 2 };
    const bool has_flags = ((unsigned char)stream->rest.at[0] & HAS_FLAGS) == HAS_FLAGS;
    if (has_flags && take_unsigned(stream, 1) & HAS_POSITION)
        take_value(stream);
    const Slice class_name = take_name(stream);
    take_name(stream);

    const Facts facts = take_properties(stream);
    const Chart *chart = drawing->chart;
    const uint32_t state = slice_is(class_name, "TScxmlShape")
                               ? ROOT
                               : chart_find_state(chart, atom_find(chart->atoms, facts.id));
    const Rect box = {facts.corners[0], facts.corners[1], (double)facts.corners[2] - facts.corners[0],
                      (double)facts.corners[3] - facts.corners[1]};
    if (state != NONE && box.width > 0 && box.height > 0)
        drawing->shapes[state] = (Shape){.is_drawn = true, .box = box};

    stream->depth++;
    while (!list_ends(stream))
        take_object(stream, drawing);
    stream->depth--;
}

static Slice from_base64(Arena *arena, Slice text) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    Text bytes = {.arena = arena};
    uint32_t bits = 0;
    uint32_t count = 0;
    for (size_t i = 0; i < text.length; i++) {
        const char *digit = strchr(digits, text.at[i]);
        if (!digit)
            continue;
        bits = bits << 6U | (uint32_t)(digit - digits);
        count += 6;
        if (count >= 8)
            text_char(&bytes, (char)(bits >> (count -= 8)));
    }
    return text_slice(&bytes);
}

Span scxml_editor_copy(const Chart *chart) {
    for (uint32_t i = FIRST_FROM(chart->comments, start, state_at(chart, ROOT)->extent.end);
         i < chart->comments.count; i++)
        if (comment_kind(source_slice(chart->source, chart->comments.at[i])) == COMMENT_EDITOR_COPY)
            return chart->comments.at[i];
    return (Span){0, 0};
}

/* A state whose substates are drawn in another file has no boxes for them. With some boxes missing the editor
 * would pile those states up, and with none it lays the chart out. */
DrawingStatus scxml_editor_read(Arena *arena, const Drawing *drawing) {
    const Span copy = scxml_editor_copy(drawing->chart);
    if (!copy.end)
        return DRAWING_ABSENT;
    Stream stream = {from_base64(arena, comment_body(source_slice(drawing->chart->source, copy))), false, 0};
    take(&stream, strlen("TPF0"));
    if (!list_ends(&stream))
        take_object(&stream, drawing);
    for (uint32_t s = 0; s < drawing->chart->states.count; s++)
        stream.is_faulty |= !drawing->shapes[s].is_drawn;
    return stream.is_faulty ? DRAWING_NOT_UNDERSTOOD : DRAWING_READ;
}

/* The editor would try any comment after the root as its stream, so the others go above the root. */
void scxml_editor_drop(const Chart *chart, Patch *patch) {
    const Extent root = state_at(chart, ROOT)->extent;
    for (uint32_t i = FIRST_FROM(chart->comments, start, root.end); i < chart->comments.count; i++) {
        const Slice comment = source_slice(chart->source, chart->comments.at[i]);
        patch_add(patch, chart->comments.at[i], slice_of(""));
        if (comment_kind(comment) != COMMENT_EDITOR_COPY)
            patch_add(patch, (Span){root.start, root.start}, comment);
    }
}

uint32_t scxml_editor_inheritance(const Chart *chart) {
    const uint32_t root = state_at(chart, ROOT)->extent.start;
    const uint32_t offset = tag_attribute_offset(chart->source->text, root, "inheritedModule");
    return offset == root ? NONE : offset;
}
