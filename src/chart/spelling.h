/* The way back from a value, as code sees it, to the bytes that spell it in the source. */
#pragma once

#include "chart/chart.h"

/* Where `part` of the value's text stands in the source. It starts at NONE if it is not written there, since
 * it comes from an entity or is a default of the DTD. */
Span value_span(const Chart *chart, const Value *value, Slice part);
/* The start of that; or else of the value's element. For messages. */
uint32_t value_offset(const Chart *chart, const Value *value, const char *byte);

/* Puts `text` in place of `part` of a value. */
typedef struct {
    const Value *value;
    Slice part, text;
} Respelling;

typedef VEC(Respelling) Respellings;

/* The chart that its text gives with these changes, whose parts do not overlap. Its places lead back to the
 * old text; see source_origin. NULL if a part is not written in the source, and then `stuck` is where its
 * value stands. */
const Chart *chart_respelt(Arena *arena, const Chart *chart, const Respellings *changes, uint32_t *stuck);
