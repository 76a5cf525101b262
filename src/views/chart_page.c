/* The review page of one chart: before and after, what the refactoring changed, and the findings. */
#include "lint/findings.h"
#include "views/moves.h"
#include "views/page_items.h"

static void mark_findings(const Subject *subject, const Diagnostics *findings) {
    FOR_EACH (const Diagnostic, finding, findings->items) {
        const uint32_t state = chart_state_around(subject->chart, finding->offset);
        subject->marks[state] |= state == ROOT ? 0 : MARK_FINDING;
    }
}

typedef struct {
    Page *page;
    const Triggers *triggers;
    const char *heading, *fold;
    uint32_t count;
} Walk;

static void add_step(Walk *walk, uint32_t state, const char *event, const Ids *transitions) {
    const Chart *chart = walk->triggers->chart;
    Arena *arena = walk->page->arena;
    PageItem item = page_item(walk->heading, ' ',
                              arena_printf(arena, "%u. in '%s': %s", ++walk->count, state_name(chart, state),
                                           event ? event : "no event"),
                              0);
    item.fold = walk->fold;
    subject_add_step(arena, &item.subjects[0], chart, state, transitions);
    PUSH(arena, walk->page->items, item);
}

/* A trail has only the host's events. What the chart does by itself after one is a step here too. */
static void add_moves(Walk *walk, uint32_t state, const char *event, uint32_t goal) {
    const Moves moves = moves_toward(walk->page->arena, walk->triggers, state, event, goal);
    if (event && moves.count == 0)
        add_step(walk, state, event, &(Ids){0});
    FOR_EACH (const PageMove, move, moves)
        add_step(walk, move->state, move == moves.at ? event : NULL, &move->transitions);
}

static void add_trail(Page *page, const Triggers *triggers, const Diagnostic *finding, bool is_folded) {
    const Chart *chart = triggers->chart;
    const Trail trail = finding->trail;
    const uint32_t end = chart_state_around(chart, finding->offset);
    const char *name = state_name(chart, end);
    Walk walk = {page, triggers,
                 is_folded ? "More ways" : arena_printf(page->arena, "The shortest way to '%s'", name),
                 is_folded ? "step" : NULL, 0};
    const uint32_t start = state_entered_with(chart, ROOT);
    const uint32_t first = trail.count ? trail.at[0].state : end;
    if (!states_are_nested(chart, start, first))
        add_moves(&walk, start, NULL, first);
    for (uint32_t i = 0; i < trail.count; i++)
        add_moves(&walk, trail.at[i].state, trail.at[i].event,
                  i + 1 < trail.count ? trail.at[i + 1].state : end);
    if (walk.count == 0)
        return;
    PageItem item =
        page_item(walk.heading, '!', arena_printf(page->arena, "and now it is stuck in '%s'", name), 0);
    item.fold = walk.fold;
    subject_add_step(page->arena, &item.subjects[0], chart, end, &(Ids){0});
    PUSH(page->arena, page->items, item);
}

/* The steps to each finding come last, under a heading of their own unless the finding is folded. */
static void add_trails(Page *page, const Chart *chart, const Diagnostics *findings) {
    const Triggers triggers = triggers_of(page->arena, chart);
    const bool *is_shown = findings_shown(page->arena, findings);
    for (uint32_t is_folded = 0; is_folded <= 1; is_folded++)
        FOR_EACH (const Diagnostic, finding, findings->items)
            if (is_shown[finding - findings->items.at] != is_folded &&
                (finding->trail.count || strcmp(finding->name, "trap") == 0))
                add_trail(page, &triggers, finding, is_folded);
}

static void add_changes(Page *page, const Report *report) {
    const Changes changes =
        changes_between(report->arena, report->rewrite.before, report->rewrite.after, report->options.engine);
    const Reason *reasons = report_reasons(report);
    FOR_EACH (const Change, change, changes.items) {
        PageItem item = item_for_change(&changes, change, "The refactoring", false);
        if (change_is_of_group(change) && change->older.state == NONE)
            item.text = arena_printf(report->arena, "%s, because %s", item.text,
                                     reasons[change->newer.state].sentence);
        PUSH(report->arena, page->items, item);
    }
}

bool pictures_page(Report *report, const DrawOptions *options, const Diagnostics *findings, Slice *html,
                   Diagnostics *diagnostics) {
    const Chart *before = report->rewrite.before;
    const Figures older = before->figures;
    const Figures newer = report->rewrite.after->figures;
    const bool is_changed = report->rewrite.after != before;
    Page page = {.arena = report->arena, .title = picture_title(report->arena, before->source->path)};
    page.summary =
        is_changed
            ? arena_printf(report->arena,
                           "Width %u \u2192 %u, transitions %u \u2192 %u, states %u \u2192 %u. Behaviour is "
                           "proved unchanged.",
                           older.width, newer.width, older.transitions, newer.transitions, older.states,
                           newer.states)
            : arena_printf(report->arena, "Width %u, %u transition%s, %u state%s.", older.width,
                           older.transitions, plural(older.transitions), older.states, plural(older.states));
    SheetOrder orders[2];
    for (uint32_t is_after = 0; is_after <= is_changed; is_after++)
        if (!pictures_order(report, is_after, options, &orders[is_after], diagnostics))
            return false;
    if (is_changed)
        add_changes(&page, report);
    page.opens_on_item = is_changed && !options->opens_on_input;
    page.first_version = page.opens_on_item;
    mark_findings(&orders[0].subject, findings);
    page_add_findings(&page, "Findings", '!', findings, before, 0);
    add_trails(&page, before, findings);
    for (uint32_t s = 1; is_changed && s < before->states.count; s++) {
        const uint32_t now = rewrite_counterpart(&report->rewrite, before, s);
        if (now != NONE)
            orders[1].subject.marks[now] |= orders[0].subject.marks[s] & MARK_FINDING;
    }
    return page_with_sheets(&page, orders, 1U + is_changed, options->seconds, html, diagnostics);
}
