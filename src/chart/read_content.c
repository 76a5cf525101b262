/* Reading what is not structure: actions, data and unknown elements become canonical content. */
#include "chart/content.h"
#include "chart/reader.h"
#include "chart/tag.h"

Atom reader_take(Reader *reader, Sink sink, uint32_t mark) {
    Text *text = &reader->sinks[sink];
    if (text->length == mark)
        return NO_ATOM;
    const Atom content = atom_intern(reader->chart->atoms, slice_from(text_slice(text), mark));
    text->length = mark;
    return content;
}

static void keep_verbatim(Reader *reader, Span span) {
    Chart *chart = reader->chart;
    while (chart->verbatim.count && LAST(chart->verbatim).start >= span.start)
        chart->verbatim.count--;
    if (memchr(chart->source->text.at + span.start, chart->source->line_end, span.end - span.start))
        PUSH(chart->arena, chart->verbatim, span);
}

/* Walks `written` beside `value`, which is what XML made of it. Past an entity of the user's own the two
 * cannot be lined up, so there the text as written is added to the value. */
static Slice with_folded_breaks(Arena *arena, Slice value, Slice written) {
    Text folded = {.arena = arena};
    while (written.length && value.length) {
        const char first = written.at[0];
        const char *semicolon = first == '&' ? memchr(written.at, ';', written.length) : NULL;
        const Slice reference = {written.at, semicolon ? (size_t)(semicolon + 1 - written.at) : 0};
        if (semicolon && written.at[1] != '#' && !word_in_list(reference, "&lt; &gt; &amp; &quot; &apos;")) {
            text_printf(&folded, "%.*s%c%.*s", SHOW(value), FOLDED_BREAK, SHOW(written));
            break;
        }

        const char *character = value.at;
        utf8_next(&value);
        if (first == '\n' || first == '\r')
            text_char(&folded, FOLDED_BREAK);
        else
            text_add(&folded, (Slice){character, (size_t)(value.at - character)});
        const bool is_crlf = slice_starts_with(written, slice_of("\r\n"));
        written = slice_from(written, semicolon ? reference.length
                                      : is_crlf ? 2
                                                : MIN((size_t)(value.at - character), written.length));
    }
    return text_slice(&folded);
}

XmlElement content_keep_attribute_lines(Reader *reader, const XmlElement *element) {
    const Source *source = reader->chart->source;
    const Slice tag = source_slice(source, element->tag);
    if (!memchr(tag.at, source->line_end, tag.length))
        return *element;

    XmlAttribute *attributes = NEW(&reader->scratch, XmlAttribute, element->attribute_count);
    memcpy(attributes, element->attributes, element->attribute_count * sizeof *attributes);
    uint32_t next = 0;
    TagAttribute written;
    for (Span rest = {tag_name(source->text, element->tag.start).end, element->tag.end};
         tag_next_attribute(source->text, &rest, &written);) {
        keep_verbatim(reader, written.value);
        const Slice name = source_slice(source, written.name);
        const Slice text = source_slice(source, written.value);
        if (slice_is(name, "xmlns") || slice_starts_with(name, slice_of("xmlns:")) ||
            next == element->attribute_count)
            continue;
        XmlAttribute *attribute = &attributes[next++];
        if (memchr(text.at, source->line_end, text.length) &&
            !word_in_list(name, "id target next initial initialstate event"))
            attribute->value = with_folded_breaks(&reader->scratch, attribute->value, text);
    }
    XmlElement as_written = *element;
    as_written.attributes = attributes;
    return as_written;
}

void content_write_namespace(Reader *reader, Sink sink, const XmlElement *element) {
    XmlAttribute declaration = {"xmlns", NULL, slice_of(element->uri ? element->uri : "")};
    content_add_attributes(&reader->sinks[sink], &declaration, 1);
}

static bool uses_prefix(Slice value, const char *prefix) {
    const size_t length = strlen(prefix);
    for (size_t colon = length; colon < value.length; colon++)
        if (value.at[colon] == ':' && memcmp(value.at + colon - length, prefix, length) == 0 &&
            (colon == length || !is_word_byte(value.at[colon - length - 1])))
            return true;
    return false;
}

/* XPath reads `p:v` by what `p` is bound to where it stands, so that is part of what the value means. */
static void add_bindings(Reader *reader, Slice value) {
    for (uint32_t i = reader->bindings.count; i-- > 0 && memchr(value.at, ':', value.length);) {
        const Binding *binding = &reader->bindings.at[i];
        if (!uses_prefix(value, binding->prefix))
            continue;
        bool is_listed = false;
        FOR_EACH (const XmlAttribute, attribute, reader->attributes)
            is_listed |= attribute->uri && strcmp(attribute->uri, CONTENT_BINDING) == 0 &&
                         strcmp(attribute->name, binding->prefix) == 0;
        if (!is_listed)
            PUSH(&reader->scratch, reader->attributes,
                 (XmlAttribute){binding->prefix, CONTENT_BINDING, slice_of(binding->uri)});
    }
}

Atom content_bindings(Reader *reader, Slice guard) {
    const uint32_t mark = (uint32_t)reader->sinks[SINK_ACTION].length;
    reader->attributes.count = 0;
    add_bindings(reader, guard);
    content_add_attributes(&reader->sinks[SINK_ACTION], reader->attributes.at, reader->attributes.count);
    return reader_take(reader, SINK_ACTION, mark);
}

void content_write_attributes(Reader *reader, Sink sink, const XmlElement *element, const char *known) {
    reader->attributes.count = 0;
    for (uint32_t i = 0; i < element->attribute_count; i++) {
        const XmlAttribute *attribute = &element->attributes[i];
        if (reader_is_layout(reader, attribute)) {
            if (reader->frames.count > 1)
                reader_note_layout(reader, element->tag.start);
        } else if (attribute->uri || !word_in_list(slice_of(attribute->name), known)) {
            PUSH(&reader->scratch, reader->attributes, *attribute);
            add_bindings(reader, attribute->value);
            actions_add_attribute(reader, attribute, element->tag);
        }
    }
    content_add_attributes(&reader->sinks[sink], reader->attributes.at, reader->attributes.count);
}

/* Stray text in a state may lose or gain neighbours, so only its letters count. */
static void add_stray_text(Text *sink, Frame *frame, Slice text) {
    if (frame->stray_text_end == 0 || frame->stray_text_end != sink->length)
        text_char(sink, MARK_TEXT);
    for (Slice word; (word = slice_next_token(&text)).length;)
        text_add(sink, word);
    frame->stray_text_end = (uint32_t)sink->length;
}

/* In `<data> <p><b/> <i/></p> </data>` only the middle space is part of the value. Blank data is a value too.
 */
static Slice blank_that_counts(const Frame *frame, Slice blank, bool is_last) {
    if (!frame->is_payload || frame->is_inline)
        return slice_of("");
    if (frame[-1].is_payload || (frame->has_child && !is_last))
        return blank;
    return slice_of(!frame->has_child && is_last ? " " : "");
}

/* Commons' <var> is not SCXML, but is known to enter no state. */
static bool may_name_states(const Frame *frame, const char *name) {
    return frame->kind == FRAME_CONTENT && !frame->is_payload && strcmp(name, "var") != 0 &&
           (frame->element == ELEMENT_UNKNOWN || frame->element == ELEMENT_FOREIGN ||
            frame->element == ELEMENT_TARGET);
}

void content_flush_text(Reader *reader, Frame *frame, uint32_t end, bool is_last) {
    Slice text = text_slice(&reader->pending_text);
    reader->pending_text.length = 0;
    /* Next to markup, as at the ends of a script, white space is indentation. */
    if (slice_trim(text).length == 0)
        text = blank_that_counts(frame, text, is_last);
    else if (!frame->is_data || frame->element == ELEMENT_SCRIPT)
        text = slice_trim(text);
    if (text.length == 0)
        return;
    if (may_name_states(frame, ""))
        reader_note_loose_name(reader, frame, text);
    Text *sink = &reader->sinks[frame->sink];
    if (frame->kind == FRAME_STATE) {
        add_stray_text(sink, frame, text);
    } else {
        text_char(sink, MARK_TEXT);
        text_add(sink, text);
    }
    if (!frame->is_data && frame->kind != FRAME_STATE && memchr(text.at, '\n', text.length))
        keep_verbatim(reader, (Span){reader->last_tag_end, end});
    actions_add_text(reader, frame, text, (Span){reader->last_tag_end, end});
}

static bool is_block_kind(ElementKind kind) {
    return kind >= ELEMENT_ONENTRY && kind <= ELEMENT_DATAMODEL;
}

/* A part stands directly in its owner, or in a block that does. The element's frame is not yet pushed. */
static void note_part(Reader *reader, const XmlElement *element, ElementKind kind, Sink sink) {
    const Frame *parent = &LAST(reader->frames);
    const bool is_part = parent->kind == FRAME_CONTENT
                             ? is_block_kind(parent->element) && parent[-1].kind != FRAME_CONTENT
                             : !is_block_kind(kind);
    if (is_part)
        PUSH(reader->chart->arena, reader->chart->part_places,
             (PartPlace){parent->index, element->tag.start, sink});
}

static void note_include(Reader *reader, const XmlElement *element) {
    Chart *chart = reader->chart;
    const Frame *frame = &LAST(reader->frames);
    const Slice *address = xml_attribute(element, "href");
    const Slice *selector = xml_attribute(element, "xpointer");
    if (address)
        PUSH(chart->arena, chart->includes,
             (Include){frame->sink == SINK_ACTION ? transition_at(chart, frame->index)->source : frame->index,
                       atom_intern(chart->atoms, *address),
                       selector ? atom_intern(chart->atoms, *selector) : NO_ATOM,
                       frame[-1].kind == FRAME_STATE ? element->tag.start : NONE});
}

void content_begin(Reader *reader, const XmlElement *element, ElementKind kind, Sink sink) {
    note_part(reader, element, kind, sink);
    const Frame parent = LAST(reader->frames);
    Frame *frame = reader_push(reader, FRAME_CONTENT, parent.index);
    frame->element = (uint8_t)kind;
    frame->sink = (uint8_t)sink;
    frame->content_start = element->tag.end;
    frame->is_data = parent.is_data || kind == ELEMENT_SCRIPT || kind >= ELEMENT_DATA;
    frame->is_payload = parent.is_payload || kind == ELEMENT_DATA;
    frame->is_inline = parent.is_inline || strcmp(element->name, "scxml") == 0;
    actions_open(reader, element);
    for (uint32_t i = 0; may_name_states(frame, element->name) && i < element->attribute_count; i++)
        reader_note_loose_name(reader, frame, element->attributes[i].value);
    content_open(&reader->sinks[sink], kind >= ELEMENT_FOREIGN ? element->uri : NULL, element->name);
    content_write_attributes(reader, sink, element, "");
    if (kind < ELEMENT_FOREIGN && element->uri != reader->chart_uri)
        content_write_namespace(reader, sink, element);

    if (kind == ELEMENT_INCLUDE)
        note_include(reader, element);
    reader->chart->raises_events |= word_in_list(slice_of(element->name), "send raise event");
    if (kind == ELEMENT_DATA && parent.element == ELEMENT_DATAMODEL && xml_attribute(element, "name") &&
        !xml_attribute(element, "id"))
        reader->chart->needs_commons = reader->chart->is_prestandard = true;
    if (kind == ELEMENT_INCLUDE && !xml_attribute(element, "href")) /* an external entity, say */
        actions_add_attribute(reader, &(XmlAttribute){"href", NULL, slice_of("")}, element->tag);
    if (parent.kind == FRAME_STATE && kind == ELEMENT_CONTAINER && strcmp(element->name, "invoke") == 0)
        reader->chart->states.at[parent.index].flags |= STATE_HAS_INVOKE;
    if (sink == SINK_ACTION && xml_attribute(element, "id"))
        reader->chart->transitions.at[parent.index].flags |= TRANSITION_DECLARES_ID;
}

static void end_datamodel(Reader *reader, const Frame *frame) {
    Chart *chart = reader->chart;
    const Slice content = slice_from(text_slice(&reader->sinks[SINK_OTHER]), frame->marks[SINK_OTHER]);
    chart->states.at[frame->index].flags |= STATE_HAS_DATA;
    PUSH(chart->arena, chart->datamodels,
         (Datamodel){frame->index, atom_intern(chart->atoms, content), frame->content_start});
}

static void note_last_block(Reader *reader, const Frame *block, bool is_empty) {
    static const StateFlag flags[] = {[SINK_ENTRY] = STATE_EMPTY_LAST_ENTRY,
                                      [SINK_EXIT] = STATE_EMPTY_LAST_EXIT,
                                      [SINK_OTHER] = STATE_EMPTY_LAST_DATA};
    State *state = &reader->chart->states.at[block->index];
    const bool follows_another = block->sink == SINK_OTHER
                                     ? state->flags & STATE_HAS_DATA
                                     : block->marks[block->sink] > LAST(reader->frames).marks[block->sink];
    state->flags &= (uint16_t)~flags[block->sink];
    state->flags |= (uint16_t)(is_empty && follows_another ? flags[block->sink] : 0);
}

void content_end(Reader *reader, const Frame *frame, Span end_tag) {
    Text *sink = &reader->sinks[frame->sink];
    const Frame *parent = &LAST(reader->frames);
    actions_close(reader, frame, end_tag);
    if (frame->is_data && !parent->is_data && end_tag.start > frame->content_start)
        keep_verbatim(reader, (Span){frame->content_start, end_tag.start});
    Slice rest = slice_from(text_slice(sink), frame->marks[frame->sink]);
    const bool is_block = parent->kind == FRAME_STATE && is_block_kind(frame->element);
    const bool is_empty_block = is_block && (content_next(&rest), rest.length == 0);
    if (is_block)
        note_last_block(reader, frame, is_empty_block);
    if (is_empty_block) {
        sink->length = frame->marks[frame->sink];
        return;
    }
    text_char(sink, MARK_CLOSE);
    if (is_block && frame->element == ELEMENT_DATAMODEL)
        end_datamodel(reader, frame);
}
