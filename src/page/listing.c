/* The source, a row for each line. A row says at which offset it starts in each version that has it, so that
 * the script finds the row of any subject. What lies between the hunks of the diff is folded. */
#include "page/parts.h"
#include "write/diff.h"

#include <stdlib.h>

/* How far one version has been listed. */
typedef struct {
    Source *source;
    Slice text, rest;
    uint32_t rows;
} Reading;

static Reading reading_of(Arena *arena, const PageVersion *version) {
    Source *source = version->chart->source;
    Text text = {.arena = arena};
    for (size_t i = 0; i < source->text.length; i++)
        text_char(&text, (char)(source->text.at[i] == source->line_end ? '\n' : source->text.at[i]));
    return (Reading){source, text_slice(&text), text_slice(&text), 0};
}

/* Takes the next line of each version from `first` to `last`. They read the same. */
static void add_row(Text *out, const char *tag, Reading *readings, uint32_t first, uint32_t last) {
    Slice line = {"", 0};
    uint32_t number = 0;
    text_printf(out, "<%s", tag);
    for (uint32_t version = first; version <= last; version++) {
        Reading *reading = &readings[version];
        const uint32_t offset = (uint32_t)(reading->text.length - reading->rest.length);
        text_printf(out, " data-at%u=\"%u\"", version, offset);
        number = source_line_number(reading->source, offset);
        line = slice_next_line(&reading->rest);
        reading->rows++;
    }
    text_printf(out, " data-line=\"%u\">", number);
    line = slice_without_ending(slice_without_ending(line, "\n"), "\r");
    Text spaced = {.arena = out->arena};
    for (size_t i = 0; i < line.length; i++)
        text_add(&spaced, line.at[i] == '\t' ? slice_of("    ") : (Slice){line.at + i, 1});
    page_add_escaped(out, "", text_string(&spaced), "\n");
    text_printf(out, "</%s>", tag);
}

/* Up to this many rows of the old version. */
static void add_unchanged(Text *out, Reading *readings, uint32_t rows) {
    if (readings[0].rows >= rows || readings[0].rest.length == 0)
        return;
    text_put(out, "<details><summary>Unchanged lines</summary>");
    while (readings[0].rows < rows && readings[0].rest.length)
        add_row(out, "span", readings, 0, 1);
    text_put(out, "</details>");
}

static void add_both(Text *out, Reading *readings) {
    Text diff = {.arena = out->arena};
    diff_unified(&diff, "chart", readings[0].text, readings[1].text);
    bool is_in_hunk = false;
    for (Slice rest = slice_of(text_string(&diff)); rest.length;) {
        const char *line = slice_next_line(&rest).at;
        is_in_hunk |= *line == '@';
        if (*line == '@') /* as in "@@ -12,7 +12,8 @@" */
            add_unchanged(out, readings, MAX((uint32_t)strtoul(line + strlen("@@ -"), NULL, 10), 1) - 1);
        else if (is_in_hunk && *line != '\\')
            add_row(out,
                    *line == '+'   ? "ins"
                    : *line == '-' ? "del"
                                   : "span",
                    readings, *line == '+', *line != '-');
    }
    add_unchanged(out, readings, NONE);
}

void page_add_listing(Text *out, const Page *page) {
    Reading readings[2] = {0};
    for (uint32_t i = 0; i < page->versions.count; i++)
        readings[i] = reading_of(out->arena, &page->versions.at[i]);
    text_put(out, "<div id=\"source\" hidden tabindex=\"0\">");
    if (page->versions.count == 2)
        add_both(out, readings);
    while (readings[0].rest.length)
        add_row(out, "span", readings, 0, 0);
    text_put(out, "</div>\n");
}
