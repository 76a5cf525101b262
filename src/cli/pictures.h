/* The scenes of each view, with what the refactoring knows marked on them. */
#pragma once

#include "cli/options.h"
#include "cli/outputs.h"
#include "report/report.h"

bool pictures_build(Report *report, View view, const DrawOptions *options, Figure *figure,
                    Diagnostics *diagnostics);

/* The decomposition graph of the chart's part below `focus`. False if it is too large. */
bool pictures_basis(const Report *report, uint32_t focus, Scene *scene);

/* Adds what --svg and --dot ask for to `outputs`. */
bool pictures_add(Figure *figure, const Options *options, const char *input, Outputs *outputs,
                  Diagnostics *diagnostics);
