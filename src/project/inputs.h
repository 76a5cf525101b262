/* From the files and folders on the command line to the charts of a run. */
#pragma once

#include "project/chart_files.h"

typedef struct {
    const char *path;
    const char *old_path; /* with --since: where it was, if it has moved */
    bool is_named;        /* by itself, rather than through a folder */
} Input;

typedef VEC(Input) Inputs;

/* Replaces each folder by the charts below it that are not excluded, in the order of their names' bytes. What
 * cannot be read is an error in `diagnostics`, and does not stop the rest. For tests, a file of scenarios
 * stands for its chart. */
Inputs inputs_find(const Paths *named, const Excludes *excludes, bool is_for_tests, Diagnostics *diagnostics);

/* The files below `folder`, down to so many levels, but for those in `.git` and in excluded folders. */
void folder_list(const char *folder, uint32_t levels, const Excludes *excludes, Paths *files,
                 Diagnostics *diagnostics);
/* What stands before the names in a folder: nothing for `.`, and else its name and one slash. */
const char *folder_prefix(Arena *arena, const char *folder);
