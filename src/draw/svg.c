/* States first, outer ones below inner ones; then arrows; so that the pointer finds the smallest thing. */
#include "draw/svg.h"

#include "draw/labels.h"
#include "draw/metrics.h"

#include <math.h>

#define MARGIN 14.0
#define LEAST_WIDTH 300.0

static const unsigned char style[] = {
#include "src/draw/svg.css.inc"
    0};

static void add_marks(Text *out, uint32_t marks) {
    static const char *const names[] = {" new",       " bottleneck", " folded",   " vanishes", " fault",
                                        " added",     " removed",    " changed",  " too-wide", " finding",
                                        " inherited", " partial",    " stressed", " shared"};
    for (uint32_t mark = 0; mark < COUNT_OF(names); mark++)
        text_put(out, marks & 1U << mark ? names[mark] : "");
}

static void add_tooltip(Text *out, const char *tooltip) {
    if (!tooltip)
        return;
    text_put(out, "<title>");
    svg_add_escaped(out, tooltip);
    text_put(out, "</title>");
}

static void add_id(Text *out, const char *attribute, const char *id) {
    if (!id)
        return;
    text_printf(out, " %s=\"", attribute);
    text_add_xml(out, slice_of(id));
    text_char(out, '"');
}

/* Where a caption takes several lines, a hairline shows where the next one starts. */
static void add_separator(Text *out, const Lines *lines, uint32_t line, Point start, double width) {
    bool any_wrapped = false;
    for (uint32_t i = 1; i < lines->count; i++)
        any_wrapped |= lines->at[i].link != NONE && lines->at[i].link == lines->at[i - 1].link;
    if (any_wrapped && line > 0 && lines->at[line].link != lines->at[line - 1].link)
        text_printf(out, "<path class=\"rule\" d=\"M%.1f %.1fh%.1f\"/>", start.x, start.y, width);
}

/* On the review page, the script follows `data-sheet` instead. */
static void open_anchor(Text *out, const char *sheet) {
    if (sheet)
        text_printf(out, "<a href=\"%s.svg\" data-sheet=\"%s\">", sheet, sheet);
}

static void add_box_lines(Text *out, const Box *box, uint32_t link) {
    for (uint32_t i = 0; i < box->lines.count; i++) {
        if (box->lines.at[i].link != link)
            continue;
        const Point top = {box->rect.x + TEXT_MARGIN, box->rect.y + title_height(box) + i * LINE_HEIGHT};
        add_separator(out, &box->lines, i, (Point){top.x, top.y + 3.5}, box->header.width - 2 * TEXT_MARGIN);
        svg_add_text(out, "action", (Point){top.x, top.y + LINE_HEIGHT}, box->lines.at[i].text);
    }
}

/* Transitions that share a line each have its underline, to light up. */
static void add_underline(Text *out, const Box *box, uint32_t link) {
    for (uint32_t i = 0; i < box->lines.count; i++) {
        if (box->lines.at[i].link != link)
            continue;
        const Point at = {box->rect.x + TEXT_MARGIN,
                          box->rect.y + title_height(box) + (i + 1) * LINE_HEIGHT + 3};
        text_printf(out, "<path class=\"line repeat\" d=\"M%.1f %.1fL%.1f %.1f\"/>", at.x, at.y,
                    at.x + text_width(box->lines.at[i].text, TEXT_SIZE, false), at.y);
    }
}

static void add_box_classes(Text *out, const Scene *scene, const Box *box) {
    static const char *const kinds[] = {"panel",         "state",       "state parallel", "state final",
                                        "state history", "initial-dot", "stub",           "include",
                                        "part",          "module",      "block"};

    text_printf(out, "<g class=\"%s", kinds[box->kind]);
    if (box->children.count && box->kind != BOX_CANVAS)
        text_put(out, box->depth % 2 ? " compound" : " compound even");
    if (box_is_region(scene, box))
        text_put(out, " region");
    add_marks(out, box->marks);
    text_char(out, '"');
}

static void add_header(Text *out, const Box *box) {
    const Rect r = box->rect;
    const bool is_bare = !box->children.count && !box->lines.count && !box->note && box->kind != BOX_CANVAS;
    double baseline = r.y + (is_bare                   ? (r.height - title_overhang(box)) / 2 + 4.5
                             : box->kind == BOX_CANVAS ? 24
                                                       : 18);
    const double indent = box->kind == BOX_FINAL ? BULLSEYE_ROOM : 0;
    if (box->kind == BOX_FINAL)
        text_printf(out,
                    "<circle class=\"ring\" cx=\"%.1f\" cy=\"%.1f\" r=\"7.5\"/><circle class=\"dot\" "
                    "cx=\"%.1f\" cy=\"%.1f\" r=\"4.3\"/>",
                    r.x + 16, baseline - 4.5, r.x + 16, baseline - 4.5);
    for (Slice rest = slice_of(box->title ? box->title : ""); rest.length;) {
        const Slice line = slice_without_ending(slice_next_line(&rest), "\n");
        svg_add_text(out,
                     box->kind == BOX_CANVAS ? "caption"
                     : is_bare               ? "title centred"
                                             : "title",
                     (Point){is_bare ? r.x + (r.width + indent) / 2 : r.x + TEXT_MARGIN + indent, baseline},
                     arena_printf(out->arena, "%.*s", SHOW(line)));
        baseline += rest.length ? TITLE_LINE_HEIGHT : 0;
    }
    open_anchor(out, box->kind == BOX_CANVAS ? box->sheet : NULL);
    if (box->note)
        svg_add_text(out, "note",
                     (Point){r.x + TEXT_MARGIN, baseline + LINE_HEIGHT + (box->kind == BOX_CANVAS ? 3 : 0)},
                     box->note);
    text_put(out, box->kind == BOX_CANVAS && box->sheet ? "</a>" : "");
    if (box->lines.count)
        text_printf(out, "<path class=\"rule\" d=\"M%.1f %.1fh%.1f\"/>", r.x + 1, r.y + title_height(box),
                    r.width - 2);
    add_box_lines(out, box, NONE);
}

static void add_box(Text *out, const Scene *scene, const Box *box) {
    const Rect r = box->rect;
    const char *sheet = box->kind == BOX_CANVAS ? NULL : box->sheet;
    open_anchor(out, sheet);
    add_box_classes(out, scene, box);
    add_id(out, "data-id", box->id);
    text_char(out, '>');
    add_tooltip(out, box->tooltip);
    text_printf(out,
                "<rect class=\"shape\" x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" rx=\"%.0f\"/>",
                r.x, r.y, r.width, r.height,
                box_is_round(box)           ? r.width / 2
                : box_is_region(scene, box) ? 3
                                            : 7);
    add_header(out, box);
    text_put(out, sheet ? "</g></a>\n" : "</g>\n");
}

/* Transitions that share an arrow each have its shape, to light up; only the first shows it at rest. */
static void add_arrow(Text *out, const Arrow *arrow, uint32_t link) {
    const bool is_repeat = link != arrow->first_link;
    const bool is_internal = arrow->kind == ARROW_INTERNAL;
    svg_add_arrow_shape(out, &arrow->corners,
                        is_repeat     ? (is_internal ? " internal repeat" : " repeat")
                        : is_internal ? " internal"
                                      : "",
                        arrow->kind != ARROW_INCLUSION);
    if (arrow->marks & MARK_PARTIAL && !is_repeat)
        svg_add_origin(out, arrow->corners.at[0]);
    if (link != NONE && !is_repeat)
        svg_add_path(out, &arrow->corners, "hit", "");
    const Rect r = arrow->label;
    const char *class = arrow->side == LABEL_RIGHT  ? "label"
                        : arrow->side == LABEL_LEFT ? "label ended"
                                                    : "label centred";
    const double x = arrow->side == LABEL_RIGHT  ? r.x + 4
                     : arrow->side == LABEL_LEFT ? r.x + r.width - 4
                                                 : rect_centre(r).x;
    for (uint32_t i = 0; i < arrow->lines.count && r.width > 0; i++) {
        if (arrow->lines.at[i].link != link)
            continue;
        add_separator(out, &arrow->lines, i, (Point){r.x + 4, r.y + i * LINE_HEIGHT + 2.5}, r.width - 8);
        svg_add_text(out, class, (Point){x, r.y + (i + 1) * LINE_HEIGHT - 1}, arrow->lines.at[i].text);
    }
}

static void add_link(Text *out, const Scene *scene, uint32_t index) {
    const Link *link = &scene->links.at[index];
    const bool has_target =
        link->arrows.count || link->marks & MARK_INHERITED || (link->marks & MARK_SHARED && link->target);
    text_printf(out, "<g class=\"%s%s%s", link->is_foreign ? "foreign" : "transition",
                has_target ? "" : " targetless", link->marks & MARK_NEW ? " moved" : "");
    add_marks(out, link->marks & ~(uint32_t)MARK_NEW);
    text_printf(out, "\" data-line=\"%u\"", link->line);
    add_id(out, "data-target", link->target);
    add_id(out, "data-source", link->source);
    text_char(out, '>');
    add_tooltip(out, link->tooltip);
    FOR_EACH (const uint32_t, arrow, link->arrows)
        add_arrow(out, &scene->arrows.at[*arrow], index);
    if (link->arrows.count == 0)
        add_box_lines(out, box_at(scene, link->box), index);
    if (link->marks & MARK_SHARED)
        add_underline(out, box_at(scene, link->box), link->spokesman);
    text_put(out, "</g>\n");
}

static void add_scene(Text *out, const Scene *scene, Point corner) {
    static const char *const unlinked[] = {"arc", "arc", "initial", "inclusion"};
    text_printf(out, "<g transform=\"translate(%.0f %.0f)\">\n", corner.x, corner.y);
    FOR_EACH (const Box, box, scene->boxes)
        add_box(out, scene, box);
    FOR_EACH (const Arrow, arrow, scene->arrows) {
        if (arrow->first_link != NONE)
            continue;
        text_printf(out, "<g class=\"%s\">", unlinked[arrow->kind]);
        add_arrow(out, arrow, NONE);
        text_put(out, "</g>\n");
    }
    for (uint32_t link = 0; link < scene->links.count; link++)
        add_link(out, scene, link);
    text_put(out, "</g>\n");
}

void svg_write(Text *out, const Figure *figure) {
    const Rect first = box_at(&figure->scenes[0], CANVAS)->rect;
    const Rect second =
        figure->count > 1 ? box_at(&figure->scenes[1], CANVAS)->rect : (Rect){0, 0, -MARGIN, -MARGIN};
    const Point beside = {first.width + MARGIN + second.width, fmax(first.height, second.height)};
    const Point stacked = {fmax(first.width, second.width), first.height + MARGIN + second.height};
    const bool is_beside = screen_cost(beside.x, beside.y) <= 1.1 * screen_cost(stacked.x, stacked.y);
    Point size = is_beside ? beside : stacked;
    for (uint32_t i = 0; i < figure->count; i++) {
        Rect *panel = &box_at(&figure->scenes[i], CANVAS)->rect;
        bool is_end = false;
        FOR_EACH (const Arrow, arrow, figure->scenes[i].arrows)
            is_end |= arrow->source == CANVAS;
        if (!is_end && is_beside)
            panel->height = size.y;
        else if (!is_end)
            panel->width = size.x;
    }
    Text body = {.arena = out->arena};
    add_scene(&body, &figure->scenes[0], (Point){MARGIN, MARGIN});
    if (figure->count > 1)
        add_scene(&body, &figure->scenes[1],
                  is_beside ? (Point){2 * MARGIN + first.width, MARGIN}
                            : (Point){MARGIN, 2 * MARGIN + first.height});
    size.x = fmax(size.x, LEAST_WIDTH);
    size.y += svg_add_legend(&body, figure, (Point){MARGIN, MARGIN + size.y}, size.x);
    size = (Point){size.x + 2 * MARGIN, size.y + 2 * MARGIN};
    text_put(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"");
    text_printf(out, " width=\"%.0f\" height=\"%.0f\" viewBox=\"0 0 %.0f %.0f\"", size.x, size.y, size.x,
                size.y);
    add_id(out, "data-sheet", figure->sheet);
    add_id(out, "data-fingerprint", figure->fingerprint);
    text_printf(out, ">\n<style>\n%s</style>\n", (const char *)style);
    text_printf(out, "<rect class=\"paper\" width=\"%.0f\" height=\"%.0f\" fill=\"#fff\"/>\n", size.x,
                size.y);
    text_add(out, text_slice(&body));
    text_put(out, "</svg>\n");
}
