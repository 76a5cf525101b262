/* The reader's handlers for what the XML parser finds, and its entry points. */
#include "chart/read.h"

#include "base/file.h"
#include "chart/encoding.h"
#include "chart/names.h"
#include "chart/reader.h"

#include <errno.h>

static bool is_too_deep(Reader *reader, const XmlElement *element) {
    const Chart *chart = reader->chart;
    if (reader->frames.count <= INPUT_DEPTH_LIMIT + state_at(chart, chart->states.count - 1)->depth)
        return false;
    diag_error(reader->diagnostics, "limit", chart->source, element->tag.start,
               "elements are nested deeper than the limit of 1,000 levels");
    return true;
}

static void bind_prefixes(Reader *reader, const XmlElement *element) {
    while (reader->bindings.count && LAST(reader->bindings).depth >= reader->frames.count)
        reader->bindings.count--;
    for (const char *const *pair = element->namespaces;
         pair < element->namespaces + 2 * (size_t)element->namespace_count; pair += 2)
        if (pair[0] && pair[1])
            PUSH(&reader->scratch, reader->bindings, (Binding){pair[0], pair[1], reader->frames.count});
}

static bool on_open(void *context, const XmlElement *element) {
    Reader *reader = context;
    bind_prefixes(reader, element);
    if (reader->frames.count == 0) {
        reader->last_tag_end = element->tag.end;
        return structure_open_root(reader, element);
    }
    if (is_too_deep(reader, element))
        return false;
    Frame *parent = &LAST(reader->frames);
    if (reader->pending_text.length)
        content_flush_text(reader, parent, element->tag.start, false);
    parent->has_child = true;
    reader->last_tag_end = element->tag.end;
    const ElementKind kind = element_kind(element, reader->chart_uri);
    load_check_open(reader->load_checker, element, kind);
    const XmlElement as_written = content_keep_attribute_lines(reader, element);
    return structure_open(reader, &as_written, kind);
}

static void close_extent(Extent *extent, Span end_tag) {
    extent->close = end_tag.start;
    extent->end = end_tag.end;
}

static void on_close(void *context, Span end_tag) {
    Reader *reader = context;
    Chart *chart = reader->chart;
    Frame *frame = &POP(reader->frames);
    if (reader->pending_text.length)
        content_flush_text(reader, frame, end_tag.start, true);
    load_check_close(reader->load_checker);
    reader->last_tag_end = end_tag.end;
    if (frame->kind == FRAME_STATE) {
        State *state = &chart->states.at[frame->index];
        close_extent(&state->extent, end_tag);
        state->last = chart->states.count - 1;
        state->behaviour = (Behaviour){reader_take(reader, SINK_ENTRY, frame->marks[SINK_ENTRY]),
                                       reader_take(reader, SINK_EXIT, frame->marks[SINK_EXIT]),
                                       reader_take(reader, SINK_OTHER, frame->marks[SINK_OTHER])};
    } else if (frame->kind == FRAME_TRANSITION) {
        Transition *transition = &chart->transitions.at[frame->index];
        close_extent(&transition->extent, end_tag);
        transition->action = reader_take(reader, SINK_ACTION, frame->marks[SINK_ACTION]);
    } else if (frame->kind == FRAME_INITIAL) {
        close_extent(&LAST(chart->initial_elements).extent, end_tag);
    } else if (frame->kind == FRAME_CONTENT) {
        content_end(reader, frame, end_tag);
    }
}

static void on_text(void *context, Slice text) {
    Reader *reader = context;
    const Frame *frame = reader->frames.count ? &LAST(reader->frames) : NULL;
    const bool has_words = slice_trim(text).length > 0;
    if (has_words)
        load_check_text(reader->load_checker);
    if (frame && frame->kind != FRAME_SKIPPED && (frame->is_data || reader->pending_text.length || has_words))
        text_add(&reader->pending_text, text);
}

static void note_keep_comment(Reader *reader, Span span) {
    reader_settle_keep_comment(reader, NONE, span.start);
    uint32_t depth = reader->frames.count;
    while (depth > 0 && reader->frames.at[depth - 1].kind != FRAME_STATE)
        depth--;
    Chart *chart = reader->chart;
    reader->keep_comment_owner = depth ? reader->frames.at[depth - 1].index : ROOT;
    reader->keep_comment_end = span.end;
    /* On the line of a state's own start or end, it is a remark on that state. */
    const uint32_t line_start = source_line(chart->source, span.start).start;
    for (uint32_t s = chart->states.count - 1; chart->states.count && s != NONE;
         s = state_at(chart, s)->parent) {
        const Extent *extent = &state_at(chart, s)->extent;
        if (extent->end > line_start &&
            slice_trim(source_slice(chart->source, (Span){extent->end, span.start})).length == 0) {
            chart->states.at[s].flags |= STATE_KEEP;
            reader->keep_comment_end = 0;
            return;
        }
    }
}

static void on_remark(void *context, Span span, bool is_comment) {
    Reader *reader = context;
    Chart *chart = reader->chart;
    const Slice text = source_slice(chart->source, span);
    if (memchr(text.at, chart->source->line_end, text.length))
        PUSH(chart->arena, chart->verbatim, span);
    PUSH(chart->arena, chart->comments, span);
    if (is_layout_comment(text))
        reader_note_layout(reader, span.start);
    else
        chart->own_comment_count++;
    if (is_comment && slice_is(comment_directive(text), "keep"))
        note_keep_comment(reader, span);
}

Chart *chart_read_source(Source *source, Atoms *atoms, Provisos provisos, Diagnostics *diagnostics) {
    static const XmlHandlers handlers = {on_open, on_close, on_text, on_remark};
    Arena *arena = source->arena;
    if (slice_trim(source->text).length == 0) {
        diag_error(diagnostics, "not-scxml", source, NONE, "not an SCXML chart: the file is empty");
        return NULL;
    }
    Chart *chart = NEW(arena, Chart, 1);
    *chart = (Chart){.arena = arena,
                     .atoms = atoms,
                     .source = source,
                     .names = NEW(arena, const Names *, NAME_KINDS + 1),
                     .layout_offset = NONE,
                     .inclusion = provisos.inclusion,
                     .trusts_code = provisos.trusts_code,
                     .is_only_compared = provisos.is_only_compared};
    Reader reader = {.chart = chart, .diagnostics = diagnostics};
    reader.load_checker = load_checker_new(&reader.scratch, chart);
    reader.pending_text.arena = &reader.scratch;
    for (uint32_t sink = 0; sink < SINK_COUNT; sink++)
        reader.sinks[sink].arena = &reader.scratch;
    const bool is_read = xml_scan(source, &handlers, &reader, diagnostics);
    if (is_read) {
        reader_settle_keep_comment(&reader, NONE, reader.keep_comment_end);
        if (provisos.inclusion)
            reader_mark_opaque(&reader, ROOT);
        reader_resolve(&reader);
        load_check_targets(chart);
        chart->figures = chart_measure(chart);
    }
    arena_free(&reader.scratch);
    return is_read ? chart : NULL;
}

Chart *chart_read_with(Arena *arena, Atoms *atoms, const char *path, Slice bytes, Provisos provisos,
                       Diagnostics *diagnostics) {
    Source *source = source_named(arena, path);
    source->bytes = bytes;
    return source_decode(source, diagnostics) ? chart_read_source(source, atoms, provisos, diagnostics)
                                              : NULL;
}

Chart *chart_read(Arena *arena, Atoms *atoms, const char *path, Slice bytes, Diagnostics *diagnostics) {
    return chart_read_with(arena, atoms, path, bytes, (Provisos){0}, diagnostics);
}

Chart *chart_read_successor(Arena *arena, const Chart *chart, Slice bytes, Diagnostics *diagnostics) {
    Source *source = source_named(arena, arena_printf(arena, "%s (refactored)", chart->source->path));
    source->bytes = bytes;
    source->encoding = chart->source->encoding;
    return source_decode_as_known(source, diagnostics)
               ? chart_read_source(source, chart->atoms, provisos_of(chart), diagnostics)
               : NULL;
}

Chart *chart_load(Arena *arena, Atoms *atoms, const char *path, const char *shown, Provisos provisos,
                  Diagnostics *diagnostics) {
    Slice bytes = {"", 0};
    const int error = file_read(arena, path, INPUT_SIZE_LIMIT, &bytes);
    if (!error)
        return chart_read_with(arena, atoms, shown, bytes, provisos, diagnostics);
    Source *source = source_named(arena, shown);
    if (error == EFBIG)
        diag_error(diagnostics, "limit", source, NONE, "the file is larger than the limit of 256 MiB");
    else
        diag_error(diagnostics, "io", source, NONE, "cannot read: %s", strerror(error));
    return NULL;
}
