/* The check of a merge that was made elsewhere. docs/merging.md says what passes. */
#pragma once

#include "merge/merge.h"

typedef enum {
    AUDIT_COMPLETE, /* it has the changes of both sides */
    AUDIT_RESOLVED, /* it has them, but for conflicts that a person resolved; there are warnings */
    AUDIT_FAILED,   /* it is wrong, or that cannot be told; there are errors */
} Audit;

/* Bytes whose `at` is NULL stand for a version that lacks the chart. Messages call the sides by the labels of
 * `versions->markers`. */
Audit merge_audit(Arena *arena, const Versions *versions, Slice merged, Diagnostics *diagnostics);

/* For the merges that git makes in passing; it takes a missing chart in the same way. In a conflict the
 * base's lines stay, so that whatever the sides later have there counts as their change. */
Merged merge_unattended(Arena *arena, const Versions *versions, Diagnostics *diagnostics);
