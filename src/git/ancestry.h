/* How a merge commit came about, as merges of two. */
#pragma once

#include "git/git.h"

/* One commit; or nothing, below branches that share no history; or the merge of three that come earlier in
 * the list. git makes such merges in passing, of several bases and of more than two parents. */
typedef struct {
    const char *commit; /* NULL unless it is one */
    bool is_merge;
    uint32_t base, ours, theirs;
} Ancestor;

typedef VEC(Ancestor) Ancestry;

/* The last in the list is the merge of the revision's parents. NULL, or what is wrong. */
const char *ancestry_find(Arena *arena, WorkTree tree, const char *revision, Ancestry *ancestry);
