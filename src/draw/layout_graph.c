/* Several arrangements of a level are tried, and the one that fits a screen best is kept. */
#include "draw/graphviz.h"
#include "draw/layout.h"

#include <math.h>

enum { FEW_ARROWS = 40, MANY_BOXES = 400, MOST_STARTS = 6, LEAST_WASTE = 150000 };

/* Arrows with one end outside, and one way, share a port. `ports` has a key for each. */
static uint32_t node_for(Graph *graph, Ids *ports, uint32_t level, uint32_t box, bool is_target) {
    const uint32_t child = scene_child_toward(graph->scene, level, box);
    if (child != NONE)
        return ids_last_up_to(graph->children, child);
    uint32_t port = 0;
    while (port < ports->count && ports->at[port] != 2 * box + is_target)
        port++;
    if (port == ports->count)
        PUSH(graph->scene->arena, *ports, 2 * box + is_target);
    return graph->children->count + port;
}

/* The first edge stays first, since the picture starts there. */
static void shuffle_edges(const Graph *graph, uint32_t seed) {
    for (uint32_t i = graph->edges.count, random = seed; seed && i > 2; i--) {
        random = random * 1664525U + 1013904223U;
        Edge *other = &graph->edges.at[1 + (random >> 8U) % (i - 1)];
        const Edge last = graph->edges.at[i - 1];
        graph->edges.at[i - 1] = *other;
        *other = last;
    }
}

/* Graphviz keeps a lane for each edge, though a crowd of them needs only one. So each but the first becomes
 * a loop, which keeps just the room for its label, beside its source. */
static void skip_crowds(const Graph *graph) {
    uint32_t *arriving = NEW(graph->scene->arena, uint32_t, graph->node_count);
    uint32_t *degree = NEW(graph->scene->arena, uint32_t, graph->node_count);
    uint32_t *kept = NEW(graph->scene->arena, uint32_t, graph->node_count);
    FOR_EACH (const Edge, edge, graph->edges) {
        const bool is_proper = edge->from != edge->to;
        arriving[edge->to] += is_proper;
        degree[edge->from] += is_proper;
        degree[edge->to] += is_proper;
    }
    FOR_EACH (Edge, edge, graph->edges) {
        if (edge->from == edge->to || arriving[edge->to] < CROWD || degree[edge->from] < 2 ||
            edge->from >= graph->children->count || kept[edge->to]++ == 0)
            continue;
        degree[edge->from]--;
        degree[edge->to]--;
        edge->to = edge->from;
    }
}

static Graph graph_of(Scene *scene, uint32_t level, const Ids *arrows, Attempt attempt) {
    Graph graph = {.scene = scene,
                   .is_top = level == CANVAS,
                   .children = &box_at(scene, level)->children,
                   .direction = attempt.direction};
    Ids ports = {0};
    FOR_EACH (const uint32_t, index, *arrows) {
        const Arrow *arrow = &scene->arrows.at[*index];
        if (arrow->level != level && (!attempt.has_ports || arrows->count > MANY_ARROWS))
            continue;
        const bool has_label = arrow->level == level && arrow_has_label(arrow);
        const uint32_t from = node_for(&graph, &ports, level, arrow->source, false);
        const uint32_t to = node_for(&graph, &ports, level, arrow->target, true);
        const Point label = {arrow->label.width + CELL, arrow->label.height + CELL / 2};
        PUSH(scene->arena, graph.edges, (Edge){from, to, has_label ? label : (Point){0, 0}, *index});
    }
    graph.node_count = graph.children->count + ports.count;
    if (attempt.skips_crowds)
        skip_crowds(&graph);
    shuffle_edges(&graph, attempt.seed);
    return graph;
}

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
static void pull_dot_close(const Graph *graph, const Placement *placement, bool flows_down) {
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
static Rect covered(const Graph *graph, const Placement *placement) {
    Rect hull = child_rect(graph, placement, 0);
    for (uint32_t node = 1; node < graph->children->count; node++)
        hull = rect_union(hull, child_rect(graph, placement, node));
    for (uint32_t i = 0; i < graph->edges.count; i++)
        if (graph->edges.at[i].label.x > 0)
            hull = rect_union(hull, label_rect(graph, placement, i));
    return hull;
}

static void read_ranks(Graph *graph, const Placement *placement, bool flows_down) {
    Arena *arena = graph->scene->arena;
    Ids positions = {0};
    graph->rank = NEW(arena, uint32_t, graph->node_count);
    graph->turn = NEW(arena, uint32_t, graph->node_count);
    for (uint32_t node = 0; node < graph->node_count; node++) {
        graph->rank[node] =
            (uint32_t)lround(fmax(0, flows_down ? placement->centres[node].y : placement->centres[node].x));
        PUSH(arena, positions, graph->rank[node]);
    }
    ids_sort_unique(&positions);
    uint32_t *counts = NEW(arena, uint32_t, positions.count);
    for (uint32_t node = 0; node < graph->node_count; node++) {
        uint32_t rank = 0;
        while (positions.at[rank] != graph->rank[node])
            rank++;
        graph->rank[node] = rank;
        graph->turn[node] = counts[rank]++;
    }
    graph->rank_count = positions.count;
}

typedef struct {
    Placement placement;
    double cost;
    bool flows_down;
} Best;

static bool cross(const Points *a, const Points *b) {
    for (uint32_t i = 1; i < a->count; i++)
        for (uint32_t j = 1; j < b->count; j++)
            if (lines_cross(a->at[i - 1], a->at[i], b->at[j - 1], b->at[j]))
                return true;
    return false;
}

/* The size on a screen counts most; then the room taken from the level above, and long or crossing arrows. */
static double cost_of(const Graph *graph, const Placement *placement) {
    double length = 0;
    uint32_t crossings = 0;
    for (const Points *path = placement->paths; path < placement->paths + graph->edges.count; path++) {
        for (uint32_t i = 1; i < path->count; i++)
            length += point_distance(path->at[i], path->at[i - 1]);
        for (const Points *other = placement->paths; other < path && graph->edges.count <= FEW_ARROWS;
             other++)
            crossings += cross(path, other);
    }
    const Point size = placement->size;
    const double room = screen_cost(size.x, size.y) + (graph->is_top ? 0 : 0.8 * sqrt(size.x * size.y));
    return room * (1 + 0.12 * sqrt(crossings)) + 0.8 * length / (graph->edges.count + 1);
}

/* An arrangement with a handicap has to be that much better, since it is harder to follow. */
static bool consider(const Graph *graph, Arrangement how, double handicap, Best *best, Placement *placement) {
    if (graph->direction == (how.flows_down ? DIRECTION_RIGHT : DIRECTION_DOWN) ||
        !graphviz_place(graph, how, placement))
        return false;
    pull_dot_close(graph, placement, how.flows_down);
    const Rect hull = covered(graph, placement);
    placement->size = (Point){hull.width, hull.height};
    const double cost = handicap * cost_of(graph, placement);
    if (!best->placement.centres || cost < best->cost)
        *best = (Best){*placement, cost, how.flows_down};
    return true;
}

/* The ranks turn back after every `fold` of them. */
static const uint32_t *folded_tiers(const Graph *graph, uint32_t fold) {
    uint32_t *tiers = NEW(graph->scene->arena, uint32_t, graph->node_count);
    for (uint32_t node = 0; node < graph->node_count; node++) {
        const uint32_t phase = graph->rank[node] % (2 * fold);
        tiers[node] = MIN(phase, 2 * fold - phase);
    }
    return tiers;
}

/* By how many edges each node is from `first`, whichever way they point. The initial dot comes before all. */
static const uint32_t *tiers_from(const Graph *graph, uint32_t first) {
    uint32_t *tiers = ids_filled(graph->scene->arena, graph->node_count, graph->node_count);
    tiers[first] = 1;
    for (uint32_t round = 0; round < graph->node_count; round++) {
        for (const Edge *edge = graph->edges.at; edge < graph->edges.at + graph->edges.count; edge++) {
            tiers[edge->to] = MIN(tiers[edge->to], tiers[edge->from] + 1);
            tiers[edge->from] = MIN(tiers[edge->from], tiers[edge->to] + 1);
        }
    }
    for (const Edge *edge = graph->edges.at; edge < graph->edges.at + graph->edges.count; edge++)
        if (edge->from < graph->children->count &&
            box_at(graph->scene, graph->children->at[edge->from])->kind == BOX_INITIAL)
            tiers[edge->from] = 0;
    return tiers;
}

/* Large boxes make a rank deep, and small ones beside them waste it. Starting from another box often packs
 * them far better. */
static void consider_other_starts(const Graph *graph, Best *best) {
    const Point size = best->placement.size;
    double filled = 0;
    FOR_EACH (const uint32_t, child, *graph->children)
        filled += box_at(graph->scene, *child)->rect.width * box_at(graph->scene, *child)->rect.height;
    if (graph->edges.count > FEW_ARROWS || size.x * size.y - filled < LEAST_WASTE)
        return;
    Placement placement;
    for (uint32_t node = 0, tried = 0; node < graph->children->count && tried < MOST_STARTS; node++) {
        if (box_at(graph->scene, graph->children->at[node])->children.count == 0 &&
            graph->children->count > MOST_STARTS)
            continue;
        const uint32_t *tiers = tiers_from(graph, node);
        consider(graph, (Arrangement){true, tiers, 0}, 1.06, best, &placement);
        consider(graph, (Arrangement){false, tiers, 0}, 1.06, best, &placement);
        tried++;
    }
}

/* Folds a layout that is far too long, or staggers one that is far too broad. */
static void consider_reshaped(Graph *graph, bool flows_down, const Placement *plain, Best *best) {
    const double shape = plain->size.x / plain->size.y / SCREEN_SHAPE;
    const double excess = flows_down ? 1 / shape : shape;
    Placement placement;
    read_ranks(graph, plain, flows_down);
    for (uint32_t more = 0; more < 2; more++) {
        const uint32_t parts = (uint32_t)fmax(2, floor(sqrt(fmax(excess, 1 / excess)))) + more;
        if (excess > 1 && graph->rank_count > 2 * parts)
            consider(graph,
                     (Arrangement){flows_down, folded_tiers(graph, (graph->rank_count - 2) / parts + 1), 0},
                     1.15, best, &placement);
        else if (excess < 1)
            consider(graph, (Arrangement){flows_down, NULL, parts}, 1.1, best, &placement);
    }
}

/* The size that the ranks would roughly take. */
static double estimated_cost(const Graph *graph, const uint32_t *tiers, bool flows_down) {
    enum { GAP = 40 };
    Point *ranks = NEW(graph->scene->arena, Point, graph->node_count + 2);
    for (uint32_t node = 0; node < graph->children->count; node++) {
        const Rect rect = box_at(graph->scene, graph->children->at[node])->rect;
        Point *rank = &ranks[tiers[node]];
        *rank = (Point){rank->x + (flows_down ? rect.width : rect.height) + GAP,
                        fmax(rank->y, (flows_down ? rect.height : rect.width) + GAP)};
    }
    Point size = {0, 0};
    for (uint32_t tier = 0; tier < graph->node_count + 2; tier++)
        size = (Point){fmax(size.x, ranks[tier].x), size.y + ranks[tier].y};
    return flows_down ? screen_cost(size.x, size.y) : screen_cost(size.y, size.x);
}

/* In a large picture each level gets one arrangement, in the direction that looks the better. */
static bool settle_quickly(const Graph *graph, Best *best) {
    if (graph->scene->boxes.count <= MANY_BOXES || graph->edges.count == 0 ||
        graph->edges.count > FEW_ARROWS || graph->is_top)
        return false;
    const uint32_t *tiers = tiers_from(graph, graph->edges.at[0].from);
    Placement placement;
    const bool flows_down = graph->direction == DIRECTION_AUTO
                                ? estimated_cost(graph, tiers, true) <= estimated_cost(graph, tiers, false)
                                : graph->direction == DIRECTION_DOWN;
    return consider(graph, (Arrangement){flows_down, tiers, 0}, 1, best, &placement);
}

static bool is_misshapen(Point size) {
    return MAX(size.x, size.y) > 560 && (size.x > 2.7 * size.y || size.x < 0.62 * size.y);
}

static void settle(Graph *graph, Best *best) {
    const uint32_t count = graph->edges.count;
    Placement down;
    Placement across;
    const bool has_down = consider(graph, (Arrangement){true, NULL, 0}, 1, best, &down);
    const bool has_across = !(has_down && count > 4 * MANY_ARROWS) &&
                            consider(graph, (Arrangement){false, NULL, 0}, 1, best, &across);
    if (!has_down && !has_across)
        return;
    /* The lines of the basis view have no heads, so they must all run one way. */
    if (count && graph->scene->arrows.at[graph->edges.at[0].arrow].kind == ARROW_INCLUSION)
        return;
    if (count <= 2 * MANY_ARROWS && is_misshapen(best->placement.size)) {
        if (has_down)
            consider_reshaped(graph, true, &down, best);
        if (has_across)
            consider_reshaped(graph, false, &across, best);
    }
    consider_other_starts(graph, best);
}

/* Moves everything onto the grid. Returns the size taken. */
static Point adopt(const Graph *graph, const Placement *placement) {
    const Rect hull = covered(graph, placement);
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

const char *layout_graph(Scene *scene, uint32_t level, const Ids *arrows, Attempt attempt, Point *size) {
    Graph graph = graph_of(scene, level, arrows, attempt);
    Best best = {0};
    if (!settle_quickly(&graph, &best))
        settle(&graph, &best);
    if (!best.placement.centres || !best.placement.paths)
        return graphviz_complaint();
    *size = adopt(&graph, &best.placement);
    box_at(scene, level)->flows_down = best.flows_down;

    return NULL;
}
