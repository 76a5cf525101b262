/* The review page: one HTML file with pictures, and a list to step through. */
#pragma once

#include "base/text.h"

typedef struct {
    const char *name; /* as on its button */
    Slice svg;
} PageView;

typedef struct {
    const char *section; /* the heading that it stands under */
    const char *text;
    uint32_t view;
    const char *state; /* the id of the state to show; or NULL */
    uint32_t line;     /* of the transition to show; or 0 */
    const char *event; /* or else the transitions that the state takes on this; or NULL */
} PageItem;

typedef struct {
    const char *title, *summary;
    VEC(PageView) views; /* the last is shown first */
    VEC(PageItem) items;
} Page;

Slice page_html(Arena *arena, const Page *page);
