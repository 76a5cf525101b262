/* An A* search over the grid. A place in it is a node, the axis along which it was reached, and whether the
 * label has been passed. Passing the label is one move: a straight stretch with free room beside it. So a way
 * always has a place for its label, and takes a detour where that is the only one.
 *
 *     +---+   go     +---+
 *     | a |--=====-->| b |       `=====` is that move
 *     +---+          +---+ */
#include "draw/way_queue.h"
#include "draw/way_search.h"

#include <assert.h>

enum { PLACES_A_NODE = 4, MOST_HASTE = 16 };

/* What is known of a place in the current search. */
typedef struct {
    uint32_t search; /* its number; anything older is stale */
    uint32_t cost;
    uint8_t heading;
    uint8_t came; /* the kind of the place before, at most PLACES_A_NODE; or CAME_FROM_START */
    bool is_done;
} Visit;

enum { CAME_FROM_START = PLACES_A_NODE };

/* A node of a trunk, at which a way may end. */
typedef struct {
    uint32_t node, cost, trunk, position;
} Junction;

/* The best way so far: from `place` one step to `node`, and then along a trunk unless `junction` is NONE. */
typedef struct {
    uint32_t cost, place, node, junction;
} Arrival;

struct Finder {
    Arena *arena;
    Ground ground;
    const Journey *journey;
    Area target;
    Visit *visits;
    uint32_t search;
    uint32_t *junction_at; /* by node; true only if the junction agrees */
    VEC(Junction) junctions;
    Queue queue;
    uint32_t haste; /* the cost that is left is taken this many times over, which narrows the search */
    Arrival best;
    uint64_t work;
};

Finder *finder_new(Arena *arena, const Scene *scene, const Grid *grid) {
    const size_t nodes = (size_t)grid->columns * (size_t)grid->rows;
    Finder *f = NEW(arena, Finder, 1);
    f->arena = f->queue.arena = arena;
    f->ground = (Ground){.scene = scene, .grid = grid, .open_in = NEW(arena, uint32_t, scene->boxes.count)};
    f->visits = NEW(arena, Visit, nodes * PLACES_A_NODE);
    f->junction_at = NEW(arena, uint32_t, nodes);
    return f;
}

uint64_t finder_work(const Finder *finder) {
    return finder->work;
}

static uint32_t place_of(uint32_t node, Heading heading, bool has_passed_label) {
    return node * PLACES_A_NODE + (has_passed_label ? 2U : 0U) + is_vertical(heading);
}

static bool has_passed_label(uint32_t place) {
    return place & 2U;
}

/* The steps to the target, and a bend unless the way is in line with it and heads there. */
static uint32_t cost_left(const Finder *f, uint32_t node, Heading heading) {
    const int32_t x = grid_x(f->ground.grid, node);
    const int32_t y = grid_y(f->ground.grid, node);
    const int32_t across = MAX(MAX(f->target.left - x, x - f->target.right), 0);
    const int32_t down = MAX(MAX(f->target.top - y, y - f->target.bottom), 0);
    const bool must_bend = is_vertical(heading) ? across > 0 : down > 0;
    return ((uint32_t)(across + down) * COST_STEP + (must_bend ? COST_BEND : 0U)) * f->haste;
}

static bool is_gain(const Finder *f, uint32_t place, uint32_t cost) {
    const Visit *visit = &f->visits[place];
    return visit->search != f->search || (!visit->is_done && cost < visit->cost);
}

static void reach(Finder *f, uint32_t place, Heading heading, uint32_t came, uint32_t cost) {
    if (!is_gain(f, place, cost))
        return;
    f->visits[place] = (Visit){f->search, cost, (uint8_t)heading, (uint8_t)came, false};
    queue_add(&f->queue, cost + cost_left(f, place / PLACES_A_NODE, heading), place);
}

static void arrive(Finder *f, Arrival arrival) {
    if (arrival.cost < f->best.cost)
        f->best = arrival;
}

static const Junction *junction_at(const Finder *f, uint32_t node) {
    const uint32_t index = f->junction_at[node];
    return index < f->junctions.count && f->junctions.at[index].node == node ? &f->junctions.at[index] : NULL;
}

/* One step on from `place`. `cost` includes the turn, if it `turns`. */
static void step(Finder *f, uint32_t place, Heading heading, uint32_t cost, bool turns) {
    const Ground *ground = &f->ground;
    const uint32_t node = place / PLACES_A_NODE;
    const uint32_t next = grid_ahead(ground->grid, node, heading, 1);
    const Node *ahead = &ground->grid->nodes[next];
    const uint32_t added = ground_step_cost(ground, node, next, heading);
    const bool is_border = ahead->flags & NODE_BORDER;
    if (added >= COST_BARRED)
        return;
    if (has_passed_label(place) && is_border && ahead->owner == ground->arrow->target) {
        const uint32_t port = ground_port_cost(ground, ahead->owner, next, heading);
        if (port < COST_BARRED)
            arrive(f, (Arrival){cost + added - COST_BORDER + port + (turns ? COST_HOOK : 0U), place, next,
                                NONE});
        return;
    }
    if (!ground_is_open(ground, next) || (is_border && ahead->owner == ground->arrow->level))
        return;
    const Junction *junction = ahead->arrows && has_passed_label(place) ? junction_at(f, next) : NULL;
    if (junction && !*grid_used(ground->grid, node, next))
        arrive(f, (Arrival){cost + junction->cost, place, next, f->junction_at[next]});
    /* Steps on one side of the label cost a little more, which keeps it near that end. */
    reach(f, place_of(next, heading, has_passed_label(place)), heading, place % PLACES_A_NODE,
          cost + added + (has_passed_label(place) == f->journey->fans_out));
}

static void pass_label(Finder *f, uint32_t place, Heading heading, uint32_t cost) {
    const uint32_t node = place / PLACES_A_NODE;
    const Grid *grid = f->ground.grid;
    const int32_t steps = ground_label_steps(&f->ground, heading);
    const uint32_t end = grid_ahead(grid, node, heading, steps);
    const bool is_close =
        grid->nodes[node].flags & (is_vertical(heading) ? NODE_CLOSE_VERTICAL : NODE_CLOSE_HORIZONTAL);
    cost += (uint32_t)steps * (COST_STEP + (is_close ? COST_ALONG_BORDER : 0U));
    if (end >= (uint32_t)(grid->columns * grid->rows) || !is_gain(f, place_of(end, heading, true), cost) ||
        !ground_is_open(&f->ground, end) || grid->nodes[end].flags & NODE_BORDER)
        return;
    Way way;
    if (ground_fits_label(&f->ground, node, heading, &way))
        reach(f, place_of(end, heading, true), heading, place % PLACES_A_NODE, cost);
}

static void expand(Finder *f, uint32_t place) {
    Visit *visit = &f->visits[place];
    visit->is_done = true;
    f->work++;
    const uint32_t turn = ground_turn_cost(&f->ground, place / PLACES_A_NODE, visit->heading);
    for (Heading heading = EAST; heading < HEADING_COUNT; heading++) {
        const bool turns = heading != visit->heading;
        if (heading == reversed(visit->heading) || (turns && turn >= COST_BARRED))
            continue;
        const uint32_t cost = visit->cost + (turns ? turn : 0);
        step(f, place, heading, cost, turns);
        if (!has_passed_label(place))
            pass_label(f, place, heading, cost);
    }
}

/* A search starts one step off `node`. */
static void start_from(Finder *f, uint32_t node, Heading heading, uint32_t cost, bool has_passed) {
    const uint32_t next = grid_ahead(f->ground.grid, node, heading, 1);
    if (cost < COST_BARRED && ground_is_open(&f->ground, next) &&
        !(f->ground.grid->nodes[next].flags & NODE_BORDER))
        reach(f, place_of(next, heading, has_passed), heading, CAME_FROM_START,
              cost + ground_step_cost(&f->ground, node, next, heading));
}

static void start_at_source(Finder *f) {
    const Arrow *arrow = f->ground.arrow;
    const Area a = area_of(box_at(f->ground.scene, arrow->source)->rect);
    const bool has_nothing_to_pass = arrow->lines.count == 0 && arrow->source != arrow->target;
    const int32_t sides[] = {[EAST] = a.right, [SOUTH] = a.bottom, [WEST] = a.left, [NORTH] = a.top};
    for (Heading outward = EAST; outward < HEADING_COUNT; outward++) {
        const bool along_x = is_vertical(outward);
        for (int32_t at = (along_x ? a.left : a.top) + 1; at < (along_x ? a.right : a.bottom); at++) {
            const uint32_t node =
                grid_node(f->ground.grid, along_x ? at : sides[outward], along_x ? sides[outward] : at);
            start_from(f, node, arrow->source == arrow->level ? reversed(outward) : outward,
                       ground_port_cost(&f->ground, arrow->source, node, outward), has_nothing_to_pass);
        }
    }
}

/* Whether a way's node at `position` is in the open, and nothing else touches it there. */
static bool can_branch_at(const Finder *f, const Way *way, uint32_t position) {
    const Grid *grid = f->ground.grid;
    const uint32_t *node = &way->nodes.at[position];
    return ground_is_open(&f->ground, *node) && !(grid->nodes[*node].flags & NODE_BORDER) &&
           grid->nodes[*node].arrows <=
               MIN(*grid_used(grid, node[-1], *node), *grid_used(grid, *node, node[1]));
}

/* From the nodes of `way` at the positions from `first` up to `end`. */
static void start_as_branch(Finder *f, const Way *way, uint32_t first, uint32_t end, bool has_passed) {
    for (uint32_t i = MAX(first, 2);
         i < end && i + 2 < way->nodes.count && ground_is_open(&f->ground, way->nodes.at[i]); i++) {
        const Heading heading = heading_between(way->nodes.at[i - 1], way->nodes.at[i]);
        const bool is_straight = heading == heading_between(way->nodes.at[i], way->nodes.at[i + 1]);
        for (uint32_t turn = 1; turn < HEADING_COUNT && is_straight && can_branch_at(f, way, i); turn += 2)
            start_from(f, way->nodes.at[i], (heading + turn) % HEADING_COUNT, MIN(i, COST_BARRED - 1),
                       has_passed);
    }
}

/* Roots mostly start alike. Returns the first position of one that the root before has not offered already.
 */
static uint32_t first_unshared(const Finder *f, uint32_t root) {
    const Journey *journey = f->journey;
    if (root == 0)
        return 0;
    const Way *own = journey->roots[root];
    const Way *earlier = journey->roots[root - 1];
    const uint32_t end = MIN(own->label_from, earlier->label_from);
    uint32_t same = 0;
    while (same < end && own->nodes.at[same] == earlier->nodes.at[same] &&
           (same < 2 || ground_is_open(&f->ground, own->nodes.at[same])))
        same++;
    return same - MIN(same, 2);
}

/* Ending in a trunk costs what is left of it, its crossings included. */
static void add_junctions(Finder *f, uint32_t trunk) {
    enum { HEAD_STEPS = 3 };
    const Grid *grid = f->ground.grid;
    const Way *way = f->journey->trunks[trunk];
    uint32_t cost = f->journey->is_crowded ? COST_BEND : 3 * COST_BEND;
    for (uint32_t i = way->nodes.count - 1; i > way->label_to && i > 0; i--) {
        const uint32_t node = way->nodes.at[i];
        if (i + HEAD_STEPS <= way->nodes.count) {
            if (!ground_is_open(&f->ground, node))
                return;
            if (can_branch_at(f, way, i) && !junction_at(f, node)) {
                f->junction_at[node] = f->junctions.count;
                PUSH(f->arena, f->junctions, (Junction){node, cost, trunk, i});
            }
            const uint32_t along = MAX(*grid_used(grid, way->nodes.at[i - 1], node),
                                       *grid_used(grid, node, way->nodes.at[i + 1]));
            const bool bends = node - way->nodes.at[i - 1] != way->nodes.at[i + 1] - node;
            cost += (grid->nodes[node].arrows - along) * COST_CROSSING + (bends ? COST_BEND : 0U);
        }
        cost += f->journey->is_crowded ? COST_STEP * 3 / 4 : COST_STEP;
    }
}

/* False if patience ran out before any way was found. */
static bool search(Finder *f) {
    const Journey *journey = f->journey;
    f->search++;
    queue_clear(&f->queue);
    f->best = (Arrival){NONE, NONE, NONE, NONE};
    if (journey->shaft)
        start_as_branch(f, journey->shaft, journey->shaft->label_to, NONE, true);
    else
        start_at_source(f);
    for (uint32_t i = 0; i < journey->root_count && !journey->shaft; i++)
        start_as_branch(f, journey->roots[i], first_unshared(f, i), journey->roots[i]->label_from, false);

    const uint64_t patience_ends = f->work + journey->patience;
    for (uint32_t place; (place = queue_take(&f->queue, f->best.cost)) != NONE;) {
        if (!f->visits[place].is_done)
            expand(f, place);
        if (f->work > patience_ends && (f->best.cost != NONE || f->haste < MOST_HASTE))
            return f->best.cost != NONE;
    }
    return true;
}

/* The nodes from the arrival back to where the search started. The label's positions count from the arrival.
 */
static Way way_back(const Finder *f) {
    const Grid *grid = f->ground.grid;
    Way way = {.label_to = NONE, .label = NO_AREA};
    PUSH(f->arena, way.nodes, f->best.node);
    PUSH(f->arena, way.nodes, f->best.place / PLACES_A_NODE);
    for (uint32_t place = f->best.place;;) {
        const Visit *visit = &f->visits[place];
        const bool is_label =
            visit->came != CAME_FROM_START && has_passed_label(place) && !has_passed_label(visit->came);
        way.label_to = is_label ? way.nodes.count - 1 : way.label_to;
        for (int32_t i = is_label ? ground_label_steps(&f->ground, visit->heading) : 1; i > 0; i--) {
            const uint32_t before = grid_ahead(grid, LAST(way.nodes), visit->heading, -1);
            PUSH(f->arena, way.nodes, before);
        }
        if (is_label) {
            ground_fits_label(&f->ground, LAST(way.nodes), visit->heading, &way);
            way.label_from = way.nodes.count - 1;
        }
        if (visit->came == CAME_FROM_START)
            return way;
        place = LAST(way.nodes) * PLACES_A_NODE + visit->came;
    }
}

/* The nodes before `node` of the way that a branch starts from. None if it starts at the source. */
static Ids shared_start(const Finder *f, uint32_t node) {
    const Journey *journey = f->journey;
    for (uint32_t root = 0; root < (journey->shaft ? 1 : journey->root_count); root++) {
        const Way *way = journey->shaft ? journey->shaft : journey->roots[root];
        for (uint32_t i = 0; i < (journey->shaft ? way->nodes.count : way->label_from); i++)
            if (way->nodes.at[i] == node)
                return (Ids){.at = way->nodes.at, .count = i};
    }
    return (Ids){0};
}

static Way whole_way(const Finder *f) {
    const Way back = way_back(f);
    const Ids start = shared_start(f, LAST(back.nodes));
    Way way = {.label = back.label, .side = back.side, .is_label_forced = f->ground.fit == FIT_ANYWHERE};
    FOR_EACH (const uint32_t, node, start)
        PUSH(f->arena, way.nodes, *node);
    const uint32_t last = start.count + back.nodes.count - 1;
    way.label_from = back.label_to == NONE ? 0 : last - back.label_from;
    way.label_to = back.label_to == NONE ? start.count + 1 : last - back.label_to;
    for (uint32_t i = back.nodes.count; i-- > 0;)
        PUSH(f->arena, way.nodes, back.nodes.at[i]);
    if (f->best.junction != NONE) {
        const Junction *junction = &f->junctions.at[f->best.junction];
        const Ids *trunk = &f->journey->trunks[junction->trunk]->nodes;
        for (uint32_t i = junction->position + 1; i < trunk->count; i++)
            PUSH(f->arena, way.nodes, trunk->at[i]);
    }
    return way;
}

bool finder_find(Finder *f, const Journey *journey, Way *way) {
    f->journey = journey;
    ground_open(&f->ground, journey->arrow);
    f->target = area_of(box_at(f->ground.scene, journey->arrow->target)->rect);
    f->junctions.count = 0;
    for (uint32_t trunk = 0; trunk < journey->trunk_count; trunk++)
        add_junctions(f, trunk);
    for (Fit fit = FIT_CLEAR; fit <= (journey->shaft ? FIT_CLEAR : FIT_ANYWHERE); fit++) {
        f->ground.fit = fit;
        for (f->haste = 1; !search(f);)
            f->haste *= f->haste == 1 ? 3 : 6;
        if (f->best.cost != NONE) {
            *way = whole_way(f);
            assert(f->ground.grid->nodes[LAST(way->nodes)].owner == journey->arrow->target);
            return true;
        }
    }
    return false;
}
