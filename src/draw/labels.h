/* Fitting text into a picture. */
#pragma once

#include "chart/phrases.h"

/* On one line, printable, and cut to about `columns` with an ellipsis. Runs of spaces stay only in strings.
 */
const char *shortened(Arena *arena, const char *text, uint32_t columns);

/* How many bytes of `text` go on a line of about `columns`. */
size_t line_length(Slice text, uint32_t columns);

/* Printable and whole, with line breaks if it is longer than `columns`. */
const char *wrapped_name(Arena *arena, const char *name, uint32_t columns);

/* How wide the longest line of a text is at a font size, in any common sans-serif font. No font is consulted,
 * so that a picture is the same everywhere; the estimate follows the widest of them. */
double text_width(const char *text, double size, bool is_bold);
