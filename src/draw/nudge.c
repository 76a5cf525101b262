/* Small moves that bring together what Graphviz has left far apart. */
#include "draw/layout.h"

#include <math.h>

static bool is_free(const Scene *scene, const Arrow *own, const Ids *neighbours, Point point) {
    FOR_EACH (const uint32_t, child, box_at(scene, own->level)->children)
        if (*child != own->source && rect_contains(rect_grown(box_at(scene, *child)->rect, 12), point))
            return false;
    bool is_clear = true;
    Arena scratch = {0};
    FOR_EACH (const uint32_t, index, *neighbours) {
        const Arrow *other = &scene->arrows.at[*index];
        const Samples samples = path_samples(&scratch, &other->path, 6);
        is_clear &= !other->lines.count || !rect_contains(rect_grown(other->label, 7), point);
        FOR_EACH (const Sample, sample, samples)
            is_clear &= other == own || point_distance(sample->point, point) > 10;
    }
    arena_free(&scratch);
    return is_clear;
}

/* A rank of large boxes can leave the initial dot far from its target. It slides along its arrow, if it can.
 */
static void draw_dot_near(const Scene *scene, Arrow *arrow, const Ids *neighbours) {
    enum { STEP = 10, MOST_PLACES = 12 };
    Rect *dot = &box_at(scene, arrow->source)->rect;
    Path back = arrow->path;
    path_reverse(&back);
    const Samples samples = path_samples(scene->arena, &back, STEP);
    for (uint32_t i = 1, tried = 0; i + 4 < samples.count && tried < MOST_PLACES; i++) {
        const Point end = samples.at[i].point;
        const Point centre = {end.x + (end.x - samples.at[i - 1].point.x) / 2,
                              end.y + (end.y - samples.at[i - 1].point.y) / 2};
        if (point_distance(end, back.at[0]) < 3 * STEP ||
            (tried++, !is_free(scene, arrow, neighbours, centre)))
            continue;
        path_cut(&back, samples.at[i].position);
        *dot = (Rect){centre.x - dot->width / 2, centre.y - dot->height / 2, dot->width, dot->height};
        break;
    }
    path_reverse(&back);
    arrow->path = back;
}

static bool is_lone_initial(const Scene *scene, const Arrow *arrow, const Ids *neighbours) {
    uint32_t count = 0;
    FOR_EACH (const uint32_t, index, *neighbours)
        count += scene->arrows.at[*index].source == arrow->source;
    return count == 1 && !arrow->lines.count && box_at(scene, arrow->source)->kind == BOX_INITIAL;
}

static bool overlap(Rect a, Rect b) {
    return rect_contains((Rect){a.x - b.width, a.y - b.height, a.width + b.width, a.height + b.height},
                         (Point){b.x, b.y});
}

static bool has_room(const Scene *scene, const Arrow *own, const Ids *neighbours, Rect label) {
    bool is_clear = true;
    FOR_EACH (const uint32_t, child, box_at(scene, own->level)->children)
        is_clear &= !overlap(box_at(scene, *child)->rect, label);
    FOR_EACH (const uint32_t, index, *neighbours)
        is_clear &= &scene->arrows.at[*index] == own || !overlap(scene->arrows.at[*index].label, label);
    return is_clear;
}

/* A curve that had room to swing wide can pass its label at a distance. */
static void draw_label_near(const Scene *scene, Arrow *arrow, const Ids *neighbours) {
    enum { NEAR = 2, FAR = 10 };
    Arena scratch = {0};
    const Samples samples = path_samples(&scratch, &arrow->path, 8);
    const Rect label = arrow->label;
    Point gap = {INFINITY, 0};
    FOR_EACH (const Sample, sample, samples) {
        const Point p = sample->point;
        const Point own = {p.x - fmin(fmax(p.x, label.x), label.x + label.width),
                           p.y - fmin(fmax(p.y, label.y), label.y + label.height)};
        if (point_distance(own, (Point){0, 0}) < point_distance(gap, (Point){0, 0}))
            gap = own;
    }
    arena_free(&scratch);
    const double distance = point_distance(gap, (Point){0, 0});
    if (distance < FAR)
        return;
    const Rect moved = {label.x + gap.x * (1 - NEAR / distance), label.y + gap.y * (1 - NEAR / distance),
                        label.width, label.height};
    if (has_room(scene, arrow, neighbours, moved))
        arrow->label = moved;
}

void layout_nudge(const Scene *scene, const Ids *arrows) {
    FOR_EACH (const uint32_t, index, *arrows) {
        Arrow *arrow = &scene->arrows.at[*index];
        if (arrow_crosses_borders(scene, arrow))
            continue;
        if (arrow->lines.count)
            draw_label_near(scene, arrow, arrows);
        else if (is_lone_initial(scene, arrow, arrows))
            draw_dot_near(scene, arrow, arrows);
    }
}
