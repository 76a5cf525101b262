/* From a file's bytes to UTF-8 text, and back. */
#pragma once

#include "base/diag.h"

/* Fills in `text` and `encoding` from `bytes`. */
bool source_decode(Source *source, Diagnostics *diagnostics);

/* The same, where `encoding` is set already. */
bool source_decode_as_known(Source *source, Diagnostics *diagnostics);

/* `text` in the source's encoding. Characters that it lacks become character references. */
Slice source_encode(Arena *arena, const Source *source, Slice text);

/* The XML declaration, even where blank lines or comments precede it; empty if there is none. */
Span find_declaration(Slice text);
/* Whether anything stands before the declaration. Strict parsers refuse that. */
bool has_late_declaration(Slice text);
