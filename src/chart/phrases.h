/* Actions, data and invocations in a few words: `<raise event="x"/>` reads "raise x". */
#pragma once

#include "base/text.h"
#include "base/vec.h"

typedef VEC(const char *) Phrases;

/* One for each element of canonical content. "end if" and "end for" tell what a block covers. */
Phrases phrases_of(Arena *arena, Slice content);
/* To be shown on one line, so a return sign marks where a `//` comment ends. */
const char *phrases_joined(Arena *arena, const Phrases *phrases);
