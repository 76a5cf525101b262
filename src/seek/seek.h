/* Finding scenarios: one that leads to some states, or a few that take all transitions. The searches run the
 * real simulation, and count their work rather than the time, so the same chart always gives the same result.
 */
#pragma once

#include "sim/sim.h"

typedef enum {
    SEEK_FOUND,
    SEEK_NONE,      /* there is no way, or none was found */
    SEEK_UNPLAYABLE /* the chart does not get through its start */
} SeekResult;

/* Both add scenarios to `out`, and to `diagnostics` what is missing from them and why. */
SeekResult seek_reach(Arena *arena, Library *library, const Ids *states, Text *out, Diagnostics *diagnostics);
SeekResult seek_cover(Arena *arena, Library *library, Text *out, Diagnostics *diagnostics);
