/* The review page: one HTML file with sheets, an outline, and a list to step through. */
#pragma once

#include "chart/chart.h"
#include "draw/scene.h"
#include "play/play.h"

typedef struct {
    const char *name, *title;
    const char *parent; /* the name of the sheet above; or NULL */
    Slice svg;
    const Scene *scene;
} PageSheet;

typedef struct {
    const char *id;
    uint32_t depth;
} PageEntry;

typedef struct {
    const Chart *chart;
    VEC(PageSheet) sheets;
    VEC(PageEntry) outline; /* the states, in the order of the text */
} PageVersion;

/* A key names one thing of a version, on whichever sheet: "state idle" or "transition 7". The ghost of
 * something that only the old version has is "old state idle" or "old transition 7". */
const char *page_state_key(Arena *arena, const char *name, bool is_ghost);
const char *page_transition_key(Arena *arena, uint32_t transition, bool is_ghost);

/* What an item is about, in one version. */
typedef struct {
    VEC(const char *) keys;
    uint32_t offset; /* in the source; or NONE */
} PageSubject;

typedef struct {
    const char *section; /* the heading that it stands under */
    const char *fold;    /* the kind of those with which it is folded away; or NULL */
    char sign;
    const char *text;
    uint32_t version; /* the one to look in first */
    PageSubject subjects[2];
} PageItem;

typedef struct {
    Arena *arena;
    const char *title, *summary;
    VEC(PageVersion) versions; /* one; or before and after */
    VEC(PageItem) items;
    bool opens_on_item;
    uint32_t first_version; /* that it opens on otherwise */
    /* Scenarios to step through, or NULL. With them, the items are what they do not cover. */
    const Recording *recording;
} Page;

void page_add_html(Text *out, const Page *page);

/* The transition of a state whose element holds the offset; or NONE. */
uint32_t page_transition_around(const Chart *chart, uint32_t offset);
/* The first state that a compound or a history leads to by default; NONE for other states. */
uint32_t page_default_of(const Chart *chart, uint32_t s);
