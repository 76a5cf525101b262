/* --inline FILE. The text is in place already; it loses its marks, and what only a file of its own needs. */
#include "base/file.h"
#include "base/patch.h"
#include "chart/tag.h"
#include "chart/vocabulary.h"
#include "commands/operands.h"
#include "includes/cutting.h"
#include "write/piece.h"
#include "write/splice.h"

static bool is_included(const Workpiece *work, const char *path) {
    const MarkedInsets all = insets_marked(work->arena, work->chart);
    FOR_EACH (const Marked, marked, all)
        if (strcmp(work->assembly->insets.at[marked->inset].path, path) == 0)
            return true;
    return false;
}

/* FILE is named from the chart, as in its href; or else from the current folder, as a shell completes it. */
static const char *read_inline(const Workpiece *work, Slice value, Operands *operands) {
    Arena *arena = work->arena;
    const char *name = arena_printf(arena, "%.*s", SHOW(value));
    const char *beside = path_beside(arena, work->assembly->opener.place, name);
    const char *path = is_included(work, beside) ? beside : path_beside(arena, "", name);
    operands->old_name = atom_intern(work->chart->atoms, slice_of(path));
    if (is_included(work, path))
        return NULL;
    FOR_EACH (const LeftInclude, left, work->assembly->left)
        if (strcmp(path_beside(arena, "", left->address), path) == 0)
            return arena_printf(arena, "that file is not opened, since %s", left->reason);
    return work->assembly->opener.open ? "the chart does not include that file"
                                       : "with --no-includes, no file is opened";
}

/* Those that follow the name of the first element, and say what is in force anyway. --extract puts them
 * there. */
static Span needless_declarations(const Chart *chart, const Marked *marked) {
    const Slice text = chart->source->text;
    uint32_t start = marked->inner.start;
    for (uint32_t i = first_comment_from(chart, start);; start = chart->comments.at[i++].end) {
        start += (uint32_t)strcspn(text.at + start, "<");
        if (i == chart->comments.count || chart->comments.at[i].start != start)
            break;
    }
    if (start >= marked->inner.end)
        return (Span){0, 0};
    Span needless = {tag_name(text, start).end, tag_name(text, start).end};
    TagAttribute own;
    for (Span rest = {needless.end, marked->inner.end}; tag_next_attribute(text, &rest, &own);) {
        const Slice name = source_slice(chart->source, own.name);
        if (!slice_starts_with(name, slice_of("xmlns")) ||
            !slice_equal(declaration_around(chart, marked->outer.start, name),
                         source_slice(chart->source, (Span){own.name.start, rest.start})))
            break;
        needless.end = rest.start;
    }
    return needless;
}

/* Takes the next comment, and all before it, from `rest`. Empty if there is none. */
static Slice next_comment(Slice *rest) {
    const char *start = slice_find(*rest, slice_of("<!--"));
    const Slice from = slice_from(*rest, start ? (size_t)(start - rest->at) : rest->length);
    const char *end = start ? slice_find(slice_from(from, strlen("<!--")), slice_of("-->")) : NULL;
    if (!end)
        return slice_of("");
    const Slice comment = {start, (size_t)(end - start) + strlen("-->")};
    *rest = slice_from(from, comment.length);
    return comment;
}

/* A comment inside the <xi:include> stays, above the text. */
static void add_comments_of(Text *out, Slice tag, Slice line_start) {
    for (Slice comment; (comment = next_comment(&tag)).length;)
        if (!is_layout_comment(comment))
            text_printf(out, "%.*s%.*s", SHOW(comment), SHOW(line_start));
}

/* Whether the <xi:include> holds more than comments. Its own end tag is the last `<`. */
static bool holds_markup(Slice tag) {
    const char *end_tag = slice_find_last(tag, '<');
    if (!end_tag || end_tag == tag.at)
        return false;
    Slice rest = {tag.at + 1, (size_t)(end_tag - tag.at) - 1};
    for (const char *start; (start = slice_find(rest, slice_of("<")));)
        if (next_comment(&rest).at != start)
            return true;
    return false;
}

static Slice text_in_place(const Workpiece *work, const Marked *marked, const Inset *inset) {
    const Chart *chart = work->chart;
    const Slice margin = indent_of_line(chart->source, marked->outer.start);
    const Slice inner = slice_trim(source_slice(chart->source, marked->inner));
    const uint32_t start = (uint32_t)(inner.at - chart->source->text.at);
    const Shift shift = slice_equal(inset->margin, margin)
                            ? (Shift){margin, slice_of("")}
                            : (Shift){slice_join(work->arena, margin, inset->margin), margin};
    Edits edits = {0};
    if (!inset->takes_children)
        edits_add(&edits, needless_declarations(chart, marked), slice_of(""));
    Text text = {.arena = work->arena};
    add_comments_of(&text, inset->tag, slice_join(work->arena, newline_of(chart->source), margin));
    splice_copy(&text, chart, (Span){start, start + (uint32_t)inner.length}, shift, &edits);
    return text_slice(&text);
}

static Attempted attempt_inline(const Workpiece *work, const Operands *operands) {
    const Assembly *assembly = work->assembly;
    const MarkedInsets all = insets_marked(work->arena, work->chart);
    Patch patch = {.arena = work->arena};
    Attempted attempted = {0};
    FOR_EACH (const Marked, marked, all) {
        const Inset *inset = &assembly->insets.at[marked->inset];
        if (strcmp(inset->path, atom_string(work->chart->atoms, operands->old_name)) != 0)
            continue;
        const char *host = inset->host == NONE ? path_beside(work->arena, "", assembly->opener.place)
                                               : assembly->insets.at[inset->host].path;
        const Slice text = text_in_place(work, marked, inset);
        if (slice_contains(text, INSET_OPENER) && !slice_equal(path_folder(host), path_folder(inset->path)))
            return refused(
                "that file has includes, which would not be found from another folder; inline those first",
                marked->outer.start);
        patch_add(&patch, marked->outer, text);
        if (!attempted.warning && holds_markup(inset->tag))
            attempted = (Attempted){
                .warning_name = "fallback-dropped",
                .warning = arena_printf(work->arena, "the fallback for '%s' is dropped with its include",
                                        inset->path)};
    }
    attempted.text = patch_apply(work->arena, &patch, work->chart->source->text);
    return attempted;
}

const CommandSpec inline_command = {.read = read_inline, .attempt = attempt_inline};
