/* Which included files may be opened, and which may be changed. */
#pragma once

#include "includes/cutting.h"
#include "project/history.h"
#include "project/project.h"

/* Where a chart's includes come from. */
typedef struct {
    Configs *configs;
    History *history;  /* NULL for the files as they are now */
    const char *place; /* the chart's path; NULL for standard input that has no name */
    bool opens_nothing;
} Whereabouts;

/* Opens any regular file inside the chart's project, and no other. */
Opener included_opener(Arena *arena, Whereabouts where);

/* The chart with what it includes; see `assemble`. If anything is included, the faults of the whole take the
 * place of those that `diagnostics` have of the chart's own file. */
Assembly included_read(const Chart *alone, Whereabouts where, Diagnostics *diagnostics);
/* The same for two versions, each of which may be NULL. Where only one of them can open some include, as in a
 * copy that a tool has made elsewhere, neither opens any. Returns whether every include was opened. */
bool included_read_pair(const Chart *charts[2], const Whereabouts where[2], Diagnostics *diagnostics);

/* A note for each include that was not opened. `skips_missing` is for the lint, which reports those. */
void included_note_left(const Assembly *assembly, bool skips_missing, Diagnostics *diagnostics);

/* The chart's own file and those that it includes, as path_real gives them. */
Atoms *included_files(Arena *arena, const Assembly *assembly);

/* NULL, or why the edit may not be made. `files` are the included_files. A new file is to be `path`, beside a
 * chart that is written to `chart`. */
const char *included_check_edit(Arena *arena, Project *project, const Assembly *assembly, const Atoms *files,
                                const FileEdit *edit, const char *path, const char *chart);
