/* A parallel: its regions in rows that fill it, under a strip for histories and for the labels of arrows that
 * belong to no one region. */
#include "draw/layout.h"

#include <math.h>

#define GAP 18.0

/* The regions from `first` on that fit a row; at least one. */
static uint32_t fill_row(const Scene *scene, const Ids *regions, uint32_t first, double limit, Point *row) {
    uint32_t end = first;
    for (*row = (Point){-GAP, 0}; end < regions->count; end++) {
        const Rect *rect = &box_at(scene, regions->at[end])->rect;
        if (end > first && row->x + GAP + rect->width > limit)
            break;
        *row = (Point){row->x + GAP + rect->width, fmax(row->y, rect->height)};
    }
    return end;
}

static Point size_with_limit(const Scene *scene, const Ids *regions, double limit) {
    Point size = {0, -GAP};
    for (uint32_t first = 0; first < regions->count;) {
        Point row;
        first = fill_row(scene, regions, first, limit, &row);
        size = (Point){fmax(size.x, row.x), size.y + GAP + row.y};
    }
    return size;
}

static Point best_size(const Scene *scene, const Ids *regions) {
    enum { STEPS = 48 };
    Point best = size_with_limit(scene, regions, INFINITY);
    const double widest = best.x;
    for (uint32_t step = 1; step < STEPS; step++) {
        const Point size = size_with_limit(scene, regions, widest * step / STEPS);
        if (screen_cost(size.x, size.y) < screen_cost(best.x, best.y))
            best = size;
    }
    return best;
}

static void place_regions(const Scene *scene, const Ids *regions, double limit, double width, double top) {
    for (uint32_t first = 0; first < regions->count;) {
        Point row;
        const uint32_t end = fill_row(scene, regions, first, limit, &row);
        const double extra = floor((width - row.x) / (end - first));
        for (double left = 0; first < end; first++) {
            Box *region = box_at(scene, regions->at[first]);
            region->content.x += floor(extra / 2);
            region->content.y += floor((row.y - region->rect.height) / 2);
            region->rect = (Rect){left, top, region->rect.width + extra, row.y};
            left += region->rect.width + GAP;
        }
        top += row.y + GAP;
    }
}

typedef struct {
    double limit;
    Point next, size;
} Strip;

static Point strip_take(Strip *strip, double width, double height) {
    if (strip->next.x > 0 && strip->next.x + width > strip->limit)
        strip->next = (Point){0, strip->size.y};
    const Point corner = strip->next;
    strip->next.x += width + 2 * GAP;
    strip->size =
        (Point){fmax(strip->size.x, corner.x + width), fmax(strip->size.y, corner.y + height + 1.5 * GAP)};
    return corner;
}

Point layout_regions(Scene *scene, uint32_t level, const Ids *arrows) {
    Ids regions = {0};
    FOR_EACH (const uint32_t, child, box_at(scene, level)->children)
        if (!box_is_round(box_at(scene, *child)))
            PUSH(scene->arena, regions, *child);
    const Point size = best_size(scene, &regions);
    Strip strip = {.limit = size.x};
    FOR_EACH (const uint32_t, child, box_at(scene, level)->children) {
        Rect *rect = &box_at(scene, *child)->rect;
        if (!box_is_round(box_at(scene, *child)))
            continue;
        const Point corner = strip_take(&strip, rect->width, rect->height);
        *rect = (Rect){corner.x, corner.y, rect->width, rect->height};
    }
    FOR_EACH (const uint32_t, index, *arrows) {
        Arrow *arrow = &scene->arrows.at[*index];
        const double width = fmax(arrow->label.width, GAP);
        const Point corner = strip_take(&strip, width + GAP, arrow->label.height);
        arrow->label.x = corner.x + GAP / 2;
        arrow->label.y = corner.y;
        const double y = corner.y + arrow->label.height + 3;
        PUSH(scene->arena, arrow->path, (Point){arrow->label.x, y});
        path_add_line(scene->arena, &arrow->path, (Point){arrow->label.x + width, y});
    }
    const double width = fmax(size.x, strip.size.x);
    place_regions(scene, &regions, size.x, width, strip.size.y);
    return (Point){width, strip.size.y + fmax(size.y, 0)};
}
