/* Users' text goes only into escaped content and attributes. The script is the same in every page. */
#include "page/parts.h"

static const unsigned char style[] = {
#include "src/page/page.css.inc"
    0};

static const unsigned char script[] = {
#include "src/page/facts.js.inc"
/* The others need facts.js, and page.js needs them all. */
#include "src/page/camera.js.inc"
#include "src/page/details.js.inc"
#include "src/page/marks.js.inc"
#include "src/page/replay.js.inc"
#include "src/page/search.js.inc"

#include "src/page/page.js.inc"
    0};

/* Every page has these two, since the workbench can play any chart in its page. */
static const char player[] =
    "<div id=\"player\" hidden><select id=\"scenario\" aria-label=\"Scenario\"></select>"
    "<button id=\"earlier\" aria-label=\"Previous step\">\u2190</button><output id=\"count\"></output>"
    "<button id=\"later\" aria-label=\"Next step\">\u2192</button></div>\n";
static const char legend[] = "<span id=\"legend\" hidden><span><i class=\"is-active\"></i>active</span>"
                             "<span><i class=\"is-taken\"></i>just taken</span>"
                             "<span id=\"offers\" hidden><i class=\"is-offered\"></i>click to send</span>"
                             "<label id=\"shading\" hidden><input type=\"checkbox\" checked><i "
                             "class=\"is-shaded\"></i>not covered</label>"
                             "<svg width=\"0\" height=\"0\"><pattern id=\"hatch\" width=\"7\" height=\"7\" "
                             "patternUnits=\"userSpaceOnUse\" "
                             "patternTransform=\"rotate(45)\"><path d=\"M0 0h7v7H0z\" fill=\"#fffaf0\"/>"
                             "<path d=\"M0 0h2v7H0z\" fill=\"#f3d9a4\"/></pattern></svg></span>";

void page_add_escaped(Text *out, const char *before, const char *text, const char *after) {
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
    page_add_escaped(out, "<header><h1>", page->title, "</h1>\n");
    if (page->versions.count > 1)
        text_put(
            out,
            "<span><button class=\"switch\">Before</button><button class=\"switch\">After</button></span>\n");
    text_put(out, "<span><button id=\"show-panel\" aria-pressed=\"true\">Panel</button>"
                  "<button id=\"show-source\" aria-pressed=\"false\">Source</button></span>\n");
    text_put(out, "<input id=\"search\" type=\"search\" placeholder=\"Find a state or event (/)\" "
                  "aria-label=\"Find a state or event\">\n<output id=\"found\"></output>\n"
                  "<span><button id=\"smaller\" aria-label=\"Zoom out\">\u2212</button>"
                  "<button id=\"larger\" aria-label=\"Zoom in\">+</button>"
                  "<button id=\"fit\">Fit</button></span></header>\n");
}

static bool is_in_same_fold(const PageItem *a, const PageItem *b) {
    return a->fold && b->fold && strcmp(a->fold, b->fold) == 0 && strcmp(a->section, b->section) == 0;
}

static void add_items(Text *out, const Page *page) {
    uint32_t folded = 0; /* how many of the open fold are still to come */
    FOR_EACH (const PageItem, item, page->items) {
        if (item == page->items.at || strcmp(item[-1].section, item->section) != 0)
            page_add_escaped(out, "<h2>", item->section, "</h2>\n");
        if (item->fold && folded == 0) {
            while (item + folded <= &LAST(page->items) && is_in_same_fold(item, item + folded))
                folded++;
            text_printf(out, "<details class=\"fold\"><summary>%u more", folded);
            page_add_escaped(out, " of the kind ", item->fold, "</summary>\n");
        }
        text_printf(out, "<button class=\"item\"><span class=\"sign\" data-sign=\"%c\">%c</span> ",
                    item->sign, item->sign);
        page_add_escaped(out, "<span>", item->text, "</span></button>\n");
        if (folded && --folded == 0)
            text_put(out, "</details>\n");
    }
}

static void add_outline(Text *out, const PageVersion *version) {
    text_put(out, "<div class=\"outline\">\n");
    FOR_EACH (const PageEntry, entry, version->outline) {
        const uint32_t next = entry == &LAST(version->outline) ? 0 : entry[1].depth;
        text_put(out, next > entry->depth ? "<details><summary><button class=\"entry\""
                                          : "<button class=\"entry\"");
        add_attribute(out, "data-state", entry->id);
        page_add_escaped(out, ">", entry->id, next > entry->depth ? "</button></summary>\n" : "</button>\n");
        for (uint32_t depth = entry->depth; depth > next; depth--)
            text_put(out, "</details>\n");
    }
    text_put(out, "</div>\n");
}

static void add_omission(Text *out, const Omission *omission) {
    page_add_escaped(out, "<dt><strong>", omission->state, "</strong> ");
    text_printf(out, "%s%s%s", omission->lead, *omission->lead ? " " : "", omission->occasion);
    page_add_escaped(out, "", omission->event, "");
    if (*omission->guard)
        page_add_escaped(out, " <code>[", text_excerpt(out->arena, slice_of(omission->guard), NONE),
                         "]</code>");
    if (*omission->target)
        page_add_escaped(out, " \u2192 ", omission->target, "");
    text_put(out, "</dt>");
    for (Slice rest = slice_of(omission->actions); rest.length;)
        page_add_escaped(out, "<dd><code>", text_excerpt(out->arena, slice_next_line(&rest), NONE),
                         "</code></dd>");
    text_char(out, '\n');
}

/* One block for each sheet, in their order. The script shows that of the sheet in view. */
static void add_omissions(Text *out, const PageVersion *version) {
    FOR_EACH (const PageSheet, sheet, version->sheets) {
        text_put(out, "<div class=\"omitted\" hidden>");
        if (sheet->scene->omissions.count) {
            text_printf(out, "<details><summary>Left out of this picture (%u)</summary><dl>\n",
                        sheet->scene->omissions.count);
            FOR_EACH (const Omission, omission, sheet->scene->omissions)
                add_omission(out, omission);
            text_put(out, "</dl></details>");
        }
        text_put(out, "</div>\n");
    }
}

static void add_sheets(Text *out, const PageVersion *version, uint32_t number) {
    FOR_EACH (const PageSheet, sheet, version->sheets) {
        Slice svg = sheet->svg;
        slice_next_line(&svg); /* the XML declaration */
        text_printf(out, "<div class=\"view\" hidden data-version=\"%u\"", number);
        add_attribute(out, "data-name", sheet->name);
        add_attribute(out, "data-title", sheet->title);
        add_attribute(out, "data-parent", sheet->parent);
        text_printf(out, ">%.*s</div>\n", SHOW(svg));
    }
}

void page_add_html(Text *out, const Page *page) {
    text_put(out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
                  "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
                  "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src "
                  "'unsafe-inline'; script-src 'unsafe-inline'\">\n");
    page_add_escaped(out, "<title>", page->title, "</title>\n");
    text_printf(out, "<style>\n%s</style></head>\n<body>\n", (const char *)style);
    add_header(out, page);
    text_printf(out, "<aside>%s", player);
    page_add_escaped(out, "<div id=\"list\"><p id=\"summary\">", page->summary, "</p>\n");
    text_put(out, "<details id=\"steps\" open hidden><summary>Steps</summary><div></div></details>\n");
    add_items(out, page);
    FOR_EACH (const PageVersion, version, page->versions)
        add_omissions(out, version);
    text_put(out, "<h2>Outline</h2>\n");
    FOR_EACH (const PageVersion, version, page->versions)
        add_outline(out, version);
    text_put(out, "<details id=\"events\"><summary>Events</summary><div></div></details>\n");
    text_printf(out,
                "<p id=\"keys\">%s \u00B7 u: up \u00B7 s: source \u00B7 d: details \u00B7 h: panel \u00B7 "
                "+, \u2212, 0: zoom</p></div>\n",
                page->recording
                    ? "\u2190, \u2192: step \u00B7 n, p: what is not covered \u00B7 Shift and arrows: pan"
                    : "n, p: next, previous \u00B7 b: before, after \u00B7 arrows: pan");
    text_printf(out,
                "<div id=\"details\" tabindex=\"-1\" aria-live=\"polite\"></div></aside>\n"
                "<nav><span id=\"path\"></span><span id=\"caption\"></span>%s</nav>\n<main>\n",
                legend);
    FOR_EACH (const PageVersion, version, page->versions)
        add_sheets(out, version, (uint32_t)(version - page->versions.at));
    text_put(out, "</main>\n");
    page_add_listing(out, page);
    page_add_facts(out, page);
    text_printf(out, "<script>\n%s</script>\n</body></html>\n", (const char *)script);
}
