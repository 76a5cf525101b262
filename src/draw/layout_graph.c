/* One level through Graphviz's dot. Nodes and labels have fixed sizes and no text, so fonts play no part.
 * Several arrangements are tried, and the one that fits a screen best is kept. */
#include "draw/layout.h"

#include <graphviz/gvc.h>
#include <math.h>

enum { FEW_ARROWS = 40, MANY_ARROWS = 120, MOST_STARTS = 6, LEAST_WASTE = 150000 };

typedef struct {
    bool flows_down;
    const uint32_t
        *tiers;       /* by node: edges are to run from lower tiers to higher ones; NULL leaves it to dot */
    uint32_t stagger; /* the nodes of a crowded rank are spread over this many */
} Arrangement;

typedef struct {
    Point size;
    Point *centres; /* by node */
    Point *labels;  /* by edge */
    Path *paths;
} Placement;

typedef struct {
    uint32_t from, to; /* nodes */
} Edge;

/* The nodes are the children, and then a port for each arrow that starts or ends on the level's own border.
 */
typedef struct {
    Scene *scene;
    const Ids *children, *arrows;
    Edge *edges;
    uint32_t node_count;
    uint32_t *rank, *turn; /* by node, in the best plain arrangement; `turn` counts within a rank */
    uint32_t rank_count;
    bool is_top;
} Graph;

static char complaint[200];

static int note_complaint(char *message) {
    const size_t used = strlen(complaint);
    snprintf(complaint + used, sizeof complaint - used, "%s", message);
    return 0;
}

static void set(void *object, const char *name, const char *value) {
    agsafeset(object, (char *)name, (char *)value, "");
}

static void set_number(void *object, const char *name, double value) {
    char text[32];
    snprintf(text, sizeof text, "%.6g", value);
    set(object, name, text);
}

static Agraph_t *open_graph(const Graph *graph, Arrangement how) {
    Agraph_t *g = agopen("level", Agdirected, NULL);
    set(g, "rankdir", how.flows_down ? "TB" : "LR");
    set(g, "nodesep", "0.32");
    set(g, "ranksep", "0.38");
    if (graph->arrows->count > MANY_ARROWS) {
        set(g, "nslimit", "2");
        set(g, "mclimit", "0.2");
    }
    agattr(g, AGNODE, "label", "");
    agattr(g, AGNODE, "shape", "box");
    agattr(g, AGNODE, "fixedsize", "true");
    agattr(g, AGEDGE, "dir", "both");
    agattr(g, AGEDGE, "arrowsize", "0.8");
    agattr(g, AGEDGE, "weight", "1");
    agattr(g, AGEDGE, "minlen", "1");
    return g;
}

static Agnode_t *add_node(Agraph_t *g, const Graph *graph, uint32_t node) {
    char name[16];
    snprintf(name, sizeof name, "n%u", node);
    Agnode_t *added = agnode(g, name, 1);
    const Box *box = node < graph->children->count ? box_at(graph->scene, graph->children->at[node]) : NULL;
    set(added, "shape", box && !box_is_round(box) ? "box" : "ellipse");
    set_number(added, "width", (box ? box->rect.width : 2) / POINTS_PER_INCH);
    set_number(added, "height", (box ? box->rect.height : 2) / POINTS_PER_INCH);
    return added;
}

static bool is_turned(Arrangement how, Edge edge) {
    if (!how.tiers)
        return false;
    return how.tiers[edge.from] != how.tiers[edge.to] ? how.tiers[edge.from] > how.tiers[edge.to]
                                                      : edge.from > edge.to;
}

static Agedge_t *add_edge(Agraph_t *g, const Graph *graph, Arrangement how, Agnode_t *const *nodes,
                          uint32_t index) {
    const Edge edge = graph->edges[index];
    const Arrow *arrow = &graph->scene->arrows.at[graph->arrows->at[index]];
    const bool turned = is_turned(how, edge);
    Agedge_t *added =
        agedge(g, nodes[turned ? edge.to : edge.from], nodes[turned ? edge.from : edge.to], NULL, 1);
    if (arrow->kind == ARROW_INITIAL)
        set(added, "weight", "4");
    if (how.stagger && graph->rank[edge.from] != graph->rank[edge.to])
        set_number(added, "minlen",
                   1 + graph->turn[graph->rank[edge.from] < graph->rank[edge.to] ? edge.to : edge.from] %
                           how.stagger);
    if (arrow->lines.count) {
        char table[160];
        snprintf(table, sizeof table,
                 "<TABLE BORDER=\"0\" FIXEDSIZE=\"TRUE\" WIDTH=\"%.0f\" "
                 "HEIGHT=\"%.0f\"><TR><TD></TD></TR></TABLE>",
                 arrow->label.width, arrow->label.height);
        set(added, "label", agstrdup_html(g, table));
    }
    return added;
}

/* Nodes that nothing leads to would all share the first rank. */
static void stagger_sources(Agraph_t *g, const Graph *graph, Arrangement how, Agnode_t *const *nodes) {
    uint32_t previous = NONE;
    for (uint32_t node = 0, count = 0; how.stagger && node < graph->children->count; node++) {
        if (agdegree(g, nodes[node], 1, 0) > 0 ||
            box_at(graph->scene, graph->children->at[node])->kind == BOX_INITIAL)
            continue;
        if (count++ % how.stagger)
            set(agedge(g, nodes[previous], nodes[node], NULL, 1), "style", "invis");
        previous = node;
    }
}

static Point flipped(Agraph_t *g, pointf point) {
    return (Point){point.x - GD_bb(g).LL.x, GD_bb(g).UR.y - point.y};
}

/* The first and last curves are the straight stretches that Graphviz leaves for arrowheads. */
static Path read_path(Arena *arena, Agraph_t *g, const bezier *curve) {
    Path path = {0};
    PUSH(arena, path, flipped(g, curve->sflag ? curve->sp : curve->list[0]));
    path_add_line(arena, &path, flipped(g, curve->list[0]));
    for (size_t i = 1; i < (size_t)curve->size; i++)
        PUSH(arena, path, flipped(g, curve->list[i]));
    path_add_line(arena, &path, curve->eflag ? flipped(g, curve->ep) : LAST(path));
    return path;
}

static bool read_placement(Agraph_t *g, const Graph *graph, Arrangement how, Agnode_t *const *nodes,
                           Agedge_t *const *edges, Placement *placement) {
    Arena *arena = graph->scene->arena;
    *placement = (Placement){{GD_bb(g).UR.x - GD_bb(g).LL.x, GD_bb(g).UR.y - GD_bb(g).LL.y},
                             NEW(arena, Point, graph->node_count),
                             NEW(arena, Point, graph->arrows->count),
                             NEW(arena, Path, graph->arrows->count)};
    for (uint32_t node = 0; node < graph->node_count; node++)
        placement->centres[node] = flipped(g, ND_coord(nodes[node]));
    for (uint32_t i = 0; i < graph->arrows->count; i++) {
        if (!ED_spl(edges[i]) || ED_spl(edges[i])->size != 1 || ED_spl(edges[i])->list[0].size < 4)
            return false;
        placement->paths[i] = read_path(arena, g, &ED_spl(edges[i])->list[0]);
        if (is_turned(how, graph->edges[i]))
            path_reverse(&placement->paths[i]);
        if (ED_label(edges[i]))
            placement->labels[i] = flipped(g, ED_label(edges[i])->pos);
    }
    return true;
}

/* Nothing is freed: gvFreeLayout can free twice, and the process is about to end. */
static bool place(const Graph *graph, Arrangement how, Placement *placement) {
    static GVC_t *context;
    if (!context) {
        agseterrf(note_complaint);
        context = gvContext();
    }
    complaint[0] = '\0';
    agreseterrors();
    Agraph_t *g = open_graph(graph, how);
    Agnode_t **nodes = NEW(graph->scene->arena, Agnode_t *, graph->node_count);
    Agedge_t **edges = NEW(graph->scene->arena, Agedge_t *, graph->arrows->count);
    /* dot breaks cycles by a search from the first node, which is to be where the first arrow starts. */
    if (graph->arrows->count)
        nodes[graph->edges[0].from] = add_node(g, graph, graph->edges[0].from);
    for (uint32_t node = 0; node < graph->node_count; node++)
        nodes[node] = nodes[node] ? nodes[node] : add_node(g, graph, node);
    for (uint32_t i = 0; i < graph->arrows->count; i++)
        edges[i] = add_edge(g, graph, how, nodes, i);
    stagger_sources(g, graph, how, nodes);
    return gvLayout(context, g, "dot") == 0 && agerrors() < AGERR &&
           read_placement(g, graph, how, nodes, edges, placement);
}

static uint32_t node_for(Graph *graph, uint32_t level, uint32_t box) {
    const uint32_t child = scene_child_toward(graph->scene, level, box);
    if (child == NONE)
        return graph->node_count++;
    uint32_t low = 0;
    for (uint32_t high = graph->children->count; high - low > 1;) {
        const uint32_t middle = low + (high - low) / 2;
        *(graph->children->at[middle] <= child ? &low : &high) = middle;
    }
    return low;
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

static double side_of(Point a, Point b, Point point) {
    return (b.x - a.x) * (point.y - a.y) - (b.y - a.y) * (point.x - a.x);
}

/* Each curve is taken for its chord. */
static bool cross(const Path *a, const Path *b) {
    bool any = false;
    for (const Point *p = a->at + 3; p < a->at + a->count; p += 3)
        for (const Point *q = b->at + 3; q < b->at + b->count; q += 3)
            any |= side_of(p[-3], *p, q[-3]) * side_of(p[-3], *p, *q) < 0 &&
                   side_of(q[-3], *q, p[-3]) * side_of(q[-3], *q, *p) < 0;
    return any;
}

/* The size on a screen counts most; then the room taken from the level above, and long or crossing arrows. */
static double cost_of(const Graph *graph, const Placement *placement) {
    double length = 0;
    uint32_t crossings = 0;
    for (const Path *path = placement->paths; path < placement->paths + graph->arrows->count; path++) {
        for (uint32_t i = 3; i < path->count; i += 3)
            length += point_distance(path->at[i], path->at[i - 3]);
        for (const Path *other = placement->paths; other < path && graph->arrows->count <= FEW_ARROWS;
             other++)
            crossings += cross(path, other);
    }
    const Point size = placement->size;
    const double room = screen_cost(size.x, size.y) + (graph->is_top ? 0 : 0.8 * sqrt(size.x * size.y));
    return room * (1 + 0.12 * sqrt(crossings)) + 0.8 * length / (graph->arrows->count + 1);
}

/* An arrangement with a handicap has to be that much better, since it is harder to follow. */
static bool consider(const Graph *graph, Arrangement how, double handicap, Best *best, Placement *placement) {
    if (!place(graph, how, placement))
        return false;
    const double cost = handicap * cost_of(graph, placement);
    if (cost < best->cost)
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
        for (const Edge *edge = graph->edges; edge < graph->edges + graph->arrows->count; edge++) {
            tiers[edge->to] = MIN(tiers[edge->to], tiers[edge->from] + 1);
            tiers[edge->from] = MIN(tiers[edge->from], tiers[edge->to] + 1);
        }
    }
    for (const Edge *edge = graph->edges; edge < graph->edges + graph->arrows->count; edge++)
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
    if (graph->arrows->count > FEW_ARROWS || size.x * size.y - filled < LEAST_WASTE)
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

static bool is_misshapen(Point size) {
    return MAX(size.x, size.y) > 560 && (size.x > 2.7 * size.y || size.x < 0.62 * size.y);
}

static void adopt(const Graph *graph, const Placement *placement) {
    for (uint32_t node = 0; node < graph->children->count; node++) {
        Rect *rect = &box_at(graph->scene, graph->children->at[node])->rect;
        rect->x = placement->centres[node].x - rect->width / 2;
        rect->y = placement->centres[node].y - rect->height / 2;
    }
    for (uint32_t i = 0; i < graph->arrows->count; i++) {
        Arrow *arrow = &graph->scene->arrows.at[graph->arrows->at[i]];
        arrow->path = placement->paths[i];
        arrow->label.x = placement->labels[i].x - arrow->label.width / 2;
        arrow->label.y = placement->labels[i].y - arrow->label.height / 2;
    }
}

const char *layout_graph(Scene *scene, uint32_t level, const Ids *arrows, Point *size) {
    const Ids *children = &box_at(scene, level)->children;
    Graph graph = {.scene = scene,
                   .is_top = level == CANVAS,
                   .children = children,
                   .arrows = arrows,
                   .edges = NEW(scene->arena, Edge, arrows->count),
                   .node_count = children->count};
    for (uint32_t i = 0; i < arrows->count; i++) {
        graph.edges[i].from = node_for(&graph, level, scene->arrows.at[arrows->at[i]].source);
        graph.edges[i].to = node_for(&graph, level, scene->arrows.at[arrows->at[i]].target);
    }
    Best best = {.cost = INFINITY};
    Placement down;
    Placement across;
    const bool has_down = consider(&graph, (Arrangement){true, NULL, 0}, 1, &best, &down);
    const bool is_settled = has_down && arrows->count > 4 * MANY_ARROWS;
    const bool has_across = !is_settled && consider(&graph, (Arrangement){false, NULL, 0}, 1, &best, &across);
    if (!has_down && !has_across)
        return *complaint ? complaint : "it left an arrow out";
    const bool is_inclusion = arrows->count && scene->arrows.at[arrows->at[0]].kind == ARROW_INCLUSION;
    if (!is_inclusion && arrows->count <= 2 * MANY_ARROWS && is_misshapen(best.placement.size)) {
        if (has_down)
            consider_reshaped(&graph, true, &down, &best);
        if (has_across)
            consider_reshaped(&graph, false, &across, &best);
    }
    if (!is_inclusion)
        consider_other_starts(&graph, &best);
    adopt(&graph, &best.placement);
    box_at(scene, level)->flows_down = best.flows_down;
    *size = best.placement.size;
    return NULL;
}
