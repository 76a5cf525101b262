/* The stack of open elements, and the marks that all parts of the reader set. */
#include "chart/reader.h"

Frame *reader_push(Reader *reader, FrameKind kind, uint32_t index) {
    PUSH(&reader->scratch, reader->frames, (Frame){0});
    Frame *frame = &LAST(reader->frames);
    frame->kind = (uint8_t)kind;
    frame->index = index;
    frame->action = frame->last_transition = frame->last_action = NONE;
    for (uint32_t sink = 0; sink < SINK_COUNT; sink++)
        frame->marks[sink] = (uint32_t)reader->sinks[sink].length;
    return frame;
}

/* The modes take the attributes in this editor's first namespace for unknown ones. If they did not, they
 * could change a chart that has passed --check. */
bool reader_is_layout(const Reader *reader, const XmlAttribute *attribute) {
    return is_layout_attribute(attribute) || (reader->chart->is_only_compared && attribute->uri &&
                                              strstr(attribute->uri, "phrogz.net/ns/visual-scxml-editor"));
}

void reader_note_layout(Reader *reader, uint32_t offset) {
    reader->chart->layout_offset = MIN(reader->chart->layout_offset, offset);
}

void reader_mark_opaque(Reader *reader, uint32_t state) {
    reader->chart->states.at[state].flags |= STATE_OPAQUE;
    reader->chart->has_opaque = true;
}

void reader_note_loose_name(Reader *reader, const Frame *frame, Slice value) {
    const Chart *chart = reader->chart;
    const uint32_t state =
        frame->sink == SINK_ACTION ? transition_at(chart, frame->index)->source : frame->index;
    PUSH(&reader->scratch, reader->loose_names,
         (LooseName){state, atom_intern(chart->atoms, slice_trim(value))});
}

/* A keep comment belongs to the state right below it; failing that, to the state that holds it. */
void reader_settle_keep_comment(Reader *reader, uint32_t next_state, uint32_t next_offset) {
    if (reader->keep_comment_end == 0 || reader->chart->states.count == 0)
        return;
    const Slice gap = source_slice(reader->chart->source, (Span){reader->keep_comment_end, next_offset});
    const bool is_above = next_state != NONE && slice_trim(gap).length == 0;
    reader->chart->states.at[is_above ? next_state : reader->keep_comment_owner].flags |= STATE_KEEP;
    reader->keep_comment_end = 0;
}
