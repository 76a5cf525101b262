/* The review page: one HTML file with sheets, an outline, and a list to step through. */
#pragma once

#include "draw/scene.h"

typedef struct {
    const char *name, *title;
    const char *parent; /* the name of the sheet above; or NULL */
    Slice svg;
    Omissions omissions;
} PageSheet;

typedef struct {
    const char *id;
    uint32_t depth;
} PageEntry;

typedef struct {
    VEC(PageSheet) sheets;
    VEC(PageEntry) outline; /* the states, in the order of the text */
} PageVersion;

typedef struct {
    const char *section; /* the heading that it stands under */
    char sign;
    const char *text;
    uint32_t version;
    const char *state; /* the id of the state to show; or NULL */
    uint32_t line;     /* of the transition to show; or 0 */
    const char *event; /* or else the transitions that the state takes on this; or NULL */
} PageItem;

typedef struct {
    const char *title, *summary;
    VEC(PageVersion) versions; /* one; or before and after */
    VEC(PageItem) items;
    Slice diff;
    bool opens_on_item;
} Page;

void page_add_html(Text *out, const Page *page);
