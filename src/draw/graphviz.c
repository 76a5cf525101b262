/* Nodes and labels have fixed sizes and no text, so fonts play no part. */
#include "draw/graphviz.h"

#include <gvc.h>

#ifdef BUILT_IN_LAYOUT
extern gvplugin_library_t gvplugin_dot_layout_LTX_library;

/* The builds that stand alone have dot linked in, and look for no plugin. */
static GVC_t *open_context(void) {
    static const lt_symlist_t plugins[] = {
        {"gvplugin_dot_layout_LTX_library", &gvplugin_dot_layout_LTX_library}, {NULL, NULL}};
    return gvContextPlugins(plugins, 0);
}
#else
static GVC_t *open_context(void) {
    return gvContext();
}
#endif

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
    set(g, "nodesep", "0.45");
    set(g, "ranksep", "0.47");
    if (graph->edges.count > 2 * FEW_ARROWS)
        set(g, "splines", "line");
    if (graph->edges.count > MANY_ARROWS) {
        set(g, "nslimit", "2");
        set(g, "mclimit", "0.2");
    }
    agattr(g, AGNODE, "label", "");
    agattr(g, AGNODE, "shape", "box");
    agattr(g, AGNODE, "fixedsize", "true");
    agattr(g, AGEDGE, "dir", "none");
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
    const Edge edge = graph->edges.at[index];
    const Arrow *arrow = &graph->scene->arrows.at[edge.arrow];
    const bool turned = is_turned(how, edge);
    Agedge_t *added =
        agedge(g, nodes[turned ? edge.to : edge.from], nodes[turned ? edge.from : edge.to], NULL, 1);
    if (arrow->kind == ARROW_INITIAL)
        set(added, "weight", "4");
    if (how.stagger && graph->rank[edge.from] != graph->rank[edge.to])
        set_number(added, "minlen",
                   1 + graph->turn[graph->rank[edge.from] < graph->rank[edge.to] ? edge.to : edge.from] %
                           how.stagger);
    if (edge.label.x > 0) {
        char table[160];
        snprintf(table, sizeof table,
                 "<TABLE BORDER=\"0\" FIXEDSIZE=\"TRUE\" WIDTH=\"%.0f\" "
                 "HEIGHT=\"%.0f\"><TR><TD></TD></TR></TABLE>",
                 edge.label.x, edge.label.y);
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

/* Arrows come in before the first rank and leave after the last. Graphviz's own `rank=source` can crash it,
 * so an unseen node on each side holds those ports instead. */
static void keep_ports_outside(Agraph_t *g, const Graph *graph, Arrangement how, Agnode_t *const *nodes) {
    for (uint32_t node = graph->children->count; node < graph->node_count && !how.tiers; node++) {
        const bool is_exit = agdegree(g, nodes[node], 1, 0) > 0;
        Agnode_t *holder = add_node(g, graph, graph->node_count + is_exit);
        set(agedge(g, is_exit ? nodes[node] : holder, is_exit ? holder : nodes[node], NULL, 1), "weight",
            "3");
    }
}

static Point flipped(Agraph_t *g, pointf point) {
    return (Point){point.x - GD_bb(g).LL.x, GD_bb(g).UR.y - point.y};
}

static Points read_path(Arena *arena, Agraph_t *g, const Agedge_t *edge) {
    Points path = {0};
    const bezier *curve = ED_spl(edge) && ED_spl(edge)->size ? ED_spl(edge)->list : NULL;
    for (size_t i = 0; curve && i < (size_t)curve->size; i += 3)
        PUSH(arena, path, flipped(g, curve->list[i]));
    return path;
}

static void read_placement(Agraph_t *g, const Graph *graph, Agnode_t *const *nodes, Agedge_t *const *edges,
                           Placement *placement) {
    Arena *arena = graph->scene->arena;
    *placement = (Placement){{GD_bb(g).UR.x - GD_bb(g).LL.x, GD_bb(g).UR.y - GD_bb(g).LL.y},
                             NEW(arena, Point, graph->node_count),
                             NEW(arena, Point, graph->edges.count),
                             NEW(arena, Points, graph->edges.count)};
    for (uint32_t node = 0; node < graph->node_count; node++)
        placement->centres[node] = flipped(g, ND_coord(nodes[node]));
    for (uint32_t i = 0; i < graph->edges.count; i++) {
        placement->paths[i] = read_path(arena, g, edges[i]);
        if (ED_label(edges[i]))
            placement->labels[i] = flipped(g, ED_label(edges[i])->pos);
    }
}

/* Nothing is freed: gvFreeLayout can free twice, and the isolated job is about to end. */
bool graphviz_place(const Graph *graph, Arrangement how, Placement *placement) {
    static GVC_t *context;
    if (!context) {
        agseterrf(note_complaint);
        context = open_context();
    }
    complaint[0] = '\0';
    agreseterrors();
    Agraph_t *g = open_graph(graph, how);
    Agnode_t **nodes = NEW(graph->scene->arena, Agnode_t *, graph->node_count);
    Agedge_t **edges = NEW(graph->scene->arena, Agedge_t *, graph->edges.count);
    /* dot breaks cycles by a search from the first node, which is to be where the first arrow starts. */
    if (graph->edges.count)
        nodes[graph->edges.at[0].from] = add_node(g, graph, graph->edges.at[0].from);
    for (uint32_t node = 0; node < graph->node_count; node++)
        nodes[node] = nodes[node] ? nodes[node] : add_node(g, graph, node);
    for (uint32_t i = 0; i < graph->edges.count; i++)
        edges[i] = add_edge(g, graph, how, nodes, i);
    stagger_sources(g, graph, how, nodes);
    keep_ports_outside(g, graph, how, nodes);
    if (gvLayout(context, g, "dot") != 0 || agerrors() >= AGERR)
        return false;
    read_placement(g, graph, nodes, edges, placement);
    return true;
}

const char *graphviz_complaint(void) {
    return *complaint ? complaint : "it gave no reason";
}
