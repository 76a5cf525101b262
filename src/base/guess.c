/* A name is near if at most a third of its letters are wrong: `idel` for `idle`, but not `stop` for `start`.
 */
#include "base/guess.h"

enum { LONGEST_COMPARED = 64, SHORTEST_PART = 4 };

static bool is_same_letter(char a, char b) {
    return to_lower(a) == to_lower(b);
}

/* How many letters must be added, dropped, replaced or swapped with the next. Three rows of the table
 * suffice. */
static uint32_t edit_distance(Slice a, Slice b) {
    const uint32_t height = (uint32_t)MIN(a.length, LONGEST_COMPARED);
    const uint32_t width = (uint32_t)MIN(b.length, LONGEST_COMPARED);
    uint32_t rows[3][LONGEST_COMPARED + 1] = {{0}};
    for (uint32_t j = 0; j <= width; j++)
        rows[0][j] = j;
    for (uint32_t i = 1; i <= height; i++) {
        uint32_t *row = rows[i % 3];
        const uint32_t *above = rows[(i + 2) % 3];
        const uint32_t *two_above = rows[(i + 1) % 3];
        row[0] = i;
        for (uint32_t j = 1; j <= width; j++) {
            row[j] =
                MIN(above[j - 1] + !is_same_letter(a.at[i - 1], b.at[j - 1]), MIN(above[j], row[j - 1]) + 1);
            if (i > 1 && j > 1 && is_same_letter(a.at[i - 1], b.at[j - 2]) &&
                is_same_letter(a.at[i - 2], b.at[j - 1]))
                row[j] = MIN(row[j], two_above[j - 2] + 1);
        }
    }
    return rows[height % 3][width];
}

void guess_consider(Guess *guess, const char *name) {
    const Slice right = slice_of(name);
    const uint32_t most = (uint32_t)(guess->wrong.length + 1) / 3;
    /* `condition` is near to `cond`, though any name with fewer wrong letters is nearer. */
    const bool extends = right.length >= SHORTEST_PART &&
                         (slice_starts_with(guess->wrong, right) || slice_ends_with(guess->wrong, right));
    const uint32_t distance = MIN(edit_distance(guess->wrong, right), extends ? most : NONE);
    if (right.length && distance <= most && (!guess->nearest || distance < guess->distance))
        *guess = (Guess){guess->wrong, name, distance};
}

const char *guess_hint(Arena *arena, const Guess *guess, const char *before, const char *after) {
    return guess->nearest ? arena_printf(arena, GUESS_OPENER "%s%s%s?", before, guess->nearest, after) : "";
}
