/* The review page of a chart's scenarios. Its list has what they do not cover. */
#include "play/recording.h"
#include "views/page_items.h"

#include <assert.h>

static void list_uncovered(Page *page, const Chart *chart, const Uncovered *left) {
    Arena *arena = page->arena;
    FOR_EACH (const uint32_t, state, left->states) {
        PageItem item = page_item("States that no scenario enters", ' ', state_name(chart, *state), 0);
        subject_add_step(arena, item.subjects, chart, *state, &(Ids){0});
        PUSH(arena, page->items, item);
    }
    FOR_EACH (const uint32_t, t, left->transitions) {
        const Transition *transition = transition_at(chart, *t);
        PageItem item = page_item("Transitions that no scenario takes", ' ',
                                  arena_printf(arena, "%s: %s", state_name(chart, transition->source),
                                               transition_phrase(arena, chart, transition)),
                                  0);
        item.subjects->offset = transition->extent.start;
        PUSH(arena, item.subjects->keys, page_transition_key(arena, *t, false));
        PUSH(arena, page->items, item);
    }
}

/* As in "1 of 3 scenarios fails". */
static const char *verdict_of(Arena *arena, const Recording *recording) {
    const uint32_t count = recording->takes.count;
    const uint32_t failed = recording_failures(recording);
    if (count == 1)
        return failed ? "The scenario fails" : "The scenario passes";
    return failed ? arena_printf(arena, "%u of %u scenarios fail%s", failed, count, failed == 1 ? "s" : "")
                  : arena_printf(arena, "%u scenarios pass", count);
}

/* As in "; 2 steps are skipped, since no code is run"; or empty. */
static const char *reservation_of(Arena *arena, const Recording *recording) {
    uint32_t count = 0;
    FOR_EACH (const Take, take, recording->takes)
        FOR_EACH (const Moment, moment, take->moments)
            count += moment->is_skipped;
    return count ? arena_printf(arena, "; %u step%s skipped, since no code is run", count,
                                count == 1 ? " is" : "s are")
                 : "";
}

bool replay_page(const Chart *chart, const Recording *recording, const Coverage *coverage,
                 const DrawOptions *options, Slice *html, Diagnostics *diagnostics) {
    assert(recording->takes.count > 0);
    Arena *arena = diagnostics->arena;
    const Subject subject = plain_subject(arena, chart, options);
    if (subject.focus == NONE) {
        diag_error(diagnostics, "focus", chart->source, NONE, "--focus: no state has the id '%s'%s",
                   options->focus, nearest_id_hint(chart, slice_of(options->focus)));
        return false;
    }
    Page page = {.arena = arena, .title = picture_title(arena, chart->source->path), .recording = recording};
    const Uncovered left = coverage_left(arena, chart, coverage);
    list_uncovered(&page, chart, &left);
    page.summary = arena_printf(arena, "%s%s. Covered: %s.", verdict_of(arena, recording),
                                reservation_of(arena, recording), left.summary);
    const SheetOrder order = {subject, page.title, NULL, NULL, options->direction, 100};
    return page_with_sheets(&page, &order, 1, options->seconds, html, diagnostics);
}
