/* Each inset loses what the assembly gave it, and its include takes its place again. Whether the files then
 * make the same chart is for the caller to prove. */
#include "includes/cutting.h"

#include "chart/encoding.h"
#include "chart/tag.h"
#include "write/piece.h"
#include "write/splice.h"

#include <assert.h>

typedef struct {
    Arena *arena;
    const Assembly *assembly;
    const Chart *chart;
    MarkedInsets rest;
    VEC(FileEdit) all; /* changed or not */
    const char *refusal;
    Atoms *paths; /* those of `all`, in their order */
} Cutter;

static Slice replaced(Arena *arena, Slice text, Slice older, const char *newer) {
    Text out = {.arena = arena};
    for (const char *at; older.length && (at = slice_find(text, older));) {
        text_add(&out, (Slice){text.at, (size_t)(at - text.at)});
        text_put(&out, newer);
        text = slice_from(text, (size_t)(at - text.at) + older.length);
    }
    text_add(&out, text);
    text_string(&out);
    return text_slice(&out);
}

/* A file that mixes them gets the text as it is. */
static Slice with_line_ends_of(Arena *arena, const Source *file, Slice text) {
    const Slice newline = newline_of(file);
    const Slice others = replaced(arena, file->text, newline, "");
    if (others.length == file->text.length || slice_contains(others, "\r") || slice_contains(others, "\n"))
        return text;
    return replaced(arena, replaced(arena, text, slice_of("\r\n"), "\n"), slice_of("\n"),
                    arena_printf(arena, "%.*s", SHOW(newline)));
}

static Slice whole_attribute(const Source *source, TagAttribute attribute) {
    return source_slice(source, (Span){attribute.name.start, attribute.value.end + 1});
}

Slice declaration_around(const Chart *chart, uint32_t offset, Slice name) {
    const char *wanted = arena_printf(chart->arena, "%.*s", SHOW(name));
    TagAttribute attribute;
    for (uint32_t s = chart_state_around(chart, offset); s != NONE; s = state_at(chart, s)->parent) {
        const Extent *extent = &state_at(chart, s)->extent;
        if (extent->start < offset &&
            tag_find_attribute(chart->source->text, (Span){extent->start, extent->content}, wanted,
                               &attribute))
            return whole_attribute(chart->source, attribute);
    }
    return slice_of("");
}

/* A prefix may also be used in a value, so any `p:` counts. */
static bool has_come_into_use(Arena *arena, Slice name, const Inset *inset, Slice text) {
    if (slice_is(name, "xmlns"))
        return inset->is_new;
    if (!slice_starts_with(name, slice_of("xmlns:")))
        return false;
    const char *use = arena_printf(arena, "%.*s:", SHOW(slice_from(name, strlen("xmlns:"))));
    return slice_contains(text, use) && !slice_contains(inset->file->text, use);
}

/* The file's root gets the namespaces that its text now needs from the states around the inset. */
static Slice with_declarations(const Cutter *c, const Marked *marked, Slice text) {
    Source *file = source_named(c->arena, "");
    source_set_text(file, text);
    const Shell *shell = shell_read(file, &(Diagnostics){.arena = c->arena});
    if (!shell)
        return text;
    const Source *whole = c->chart->source;
    const uint32_t slot = tag_name(text, shell->root.start).end;
    Text out = {.arena = c->arena};
    text_add(&out, (Slice){text.at, slot});
    for (uint32_t s = chart_state_around(c->chart, marked->outer.start); s != NONE;
         s = state_at(c->chart, s)->parent) {
        const Extent *extent = &state_at(c->chart, s)->extent;
        TagAttribute outer;
        TagAttribute own;
        for (Span rest = {tag_name(whole->text, extent->start).end, extent->content};
             tag_next_attribute(whole->text, &rest, &outer);) {
            const Slice name = source_slice(whole, outer.name);
            if (has_come_into_use(c->arena, name, &c->assembly->insets.at[marked->inset], text) &&
                declaration_around(c->chart, marked->outer.start, name).at == name.at &&
                !tag_find_attribute(text, (Span){shell->root.start, shell->root.content},
                                    arena_printf(c->arena, "%.*s", SHOW(name)), &own))
                text_printf(&out, " %.*s", SHOW(whole_attribute(whole, outer)));
        }
    }
    text_add(&out, slice_from(text, slot));
    text_string(&out);
    return text_slice(&out);
}

static void note_edit(Cutter *c, FileEdit edit) {
    const uint32_t number = atom_intern(c->paths, slice_of(edit.path)) - 1;
    assert(number <= c->all.count && (c->all.at || c->all.count == 0));
    if (number == c->all.count)
        PUSH(c->arena, c->all, edit);
    else if (!slice_equal(c->all.at[number].newer, edit.newer))
        c->refusal =
            arena_printf(c->arena, "'%s' is included twice, and would have to change in two ways", edit.path);
}

static Slice cut_span(Cutter *c, Span span, Slice margin);

static void cut_inset(Cutter *c, const Marked *marked) {
    assert(marked->inset < c->assembly->insets.count);
    const Inset *inset = &c->assembly->insets.at[marked->inset];
    const Source *file = inset->file;
    Slice inner =
        replaced(c->arena, cut_span(c, marked->inner, indent_of_line(c->chart->source, marked->outer.start)),
                 inset->added, "");
    FOR_EACH (const Rebased, base, inset->rebased)
        inner = replaced(c->arena, inner, slice_of(base->joined),
                         arena_printf(c->arena, "%.*s", SHOW(base->own)));
    Text text = {.arena = c->arena};
    text_add(&text, (Slice){file->text.at, inset->taken.start});
    text_add(&text, inset->is_new ? inner : with_line_ends_of(c->arena, file, inner));
    text_add(&text, slice_from(file->text, inset->taken.end));
    text_string(&text);
    const Slice bytes = source_encode(c->arena, file, with_declarations(c, marked, text_slice(&text)));
    note_edit(c,
              (FileEdit){inset->path, marked->inset, inset->is_new ? (Slice){NULL, 0} : file->bytes, bytes});
}

/* The text of one file's share, with includes for the insets in it. */
static Slice cut_span(Cutter *c, Span span, Slice margin) {
    Text out = {.arena = c->arena};
    const Shift shift = {margin, slice_of("")};
    while (c->rest.count && c->rest.at->outer.start < span.end) {
        const Marked *marked = c->rest.at++;
        c->rest.count--;
        splice_copy(&out, c->chart, (Span){span.start, marked->outer.start}, shift, NULL);
        cut_inset(c, marked);
        text_add(&out, c->assembly->insets.at[marked->inset].tag);
        span.start = MIN(marked->outer.end, span.end);
    }
    splice_copy(&out, c->chart, span, shift, NULL);
    text_string(&out);
    return text_slice(&out);
}

FileEdits cut_into_files(Arena *arena, const Assembly *assembly, const Chart *chart) {
    Cutter c = {.arena = arena,
                .assembly = assembly,
                .chart = chart,
                .rest = insets_marked(arena, chart),
                .paths = atoms_new(arena)};
    const Source *main = assembly->main;
    const Slice text = cut_span(&c, (Span){0, (uint32_t)chart->source->text.length}, slice_of(""));
    const Slice bytes = source_encode(arena, main, with_line_ends_of(arena, main, text));
    FileEdits edits = {.main = {assembly->opener.place, NONE, main->bytes, bytes}, .refusal = c.refusal};
    FOR_EACH (const FileEdit, edit, c.all)
        if (!edit->older.at || !slice_equal(edit->older, edit->newer))
            PUSH(arena, edits.others, *edit);
    return edits;
}
