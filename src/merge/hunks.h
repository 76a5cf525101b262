/* The three-way merge of text. It knows nothing of what a chart means. */
#pragma once

#include "base/text.h"

typedef enum { BASE, OURS, THEIRS, ROLES } Role;

/* A stretch of whole lines, in each version. */
typedef struct {
    Slice texts[ROLES];
    Slice merged;
    bool is_conflict;
} Hunk;

typedef VEC(Hunk) Hunks;

/* Line by line, as git does. */
Hunks hunks_merge(Arena *arena, const Slice texts[ROLES]);
/* The same for other pieces than lines; `take` takes the next one off the text. */
Hunks hunks_merge_pieces(Arena *arena, const Slice texts[ROLES], Slice (*take)(Slice *rest));

/* The first; or NULL. */
const Hunk *hunks_conflict(const Hunks *hunks);

/* Makes a conflict of the change that is nearest to this offset of the merged text. */
void hunks_dispute(const Hunks *hunks, uint32_t offset);

/* For hunks without a conflict. */
Slice hunks_text(Arena *arena, const Hunks *hunks);
