/* What --since and --check-merge need of git: which charts there were, where each was, and what it said. */
#pragma once

#include "git/snapshot.h"
#include "project/inputs.h"

/* Start with `History history = {.arena = arena, .revision = revision}`. */
typedef struct {
    Arena *arena;
    const char *revision;
    VEC(const Snapshot *) snapshots;
} History;

/* Adds the charts that were below the `named` folders and are gone, notes which have moved, and drops those
 * that git ignores. */
void history_complete(History *history, const Paths *named, Excludes *excludes, Inputs *inputs);

typedef VEC(History) Histories;

/* The same for several revisions. A chart that has moved is listed once, under the path that it has now. */
void histories_complete(const Histories *all, const Paths *named, Excludes *excludes, Inputs *inputs);
/* Where one of them has the chart that is at `path` now. */
const char *histories_path_in(const Histories *all, History *history, const char *path);

/* Where the file was in the revision, if it has moved since; or NULL. */
const char *history_former_path(History *history, const char *path);
/* NULL, or what went wrong. `bytes->at` is NULL if the chart is new. */
const char *history_read(History *history, Arena *arena, const Input *input, Slice *bytes);
/* The absolute path that the links of that revision lead to. */
const char *history_resolve(History *history, const char *path);
