/* From a figure to the files that --svg and --dot ask for. */
#pragma once

#include "cli/options.h"
#include "cli/outputs.h"
#include "views/views.h"

bool pictures_add(Figure *figure, const Options *options, const char *input, Outputs *outputs,
                  Diagnostics *diagnostics);
