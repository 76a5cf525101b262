/* The steps of --run, from standard input. */
#pragma once

#include "cli/input_lines.h"
#include "play/play.h"

/* The line as a source of its own, and its cue. Both live in `arena`. */
LineKind console_read_cue(Arena *arena, InputLine line, Source **source, Cue *cue, Diagnostics *faults);

/* Lets the person at the terminal play the chart, and returns the cues that stand at the end. All that it
 * says goes to standard error. */
Cues console_play(Arena *arena, Library *library, Diagnostics *warnings);
