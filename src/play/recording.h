/* Reading a Recording: for the page that replays it, and for --messages=json. */
#pragma once

#include "play/play.h"

/* How many of its scenarios have not passed. */
uint32_t recording_failures(const Recording *recording);

/* Adds the fields `title` and `moments` to an open object. schemas/messages.schema.json describes them. */
void take_add_json(Text *out, const Chart *chart, const Take *take);
