/* --extract ID=FILE. It only marks the state as an inset of a file that is still to be made. */
#include "base/file.h"
#include "base/patch.h"
#include "chart/encoding.h"
#include "chart/tag.h"
#include "chart/vocabulary.h"
#include "commands/operands.h"
#include "includes/cutting.h"
#include "system/system.h"
#include "write/piece.h"
#include "write/splice.h"

#define XINCLUDE "http://www.w3.org/2001/XInclude"

static const char *read_extract(const Workpiece *work, Slice value, Operands *operands) {
    if (operand_find_equals(value) == NONE)
        return "it needs ID=FILE";
    const char *fault = operand_take_state(work, &value, '=', operands);
    value = slice_of(system_path(work->arena, arena_printf(work->arena, "%.*s", SHOW(value))));
    operands->new_name = atom_intern(work->chart->atoms, value);
    if (!fault && (value.length == 0 || value.at[0] == '/' || slice_contains(value, ":/") ||
                   value.at[value.length - 1] == '/'))
        return "FILE has to name a file, from the chart's folder";
    return fault;
}

/* The innermost inset that holds the offset; or NULL. */
static const Marked *inset_around(const Workpiece *work, uint32_t offset) {
    const MarkedInsets all = insets_marked(work->arena, work->chart);
    const Marked *innermost = NULL;
    FOR_EACH (const Marked, marked, all)
        innermost = marked->inner.start <= offset && offset < marked->inner.end ? marked : innermost;
    return innermost;
}

static bool is_plain_in_address(char c) {
    return is_lower(c) || is_upper(c) || is_digit(c) || strchr("/._-+", c);
}

static Slice include_tag(const Workpiece *work, const Source *host, uint32_t offset, const char *address) {
    const Habits habits = habits_of(work->chart, work->engine);
    const Slice declared = declaration_around(work->chart, offset, slice_of("xmlns:xi"));
    const char quote = habits.quote;
    Text tag = {.arena = work->arena};
    text_put(&tag, "<xi:include");
    if (!slice_contains(declared, XINCLUDE) || !slice_find(host->text, declared))
        text_printf(&tag, " xmlns:xi=%c" XINCLUDE "%c", quote, quote);
    text_printf(&tag, " href=%c%s%c%s/>", quote, percent_encoded(work->arena, address, is_plain_in_address),
                quote, habits.spaced_empty_tags ? " " : "");
    return text_slice(&tag);
}

static bool has_line_left_of(const Chart *chart, Span span, Slice margin) {
    while ((span.start = next_shiftable_line(chart, span)) != NONE)
        if (!slice_starts_with(slice_from(chart->source->text, span.start), margin))
            return true;
    return false;
}

/* The new file starts as its host does, so it has the same encoding. */
static void start_file(Arena *arena, const Source *host, Inset *inset) {
    const Span declaration = find_declaration(host->text);
    Text text = {.arena = arena};
    text_add(&text, (Slice){host->text.at, utf8_mark_length(host->text)});
    if (declaration.end)
        text_printf(&text, "%.*s%.*s", SHOW(source_slice(host, declaration)), SHOW(newline_of(host)));
    text_add(&text, inset->margin);
    inset->taken = (Span){(uint32_t)text.length, (uint32_t)text.length};
    text_add(&text, newline_of(host));
    inset->file = source_named(arena, inset->path);
    inset->file->encoding = host->encoding;
    source_set_text(inset->file, text_slice(&text));
}

/* NULL, or why the text could not stand in that file. */
static const char *obstacle_in(const Workpiece *work, Span span, const char *address) {
    Source *alone = source_named(work->arena, "");
    source_set_text(alone, source_slice(work->chart->source, span));
    const Shell *shell = shell_read(alone, &(Diagnostics){.arena = work->arena});
    if (!shell)
        return "the state uses an entity of the chart's DOCTYPE, which the new file would lack";
    const bool names_files =
        shell->has_relative_src || shell->includes.count || slice_contains(alone->text, INSET_OPENER);
    return names_files && strchr(address, '/') ? "the state names other files, which would not be found from "
                                                 "another folder; choose a FILE beside its present one"
                                               : NULL;
}

static const char *obstacle_at(const Workpiece *work, const char *path) {
    const Opener *opener = &work->assembly->opener;
    FOR_EACH (const Inset, inset, work->assembly->insets)
        if (strcmp(inset->path, path) == 0)
            return "the chart includes that file already";
    return opener->open ? NULL : "with --no-includes, the result could not be proved";
}

/* Where white space only separates names. */
static bool is_list_of_names(Slice attribute) {
    return word_in_list(attribute, "event target initial namelist xsi:schemaLocation");
}

typedef struct {
    const Source *source;
    bool has_break;
} BreakFinder;

static bool find_break_in(void *context, const XmlElement *element) {
    BreakFinder *finder = context;
    const Source *source = finder->source;
    if (element->from_entity)
        return true;
    TagAttribute attribute;
    for (Span rest = {tag_name(source->text, element->tag.start).end, element->tag.end};
         tag_next_attribute(source->text, &rest, &attribute);) {
        const Slice value = slice_trim(source_slice(source, attribute.value));
        finder->has_break |= (slice_contains(value, "\n") || slice_contains(value, "\r")) &&
                             !is_list_of_names(source_slice(source, attribute.name));
    }
    return true;
}

static void skip_end_tag(void *context, Span end_tag) {
    (void)context;
    (void)end_tag;
}

/* xmllint writes a space for each line break in an attribute, in any part of the chart. SCION keeps the
 * break, which may end a statement or a `//` comment. */
static const char *advice_on_engines(const Workpiece *work, const char *file) {
    static const XmlHandlers handlers = {find_break_in, skip_end_tag, NULL, NULL};
    Source *source = work->chart->source;
    BreakFinder finder = {source, false};
    xml_scan_again(source, &handlers, &finder);
    return arena_printf(work->arena,
                        "Qt and SCION are not known to read includes; give them the output of %s--inline %s",
                        finder.has_break ? "" : "'xmllint --xinclude', or of ", file);
}

static Attempted attempt_extract(const Workpiece *work, const Operands *operands) {
    Arena *arena = work->arena;
    const Chart *chart = work->chart;
    Assembly *assembly = work->assembly;
    const Extent extent = state_at(chart, operands->states.at[0])->extent;
    const Piece piece = piece_of(chart, extent);
    const Span span = {piece.start, piece.end};
    const Marked *around = inset_around(work, extent.start);
    const Inset *host = around ? &assembly->insets.at[around->inset] : NULL;
    const Source *host_file = host ? host->file : assembly->main;
    const char *place = path_beside(arena, "", assembly->opener.place);
    const char *path = path_beside(arena, place, atom_string(chart->atoms, operands->new_name));
    const char *address = path_from(arena, host ? host->path : place, path);
    const char *obstacle =
        piece.element != extent.start ? "the state has a file of its own already" : obstacle_at(work, path);
    obstacle = obstacle ? obstacle : obstacle_in(work, span, address);
    if (obstacle)
        return refused(obstacle, extent.start);

    /* If some line cannot move left with the others, all keep their indentation. */
    const Slice margin = indent_of_line(chart->source, span.start);
    Inset inset = {.path = path,
                   .tag = include_tag(work, host_file, extent.start, address),
                   .added = slice_of(""),
                   .margin = has_line_left_of(chart, span, margin) ? margin : slice_of(""),
                   .host = around ? around->inset : NONE,
                   .is_new = true};
    start_file(arena, host_file, &inset);
    Text text = {.arena = arena};
    text_printf(&text, INSET_OPENER "%u?>", assembly->insets.count);
    splice_copy(&text, chart, span, (Shift){slice_of(""), inset.margin}, NULL);
    text_put(&text, INSET_CLOSER);
    PUSH(arena, assembly->insets, inset);
    Patch patch = {.arena = arena};
    patch_add(&patch, span, text_slice(&text));
    return (Attempted){.text = patch_apply(arena, &patch, chart->source->text),
                       .warning_name = "needs-xinclude",
                       .warning = advice_on_engines(work, atom_string(chart->atoms, operands->new_name))};
}

const CommandSpec extract_command = {.read = read_extract, .attempt = attempt_extract, .adds_file = true};
