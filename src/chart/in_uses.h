/* Where a chart asks whether a state is active. The refactoring and the linter use this; the proof does not.
 */
#pragma once

#include "chart/chart.h"

/* Records each In() in `code`. Where there are no variables, a bare word is an id. */
void in_uses_scan(Chart *chart, Slice code, uint32_t offset, bool in_action, bool has_variables);
/* Records code that cannot be seen or understood, and so may ask about any state. */
void in_uses_add_unseen(Chart *chart, uint32_t offset);
/* Once all ids and data are known: a bare word that could be a variable is computed after all. */
void in_uses_resolve(Chart *chart);
/* Whether the use could name `id` though the id occurs nowhere in the chart. A computed use with no literal
 * part is assumed not to invent ids. */
bool in_use_may_capture(const Chart *chart, const InUse *use, Slice id);
