/* The picture and the page of a change. */
#pragma once

#include "changes/changes.h"
#include "cli/pictures.h"

/* Adds what --svg, --dot and --html ask for to `outputs`. */
bool review_pictures_add(const Changes *changes, const Options *options, const char *input, Outputs *outputs,
                         Diagnostics *diagnostics);
