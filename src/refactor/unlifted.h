/* Why a transition that the members of a group share has stayed on them. */
#pragma once

#include "draft/draft.h"

typedef struct {
    uint32_t transition; /* the first copy */
    const char *why;
} Unlifted;

typedef VEC(Unlifted) AllUnlifted;

/* `before` is the draft that pass_group began with, and `after` its result. It tells of the transitions that
 * at least half of the members have. */
AllUnlifted find_unlifted(Arena *arena, const Draft *before, const Draft *after, const Ids *members);
