/* The numbers were set by comparing with the layouts of real charts. */
#include "draw/load.h"

#include "draw/labels.h"
#include "draw/metrics.h"

enum {
    SPACE_BESIDE = 50,
    HEIGHT_OF_BOX = 70,
    HEIGHT_OF_ARROW = 30,
    AREA_OF_FRAME = 9000,
    AREA_OF_CROSSING = 8000
};

static double area_of_lines(const Lines *lines, double least_width, double more_height) {
    double width = least_width;
    FOR_EACH (const Line, line, *lines)
        width = MAX(width, text_width(line->text, TEXT_SIZE, false));
    return (width + SPACE_BESIDE) * (lines->count * LINE_HEIGHT + more_height);
}

double *scene_loads(const Scene *scene) {
    double *loads = NEW(scene->arena, double, scene->boxes.count);
    for (uint32_t index = 1; index < scene->boxes.count; index++) {
        const Box *box = box_at(scene, index);
        const double title = box->title ? text_width(box->title, TITLE_SIZE, false) : 0;
        const double note = box->note ? text_width(box->note, TEXT_SIZE, false) : 0;
        loads[index] = area_of_lines(&box->lines, MAX(title, note), HEIGHT_OF_BOX) +
                       AREA_OF_FRAME * sqrt(box->children.count);
    }
    /* An arrow that crosses a border is long, and needs a lane in each frame. */
    FOR_EACH (const Arrow, arrow, scene->arrows)
        loads[arrow->source] += area_of_lines(&arrow->lines, 0, HEIGHT_OF_ARROW) +
                                (arrow_crosses_borders(scene, arrow) ? AREA_OF_CROSSING : 0);
    return loads;
}

double scene_load(const Scene *scene) {
    const double *loads = scene_loads(scene);
    double sum = 0;
    for (uint32_t box = 0; box < scene->boxes.count; box++)
        sum += loads[box];
    return sum;
}
