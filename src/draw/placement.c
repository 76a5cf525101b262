/* What is done with the places that Graphviz gives. */
#include "draw/level_graph.h"

static Rect child_rect(const Graph *graph, const Placement *placement, uint32_t node) {
    const Rect rect = box_at(graph->scene, graph->children->at[node])->rect;
    return (Rect){placement->centres[node].x - rect.width / 2, placement->centres[node].y - rect.height / 2,
                  rect.width, rect.height};
}

static Rect label_rect(const Graph *graph, const Placement *placement, uint32_t edge) {
    const Point size = graph->edges.at[edge].label;
    return (Rect){placement->labels[edge].x - size.x / 2, placement->labels[edge].y - size.y / 2, size.x,
                  size.y};
}

static bool is_free(const Graph *graph, const Placement *placement, Rect room, Edge own) {
    for (uint32_t node = 0; node < graph->children->count; node++)
        if (node != own.from && node != own.to &&
            rects_overlap(rect_grown(room, CELL), child_rect(graph, placement, node)))
            return false;
    for (uint32_t i = 0; i < graph->edges.count; i++)
        if (graph->edges.at[i].label.x > 0 && rects_overlap(room, label_rect(graph, placement, i)))
            return false;
    return true;
}

/* Graphviz gives the initial dot a rank of its own, which can be far from the state that it points at. */
void placement_pull_dot_close(const Graph *graph, const Placement *placement, bool flows_down) {
    FOR_EACH (const Edge, edge, graph->edges) {
        const Arrow *arrow = &graph->scene->arrows.at[edge->arrow];
        if (MAX(edge->from, edge->to) >= graph->children->count || edge->from == edge->to ||
            edge->label.x > 0 || arrow_is_of_fork(arrow) ||
            box_at(graph->scene, graph->children->at[edge->from])->kind != BOX_INITIAL)
            continue;
        const Rect target = child_rect(graph, placement, edge->to);
        const Point centre = rect_centre(target);
        const Point above = {centre.x, target.y - 3 * CELL};
        const Point left = {target.x - 3 * CELL, centre.y};
        const Point places[] = {flows_down ? above : left,
                                flows_down ? left : above,
                                {target.x + target.width + 3 * CELL, centre.y}};
        for (size_t i = COUNT_OF(places); i-- > 0;)
            if (is_free(graph, placement, rect_grown((Rect){places[i].x, places[i].y, 0, 0}, 2 * CELL),
                        *edge))
                placement->centres[edge->from] = places[i];
    }
}

/* What the children and labels cover. Ports have had their say and take no room. */
Rect placement_covered(const Graph *graph, const Placement *placement) {
    Rect hull = child_rect(graph, placement, 0);
    for (uint32_t node = 1; node < graph->children->count; node++)
        hull = rect_union(hull, child_rect(graph, placement, node));
    for (uint32_t i = 0; i < graph->edges.count; i++)
        if (graph->edges.at[i].label.x > 0)
            hull = rect_union(hull, label_rect(graph, placement, i));
    return hull;
}

/* Moves everything onto the grid. Returns the size taken. */
Point placement_adopt(const Graph *graph, const Placement *placement) {
    const Rect hull = placement_covered(graph, placement);
    Point size = {round(hull.width / CELL) * CELL, round(hull.height / CELL) * CELL};
    for (uint32_t node = 0; node < graph->children->count; node++) {
        Rect *rect = &box_at(graph->scene, graph->children->at[node])->rect;
        rect->x = round((placement->centres[node].x - hull.x) / CELL) * CELL - rect->width / 2;
        rect->y = round((placement->centres[node].y - hull.y) / CELL) * CELL - rect->height / 2;
        size = (Point){fmax(size.x, rect->x + rect->width), fmax(size.y, rect->y + rect->height)};
    }
    for (uint32_t i = 0; i < graph->edges.count; i++) {
        Rect *label = &graph->scene->arrows.at[graph->edges.at[i].arrow].label;
        if (graph->edges.at[i].label.x > 0) {
            label->x = placement->labels[i].x - hull.x - label->width / 2;
            label->y = placement->labels[i].y - hull.y - label->height / 2;
        }
    }
    return size;
}
