/* With --messages=json, standard error has records: one JSON object a line. docs/messages.md lists them. */
#pragma once

#include "base/json.h"

/* For the whole process, like the stream itself. */
void records_turn_on(void);
bool records_are_on(void);

/* Between these two, add the fields with json.h. Nothing is printed unless records are on. */
Text record_begin(Arena *arena, const char *kind);
void record_end(Text *record);
