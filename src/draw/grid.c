/* Marking boxes, arrows and labels on the grid. */
#include "draw/grid.h"

#include <assert.h>

static void flag_area(const Grid *grid, Area area, NodeFlag flag) {
    for (int32_t y = MAX(area.top, 0); y <= MIN(area.bottom, grid->rows - 1); y++)
        for (int32_t x = MAX(area.left, 0); x <= MIN(area.right, grid->columns - 1); x++)
            grid->nodes[grid_node(grid, x, y)].flags |= (uint8_t)flag;
}

static Area largest_child(const Scene *scene, const Box *box) {
    Rect largest = {-CELL, -CELL, 0, 0};
    FOR_EACH (const uint32_t, child, box->children) {
        const Rect rect = box_at(scene, *child)->rect;
        largest = rect.width * rect.height > largest.width * largest.height ? rect : largest;
    }
    return area_of(largest);
}

static void mark_box(const Grid *grid, const Scene *scene, uint32_t index) {
    const Box *box = box_at(scene, index);
    const Area a = area_of(box->rect);
    assert(a.left >= 0 && a.top >= 0 && a.right < grid->columns && a.bottom < grid->rows);
    /* Children mark their own nodes later. Skipping the largest keeps deep nesting from marking each many
     * times. */
    const Area skipped = largest_child(scene, box);
    for (int32_t y = a.top; y <= a.bottom; y++) {
        for (int32_t x = a.left; x <= a.right; x++) {
            if (x == skipped.left && y >= skipped.top && y <= skipped.bottom)
                x = skipped.right;
            else
                grid->nodes[grid_node(grid, x, y)].owner = index;
        }
    }

    for (uint32_t side = 0; side < 2; side++) {
        const int32_t x = side ? a.left : a.right;
        const int32_t y = side ? a.top : a.bottom;
        flag_area(grid, (Area){x, a.top, x, a.bottom}, NODE_BORDER);
        flag_area(grid, (Area){a.left, y, a.right, y}, NODE_BORDER);
        flag_area(grid, (Area){x - 1, a.top, x + 1, a.bottom}, NODE_CLOSE_VERTICAL);
        flag_area(grid, (Area){a.left, y - 1, a.right, y + 1}, NODE_CLOSE_HORIZONTAL);
    }
    if (box->children.count == 0)
        return;
    const Area header = area_of(box->header);
    flag_area(grid, (Area){a.left + 1, a.top + 1, index == CANVAS ? a.right : header.right, header.bottom},
              NODE_HEADER);
    /* The rule under the title runs right across. */
    if (box->lines.count)
        flag_area(grid, (Area){a.left, a.top, a.right, a.top + 3}, NODE_CLOSE_HORIZONTAL);
}

Grid grid_new(Arena *arena, const Scene *scene) {
    const Area whole = area_of(box_at(scene, CANVAS)->rect);
    Grid grid = {whole.right + 1, whole.bottom + 1, NULL};
    grid.nodes = NEW(arena, Node, (size_t)grid.columns * (size_t)grid.rows);
    for (uint32_t box = 0; box < scene->boxes.count; box++)
        mark_box(&grid, scene, box);
    return grid;
}

void grid_count_way(const Grid *grid, const Ids *way, int change) {
    for (uint32_t i = 0; i < way->count; i++) {
        uint16_t *arrows = &grid->nodes[way->at[i]].arrows;
        *arrows = (uint16_t)(*arrows + change);
        if (i > 0) {
            uint16_t *used = grid_used(grid, way->at[i - 1], way->at[i]);
            *used = (uint16_t)(*used + change);
        }
    }
}

void grid_count_label(const Grid *grid, Area area, int change) {
    for (int32_t y = MAX(area.top, 0); y <= MIN(area.bottom, grid->rows - 1); y++) {
        for (int32_t x = MAX(area.left, 0); x <= MIN(area.right, grid->columns - 1); x++) {
            uint8_t *labels = &grid->nodes[grid_node(grid, x, y)].labels;
            *labels = (uint8_t)(*labels + change);
        }
    }
}
