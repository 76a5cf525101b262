/* The items of the review page's list, each with the things that it is about. */
#pragma once

#include "views/views.h"

/* One that is about nothing yet. */
PageItem page_item(const char *section, char sign, const char *text, uint32_t version);

/* A state, and the transitions that it takes. */
void subject_add_step(Arena *arena, PageSubject *subject, const Chart *chart, uint32_t state,
                      const Ids *transitions);

/* Whether it makes or dissolves a state around others. */
bool change_is_of_group(const Change *change);
/* `has_ghosts` says whether the new version's pictures also show what was removed. */
PageItem item_for_change(const Changes *changes, const Change *change, const char *section, bool has_ghosts);

/* Folded as --lint folds them. */
void page_add_findings(Page *page, const char *section, char sign, const Diagnostics *findings,
                       const Chart *chart, uint32_t version);
