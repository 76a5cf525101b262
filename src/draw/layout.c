/* A scene is laid out several times, as far as its size allows, and the least tangled picture is kept. */
#include "draw/layout.h"

/* In steps of the search for ways, so that the picture does not depend on the machine. */
enum {
    WORK_FOR_TRIES = 2000000,
    WORK_FOR_ROUTES = 1600000,
    WORK_AN_ARROW = 4000,
    WORK_A_BOX = 6000,
    MOST_TRIES = 12
};

static Scene copy_of(const Scene *scene) {
    Scene copy = *scene;
    copy.boxes.at =
        memcpy(NEW(scene->arena, Box, scene->boxes.count), scene->boxes.at, scene->boxes.count * sizeof(Box));
    copy.arrows.at = NEW(scene->arena, Arrow, scene->arrows.count);
    for (uint32_t i = 0; i < scene->arrows.count; i++)
        copy.arrows.at[i] = scene->arrows.at[i];
    return copy;
}

/* One crossing fewer is worth much in a clear picture and little in a tangled one. */
static double cost_of(const Scene *scene, Routing routing) {
    const Rect whole = box_at(scene, CANVAS)->rect;
    const double tangle = routing.crossings + 2;
    return (1 + routing.struck_labels) * pow(tangle, 0.4) * screen_cost(whole.width, whole.height) *
           sqrt(routing.length + 1);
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

const char *layout_scene(Scene *scene, const Scene *model, Direction direction, LayoutProgress *progress) {
    if (model) {
        find_twins(scene, model);
        find_model_places(scene, model);
        scene->model_flows_down = box_at(model, CANVAS)->flows_down;
    }
    const Scene blank = *scene;
    double least = INFINITY;
    uint64_t work = 0;
    bool is_clear = false;
    double slack = 0;
    /* A further try is made only if one as long as those before still fits, or if a label of the first is
     * struck. */
    for (uint32_t try = 0;
         try < MOST_TRIES && (work + work / MAX(try, 1) <= WORK_FOR_TRIES || (slack > 0 && try == 1));
         try++) {
        Scene tried = copy_of(&blank);
        const char *fault = place_boxes(
            &tried, model, (Attempt){direction, try % 2 == 0, try % 3 != 1, slack, try / 2}, progress);
        if (fault && try == 0)
            return fault;
        if (fault)
            break;
        const Routing routing =
            route_arrows(&tried, WORK_FOR_ROUTES + (uint64_t)WORK_AN_ARROW * blank.arrows.count);
        work += routing.work + (uint64_t)WORK_A_BOX * blank.boxes.count;
        slack += (routing.struck_labels || !routing.is_complete) && slack < 6 * CELL ? 2 * CELL : 0;
        if (!routing.is_complete)
            continue;
        compact_scene(&tried);
        if (cost_of(&tried, routing) < least) {
            least = cost_of(&tried, routing);
            *scene = tried;
            is_clear = routing.crossings == 0 && routing.struck_labels == 0;
        }
        if (is_clear && try > 2)
            break;
    }
    if (least == INFINITY)
        return "it left no room for an arrow";
    shrink_round_boxes(scene);
    return NULL;
}
