/* libFuzzer's target: read, lint, refactor, write, verify and explain, in the mode that the input's size
 * picks. */
#include "chart/events.h"
#include "chart/read.h"
#include "cli/pictures.h"
#include "lint/lint.h"
#include "support/promises.h"
#include "write/diff.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void explain(Report *report, const Diagnostics *findings) {
    Text out = {.arena = report->arena};
    Diagnostics diagnostics = {.arena = report->arena};
    Figure figure;
    report_json(report, findings, &out);
    diff_unified(&out, "chart", report->rewrite.before->source->bytes, report->rewrite.after->source->bytes);
    if (pictures_build(report, VIEW_COMPARE, &(DrawOptions){0}, &figure, &diagnostics))
        draw_dot(report->arena, &figure);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Arena arena = {0};
    Text text = {.arena = &arena};
    text_add(&text, (Slice){(const char *)data, size});
    text_string(&text);
    Diagnostics diagnostics = {.arena = &arena};
    Diagnostics findings = {.arena = &arena};
    const Chart *chart =
        chart_read(&arena, chart_atoms_new(&arena), "fuzz.scxml", text_slice(&text), &diagnostics);
    const bool explains = size / MODE_COUNT % 8 == 0;
    if (chart && explains)
        lint_chart(chart, &diagnostics, (LintOptions){0, 4}, &findings);
    if (chart && !diag_has_errors(&diagnostics)) {
        Report report = {.arena = &arena, .options = mode_number((uint32_t)size)};
        const char *broken = broken_promise(&arena, chart, report.options, &report.rewrite);
        if (broken) {
            print_line(stderr, "mode %zu: %s", size % MODE_COUNT, broken);
            abort();
        }
        if (explains && report.rewrite.status == REWRITE_DONE)
            explain(&report, &findings);
    }
    arena_free(&arena);
    return 0;
}
