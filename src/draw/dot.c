/* A figure as one graph of clusters. An arrow to a cluster goes to an invisible point inside it. */
#include "draw/draw.h"

typedef struct {
    Text *out;
    Text *printable; /* scratch */
    const Scene *scene;
    char prefix; /* of this scene's node names */
} DotWriter;

/* Graphviz expands backslash escapes and entities in labels. */
static void add_escaped(const DotWriter *w, Slice text, const char *line_end) {
    while (text.length) {
        const Slice line = slice_next_line(&text);
        w->printable->length = 0;
        text_add_printable(w->printable, text.length ? slice_trim(line) : line);
        for (const char *at = text_string(w->printable); *at;) {
            const size_t plain = strcspn(at, "\"\\&");
            text_add(w->out, (Slice){at, plain});
            at += plain;
            if (*at) {
                text_put(w->out, *at == '&' ? "&amp;" : *at == '"' ? "\\\"" : "\\\\");
                at++;
            }
        }
        text_put(w->out, text.length ? "\\n" : line_end);
    }
}

/* Graphviz's scanner has a limit on the length of a string. */
static void add_tooltip(const DotWriter *w, const char *separator, const char *tooltip) {
    Text *out = w->out;
    enum { LONGEST = 2000 };
    Slice shown = {tooltip, tooltip ? strnlen(tooltip, LONGEST) : 0};
    while (shown.length && ((unsigned char)tooltip[shown.length] & 0xC0U) == 0x80)
        shown.length--;
    if (shown.length == 0)
        return;
    text_printf(out, "%stooltip=\"", separator);
    add_escaped(w, shown, "");
    text_char(out, '"');
}

static void add_label(const DotWriter *w, const char *title, const char *note, const Lines *lines,
                      const char *line_end) {
    Text *out = w->out;
    enum { LINES_A_STRING = 32 };
    text_put(out, "label=\"");
    add_escaped(w, slice_of(title ? title : ""), note || lines->count ? "\\n" : "");
    add_escaped(w, slice_of(note ? note : ""), "\\n");
    for (uint32_t i = 0; i < lines->count; i++) {
        text_put(out, i && i % LINES_A_STRING == 0 ? "\" + \"" : "");
        add_escaped(w, slice_of(lines->at[i].text), line_end);
    }
    text_char(out, '"');
}

static void add_look(const DotWriter *w, const Box *box, const char *separator) {
    const bool is_dashed = box_is_region(w->scene, box) || box->kind == BOX_STUB || box->kind == BOX_INCLUDE;
    const char *fill = box->marks & MARK_NEW                   ? "#d3e5fa"
                       : box->marks & MARK_FOLDED              ? "#e9ebef"
                       : box->children.count && box->depth % 2 ? "#f5f6f8"
                                                               : "white";
    const bool is_bottleneck = box->marks & MARK_STRESSED;
    add_label(w, box->title, box->note, &box->lines, "\\l");
    text_printf(w->out, "%sstyle=\"rounded,filled%s\"%sfillcolor=\"%s\"%scolor=\"%s\"%spenwidth=%d",
                separator, is_dashed ? ",dashed" : "", separator, fill, separator,
                is_bottleneck ? "#c2410c" : "#46515f", separator, is_bottleneck ? 3 : 1);
    add_tooltip(w, separator, box->tooltip);
}

static void add_leaf(const DotWriter *w, uint32_t index) {
    const Box *box = box_at(w->scene, index);
    text_printf(w->out, "%*s%c%u [", (int)(2 * box->depth + 2), "", w->prefix, index);
    if (box->kind == BOX_INITIAL)
        text_put(w->out, "shape=point, width=0.15");
    else
        add_look(w, box, ", ");
    text_put(w->out, box->kind == BOX_HISTORY ? ", shape=circle, margin=0.02"
                     : box->kind == BOX_FINAL ? ", peripheries=2"
                                              : "");
    text_put(w->out, "];\n");
}

static void add_cluster(const DotWriter *w, uint32_t index, const bool *is_end) {
    const Box *box = box_at(w->scene, index);
    const int indent = (int)(2 * box->depth + 2);
    text_printf(w->out, "%*ssubgraph cluster_%c%u {\n%*s", indent, "", w->prefix, index, indent + 2, "");
    add_look(w, box, "; ");
    text_put(w->out, ";\n");
    if (is_end[index])
        text_printf(w->out, "%*s%c%u [shape=point, style=invis];\n", indent + 2, "", w->prefix, index);
    FOR_EACH (const uint32_t, child, box->children) {
        if (box_at(w->scene, *child)->children.count)
            add_cluster(w, *child, is_end);
        else
            add_leaf(w, *child);
    }
    text_printf(w->out, "%*s}\n", indent, "");
}

static bool is_cluster(const DotWriter *w, uint32_t box) {
    return box == CANVAS || box_at(w->scene, box)->children.count;
}

static void add_border(const DotWriter *w, const char *attribute, uint32_t end) {
    if (is_cluster(w, end) && end != CANVAS)
        text_printf(w->out, ", %s=cluster_%c%u", attribute, w->prefix, end);
}

/* dot ends an edge on a cluster's border only if its other end lies outside. So a loop on a cluster passes
 * through a point outside. An arrow between a cluster and what it holds stays inside, with a square at the
 * cluster's end. */
static void add_arrow(const DotWriter *w, uint32_t index) {
    const Arrow *arrow = &w->scene->arrows.at[index];
    const char p = w->prefix;
    const bool loops_outside = arrow->source == arrow->target && is_cluster(w, arrow->source);
    const bool is_from_frame = !loops_outside && arrow->source == arrow->level;
    const bool is_to_frame = !loops_outside && arrow->target == arrow->level;
    if (loops_outside) {
        text_printf(w->out, "  %c_loop%u [shape=point, width=0.01];\n  %c%u -> %c_loop%u [arrowhead=none", p,
                    index, p, arrow->source, p, index);
        add_border(w, "ltail", arrow->source);
        text_put(w->out, arrow->kind == ARROW_INTERNAL ? ", style=dashed" : "");
        text_printf(w->out, "];\n  %c_loop%u -> %c%u [", p, index, p, arrow->target);
    } else {
        text_printf(w->out, "  %c%u -> %c%u [", p, arrow->source, p, arrow->target);
    }
    add_label(w, NULL, NULL, &arrow->lines, "\\n");
    if (!loops_outside && !is_from_frame)
        add_border(w, "ltail", arrow->source);
    if (!is_to_frame)
        add_border(w, "lhead", arrow->target);
    text_put(w->out, is_from_frame                 ? ", dir=both, arrowtail=obox"
                     : is_to_frame                 ? ", arrowhead=oboxnormal"
                     : arrow->marks & MARK_PARTIAL ? ", dir=both, arrowtail=odot"
                                                   : "");
    text_put(w->out, arrow->kind == ARROW_INTERNAL    ? ", style=dashed"
                     : arrow->kind == ARROW_INCLUSION ? ", arrowhead=none, color=\"#9aa3af\""
                                                      : "");
    add_tooltip(w, ", ", arrow->first_link == NONE ? NULL : w->scene->links.at[arrow->first_link].tooltip);
    text_put(w->out, "];\n");
}

Slice draw_dot(Arena *arena, const Figure *figure) {
    enum { USUAL_STATEMENT = 160 }; /* bytes */
    Text out = {.arena = arena};
    Text printable = {.arena = arena};
    text_put(&out, "digraph statechart {\n  compound=true; newrank=true; labeljust=l; "
                   "fontname=\"Helvetica\"; fontsize=13;\n"
                   "  node [shape=box, fontname=\"Helvetica\", fontsize=12];\n"
                   "  edge [color=\"#46515f\", fontname=\"Helvetica\", fontsize=11];\n");
    text_put(&out, figure->direction == DIRECTION_RIGHT ? "  rankdir=LR;\n" : "");
    for (uint32_t i = 0; i < figure->count; i++) {
        const DotWriter w = {&out, &printable, &figure->scenes[i], (char)('a' + i)};
        text_reserve(&out, ((size_t)w.scene->boxes.count + w.scene->arrows.count) * USUAL_STATEMENT);
        bool *is_end = NEW(arena, bool, w.scene->boxes.count);
        FOR_EACH (const Arrow, arrow, w.scene->arrows)
            is_end[arrow->source] = is_end[arrow->target] = true;
        add_cluster(&w, CANVAS, is_end);
        for (uint32_t arrow = 0; arrow < w.scene->arrows.count; arrow++)
            add_arrow(&w, arrow);
    }
    text_put(&out, "}\n");
    return text_slice(&out);
}
