/* The scenes of each view, with what the refactoring knows marked on them. */
#pragma once

#include "changes/changes.h"
#include "draw/draw.h"
#include "page/page.h"
#include "report/report.h"

bool pictures_build(Report *report, View view, const DrawOptions *options, Figure *figure,
                    Diagnostics *diagnostics);

/* The decomposition graph of the chart's part below `focus`. False if it is too large. */
bool pictures_basis(const Report *report, uint32_t focus, Scene *scene);

/* The file's name without its folder, so that a picture does not depend on where it was made from. */
const char *picture_title(Arena *arena, const char *path);

bool pictures_add_view(Page *page, const char *name, Figure *figure, const DrawOptions *options,
                       Diagnostics *diagnostics);

/* The review page of a chart and its refactoring. False, with an error, if it cannot be drawn. */
bool pictures_page(Report *report, const DrawOptions *options, const Diagnostics *findings, Slice *html,
                   Diagnostics *diagnostics);

/* These two are the same for a change. */
bool changes_figure(const Changes *changes, const DrawOptions *options, Figure *figure,
                    Diagnostics *diagnostics);
bool changes_page(const Changes *changes, const DrawOptions *options, Slice *html, Diagnostics *diagnostics);
