/* Which charts of a project are joined by <invoke>. One in an included file or in an inline chart counts for
 * the chart that holds it. */
#pragma once

#include "base/source.h"
#include "project/project.h"

/* All paths are as path_real gives them, and each occurs once in a list. A chart may be in its own lists. */
typedef struct {
    Paths invokers; /* the charts with a `src` that may mean this one */
    Paths invoked;  /* the files that a `src` of this one may mean */
    Paths untold;   /* all charts of the project that compute what they invoke, and so may invoke this one */
} Invocations;

/* The first call reads the project's charts, as they are on the disk then. */
Invocations invocations_of(Arena *arena, Project *project, const char *chart_path);

/* The file that a `src` means; NULL if it means no file of the project, or may mean several. `site` is where
 * the address stands, as source_site gives it. */
const char *invocation_resolve(const Project *project, const char *chart_path, Site site, Slice address);
