/* --suggest: the best few groups, each with its reason and a command that makes it. */
#pragma once

#include "pipeline/rewrite.h"

/* `path` is as the user gave it. */
void report_suggestions(Arena *arena, const Chart *chart, const char *path, const RewriteOptions *options,
                        Text *out);
