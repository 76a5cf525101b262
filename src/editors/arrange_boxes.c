/* Every state starts where it was, and a new group as a frame round its members. Then, from the inside out,
 * siblings make room for what has grown. A push moves all that lies beyond, so order, rows and columns stay:
 *
 *     a b c            +-----+
 *     d e f     ->     | a b |  c       the frame round a and b pushes c and f right, and the second row down
 *                      +-----+
 *                        d e    f */
#include "editors/arrange.h"

enum {
    GRID = 10,    /* pushes are multiples of this, so that what was on a grid stays on it */
    ALIGNED = 12, /* centres that are no further apart are in one row or column */
    DOT_SIZE = 40,
    MOST_SIBLINGS = 2000, /* all pairs are compared */
};

typedef enum { AXIS_X, AXIS_Y } Axis;

typedef struct {
    uint32_t state; /* NONE for the dot */
    Rect was, box;
    bool has_grown;
    double shift[2];
} Sibling;

typedef VEC(Sibling) Siblings;

typedef struct {
    Arena *arena;
    const Editor *editor;
    const Drawing *older, *newer;
    Origins origins;
    Rect *was;    /* by state: its old box, or the hull of its members' */
    Point *shift; /* by state: how far it moves within its parent, with all that it holds */
    bool *has_grown;
} Arranger;

static double start_of(Rect box, Axis axis) {
    return axis == AXIS_X ? box.x : box.y;
}

static double end_of(Rect box, Axis axis) {
    return axis == AXIS_X ? box.x + box.width : box.y + box.height;
}

static double middle_of(const Sibling *sibling, Axis axis) {
    return (start_of(sibling->was, axis) + end_of(sibling->was, axis)) / 2;
}

static bool are_old(const Arranger *a, const Sibling *x, const Sibling *y) {
    return (x->state == NONE || a->origins.states[x->state] != NONE) &&
           (y->state == NONE || a->origins.states[y->state] != NONE);
}

/* How far `later` has to move on from `earlier` to keep the gap that they had, or else a decent one. Boxes
 * that only grazed each other are parted. Where the author let them overlap further, they overlap no more
 * than that. */
static double push_between(const Arranger *a, const Sibling *earlier, const Sibling *later, Axis axis) {
    const double old_gap = start_of(later->was, axis) - end_of(earlier->was, axis);
    const bool is_meant = old_gap < -a->editor->spacing && are_old(a, earlier, later);
    const double gap = old_gap < 0 && !is_meant ? a->editor->spacing : MIN(old_gap, a->editor->spacing);
    return ceil(MAX(end_of(earlier->box, axis) + gap - start_of(later->box, axis) - 0.01, 0) / GRID) * GRID;
}

static double push_along(const Arranger *a, const Sibling *x, const Sibling *y, Axis axis) {
    return middle_of(x, axis) <= middle_of(y, axis) ? push_between(a, x, y, axis)
                                                    : push_between(a, y, x, axis);
}

/* The axis along which two siblings are kept apart. If they overlapped, it is that of the lesser overlap. */
static Axis separating_axis(const Arranger *a, const Sibling *x, const Sibling *y) {
    const Point gap = rect_gap(x->was, y->was);
    if (are_old(a, x, y) && rects_overlap(x->was, y->was))
        return gap.x >= gap.y ? AXIS_X : AXIS_Y;
    if ((gap.x >= 0) != (gap.y >= 0))
        return gap.x >= 0 ? AXIS_X : AXIS_Y;
    return push_along(a, x, y, AXIS_X) <= push_along(a, x, y, AXIS_Y) ? AXIS_X : AXIS_Y;
}

typedef struct {
    double middle;
    uint32_t sibling;
} Turn;

static int by_middle(const void *one, const void *other) {
    const Turn *x = one;
    const Turn *y = other;
    return x->middle != y->middle ? (x->middle > y->middle) - (x->middle < y->middle)
                                  : compare_ids(x->sibling, y->sibling);
}

/* The width of the empty band, right across the level, between the turns before `next` and the rest. */
static double empty_band(const Siblings *siblings, const Turn *turns, uint32_t next, double shift,
                         Axis axis) {
    double end = -INFINITY;
    double start = INFINITY;
    for (uint32_t i = 0; i < siblings->count; i++) {
        const Sibling *sibling = &siblings->at[turns[i].sibling];
        if (i < next)
            end = MAX(end, end_of(sibling->box, axis) + sibling->shift[axis]);
        else
            start = MIN(start, start_of(sibling->box, axis) + shift);
    }
    return start - end;
}

static void sweep(const Arranger *a, const Siblings *siblings, Axis axis) {
    VEC(Turn) turns = {0};
    for (uint32_t i = 0; i < siblings->count; i++)
        PUSH(a->arena, turns, (Turn){middle_of(&siblings->at[i], axis), i});
    SORT(turns, by_middle);

    double shift = 0;
    for (uint32_t i = 0, row = 0; i < turns.count; i++) {
        Sibling *own = &siblings->at[turns.at[i].sibling];
        row = turns.at[i].middle - turns.at[row].middle > ALIGNED ? i : row;
        /* A band with room to spare takes up the push, so that it goes no further. */
        if (row == i && shift > 0) {
            const double spare = empty_band(siblings, turns.at, i, shift, axis) - 1.5 * a->editor->spacing;
            shift -= MIN(shift, floor(MAX(spare, 0) / GRID) * GRID);
        }
        for (uint32_t j = 0; j < i; j++) {
            const Sibling *earlier = &siblings->at[turns.at[j].sibling];
            if (!(own->has_grown || earlier->has_grown) || separating_axis(a, earlier, own) != axis)
                continue;
            shift = MAX(shift, earlier->shift[axis] + push_between(a, earlier, own, axis));
            row = j >= row ? i : row;
        }
        for (uint32_t j = row; j <= i; j++)
            siblings->at[turns.at[j].sibling].shift[axis] = shift;
    }
    FOR_EACH (Sibling, sibling, *siblings)
        sibling->shift[axis] -= floor(shift / 2 / GRID) * GRID;
}

static Siblings children_of(const Arranger *a, uint32_t s) {
    const Shape *shapes = a->newer->shapes;
    Siblings siblings = {0};
    FOR_CHILDREN (child, a->newer->chart, s)
        if (shapes[child].is_drawn)
            PUSH(a->arena, siblings,
                 (Sibling){child, a->was[child], shapes[child].box, a->has_grown[child], {0, 0}});
    if (shapes[s].has_dot)
        PUSH(a->arena, siblings, (Sibling){NONE, shapes[s].dot, shapes[s].dot, false, {0, 0}});
    return siblings;
}

/* Returns the hull of the children afterwards. */
static Rect make_room(const Arranger *a, uint32_t s, const Siblings *siblings) {
    if (siblings->count <= MOST_SIBLINGS) {
        sweep(a, siblings, AXIS_X);
        sweep(a, siblings, AXIS_Y);
    }
    Rect hull = {0};
    FOR_EACH (const Sibling, sibling, *siblings) {
        const Point shift = {sibling->shift[AXIS_X], sibling->shift[AXIS_Y]};
        const Rect box = rect_moved(sibling->box, shift);
        hull = sibling == siblings->at ? box : rect_union(hull, box);
        if (sibling->state == NONE)
            a->newer->shapes[s].dot = box;
        else
            a->shift[sibling->state] = point_plus(a->shift[sibling->state], shift);
    }
    return hull;
}

/* The dot of a new group stands to the left of all members, level with the one that it leads to. */
static Rect add_dot(const Arranger *a, uint32_t s, Rect hull) {
    const Chart *chart = a->newer->chart;
    const uint32_t initial = state_at(chart, s)->initial;
    if (!a->editor->draws_dots || initial == NONE || route_target(chart, initial) == NONE)
        return hull;
    const uint32_t start = route_target(chart, initial);
    const double middle = rect_centre(a->newer->shapes[start].box).y + a->shift[start].y;
    a->newer->shapes[s].has_dot = true;
    a->newer->shapes[s].dot = (Rect){hull.x - 2 * DOT_SIZE, middle - DOT_SIZE / 2.0, DOT_SIZE, DOT_SIZE};
    return rect_union(hull, a->newer->shapes[s].dot);
}

/* Takes the empty bands between the members down to a decent gap. */
static void close_gaps(const Arranger *a, const Siblings *members, Axis axis) {
    VEC(Turn) turns = {0};
    for (uint32_t i = 0; i < members->count; i++)
        PUSH(a->arena, turns, (Turn){start_of(members->at[i].box, axis), i});
    SORT(turns, by_middle);
    double end = turns.at[0].middle;
    double shift = 0;
    FOR_EACH (const Turn, turn, turns) {
        Sibling *member = &members->at[turn->sibling];
        shift -= floor(MAX(turn->middle - end - 2 * a->editor->spacing, 0) / GRID) * GRID;
        end = MAX(end, end_of(member->box, axis));
        member->shift[axis] = shift;
    }
}

static Point shift_of(const Sibling *sibling) {
    return (Point){sibling->shift[AXIS_X], sibling->shift[AXIS_Y]};
}

static Rect hull_of(const Siblings *siblings) {
    Rect hull = rect_moved(siblings->at[0].box, shift_of(siblings->at));
    FOR_EACH (const Sibling, sibling, *siblings)
        hull = rect_union(hull, rect_moved(sibling->box, shift_of(sibling)));
    return hull;
}

/* How much of the box lies on states that are outside the new group `s`, and were beside its members. */
static double area_covered(const Arranger *a, uint32_t s, Rect box) {
    const Chart *chart = a->newer->chart;
    uint32_t level = s;
    while (a->origins.states[level] == NONE)
        level = state_at(chart, level)->parent;
    double area = 0;
    for (uint32_t other = level + 1; other <= state_at(chart, level)->last; other++) {
        const Point gap = rect_gap(box, a->newer->shapes[other].box);
        if (a->newer->shapes[other].is_drawn && !is_at_or_inside(chart, other, s) && gap.x < 0 && gap.y < 0)
            area += gap.x * gap.y;
    }
    return area;
}

/* Members that were drawn far apart, or with strangers between them, come together. One of them stays: the
 * one beside which there is most room. */
static void bring_together(const Arranger *a, uint32_t s, Siblings *members) {
    const Rect spread = hull_of(members);
    close_gaps(a, members, AXIS_X);
    close_gaps(a, members, AXIS_Y);
    const Rect close = hull_of(members);
    const bool is_worth_it =
        area_covered(a, s, spread) > 0 || 2 * close.width * close.height < spread.width * spread.height;
    Point back = {0, 0};
    double least = INFINITY;
    FOR_EACH (const Sibling, member, *members) {
        const Point own = point_minus((Point){0, 0}, shift_of(member));
        const double covered = area_covered(a, s, rect_grown(rect_moved(close, own), a->editor->spacing));
        back = covered < least ? own : back;
        least = MIN(least, covered);
    }
    FOR_EACH (Sibling, member, *members) {
        const Point shift = is_worth_it ? point_plus(shift_of(member), back) : (Point){0, 0};
        a->shift[member->state] = shift;
        *member = (Sibling){member->state,
                            rect_moved(member->was, shift),
                            rect_moved(member->box, shift),
                            member->has_grown,
                            {0, 0}};
    }
}

/* A line between two members that bends close to them belongs inside the group. */
static Rect with_bends(const Arranger *a, uint32_t s, Rect hull) {
    const Chart *chart = a->newer->chart;
    const Rect near = rect_grown(hull, 2 * a->editor->spacing);
    FOR_CHILDREN (member, chart, s) {
        FOR_TRANSITIONS (t, chart, member) {
            const uint32_t target = route_target(chart, t);
            if (a->origins.transitions[t] == NONE || target == NONE || target == s ||
                !is_at_or_inside(chart, target, s))
                continue;
            FOR_EACH (const Point, bend, a->older->routes[a->origins.transitions[t]].bends) {
                const Point moved = point_plus(*bend, a->shift[member]);
                hull = rect_contains(near, moved) ? rect_union(hull, (Rect){moved.x, moved.y, 0, 0}) : hull;
            }
        }
    }
    return hull;
}

/* Rather than put into a group, or taken out of one that is gone. */
static bool is_newcomer(const Arranger *a, uint32_t s) {
    if (s == NONE || a->origins.states[s] == NONE)
        return false;
    const Chart *chart = a->newer->chart;
    const uint32_t was = state_at(a->older->chart, a->origins.states[s])->parent;
    uint32_t parent = state_at(chart, s)->parent;
    while (a->origins.states[parent] == NONE)
        parent = state_at(chart, parent)->parent;
    const Ids survivors = {(uint32_t *)a->origins.states, chart->states.count, 0};
    return was != a->origins.states[parent] && ids_contain(&survivors, was);
}

/* A state that has moved here from another parent stands to the right of its new siblings, at its old height
 * if that is among theirs. */
static void place_newcomers(const Arranger *a, Siblings *siblings) {
    Siblings settled = {0};
    FOR_EACH (const Sibling, sibling, *siblings)
        if (!is_newcomer(a, sibling->state))
            PUSH(a->arena, settled, *sibling);
    FOR_EACH (Sibling, sibling, *siblings) {
        if (!settled.count || !is_newcomer(a, sibling->state))
            continue;
        const Rect hull = hull_of(&settled);
        const double top = MAX(hull.y, MIN(sibling->box.y, end_of(hull, AXIS_Y) - sibling->box.height));
        const Point shift = {ceil((end_of(hull, AXIS_X) + 2 * a->editor->spacing - sibling->box.x) / GRID) *
                                 GRID,
                             ceil((top - sibling->box.y) / GRID) * GRID};
        a->shift[sibling->state] = shift;
        *sibling = (Sibling){
            sibling->state, rect_moved(sibling->was, shift), rect_moved(sibling->box, shift), true, {0, 0}};
        PUSH(a->arena, settled, *sibling);
    }
}

static void arrange_level(const Arranger *a, uint32_t s) {
    Siblings siblings = children_of(a, s);
    const bool is_new = a->origins.states[s] == NONE;
    if (a->newer->chart->states.count <= MOST_SIBLINGS)
        place_newcomers(a, &siblings);
    if (is_new && siblings.count && a->newer->chart->states.count <= MOST_SIBLINGS)
        bring_together(a, s, &siblings);
    bool any_grown = false;
    FOR_EACH (const Sibling, sibling, siblings) {
        any_grown |= sibling->has_grown;
        if (is_new)
            a->was[s] = sibling == siblings.at ? sibling->was : rect_union(a->was[s], sibling->was);
    }
    if (siblings.count == 0 || !(any_grown || is_new))
        return;

    Shape *shape = &a->newer->shapes[s];
    const Rect hull = make_room(a, s, &siblings);
    const Rect frame =
        a->editor->frame(a->newer->chart, s, is_new ? add_dot(a, s, with_bends(a, s, hull)) : hull);
    shape->box = is_new ? frame : rect_union(shape->box, frame);
    shape->is_drawn |= is_new;
    a->has_grown[s] =
        is_new || shape->box.width + shape->box.height > a->was[s].width + a->was[s].height + 0.01;
}

/* A new group has the origin of the state around it, so that its members keep their numbers unless they move.
 */
static void apply_shifts(const Arranger *a) {
    const Chart *chart = a->newer->chart;
    for (uint32_t s = 1; s < chart->states.count; s++) {
        Shape *shape = &a->newer->shapes[s];
        const uint32_t parent = state_at(chart, s)->parent;
        const bool has_own_origin = a->origins.states[s] != NONE && shape->is_drawn;
        const Point within = a->shift[s];
        a->shift[s] = point_plus(within, a->shift[parent]);
        shape->is_moved = a->shift[s].x != 0 || a->shift[s].y != 0;
        shape->box = rect_moved(shape->box, a->shift[s]);
        shape->dot = rect_moved(shape->dot, a->shift[s]);
        shape->origin = has_own_origin ? point_plus(shape->origin, a->shift[s])
                                       : point_plus(a->newer->shapes[parent].origin, within);
    }
}

static void mark_rearranged(const Arranger *a) {
    const Chart *chart = a->newer->chart;
    for (uint32_t s = chart->states.count; s-- > 1;) {
        const uint32_t parent = state_at(chart, s)->parent;
        const uint32_t was = a->origins.states[s];
        a->newer->shapes[parent].is_rearranged |=
            a->newer->shapes[s].is_rearranged || was == NONE ||
            state_at(a->older->chart, was)->parent != a->origins.states[parent];
    }
}

void arrange_boxes(Arena *arena, const Editor *editor, const Drawing *older, Origins origins,
                   const Drawing *newer) {
    const uint32_t count = newer->chart->states.count;
    const Arranger a = {arena,
                        editor,
                        older,
                        newer,
                        origins,
                        NEW(arena, Rect, count),
                        NEW(arena, Point, count),
                        NEW(arena, bool, count)};
    for (uint32_t s = 0; s < count; s++) {
        if (origins.states[s] != NONE)
            newer->shapes[s] = older->shapes[origins.states[s]];
        a.was[s] = newer->shapes[s].box;
    }
    for (uint32_t s = count; s-- > 0;)
        arrange_level(&a, s);
    apply_shifts(&a);
    mark_rearranged(&a);
}
