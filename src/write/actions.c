/* An item gets a line of its own where its new neighbours have one. Without neighbours, it does if it had
 * one. */
#include "write/actions.h"

#include "chart/tag.h"
#include "write/splice.h"

typedef struct {
    ActionEditor *editor;
    Ids open;
    const char *chart_uri;
} Lister;

static bool on_open(void *context, const XmlElement *element) {
    Lister *l = context;
    ActionEditor *e = l->editor;
    const uint32_t parent = l->open.count ? LAST(l->open) : NONE;
    l->chart_uri = l->open.count ? l->chart_uri : element->uri;
    PUSH(e->patch.arena, l->open, element->from_entity ? NONE : e->elements.count);
    if (!element->from_entity)
        PUSH(e->patch.arena, e->elements,
             (Element){
                 {element->tag.start, element->tag.end, 0, 0}, parent, element_kind(element, l->chart_uri)});
    return true;
}

static void on_close(void *context, Span end_tag) {
    Lister *l = context;
    const uint32_t closed = POP(l->open);
    if (closed == NONE)
        return;
    l->editor->elements.at[closed].extent.close = end_tag.start;
    l->editor->elements.at[closed].extent.end = end_tag.end;
}

ActionEditor action_editor_new(Arena *arena, const Chart *chart, Engine engine) {
    static const XmlHandlers handlers = {on_open, on_close, NULL, NULL};
    ActionEditor editor = {.chart = chart, .habits = habits_of(chart, engine), .patch = {.arena = arena}};
    xml_scan_again(chart->source, &handlers, &(Lister){.editor = &editor});
    return editor;
}

uint32_t element_at(const ActionEditor *editor, uint32_t offset) {
    const uint32_t found = FIRST_FROM(editor->elements, extent.start, offset);
    return found < editor->elements.count && editor->elements.at[found].extent.start == offset ? found : NONE;
}

static Extent extent_of(const ActionEditor *e, uint32_t element) {
    return e->elements.at[element].extent;
}

Ids element_children(const ActionEditor *editor, uint32_t element) {
    Ids children = {0};
    for (uint32_t i = element + 1;
         i < editor->elements.count && extent_of(editor, i).start < extent_of(editor, element).end; i++)
        if (editor->elements.at[i].parent == element)
            PUSH(editor->patch.arena, children, i);
    return children;
}

Span element_span(const ActionEditor *editor, uint32_t element) {
    const Piece piece = piece_of(editor->chart, extent_of(editor, element));
    return (Span){piece.start, piece.end};
}

/* What is to be inserted. */
typedef struct {
    const Spans *items;
    const char *block; /* the name of an element round them; or NULL */
} Load;

static bool had_lines(const ActionEditor *e, Load load) {
    return load.items->count && indent_at(e->chart->source, LAST(*load.items).start).at;
}

/* `margin.at` is NULL where nothing starts a line. */
static void start_item(const ActionEditor *e, Text *out, Slice margin) {
    if (margin.at)
        text_printf(out, "%.*s%.*s", SHOW(e->habits.newline), SHOW(margin));
}

static Slice text_of(const ActionEditor *e, Load load, Slice margin) {
    Arena *arena = e->patch.arena;
    Text out = {.arena = arena};
    const Slice inner = !load.block                       ? margin
                        : margin.at && had_lines(e, load) ? slice_join(arena, margin, e->habits.indent_unit)
                                                          : (Slice){NULL, 0};
    if (load.block) {
        start_item(e, &out, margin);
        text_printf(&out, "<%s>", load.block);
    }
    FOR_EACH (const Span, item, *load.items) {
        const Slice from = indent_of_line(e->chart->source, item->start);
        start_item(e, &out, inner);
        splice_copy(&out, e->chart, *item, (Shift){from, inner.at ? inner : from}, NULL);
    }
    if (load.block) {
        start_item(e, &out, inner.at ? margin : inner);
        text_printf(&out, "</%s>", load.block);
    }
    return text_slice(&out);
}

static void insert_beside(ActionEditor *e, uint32_t neighbour, bool is_after, Load load) {
    const Piece piece = piece_of(e->chart, extent_of(e, neighbour));
    const Slice margin = piece.margin == NONE
                             ? (Slice){NULL, 0}
                             : source_slice(e->chart->source, (Span){piece.margin, piece.start});
    const uint32_t at = is_after ? piece.end : margin.at ? piece.lead : piece.start;
    patch_add(&e->patch, (Span){at, at}, text_of(e, load, margin));
}

static void insert_last(ActionEditor *e, uint32_t parent, Load load) {
    Source *source = e->chart->source;
    const Extent extent = extent_of(e, parent);
    const Tail tail = tail_of(source, extent);
    const Slice own = tail.closes_own_line || (had_lines(e, load) && indent_at(source, extent.start).at)
                          ? indent_of_line(source, extent.start)
                          : (Slice){NULL, 0};
    Text out = {.arena = e->patch.arena};
    text_put(&out, tail.is_empty_tag ? ">" : "");
    text_add(&out, text_of(e, load, own.at ? slice_join(e->patch.arena, own, e->habits.indent_unit) : own));
    start_item(e, &out, own);
    if (tail.is_empty_tag)
        add_end_tag(&out, source, extent);
    patch_add(&e->patch, (Span){tail.start, extent.close}, text_slice(&out));
}

void actions_insert(ActionEditor *editor, uint32_t parent, bool at_end, const Spans *items) {
    const Ids children = element_children(editor, parent);
    uint32_t neighbour = NONE;
    FOR_EACH (const uint32_t, child, children)
        if (editor->elements.at[*child].kind != ELEMENT_LAYOUT && (at_end || neighbour == NONE))
            neighbour = *child;
    if (neighbour == NONE)
        insert_last(editor, parent, (Load){items, NULL});
    else
        insert_beside(editor, neighbour, at_end, (Load){items, NULL});
}

void actions_add_block(ActionEditor *editor, uint32_t state, Sink sink, const Spans *items) {
    const Slice prefix = tag_prefix(editor->chart->source->text, extent_of(editor, state).start);
    const Load load = {items, arena_printf(editor->patch.arena, "%.*s%s", SHOW(prefix),
                                           sink == SINK_ENTRY ? "onentry" : "onexit")};
    const Ids children = element_children(editor, state);
    uint32_t first = NONE;
    uint32_t last_block = NONE;
    FOR_EACH (const uint32_t, child, children) {
        const ElementKind kind = editor->elements.at[*child].kind;
        first = first == NONE && kind != ELEMENT_LAYOUT && kind != ELEMENT_DATAMODEL ? *child : first;
        last_block =
            sink == SINK_EXIT && (kind == ELEMENT_ONENTRY || kind == ELEMENT_ONEXIT) ? *child : last_block;
    }
    if (first == NONE)
        insert_last(editor, state, load);
    else
        insert_beside(editor, last_block == NONE ? first : last_block, last_block != NONE, load);
}

/* Whether the element holds nothing but these spans, which are in order. */
static bool is_emptied_by(const ActionEditor *e, uint32_t element, const Spans *spans) {
    uint32_t at = extent_of(e, element).content;
    FOR_EACH (const Span, span, *spans) {
        if (slice_trim(source_slice(e->chart->source, (Span){at, span->start})).length)
            return false;
        at = span->end;
    }
    return slice_trim(source_slice(e->chart->source, (Span){at, extent_of(e, element).close})).length == 0;
}

void actions_remove(ActionEditor *editor, const Ids *actions) {
    Arena *arena = editor->patch.arena;
    Spans gone = {0};
    uint32_t owner = NONE;
    for (uint32_t i = 0; i < actions->count;) {
        const uint32_t parent = editor->elements.at[actions->at[i]].parent;
        Spans own = {0};
        for (; i < actions->count && editor->elements.at[actions->at[i]].parent == parent; i++) {
            const Piece piece = piece_of(editor->chart, extent_of(editor, actions->at[i]));
            PUSH(arena, own, (Span){piece.lead, piece.end});
        }
        const Element *holder = &editor->elements.at[parent];
        const bool is_block = holder->kind == ELEMENT_ONENTRY || holder->kind == ELEMENT_ONEXIT;
        owner = is_block ? holder->parent : parent;
        if (is_block && is_emptied_by(editor, parent, &own)) {
            own.count = 0;
            PUSH(arena, own,
                 (Span){before_space(editor->chart->source, holder->extent.start, 0), holder->extent.end});
        }
        FOR_EACH (const Span, span, own)
            PUSH(arena, gone, *span);
    }
    if (owner != NONE && is_emptied_by(editor, owner, &gone)) {
        const Extent extent = extent_of(editor, owner);
        patch_add(&editor->patch,
                  (Span){before_space(editor->chart->source, extent.content - 1, 0), extent.end},
                  slice_of(editor->habits.spaced_empty_tags ? " />" : "/>"));
        return;
    }
    FOR_EACH (const Span, span, gone)
        patch_add(&editor->patch, *span, slice_of(""));
}
