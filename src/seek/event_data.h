/* Data for an event, guessed from what a transition reads of it. It is only a guess: the search tries it.
 *
 *     cond="_event.data.key == 5 && _event.data.user.age > 17"     {"key": 5, "user": {"age": 18}} */
#pragma once

#include "chart/chart.h"

/* JSON by transition; empty for one that reads no data. */
Slice *event_data_guess(Arena *arena, const Chart *chart);
