/* Filling the review page with sheets. All of it is one isolated job. */
#include "views/views.h"

typedef struct {
    Arena *arena;
    Page *page;
    const SheetOrder *orders;
    uint32_t count;
} Job;

static PageVersion outline_of(Arena *arena, const Subject *subject) {
    const Chart *chart = subject->chart;
    PageVersion version = {.chart = chart};
    const uint32_t top = MAX(subject->focus, 1);
    for (uint32_t s = top; s <= state_at(chart, subject->focus)->last; s++)
        PUSH(arena, version.outline,
             (PageEntry){state_name(chart, s), state_at(chart, s)->depth - state_at(chart, top)->depth});
    return version;
}

static const char *draw_page(void *context, LayoutProgress *progress, Text *out) {
    const Job *job = context;
    LayoutMemory memory = {.keys = atoms_new(job->arena)};
    for (uint32_t i = 0; i < job->count; i++) {
        Sheets sheets = {0};
        SheetOrder order = job->orders[i];
        order.effort /= job->count;
        const char *fault = sheets_draw(job->arena, &order, &memory, progress, &sheets);
        if (fault)
            return fault;
        PageVersion version = outline_of(job->arena, &job->orders[i].subject);
        FOR_EACH (const Sheet, sheet, sheets)
            PUSH(job->arena, version.sheets,
                 (PageSheet){sheet->name, sheet->title,
                             sheet->parent == NONE ? NULL : sheets.at[sheet->parent].name, sheet->svg,
                             &sheet->scene});
        PUSH(job->arena, job->page->versions, version);
    }
    page_add_html(out, job->page);
    return NULL;
}

bool page_with_sheets(Page *page, const SheetOrder *orders, uint32_t count, uint32_t seconds, Slice *html,
                      Diagnostics *diagnostics) {
    for (uint32_t i = 0; i < count; i++)
        if (!sheets_are_possible(&orders[i], diagnostics))
            return false;
    Job job = {diagnostics->arena, page, orders, count};
    return draw_isolated(draw_page, &job, seconds, orders[0].subject.chart->source, html, diagnostics);
}
