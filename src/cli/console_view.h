/* What --run shows at a terminal, on standard error. */
#pragma once

#include "play/play.h"

/* What a piece of the transcript says besides the steps, which the person has just typed. */
void view_outcome(Slice transcript, bool shows_comments);
/* The events that the chart would take now, those that a guard holds back, the timers and the assumptions. */
void view_choices(const Library *library, Playback *playback);
void view_doubt(const Doubt *doubt);
void view_data(const Playback *playback);
void view_help(void);
