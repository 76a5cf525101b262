/* What the editors' readers and writers share. */
#include "editors/drawing.h"

#include <stdlib.h>

#define LARGEST_COORDINATE 1e7

Drawing drawing_new(Arena *arena, const Chart *chart) {
    const Drawing drawing = {chart, NEW(arena, Shape, chart->states.count),
                             NEW(arena, Route, chart->transitions.count)};
    for (uint32_t t = 0; t < chart->transitions.count; t++)
        drawing.routes[t].start = drawing.routes[t].end = (Point){50, 50};
    return drawing;
}

Rect route_source_box(const Drawing *drawing, uint32_t t) {
    const Transition *transition = transition_at(drawing->chart, t);
    const Shape *shape = &drawing->shapes[transition->source];
    return transition->role == ROLE_INITIAL_ELEMENT && shape->has_dot ? shape->dot : shape->box;
}

bool take_number(Slice *rest, double *number) {
    char digits[48] = {0};
    size_t length = 0;
    for (; length < MIN(rest->length, sizeof digits - 1) && strchr("0123456789+-.eE", rest->at[length]);
         length++)
        digits[length] = rest->at[length];
    char *end = NULL;
    *number = strtod(digits, &end);
    *rest = slice_from(*rest, (size_t)(end - digits));
    return end > digits && fabs(*number) < LARGEST_COORDINATE;
}

bool numbers_agree(double a, double b) {
    return fabs(a - b) < 0.011;
}
