/* Actions, data and invocations in a few words: `<raise event="x"/>` reads "raise x". */
#pragma once

#include "base/text.h"
#include "base/vec.h"

typedef VEC(const char *) Phrases;

/* One for each element of canonical content. */
Phrases phrases_of(Arena *arena, Slice content);
/* The same, with "end if" and "end for", which tell what a condition or a loop covers. */
Phrases phrases_with_ends(Arena *arena, Slice content);
const char *phrases_joined(Arena *arena, const Phrases *phrases);
