/* Settling conflicts of lines by looking at their XML, but not at what a chart means. */
#pragma once

#include "merge/hunks.h"

/* Whether the texts differ in nothing but white space and editors' layout. */
bool markup_differs_only_in_looks(Arena *arena, Slice one, Slice other);

/* Settles each conflict in which a side changed only white space or layout. */
void markup_settle_looks(Arena *arena, const Hunks *hunks);

/* Also merges tag by tag, and keeps the elements that both sides inserted, so the result has to be judged.
 * `texts` are what the hunks were made from. Returns whether two insertions were joined. */
bool markup_settle(Arena *arena, const Slice texts[ROLES], const Hunks *hunks);
