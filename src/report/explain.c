/* The sentences that the summary, the warnings and both reports share. */
#include "readable/readable.h"
#include "report/report.h"
#include "safety/pins.h"

const Survey *report_survey(Report *report) {
    if (!report->survey.draft)
        report->survey = survey_chart(report->arena, report->rewrite.after, &report->options, true);
    return &report->survey;
}

Prospects report_prospects(const Report *report) {
    const Rewrite *rewrite = &report->rewrite;
    return rewrite->steered ? prospects_find(rewrite->steered, report->options, rewrite->after->figures)
                            : (Prospects){0};
}

uint32_t report_line(const Report *report, uint32_t offset) {
    return source_line_number(report->rewrite.before->source, rewrite_origin(&report->rewrite, offset));
}

bool report_is_new(const Report *report, uint32_t state) {
    const Rewrite *rewrite = &report->rewrite;
    return state_at(rewrite->after, state)->id && rewrite_counterpart(rewrite, rewrite->after, state) == NONE;
}

const Reason *report_reasons(const Report *report) {
    const Chart *chart = report->rewrite.after;
    Reason *reasons = NEW(report->arena, Reason, chart->states.count);
    for (uint32_t s = 0; s < chart->states.count; s++)
        reasons[s] = (Reason){REASON_ASKED, "you asked for it"}; /* a command has named it */
    FOR_EACH (const GroupReason, group, report->rewrite.reasons)
        if (chart_find_state(chart, group->id) != NONE)
            reasons[chart_find_state(chart, group->id)] = group->reason;
    return reasons;
}

Ids report_vanished(const Report *report) {
    const Chart *before = report->rewrite.before;
    Ids vanished = {0};
    for (uint32_t s = 1; s < before->states.count; s++)
        if (state_at(before, s)->id && rewrite_counterpart(&report->rewrite, before, s) == NONE)
            PUSH(report->arena, vanished, s);
    return vanished;
}

const char *report_level_name(const Report *report, uint32_t owner) {
    return owner == ROOT ? "the root"
                         : arena_printf(report->arena, "'%s'", state_name(report->rewrite.after, owner));
}

static const char *why_readable_stops(const Report *report, const LevelFacts *level) {
    const uint32_t width = report->options.width ? report->options.width : READABLE_WIDTH;
    if (level->width <= width)
        return arena_printf(report->arena, "--readable leaves a level of up to %u states alone", width);
    return report->options.width ? "no further group would make it easier to read" : "no further group pays";
}

static const char *why_not_nested(const Report *report, const LevelFacts *level) {
    if (report->rewrite.is_held_back)
        return "its editor would undo any change";
    if (report->options.flatten)
        return arena_printf(report->arena, "it was only flattened; nesting could narrow it to %u",
                            level->least_width);
    if (report->options.readable)
        return arena_printf(report->arena, "%s; the default mode would narrow it to %u",
                            why_readable_stops(report, level), level->least_width);
    if (level->width <= report->options.width)
        return arena_printf(report->arena, "that is within --width; nesting could narrow it to %u",
                            level->least_width);
    return arena_printf(report->arena, "nesting could narrow it to %u, but only past the limit on depth",
                        level->least_width);
}

static const char *why_no_group(const Report *report, const LevelFacts *level, bool tried_entrances) {
    if (report->options.readable)
        return why_readable_stops(report, level);
    return tried_entrances ? "no further group of its states has a single entrance"
                           : "no group of its states has one entrance and the same ways out";
}

const char *report_why_wide(const Report *report, const LevelFacts *level) {
    if (level->width <= 2)
        return "no level can be narrower";
    if (level->pinned == level->width)
        return arena_printf(report->arena, "none of its states may move: %s",
                            pin_reason(level->commonest_pin));
    if (level->least_width < level->width)
        return why_not_nested(report, level);
    Text why = {.arena = report->arena};
    const bool tried_entrances = report->options.width && level->width > report->options.width;
    text_put(&why, why_no_group(report, level, tried_entrances));
    if (tried_entrances && report->rewrite.wanted_width)
        text_put(&why, " within the limit on depth");
    if (!tried_entrances && level->repeats_guard)
        text_put(&why, "; its states use one guard for different transitions, and moving one of those up "
                       "would try the guard twice");
    if (!tried_entrances && level->stuck)
        text_printf(&why, "; %u of their transitions cannot move up, and would cross the border of a group",
                    level->stuck);
    if (level->entered > 1)
        text_printf(&why, "; %u of them are entered from other levels", level->entered);
    if (level->pinned)
        text_printf(&why, "; %u of them may not move (%s)", level->pinned, pin_reason(level->commonest_pin));
    return text_string(&why);
}

NearMisses report_near_misses(Report *report) {
    const Survey *survey = report_survey(report);
    const LevelFacts *level = survey->levels.at;
    const bool is_prime = survey->levels.count && level->width > 2 && level->least_width == level->width;
    return is_prime ? survey_near_misses(report->arena, survey, level->owner) : (NearMisses){0};
}

const char *report_describe_miss(const Report *report, const NearMiss *miss) {
    const Chart *chart = report->rewrite.after;
    const Transition *transition = transition_at(chart, miss->transition);
    const char *state = state_name(chart, miss->state);
    const char *event = atom_string(chart->atoms, transition->event);
    const char *source = state_name(chart, transition->source);
    const uint32_t line = report_line(report, transition->extent.start);
    Text text = {.arena = report->arena};
    text_printf(&text, "these %u states would nest ", miss->members.count);
    if (miss->kind == MISS_SECOND_ENTRANCE)
        text_printf(&text, "but for the second entrance at line %u%s, from '%s' to '%s'", line,
                    report_is_new(report, transition->source) ? " and any copies" : "", source, state);
    else if (miss->kind == MISS_LACKS_TRANSITION)
        text_printf(&text, "if '%s' also handled '%s', as '%s' does at line %u", state, event, source, line);
    else
        text_printf(&text, "if '%s' handled '%s' (line %u) as '%s' does at line %u", state, event,
                    report_line(report, transition_at(chart, miss->replaced)->extent.start), source, line);
    return text_string(&text);
}

const char *report_describe_difference(const Report *report, const CopyDifference *difference) {
    const Chart *chart = report->rewrite.after;
    const Transition *transition = transition_at(chart, difference->transition);
    return arena_printf(report->arena, "'%s' (line %u) has nothing like '%s', which '%s' has at line %u",
                        state_name(chart, difference->state),
                        report_line(report, state_at(chart, difference->state)->extent.start),
                        transition_phrase(report->arena, chart, transition),
                        state_name(chart, transition->source), report_line(report, transition->extent.start));
}

static void warn_of_vanished(const Report *report, Diagnostics *diagnostics) {
    const Ids vanished = report_vanished(report);
    Text ids = {.arena = report->arena};
    FOR_EACH (const uint32_t, state, vanished)
        text_printf(&ids, "%s%s", ids.length ? ", " : "", state_name(report->rewrite.before, *state));
    if (vanished.count)
        diag_warning(diagnostics, "vanished-id", report->rewrite.before->source, NONE,
                     "%u id%s, which host code may name: %s", vanished.count,
                     vanished.count == 1 ? " vanishes" : "s vanish", text_string(&ids));
}

static bool warn_of_wide_levels(Report *report, Diagnostics *diagnostics) {
    const Rewrite *rewrite = &report->rewrite;
    if (!report->options.width || rewrite->after->figures.width <= report->options.width)
        return false;
    /* A level that is too wide has no modules left, unless the depth limit held them back. */
    const Survey survey =
        survey_chart(report->arena, rewrite->after, &report->options, rewrite->wanted_width != 0);
    FOR_EACH (const LevelFacts, level, survey.levels)
        if (level->width > report->options.width)
            diag_warning(diagnostics, "too-wide", rewrite->before->source,
                         rewrite_origin(rewrite, state_at(rewrite->after, level->owner)->extent.start),
                         "%s stays %u wide, more than %u: %s", report_level_name(report, level->owner),
                         level->width, report->options.width, report_why_wide(report, level));
    return true;
}

void report_note_wide_levels(Report *report, Diagnostics *diagnostics) {
    enum { MOST_NOTED = 5 };
    const Rewrite *rewrite = &report->rewrite;
    if (!report->options.readable || report->options.width || rewrite->is_held_back ||
        pin_of_whole_chart(rewrite->before, report->options.engine) ||
        rewrite->after->figures.width <= READABLE_WIDTH)
        return;
    const Survey survey = survey_chart(report->arena, rewrite->after, &report->options, false);
    for (uint32_t i = 0;
         i < MIN(survey.levels.count, MOST_NOTED) && survey.levels.at[i].width > READABLE_WIDTH; i++) {
        const LevelFacts *level = &survey.levels.at[i];
        const char *why =
            level->pinned == level->width ? report_why_wide(report, level)
            : level->width > WIDEST_SEARCHED
                ? "it is too wide to search; --width 8 would narrow it anyway"
                : "no further group pays; --suggest may offer some, and --width 8 would narrow it anyway";
        diag_add(diagnostics, SEVERITY_NOTE, "left-wide", rewrite->before->source,
                 rewrite_origin(rewrite, state_at(rewrite->after, level->owner)->extent.start),
                 "%s is left %u wide: %s", report_level_name(report, level->owner), level->width, why);
    }
}

static void warn_of_rename(const Chart *chart, Rename rename, Diagnostics *diagnostics) {
    static const struct {
        const char *name, *did, *does;
    } words[] = {[RENAME_STATE] = {"renamed-id", "names", "name"},
                 [RENAME_EVENT] = {"renamed-event", "sends or takes the event", "say"},
                 [RENAME_DATA] = {"renamed-data", "reads or sets the variable", "say"}};
    diag_warning(diagnostics, words[rename.kind].name, chart->source, NONE,
                 "host code that %s '%s' now has to %s '%s'%s", words[rename.kind].did,
                 atom_string(chart->atoms, rename.older), words[rename.kind].does,
                 atom_string(chart->atoms, rename.newer),
                 rename.kind == RENAME_EVENT ? ", also at the start of longer names" : "");
}

bool report_warnings(Report *report, bool is_written, Diagnostics *diagnostics) {
    const Rewrite *rewrite = &report->rewrite;
    Source *source = rewrite->before->source;
    const bool is_changed = rewrite->after != rewrite->before;
    if (is_written && rewrite->has_stale_layout)
        diag_warning(diagnostics, "stale-layout", source, rewrite->before->layout_offset,
                     "the editor's layout data is not understood, so it is kept, but is now stale; arrange "
                     "the chart again in the editor");
    if (is_written && rewrite->editor_copy)
        diag_warning(
            diagnostics, "editor-copy", source, NONE,
            "ScxmlEditor's own copy of the chart is left out, since it would undo the change; its %s",
            rewrite->editor_copy == COPY_LOST
                ? "drawing, colours, notes and test triggers are lost"
                : "boxes are carried over, but bends, colours, notes and test triggers are lost");
    const Pin pin = pin_of_whole_chart(rewrite->before, report->options.engine);
    if (pin == PIN_FLAT_ENGINE)
        diag_warning(diagnostics, pin_name(pin), source, rewrite->before->flat_engine_offset,
                     "this is a chart for %s, which runs only flat charts, so it is left as it is; "
                     "--engine=w3c nests it anyway",
                     rewrite->before->flat_engine);
    else if (pin)
        diag_warning(diagnostics, pin_name(pin), source, NONE, "it is left as it is: %s", pin_reason(pin));
    if (rewrite->wanted_width)
        diag_warning(diagnostics, "depth-limit", source, NONE,
                     "width %u would take more than the limit of %u levels, so the chart is left %u wide",
                     rewrite->wanted_width, MAX(rewrite->before->figures.depth, OUTPUT_DEPTH_LIMIT),
                     rewrite->after->figures.width);
    FOR_EACH (const Rename, rename, rewrite->renames)
        warn_of_rename(rewrite->before, *rename, diagnostics);
    if (is_changed)
        warn_of_vanished(report, diagnostics);
    return warn_of_wide_levels(report, diagnostics);
}

const char *report_summary(const Report *report, bool is_hypothetical) {
    const Rewrite *rewrite = &report->rewrite;
    const Figures before = rewrite->before->figures;
    const Figures after = rewrite->after->figures;
    Text text = {.arena = report->arena};
    text_printf(&text, "%s: width %u -> %u, transitions %u -> %u, states %u -> %u",
                rewrite->before->source->path, before.width, after.width, before.transitions,
                after.transitions, before.states, after.states);
    if (before.crossings != after.crossings)
        text_printf(&text, ", crossings %u -> %u", before.crossings, after.crossings);
    if (rewrite->after == rewrite->before)
        text_put(&text, ", unchanged");
    else if (rewrite->before->trusts_code)
        text_printf(&text, ", proved, trusting the code%s", is_hypothetical ? ", but not written" : "");
    else
        text_printf(&text, ", proved%s", is_hypothetical ? " but not written" : "");
    return text_string(&text);
}
