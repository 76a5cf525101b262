/* The scenes of each view, with what the refactoring knows marked on them. */
#pragma once

#include "changes/changes.h"
#include "page/page.h"
#include "report/report.h"
#include "views/sheets.h"

/* The input or the result. False, with an error, if no state has the id after --focus. */
bool pictures_order(Report *report, bool is_after, const DrawOptions *options, SheetOrder *order,
                    Diagnostics *diagnostics);

bool pictures_build(Report *report, View view, const DrawOptions *options, Figure *figure,
                    Diagnostics *diagnostics);

/* The decomposition graph of the chart's part below `focus`. False if it is too large. */
bool pictures_basis(const Report *report, uint32_t focus, Scene *scene);

/* The file's name without its folder, so that a picture does not depend on where it was made from. */
const char *picture_title(Arena *arena, const char *path);

#define SHEETS_INDEX "README.md"
#define SHEETS_MARK "<!-- Written by scxml-refactor, which will replace this file."

typedef struct {
    const char *name;
    Slice bytes;
} SheetFile;

typedef VEC(SheetFile) SheetFiles;

const char *sheets_fingerprint(Arena *arena, const SheetOrder *order);
/* The order needs its fingerprint. False, with an error, if the sheets cannot be drawn. */
bool sheet_files(const SheetOrder *order, uint32_t seconds, SheetFiles *files, Diagnostics *diagnostics);

/* Draws one version or two into the page, and gives its HTML. */
bool page_with_sheets(Page *page, const SheetOrder *orders, uint32_t count, uint32_t seconds, Slice *html,
                      Diagnostics *diagnostics);

/* The review page of a chart and its refactoring. False, with an error, if it cannot be drawn. */
bool pictures_page(Report *report, const DrawOptions *options, const Diagnostics *findings, Slice *html,
                   Diagnostics *diagnostics);

/* The page that steps through scenarios, and shades what they do not cover. */
bool replay_page(const Chart *chart, const Recording *recording, const Coverage *coverage,
                 const DrawOptions *options, Slice *html, Diagnostics *diagnostics);

/* A chart without any marks. Its focus is NONE if no state has the id after --focus. */
Subject plain_subject(Arena *arena, const Chart *chart, const DrawOptions *options);

bool changes_order(const Changes *changes, const DrawOptions *options, SheetOrder *order,
                   Diagnostics *diagnostics);

/* These two are the same for a change. */
bool changes_figure(const Changes *changes, const DrawOptions *options, Figure *figure,
                    Diagnostics *diagnostics);
bool changes_page(const Changes *changes, const DrawOptions *options, Slice *html, Diagnostics *diagnostics);
