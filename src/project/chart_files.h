/* Which files of a folder are charts: each *.scxml, and what --include adds. */
#pragma once

#include "project/excludes.h"

bool is_chart_name(const char *path);
/* Whether the first element is an <scxml>. What follows may be faulty. */
bool bytes_are_chart(Slice bytes);
bool file_is_chart(const char *path);
