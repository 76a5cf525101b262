/* Reading a file as it was in a git revision. No shell is involved. */
#pragma once

#include "base/text.h"

/* NULL, or what went wrong. `bytes->at` is NULL if the revision has no such file. */
const char *git_read(Arena *arena, const char *revision, const char *path, Slice *bytes);
