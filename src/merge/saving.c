#include "merge/saving.h"

#include "chart/encoding.h"
#include "chart/read.h"
#include "chart/tag.h"

typedef enum { ENDS_NONE, ENDS_LF = 1, ENDS_CRLF = 2, ENDS_MIXED = ENDS_LF | ENDS_CRLF } LineEnds;

static LineEnds line_end_of(Slice line) {
    return slice_ends_with(line, slice_of("\r\n")) ? ENDS_CRLF
           : slice_ends_with(line, slice_of("\n")) ? ENDS_LF
                                                   : ENDS_NONE;
}

static LineEnds line_ends_of(const Chart *chart) {
    LineEnds ends = ENDS_NONE;
    for (Slice rest = chart->source->text; rest.length;)
        ends |= line_end_of(slice_next_line(&rest));
    return ends;
}

static const Chart *with_line_ends(Arena *arena, const Chart *chart, LineEnds ends) {
    Text text = {.arena = arena};
    for (Slice rest = chart->source->text; rest.length;) {
        const Slice line = slice_next_line(&rest);
        const bool is_ended = line_end_of(line) != ENDS_NONE;
        text_add(&text, is_ended ? slice_without_ending(slice_without_ending(line, "\n"), "\r") : line);
        text_put(&text, !is_ended ? "" : ends == ENDS_CRLF ? "\r\n" : "\n");
    }
    text_string(&text);
    Diagnostics unheard = {.arena = arena};
    const Chart *converted =
        chart_read_successor(arena, chart, source_encode(arena, chart->source, text_slice(&text)), &unheard);
    return converted ? converted : chart;
}

void saving_agree_on_line_ends(Arena *arena, const Chart *charts[ROLES]) {
    const LineEnds ends[] = {line_ends_of(charts[BASE]), line_ends_of(charts[OURS]),
                             line_ends_of(charts[THEIRS])};
    for (Role side = OURS; side < ROLES; side++) {
        if (ends[side] == ends[BASE] || ends[side] == ENDS_NONE || ends[side] == ENDS_MIXED)
            continue;
        for (Role role = BASE; role < ROLES; role++)
            charts[role] =
                ends[role] == ends[side] ? charts[role] : with_line_ends(arena, charts[role], ends[side]);
        return;
    }
}

/* A character reference stands in for what the encoding lacks, but is not read as one in a comment. */
static Encoded encode_like(Arena *arena, const Source *model, Slice text) {
    Source *copy = source_named(arena, model->path);
    copy->bytes = source_encode(arena, model, text);
    copy->encoding = model->encoding;
    Diagnostics unheard = {.arena = arena};
    source_decode_as_known(copy, &unheard);
    uint32_t same = 0;
    while (same < MIN(text.length, copy->text.length) && text.at[same] == copy->text.at[same])
        same++;
    return (Encoded){copy->bytes, same == text.length ? NONE : same};
}

/* A declaration that is among conflict markers is not found, and stays. */
static Slice declared_as_utf8(Arena *arena, Slice text) {
    const Span declaration = find_declaration(text);
    TagAttribute encoding;
    if (!declaration.end || !tag_find_attribute(text, declaration, "encoding", &encoding))
        return text;
    Text out = {.arena = arena};
    text_add(&out, (Slice){text.at, encoding.value.start});
    text_put(&out, "UTF-8");
    text_add(&out, slice_from(text, encoding.value.end));
    return text_slice(&out);
}

Encoded saving_encode(Arena *arena, const Chart *const charts[ROLES], Slice text) {
    const char *base = charts[BASE]->source->encoding;
    const char *ours = charts[OURS]->source->encoding;
    const bool has_ours_kept_it = strcmp(base ? base : "", ours ? ours : "") == 0;
    const Encoded due = encode_like(arena, charts[has_ours_kept_it ? THEIRS : OURS]->source, text);
    return due.misfit == NONE ? due : (Encoded){declared_as_utf8(arena, text), due.misfit};
}
