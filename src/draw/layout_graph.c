/* Several arrangements of a level are tried, and the one that fits a screen best is kept. A long line of
 * states, for one, is tried downward, across, and folded:
 *
 *     a -> b -> c -> d -> e -> f        a -> b -> c
 *                                       f <- e <- d */
#include "draw/level_graph.h"

#include <assert.h>
#include <math.h>

/* These bound the effort: further arrangements are tried only for small levels that waste much room. */
enum {
    MANY_BOXES = 400, /* in the whole picture */
    MOST_STARTS = 6,
    LEAST_WASTE = 150000, /* in square points: room for some twenty states */
    SMALL_LEVEL = 560,    /* in points: it fits a screen whatever its shape */
};

/* The numbers below were set by eye, on real charts. A handicap says by how much an arrangement has to be
 * cheaper than the plain one, since it is harder to follow. */
static const double handicap_other_start = 1.06; /* some arrows run against the flow */
static const double handicap_staggered = 1.1;    /* states that are equally far stand in different rows */
static const double handicap_folded = 1.15;      /* the flow turns back */
static const double handicap_turned = 1.3;       /* it flows another way than the picture beside it */
static const double handicap_low_start = 1.08;   /* the initial state is not where a reader looks for it */
static const double weight_of_area = 0.8;        /* against the size on a screen */
static const double weight_of_length = 0.8;      /* of the mean arrow, likewise */
static const double weight_of_crossings = 0.12;  /* the first one costs as much as this share of the size */
static const double broadest_shape = 2.7;        /* width over height; beyond these two, reshaping is tried */
static const double tallest_shape = 0.62;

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
    const double room =
        overflow_cost(overflow_of(graph->scene, graph->is_top, size)) * screen_cost(size.x, size.y) +
        (graph->is_top ? 0 : weight_of_area * sqrt(size.x * size.y));
    return room * (1 + weight_of_crossings * sqrt(crossings)) +
           weight_of_length * length / (graph->edges.count + 1);
}

static bool consider(const Graph *graph, Arrangement how, double handicap, Best *best, Placement *placement) {
    if (graph->direction == (how.flows_down ? DIRECTION_RIGHT : DIRECTION_DOWN) ||
        !graphviz_place(graph, how, placement))
        return false;
    placement_pull_dot_close(graph, placement, how.flows_down);
    const Rect hull = placement_covered(graph, placement);
    placement->size = (Point){hull.width, hull.height};
    const bool starts_low =
        graph->start != NONE && placement->centres[graph->start].y > hull.y + 0.65 * hull.height;
    const double cost = handicap * (starts_low ? handicap_low_start : 1) * cost_of(graph, placement);
    if (!best->placement.centres || cost < best->cost)
        *best = (Best){*placement, cost, how.flows_down};
    return true;
}

/* The ranks turn back after every `fold` of them. */
static const uint32_t *folded_tiers(const Graph *graph, uint32_t fold) {
    assert(fold > 0);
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
        consider(graph, (Arrangement){true, tiers, 0}, handicap_other_start, best, &placement);
        consider(graph, (Arrangement){false, tiers, 0}, handicap_other_start, best, &placement);
        tried++;
    }
}

/* Folds a layout that is far too long, or staggers one that is far too broad. */
static void consider_reshaped(Graph *graph, bool flows_down, const Placement *plain, Best *best) {
    const double too_wide = overflow_of(graph->scene, graph->is_top, plain->size).x;
    const double shape = too_wide > 1 ? pow(ceil(too_wide), 2) : plain->size.x / plain->size.y / SCREEN_SHAPE;
    const double excess = flows_down ? 1 / shape : shape;
    Placement placement;
    read_ranks(graph, plain, flows_down);
    for (uint32_t more = 0; more < 2; more++) {
        const uint32_t parts = (uint32_t)fmax(2, floor(sqrt(fmax(excess, 1 / excess)))) + more;
        if (excess > 1 && graph->rank_count > 2 * parts)
            consider(graph,
                     (Arrangement){flows_down, folded_tiers(graph, (graph->rank_count - 2) / parts + 1), 0},
                     handicap_folded, best, &placement);
        else if (excess < 1)
            consider(graph, (Arrangement){flows_down, NULL, parts}, handicap_staggered, best, &placement);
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

/* In the second half of a comparison, states follow each other as they do in the first. */
static bool settle_like_model(const Graph *graph, Best *best) {
    uint32_t *tiers = NEW(graph->scene->arena, uint32_t, graph->node_count);
    bool has_model = false;
    for (uint32_t node = 0; node < graph->children->count; node++) {
        tiers[node] = (uint32_t)box_at(graph->scene, graph->children->at[node])->model_place;
        has_model |= tiers[node] > 0;
    }
    FOR_EACH (const Edge, edge, graph->edges)
        if (edge->to >= graph->children->count)
            tiers[edge->to] = NONE;
    Placement placement;
    for (uint32_t flows_down = 0; flows_down < 2 && has_model; flows_down++)
        consider(graph, (Arrangement){flows_down, tiers, 0},
                 flows_down == graph->scene->model_flows_down ? 1 : handicap_turned, best, &placement);
    return best->placement.centres;
}

static bool is_misshapen(Point size) {
    return MAX(size.x, size.y) > SMALL_LEVEL &&
           (size.x > broadest_shape * size.y || size.x < tallest_shape * size.y);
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
    if (count <= 2 * MANY_ARROWS &&
        (is_misshapen(best->placement.size) ||
         overflow_cost(overflow_of(graph->scene, graph->is_top, best->placement.size)) > 1)) {
        if (has_down)
            consider_reshaped(graph, true, &down, best);
        if (has_across)
            consider_reshaped(graph, false, &across, best);
    }
    consider_other_starts(graph, best);
}

const char *layout_graph(Scene *scene, uint32_t level, const Ids *arrows, Attempt attempt, Point *size) {
    Graph graph = graph_of(scene, level, arrows, attempt);
    Best best = {0};
    if (!settle_like_model(&graph, &best) && !settle_quickly(&graph, &best))
        settle(&graph, &best);
    if (!best.placement.centres || !best.placement.paths)
        return graphviz_complaint();
    *size = placement_adopt(&graph, &best.placement);
    box_at(scene, level)->flows_down = best.flows_down;
    return NULL;
}
