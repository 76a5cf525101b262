/* A parallel: its regions in rows or columns that fill it, under a strip for histories and for the labels of
 * arrows that belong to no one region. */
#include "draw/level_layout.h"

#include <math.h>

#define GAP (2 * CELL)

static double on_grid(double length) {
    return floor(length / CELL) * CELL;
}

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

static Point transposed(Point point) {
    return (Point){point.y, point.x};
}

/* Columns are rows with the axes swapped. */
static void transpose(const Scene *scene, const Ids *regions) {
    FOR_EACH (const uint32_t, index, *regions) {
        Box *region = box_at(scene, *index);
        region->rect = (Rect){region->rect.y, region->rect.x, region->rect.height, region->rect.width};
        region->content =
            (Rect){region->content.y, region->content.x, region->content.height, region->content.width};
    }
}

typedef struct {
    Point size; /* as it is seen */
    bool in_columns;
    double cost;
} Packing;

static Packing best_packing(const Scene *scene, const Ids *regions) {
    enum { STEPS = 48 };
    Packing best = {.cost = INFINITY};
    for (uint32_t in_columns = 0; in_columns < 2; in_columns++) {
        const double longest = size_with_limit(scene, regions, INFINITY).x;
        for (uint32_t step = STEPS; step > 0; step--) {
            const Point packed = size_with_limit(scene, regions, longest * step / STEPS + 0.5);
            const Point size = in_columns ? transposed(packed) : packed;
            const double cost = overflow_cost(overflow_of(scene, false, size)) *
                                (screen_cost(size.x, size.y) + sqrt(fabs(size.x * size.y)));
            if (cost < best.cost)
                best = (Packing){size, in_columns, cost};
        }
        transpose(scene, regions);
    }
    return best;
}

static void place_regions(const Scene *scene, const Ids *regions, double width) {
    double top = 0;
    for (uint32_t first = 0; first < regions->count;) {
        Point row;
        const uint32_t end = fill_row(scene, regions, first, width, &row);
        const double extra = on_grid((width - row.x) / (end - first));
        for (double left = 0; first < end; first++) {
            Box *region = box_at(scene, regions->at[first]);
            region->content.x += on_grid(extra / 2);
            region->content.y += on_grid((row.y - region->rect.height) / 2);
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
    width = rounded_up(width, CELL);
    height = rounded_up(height, CELL);
    if (strip->next.x > 0 && strip->next.x + width > strip->limit)
        strip->next = (Point){0, strip->size.y};
    const Point corner = strip->next;
    strip->next.x += width + 2 * GAP;
    strip->size =
        (Point){fmax(strip->size.x, corner.x + width), fmax(strip->size.y, corner.y + height + 1.5 * GAP)};
    return corner;
}

static bool is_loop_of_region(const Scene *scene, const Arrow *arrow, uint32_t level) {
    return arrow->source == arrow->target && box_at(scene, arrow->source)->parent == level &&
           !box_is_round(box_at(scene, arrow->source)) && arrow->source != level && arrow_has_label(arrow);
}

static double room_for_loop(const Arrow *loop) {
    return rounded_up(loop->label.height, CELL) + 2 * GAP;
}

/* A loop could not reach the strip from a lower row. So its region is packed as if it were taller... */
static void grow_for_loops(const Scene *scene, uint32_t level, const Ids *arrows) {
    FOR_EACH (const uint32_t, index, *arrows) {
        const Arrow *arrow = &scene->arrows.at[*index];
        if (!is_loop_of_region(scene, arrow, level))
            continue;
        Box *region = box_at(scene, arrow->source);
        const double extra = fmax(0, rounded_up(arrow->label.width, CELL) + 2 * GAP - region->rect.width);
        region->content.x += on_grid(extra / 2);
        region->rect.width += extra;
        region->rect.height += room_for_loop(arrow);
    }
}

/* ...and then leaves the room at its top to the label. */
static void shrink_for_loops(const Scene *scene, uint32_t level, const Ids *arrows) {
    FOR_EACH (const uint32_t, index, *arrows) {
        Arrow *arrow = &scene->arrows.at[*index];
        if (!is_loop_of_region(scene, arrow, level))
            continue;
        Rect *rect = &box_at(scene, arrow->source)->rect;
        arrow->label.x = rect->x + on_grid((rect->width - arrow->label.width) / 2);
        arrow->label.y = rect->y;
        rect->y += room_for_loop(arrow);
        rect->height -= room_for_loop(arrow);
    }
}

Point layout_regions(Scene *scene, uint32_t level, const Ids *arrows) {
    Ids regions = {0};
    FOR_EACH (const uint32_t, child, box_at(scene, level)->children)
        if (!box_is_round(box_at(scene, *child)))
            PUSH(scene->arena, regions, *child);
    grow_for_loops(scene, level, arrows);
    const Packing packing = best_packing(scene, &regions);
    const Point size = packing.size;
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
        if (arrow->level != level || !arrow_has_label(arrow) || is_loop_of_region(scene, arrow, level))
            continue;
        const Point corner = strip_take(&strip, arrow->label.width + GAP, arrow->label.height);
        arrow->label.x = corner.x + GAP / 2;
        arrow->label.y = corner.y;
    }
    if (packing.in_columns)
        transpose(scene, &regions);
    place_regions(scene, &regions, packing.in_columns ? size.y : size.x);
    if (packing.in_columns)
        transpose(scene, &regions);
    FOR_EACH (const uint32_t, region, regions)
        box_at(scene, *region)->rect.y += strip.size.y;
    shrink_for_loops(scene, level, arrows);
    return (Point){fmax(size.x, strip.size.x), strip.size.y + fmax(size.y, 0)};
}
