/* The views of a chart: before, after, and both. */
#include "views/views.h"

#include "base/file.h"
#include "draw/labels.h"

static Site site_before(const void *report, uint32_t offset) {
    return (Site){((const Report *)report)->rewrite.before->source, offset};
}

static Site site_after(const void *report, uint32_t offset) {
    return site_before(report, rewrite_origin(&((const Report *)report)->rewrite, offset));
}

static uint32_t state_with_id(const Chart *chart, const char *id) {
    return chart_find_state(chart, atom_find(chart->atoms, slice_of(id)));
}

/* For a state that only the other chart has, its nearest ancestor that both have. */
static uint32_t find_focus(const Chart *chart, const Chart *other, const char *id) {
    if (!id || state_with_id(chart, id) != NONE)
        return id ? state_with_id(chart, id) : ROOT;
    uint32_t above = state_with_id(other, id);
    while (above != NONE && above != ROOT && chart_find_state(chart, state_at(other, above)->id) == NONE)
        above = state_at(other, above)->parent;
    return above == NONE || above == ROOT ? above : chart_find_state(chart, state_at(other, above)->id);
}

static uint16_t *marks_of(Report *report, const Chart *chart, bool is_compared) {
    const uint16_t missing = chart == report->rewrite.after ? MARK_NEW : is_compared ? MARK_VANISHES : 0;
    uint16_t *marks = NEW(report->arena, uint16_t, chart->states.count);
    for (uint32_t s = 1; s < chart->states.count; s++)
        if (state_at(chart, s)->id && rewrite_counterpart(&report->rewrite, chart, s) == NONE)
            marks[s] = missing;
    const Survey survey =
        survey_chart(report->arena, chart, &report->options, chart->states.count <= MOST_BOXES);
    const uint32_t enough = report->options.width ? report->options.width : READABLE_WIDTH;
    const bool is_about_width = report->options.width || is_compared;
    const uint16_t too_wide = is_about_width ? MARK_TOO_WIDE | MARK_STRESSED : MARK_TOO_WIDE;
    if (survey.levels.count && survey.levels.at->width > 2)
        marks[survey.levels.at->owner] |= MARK_BOTTLENECK | (survey.levels.at->width > enough ? too_wide : 0);
    return marks;
}

const char *picture_title(Arena *arena, const char *path) {
    return shortened(arena, path + path_folder(path).length, 48);
}

static const char *file_name(const Report *report) {
    return picture_title(report->arena, report->rewrite.before->source->path);
}

static SheetOrder order_for(Report *report, bool is_after, bool is_compared, const DrawOptions *options) {
    const Chart *chart = is_after ? report->rewrite.after : report->rewrite.before;
    const Chart *other = is_after ? report->rewrite.before : report->rewrite.after;
    const Subject subject = {chart,
                             find_focus(chart, other, options->focus),
                             options->depth,
                             marks_of(report, chart, is_compared),
                             is_after ? site_after : site_before,
                             report,
                             NULL,
                             options->detail};
    const Figures figures = chart->figures;
    const bool is_root_too_wide = subject.marks[ROOT] & MARK_STRESSED && subject.focus == ROOT;
    const char *note = arena_printf(report->arena, "width %u%s, %u state%s, %u transition%s", figures.width,
                                    is_root_too_wide ? " (bottleneck: this level)" : "", figures.states,
                                    plural(figures.states), figures.transitions, plural(figures.transitions));
    return (SheetOrder){subject, file_name(report), note, NULL, options->direction, 100};
}

static bool has_focus(const Report *report, const DrawOptions *options, Diagnostics *diagnostics) {
    const bool is_found = find_focus(report->rewrite.before, report->rewrite.after, options->focus) != NONE;
    if (!is_found)
        diag_error(diagnostics, "focus", report->rewrite.before->source, NONE,
                   "--focus: no state has the id '%s'%s", options->focus,
                   nearest_id_hint(report->rewrite.before, slice_of(options->focus)));
    return is_found;
}

bool pictures_order(Report *report, bool is_after, const DrawOptions *options, SheetOrder *order,
                    Diagnostics *diagnostics) {
    if (!has_focus(report, options, diagnostics))
        return false;
    *order = order_for(report, is_after, false, options);
    return true;
}

static void add_scene(Figure *figure, Arena *arena, const char *title, SheetOrder order) {
    Scene *scene = &figure->scenes[figure->count++];
    *scene = scene_new(arena, title, order.note);
    draw_chart(scene, &order.subject);
}

bool pictures_build(Report *report, View view, const DrawOptions *options, Figure *figure,
                    Diagnostics *diagnostics) {
    const Chart *before = report->rewrite.before;
    const Chart *after = report->rewrite.after;
    *figure = (Figure){.source = before->source, .direction = options->direction};
    if (!has_focus(report, options, diagnostics))
        return false;
    if (view == VIEW_BASIS) {
        figure->scenes[figure->count++] = scene_new(
            report->arena, arena_printf(report->arena, "%s: modular decomposition", file_name(report)), NULL);
        if (pictures_basis(report, find_focus(before, after, options->focus), figure->scenes))
            return true;
        diag_error(diagnostics, "limit", before->source, NONE,
                   "too large to draw: the decomposition has too many modules; use --focus");
        return false;
    }
    const bool is_compared = view == VIEW_COMPARE;
    if (view != VIEW_AFTER)
        add_scene(figure, report->arena,
                  arena_printf(report->arena, "%s%s", is_compared ? "Before: " : "", file_name(report)),
                  order_for(report, false, is_compared, options));
    if (view != VIEW_BEFORE)
        add_scene(figure, report->arena,
                  !is_compared      ? file_name(report)
                  : after == before ? "After: unchanged"
                                    : "After",
                  order_for(report, true, is_compared, options));
    return true;
}
