/* Which files of a project name which others, in any `href` or `src`. */
#pragma once

#include "project/project.h"

/* The listed files that name the file at `path`. The first call reads all files of the project. */
Paths mentions_of(Arena *arena, Project *project, const char *path);
