/* A scene is laid out several times, as far as its size allows, and the least tangled picture is kept. */
#include "draw/layout.h"

#include "draw/compact.h"
#include "draw/route.h"

/* In steps of the search for ways, so that the picture does not depend on the machine. */
enum {
    WORK_FOR_TRIES = 4000000, /* at most */
    TRIES_AN_ARROW = 36000,
    WORK_FOR_ROUTES = 1600000,
    WORK_AN_ARROW = 4000,
    WORK_A_BOX = 3000,
    ENOUGH_TRIES = 4,     /* once a picture is clear */
    ARROWS_OF_LARGE = 60, /* such a picture is kept as soon as it is clear */
    LENGTH_OF_A_BEND = 30,
    MOST_TRIES = 12
};

/* To what share of its size a picture shrinks at best, by compaction and by another try. */
static const double most_compaction = 0.9;
static const double most_rearranging = 0.8;

static Scene copy_of(const Scene *scene) {
    Scene copy = *scene;
    copy.boxes.at =
        memcpy(NEW(scene->arena, Box, scene->boxes.count), scene->boxes.at, scene->boxes.count * sizeof(Box));
    copy.arrows.at = NEW(scene->arena, Arrow, scene->arrows.count);
    for (uint32_t i = 0; i < scene->arrows.count; i++)
        copy.arrows.at[i] = scene->arrows.at[i];
    return copy;
}

bool scene_fits(const Scene *scene) {
    const Rect whole = box_at(scene, CANVAS)->rect;
    return scene->bound.x == 0 || (whole.width <= scene->bound.x && whole.height <= scene->bound.y);
}

/* Of two pictures, the one with the lower product is kept. A picture that is a tenth smaller on the screen is
 * worth as much as one with a fifth less length of arrows. Crossings count by a low power, so that one fewer
 * is worth much in a clear picture and little in a tangled one. A line through a label doubles the cost. */
static double cost_of(const Scene *scene, Routing routing) {
    const Rect whole = box_at(scene, CANVAS)->rect;
    const double for_size = screen_cost(whole.width, whole.height);
    const double for_length = sqrt(routing.length + routing.bends * LENGTH_OF_A_BEND + 1);
    const double for_bound = scene_fits(scene) ? 1 : 10;
    const double for_crossings = pow(routing.crossings + 2, 0.6);
    return (1 + routing.struck_labels) * for_crossings * for_size * for_length * for_bound;
}

static void find_twins(const Scene *scene, const Scene *model) {
    Atoms *ids = atoms_new(scene->arena);
    uint32_t *box_of = ids_filled(scene->arena, model->boxes.count + 2, NONE);
    for (uint32_t box = 0; box < model->boxes.count; box++)
        if (box_at(model, box)->id)
            box_of[atom_intern(ids, slice_of(box_at(model, box)->id))] = box;
    FOR_EACH (Box, box, scene->boxes)
        box->twin = box->id && *box->id ? box_of[atom_find(ids, slice_of(box->id))] : NONE;
}

/* How far along its level's flow each box lies in the model. A box with no twin takes the mean of its
 * children. */
static void find_model_places(const Scene *scene, const Scene *model) {
    uint32_t *counts = NEW(scene->arena, uint32_t, scene->boxes.count);
    double *sums = NEW(scene->arena, double, scene->boxes.count);
    for (uint32_t index = scene->boxes.count; index-- > 1;) {
        Box *box = box_at(scene, index);
        if (box->twin != NONE) {
            const Box *twin = box_at(model, box->twin);
            sums[index] = box_at(model, twin->parent)->flows_down ? rect_centre(twin->rect).y
                                                                  : rect_centre(twin->rect).x;
            counts[index] = 1;
        }
        box->model_place = counts[index] ? sums[index] / counts[index] : 0;
        sums[box->parent] += sums[index];
        counts[box->parent] += counts[index];
    }
}

/* A round box takes more of the grid than it fills. */
static void shrink_round_boxes(const Scene *scene) {
    FOR_EACH (Box, box, scene->boxes)
        if (box_is_round(box))
            box->rect = rect_grown(box->rect, ((box->kind == BOX_INITIAL ? 12 : 28) - box->rect.width) / 2);
    FOR_EACH (Arrow, arrow, scene->arrows) {
        for (uint32_t is_target = 0; is_target < 2; is_target++) {
            const Box *box = box_at(scene, is_target ? arrow->target : arrow->source);
            Point *end = is_target ? &LAST(arrow->corners) : arrow->corners.at;
            if (box_is_round(box))
                *end = (Point){fmin(fmax(end->x, box->rect.x), box->rect.x + box->rect.width),
                               fmin(fmax(end->y, box->rect.y), box->rect.y + box->rect.height)};
        }
    }
}

/* The tries go through the combinations of ports and crowds, and shuffle the arrows anew for each two. */
static Attempt attempt_number(uint32_t number, Direction direction, double slack) {
    return (Attempt){.direction = direction,
                     .has_ports = number % 2 == 0,
                     .skips_crowds = number % 3 != 1,
                     .slack = slack,
                     .seed = number / 2};
}

typedef struct {
    uint32_t count;
    uint64_t work;
    double slack;      /* for the next try */
    double least_cost; /* of a complete picture */
    bool is_clear;     /* that picture has no crossing and no struck label */
    bool fits;         /* it stays within the bound */
    bool has_skipped;
    bool is_hopeless; /* another try would not bring it within the bound */
} Tries;

static bool is_worth_another(const Tries *tries, const Scene *scene) {
    if (tries->count == 0)
        return true;
    if (scene->may_give_up && !tries->fits)
        return tries->count < 2 && !tries->is_hopeless;
    const bool is_hurried = scene->arrows.count > ARROWS_OF_LARGE || scene->effort < 100;
    if (tries->is_clear && (is_hurried || tries->count >= ENOUGH_TRIES))
        return false;
    const bool has_picture = tries->least_cost < INFINITY;
    if (100 * tries->count >= MOST_TRIES * (has_picture ? scene->effort : 100))
        return false;
    const bool first_was_cramped = tries->count == 1 && tries->slack > 0;
    const uint64_t work_a_try = tries->work / MAX(tries->count, 1);
    const uint64_t budget =
        MIN((uint64_t)TRIES_AN_ARROW * scene->arrows.count, WORK_FOR_TRIES) * scene->effort / 100;
    return first_was_cramped || tries->work + work_a_try <= budget;
}

/* Leads the arrows of `placed`, and makes it the `best` if it is. */
static void finish_try(Tries *tries, Scene *placed, Scene *best) {
    const Routing routing =
        route_arrows(placed, WORK_FOR_ROUTES + (uint64_t)WORK_AN_ARROW * placed->arrows.count);
    tries->count++;
    tries->work += routing.work + (uint64_t)WORK_A_BOX * placed->boxes.count;
    if (routing.struck_labels || !routing.is_complete)
        tries->slack = MIN(tries->slack + 2 * CELL, 6 * CELL);
    if (!routing.is_complete)
        return;
    compact_scene(placed);
    if (cost_of(placed, routing) < tries->least_cost) {
        tries->least_cost = cost_of(placed, routing);
        tries->fits = scene_fits(placed);
        tries->is_clear = routing.crossings == 0 && routing.struck_labels == 0 && tries->fits;
        *best = *placed;
    }
}

/* Without the canvas's margin, which goes when the picture is made compact. */
static Point size_of_content(const Scene *placed) {
    const Box *canvas = box_at(placed, CANVAS);
    return (Point){canvas->content.width + 4 * CELL,
                   canvas->header.height + canvas->content.height + 3 * CELL};
}

/* Whether it would pass the bound even at this share of its size. */
static bool is_too_large_at(const Scene *placed, double share) {
    const Point size = size_of_content(placed);
    return share * size.x > placed->bound.x || share * size.y > placed->bound.y;
}

static void skip_try(Tries *tries, const Scene *placed, const Scene *best) {
    tries->count++;
    tries->work += 4 * (uint64_t)WORK_A_BOX * placed->boxes.count;
    if (tries->least_cost == INFINITY)
        box_at(best, CANVAS)->rect = (Rect){0, 0, size_of_content(placed).x, size_of_content(placed).y};
    tries->has_skipped = true;
    tries->is_hopeless = is_too_large_at(placed, most_rearranging);
}

const char *layout_scene(Scene *scene, const Scene *model, Direction direction, LayoutProgress *progress) {
    if (model) {
        find_twins(scene, model);
        find_model_places(scene, model);
        scene->model_flows_down = box_at(model, CANVAS)->flows_down;
    }
    const Scene blank = *scene;
    Tries tries = {.least_cost = INFINITY};
    while (is_worth_another(&tries, &blank)) {
        Scene placed = copy_of(&blank);
        const char *fault =
            place_boxes(&placed, model, attempt_number(tries.count, direction, tries.slack), progress);
        if (fault && tries.count == 0)
            return fault;
        if (fault)
            break;
        if (blank.may_give_up && is_too_large_at(&placed, most_compaction))
            skip_try(&tries, &placed, scene);
        else
            finish_try(&tries, &placed, scene);
    }
    if (tries.least_cost == INFINITY)
        return tries.has_skipped ? NULL : "it left no room for an arrow";
    shrink_round_boxes(scene);
    return NULL;
}
