/* The files near the charts of a run that could include or invoke them. They are listed once, so that a chart
 * gets the same result whichever others are named with it. */
#pragma once

#include "project/inputs.h"

typedef struct Mentions Mentions;
typedef struct InvocationTable InvocationTable;

typedef struct {
    Arena *arena;
    const Excludes *excludes;
    Paths listed;     /* each *.scxml, *.xml and what --include takes, by the absolute name under which it was
                         found */
    Atoms *files;     /* the same by path_real, after the charts of the run */
    Ids charts;       /* the file of each chart of the run; 0 for one without a name */
    Atom first_other; /* the first file that is no chart of the run */
    bool has_includes; /* in the project that is being listed */
    /* Few runs need these, so they are NULL until mentions.c and invocations.c are first asked. */
    const Mentions *mentions;
    const InvocationTable *invocations;
} Project;

/* Lists the projects of all `charts`. Those are paths of files, though they need not exist; or NULL. */
Project *project_find(Arena *arena, const Paths *charts, const Excludes *excludes);

/* Its number in `project->files`, however it is spelt; 0 if it is not among them. */
Atom project_file(const Project *project, const char *path);
/* False if the file cannot be read, or is too large to be a chart. */
bool project_read(Arena *arena, const Project *project, Atom file, Slice *bytes);

/* Where an `href` or `src` in the file `holder` leads; NULL if there is nothing. */
const char *project_follow(Arena *arena, const Project *project, const char *holder, const char *address);
/* The files that have the name with which the address ends. One that leads nowhere may mean any of them,
 * since an engine can have a search path of its own, as for `qrc:/a.scxml`. */
Ids project_namesakes(Arena *arena, const Project *project, const char *address);

/* The folder inside which a chart's includes may be opened: that of its settings file; or else its git work
 * tree; or else its own. It is absolute, and ends with a slash. */
const char *project_to_open(Arena *arena, Configs *configs, const char *chart_path);
/* Whether the chart has neither, and lies below the current folder, where the user may take a project to be.
 */
bool project_is_only_folder(Arena *arena, Configs *configs, const char *chart_path);
