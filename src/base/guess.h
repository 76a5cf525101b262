/* "Did you mean": the nearest of some names to one that is wrong. */
#pragma once

#include "base/text.h"

typedef struct {
    Slice wrong;
    const char *nearest; /* NULL while no name is really near */
    uint32_t distance;
} Guess;

/* Of names that are equally near, the first stays. */
void guess_consider(Guess *guess, const char *name);

#define GUESS_OPENER "; did you mean "

/* As "; did you mean '--width'?", with `before` and `after` round the name. Empty if none was near. */
const char *guess_hint(Arena *arena, const Guess *guess, const char *before, const char *after);

/* `step1` and `step2` are meant to differ. */
static inline bool differ_in_digits(Slice a, Slice b) {
    size_t same = 0;
    while (same < MIN(a.length, b.length) && a.at[same] == b.at[same])
        same++;
    return (same < a.length && is_digit(a.at[same])) || (same < b.length && is_digit(b.at[same]));
}
