/* Time on the simulated clock. */
#pragma once

#include "base/text.h"

typedef uint64_t Micros;

/* `250ms`, `1.5s`, `2min`, `3h`, `1d`; also `2m`. False for anything else, and for over a century. */
bool duration_read(Slice text, Micros *duration);
/* In the largest unit that keeps it short and exact, so that duration_read gives it back. */
void text_add_duration(Text *out, Micros duration);
