/* The sheets as files, with a README.md that shows them in order. */
#include "views/views.h"

#include "draw/labels.h"

typedef struct {
    Arena *arena;
    SheetOrder order;
} Job;

static void add_markdown(Text *out, const char *before, const char *text, const char *after) {
    text_put(out, before);
    text_add_code_span(out, text);
    text_put(out, after);
}

/* Each line is a code span. In a table, a bar would end the cell even there. */
static void add_code(Text *out, const char *text) {
    Text spans = {.arena = out->arena};
    for (Slice rest = slice_of(text); rest.length;) {
        const Slice line = slice_trim(slice_next_line(&rest));
        if (line.length == 0)
            continue;
        text_put(&spans, spans.length ? "<br>" : "");
        text_add_code_span(&spans, shortened(out->arena, arena_printf(out->arena, "%.*s", SHOW(line)), NONE));
    }
    for (size_t i = 0; i < spans.length; i++)
        text_add(out, spans.at[i] == '|' ? slice_of("\\|") : (Slice){spans.at + i, 1});
}

static void add_omissions(Text *out, const Omissions *omissions) {
    if (omissions->count)
        text_put(out, "\nThe picture leaves out some of this:\n\n"
                      "| State | Event | Guard | Target | Actions |\n|---|---|---|---|---|\n");
    FOR_EACH (const Omission, omission, *omissions) {
        text_put(out, "| ");
        add_code(out, omission->state);
        text_printf(out, " | %s%s%s", omission->lead, *omission->lead ? " " : "", omission->occasion);
        const char *const cells[] = {omission->event, omission->guard, omission->target, omission->actions};
        for (size_t i = 0; i < COUNT_OF(cells); i++) {
            add_code(out, cells[i]);
            text_put(out, i + 1 < COUNT_OF(cells) ? " | " : " |\n");
        }
    }
}

static void add_readme(Text *out, const SheetOrder *order, const Sheets *sheets) {
    text_printf(out, SHEETS_MARK " data-fingerprint=\"%s\" -->\n\n", order->fingerprint);
    add_markdown(out, "# ", order->title, "\n\n");
    uint32_t *depths = NEW(out->arena, uint32_t, sheets->count);
    for (uint32_t i = 1; i < sheets->count; i++) {
        depths[i] = depths[sheets->at[i].parent] + 1;
        text_printf(out, "%*s", (int)(2 * depths[i] - 2), "");
        add_markdown(out, "- [", sheets->at[i].title, "]");
        text_printf(out, "(#sheet-%s)\n%s", sheets->at[i].name, i + 1 == sheets->count ? "\n" : "");
    }
    FOR_EACH (const Sheet, sheet, *sheets) {
        text_printf(out, "<a name=\"sheet-%s\"></a>\n\n", sheet->name);
        if (sheet->parent != NONE) {
            add_markdown(out, "## ", sheet->path, "\n\n");
            add_markdown(out, "Up to [", sheets->at[sheet->parent].title, "]");
            text_printf(out, "(#sheet-%s).\n\n", sheets->at[sheet->parent].name);
        }
        text_printf(out, "![%s](%s.svg)\n", sheet->name, sheet->name);
        add_omissions(out, &sheet->scene.omissions);
        text_put(out, sheet == &LAST(*sheets) ? "" : "\n");
    }
}

/* Names and contents take turns, each ended by a zero byte. */
static const char *draw_files(void *context, LayoutProgress *progress, Text *out) {
    const Job *job = context;
    Sheets sheets = {0};
    LayoutMemory memory = {.keys = atoms_new(job->arena)};
    const char *fault = sheets_draw(job->arena, &job->order, &memory, progress, &sheets);
    if (fault)
        return fault;
    FOR_EACH (const Sheet, sheet, sheets) {
        text_printf(out, "%s.svg", sheet->name);
        text_char(out, '\0');
        text_add(out, sheet->svg);
        text_char(out, '\0');
    }
    text_add(out, (Slice){SHEETS_INDEX, sizeof SHEETS_INDEX});
    add_readme(out, &job->order, &sheets);
    text_char(out, '\0');
    return NULL;
}

bool sheet_files(const SheetOrder *order, uint32_t seconds, SheetFiles *files, Diagnostics *diagnostics) {
    Job job = {diagnostics->arena, *order};
    Slice rest;
    if (!sheets_are_possible(order, diagnostics) ||
        !draw_isolated(draw_files, &job, seconds, order->subject.chart->source, &rest, diagnostics))
        return false;
    while (rest.length) {
        const SheetFile file = {rest.at, slice_of(rest.at + strlen(rest.at) + 1)};
        PUSH(job.arena, *files, file);
        rest = slice_from(rest, strlen(file.name) + file.bytes.length + 2);
    }
    return true;
}

const char *sheets_fingerprint(Arena *arena, const SheetOrder *order) {
    Figure figure = {.count = 1, .direction = order->direction, .sheet = "top"};
    Subject whole = order->subject;
    whole.depth = 0;
    figure.scenes[0] =
        scene_new(arena, order->title,
                  arena_printf(arena, "%s %u %u", order->note, order->subject.depth, order->subject.detail));
    draw_chart(figure.scenes, &whole);
    return figure_fingerprint(arena, &figure);
}
