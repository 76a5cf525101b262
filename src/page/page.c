/* Users' text goes only into escaped content and attributes. The script is the same in every page. */
#include "page/page.h"

static const unsigned char style[] = {
#include "src/page/page.css.inc"
    0};

static const unsigned char script[] = {
#include "src/page/page.js.inc"
    0};

static void add_escaped(Text *out, const char *before, const char *text, const char *after) {
    Text printable = {.arena = out->arena};
    text_add_printable(&printable, slice_of(text));
    text_put(out, before);
    text_add_xml(out, text_slice(&printable));
    text_put(out, after);
}

static void add_attribute(Text *out, const char *name, const char *value) {
    if (!value)
        return;
    text_printf(out, " %s=\"", name);
    text_add_xml(out, slice_of(value));
    text_char(out, '"');
}

static void add_header(Text *out, const Page *page) {
    add_escaped(out, "<header><h1>", page->title, "</h1>\n");
    for (uint32_t i = 0; i < page->views.count && page->views.count > 1; i++)
        text_printf(out, "<button class=\"switch\">%s</button>\n", page->views.at[i].name);
    text_put(out, "<input id=\"search\" type=\"search\" placeholder=\"Find a state or event (/)\" "
                  "aria-label=\"Find a state or event\">\n"
                  "<output id=\"found\"></output>\n"
                  "<button id=\"smaller\" aria-label=\"Zoom out\">\u2212</button><button id=\"larger\" "
                  "aria-label=\"Zoom in\">+</button>"
                  "<button id=\"fit\">Fit</button></header>\n");
}

static void add_items(Text *out, const Page *page) {
    FOR_EACH (const PageItem, item, page->items) {
        if (item == page->items.at || strcmp(item[-1].section, item->section) != 0)
            add_escaped(out, "<h2>", item->section, "</h2>\n");
        text_printf(out, "<button class=\"item\" data-view=\"%u\" data-line=\"%u\"", item->view, item->line);
        add_attribute(out, "data-state", item->state);
        add_attribute(out, "data-event", item->event);
        add_escaped(out, ">", item->text, "</button>\n");
    }
}

Slice page_html(Arena *arena, const Page *page) {
    Text out = {.arena = arena};
    text_put(&out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                   "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                   "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
                   "'unsafe-inline'; script-src 'unsafe-inline'\">\n");
    add_escaped(&out, "<title>", page->title, "</title>\n");
    text_printf(&out, "<style>\n%s</style></head>\n<body>\n", (const char *)style);
    add_header(&out, page);
    add_escaped(&out, "<aside><div id=\"list\"><p id=\"summary\">", page->summary, "</p>\n");
    add_items(&out, page);
    text_put(&out, "</div><pre id=\"details\" aria-live=\"polite\"></pre>\n"
                   "<p id=\"keys\">n, p: next, previous \u00B7 b: before, after \u00B7 arrows: pan \u00B7 +, "
                   "\u2212, 0: zoom</p></aside>\n<main>\n");
    FOR_EACH (const PageView, view, page->views) {
        Slice svg = view->svg;
        slice_next_line(&svg); /* the XML declaration */
        text_put(&out, "<div class=\"view\">");
        text_add(&out, svg);
        text_put(&out, "</div>\n");
    }
    text_printf(&out, "</main>\n<script>\n%s</script>\n</body></html>\n", (const char *)script);
    return text_slice(&out);
}
