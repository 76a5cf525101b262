/* Sizing boxes, and turning relative coordinates into absolute ones. */
#include "draw/layout.h"

#include "draw/wording.h"

#include <math.h>

#define PADDING 18.0

static double widest_line(const Lines *lines) {
    double width = 0;
    FOR_EACH (const Line, line, *lines)
        width = fmax(width, text_width(line->text, TEXT_SIZE, false));
    return ceil(width);
}

double title_height(const Box *box) {
    return (box->kind == BOX_CANVAS ? 34 : 26) + (box->note ? LINE_HEIGHT : 0);
}

static void measure_header(Box *box) {
    const bool is_caption = box->kind == BOX_CANVAS;
    double width = box->title ? text_width(box->title, is_caption ? CAPTION_SIZE : TITLE_SIZE,
                                           is_caption || box->children.count)
                              : 0;
    width += box->kind == BOX_FINAL ? BULLSEYE_ROOM : 0;
    width =
        fmax(width, fmax(widest_line(&box->lines), box->note ? text_width(box->note, TEXT_SIZE, true) : 0));
    box->header = (Rect){0, 0, ceil(width) + 2 * TEXT_MARGIN,
                         title_height(box) + (box->lines.count ? box->lines.count * LINE_HEIGHT + 8 : 0)};
}

static void size_leaf(Box *box) {
    const double diameter = box->kind == BOX_INITIAL ? 12 : 28;
    if (box_is_round(box))
        box->header = (Rect){0};
    box->rect.width =
        box_is_round(box) ? diameter : fmax(box->header.width, box->kind == BOX_BLOCK ? 32 : 52);
    box->rect.height = box_is_round(box) ? diameter : fmax(box->header.height, 32);
}

static const char *size_compound(Scene *scene, uint32_t index, const Ids *arrows) {
    Box *box = box_at(scene, index);
    Point size = {0, 0};
    const char *fault = NULL;
    if (box->kind == BOX_PARALLEL)
        size = layout_regions(scene, index, arrows);
    else
        fault = layout_graph(scene, index, arrows, &size);
    box->rect.width = ceil(fmax(box->header.width + PADDING, size.x + 2 * PADDING));
    box->rect.height = ceil(box->header.height + size.y + 1.6 * PADDING);
    box->content = (Point){floor((box->rect.width - size.x) / 2), box->header.height + floor(0.6 * PADDING)};
    return fault;
}

static void move_rect(Rect *rect, Point by) {
    rect->x += by.x;
    rect->y += by.y;
}

static void make_absolute(Scene *scene) {
    FOR_EACH (Box, box, scene->boxes) {
        if (box->parent != NONE)
            move_rect(&box->rect, box_at(scene, box->parent)->content);
        move_rect(&box->header, (Point){box->rect.x, box->rect.y});
        box->content = (Point){box->content.x + box->rect.x, box->content.y + box->rect.y};
    }
    FOR_EACH (Arrow, arrow, scene->arrows) {
        const Point origin = box_at(scene, arrow->level)->content;
        move_rect(&arrow->label, origin);
        FOR_EACH (Point, point, arrow->path)
            *point = (Point){point->x + origin.x, point->y + origin.y};
    }
}

const char *layout_scene(Scene *scene, LayoutProgress *progress) {
    Ids *arrows = NEW(scene->arena, Ids, scene->boxes.count);
    for (uint32_t i = 0; i < scene->arrows.count; i++) {
        Arrow *arrow = &scene->arrows.at[i];
        arrow->label = arrow->lines.count ? (Rect){0, 0, widest_line(&arrow->lines) + 8,
                                                   arrow->lines.count * LINE_HEIGHT + 4}
                                          : (Rect){0};
        PUSH(scene->arena, arrows[arrow->level], i);
    }
    for (uint32_t index = scene->boxes.count; index-- > 0;) {
        Box *box = box_at(scene, index);
        measure_header(box);
        if (box->children.count == 0) {
            size_leaf(box);
            continue;
        }
        progress(scene->boxes.count - 1 - index, scene->boxes.count);
        const char *fault = size_compound(scene, index, &arrows[index]);
        if (fault)
            return fault;
    }
    make_absolute(scene);
    route_arrows(scene);
    return NULL;
}
