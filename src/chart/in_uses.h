/* Where a chart asks whether a state is active. */
#pragma once

#include "chart/chart.h"

/* Records each In() in `code`. Where there are no variables, a bare word is an id. */
void in_uses_scan(Chart *chart, Slice code, uint32_t offset, bool in_action, bool has_variables);

/* Records code that cannot be seen, and so may ask about any state. */
void in_uses_add_unseen(Chart *chart, uint32_t offset);

/* Whether the use could name `id` though the id occurs nowhere in the chart. A computed use with no literal
 * part is assumed not to invent ids. */
bool in_use_may_capture(const Chart *chart, const InUse *use, Slice id);

typedef enum { ASKED_IN_GUARD = 1, ASKED_IN_ACTION = 2 } AskedFlag;

/* By state of `subject`: how the uses in `chart` may ask about it. */
uint8_t *in_uses_by_state(Arena *arena, const Chart *chart, const Chart *subject);
