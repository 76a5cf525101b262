/* Executable content as short lines that people can read. */
#pragma once

#include "base/text.h"

typedef VEC(const char *) Phrases;

/* One phrase for each action in canonical content, such as `x = 1` or `send done`. */
Phrases phrases_of(Arena *arena, Slice content);

const char *phrases_joined(Arena *arena, const Phrases *phrases);

/* On one line, printable, and cut to about `columns` with an ellipsis. */
const char *shortened(Arena *arena, const char *text, uint32_t columns);

/* The same with the ellipsis near the start, for names that differ in their last words. */
const char *shortened_name(Arena *arena, const char *name, uint32_t columns);

/* How wide text is at a font size, in any common sans-serif font. No font is consulted, so that a picture is
 * the same everywhere; the estimate follows the widest of them. */
double text_width(const char *text, double size, bool is_bold);
