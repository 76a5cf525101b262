/* libFuzzer's target: read, lint, refactor, write, verify and explain, in the mode that the input's size
 * picks. */
#include "chart/events.h"
#include "chart/read.h"
#include "cli/pictures.h"
#include "lint/lint.h"
#include "support/promises.h"
#include "support/random.h"
#include "write/diff.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);

/* A stretch from one of these bytes up to the next. */
static Span stretch(const uint8_t *data, size_t size, Random *random, uint8_t edge) {
    Span span = {random_below(random, (uint32_t)size), 0};
    while (span.start > 0 && data[span.start] != edge)
        span.start--;
    for (span.end = span.start + 1; span.end < size && data[span.end] != edge;)
        span.end++;
    return span;
}

/* Random bytes seldom leave XML well-formed, so most edits copy or delete a line, a tag, an attribute or a
 * value. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) {
    Random random = {seed};
    if (size == 0 || random_percent(&random, 35))
        return LLVMFuzzerMutate(data, size, max_size);
    const uint8_t edge = (uint8_t) "\n\n< \""[random_below(&random, 5)];
    Span from = stretch(data, size, &random, edge);
    Span to = stretch(data, size, &random, edge);
    if (random_percent(&random, 50))
        *(random_percent(&random, 60) ? &to.end : &from.end) = NONE;
    const size_t added = from.end == NONE ? 0 : from.end - from.start;
    const size_t removed = to.end == NONE ? 0 : to.end - to.start;
    if (size - removed + added > max_size)
        return size;
    Arena arena = {0};
    const uint8_t *copy = memcpy(NEW(&arena, uint8_t, added + 1), data + from.start, added);
    memmove(data + to.start + added, data + to.start + removed, size - to.start - removed);
    memcpy(data + to.start, copy, added);
    arena_free(&arena);
    return size - removed + added;
}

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
