/* The frame of a record. */
#include "base/record.h"

#include <stdio.h>

enum { RECORD_FORMAT_VERSION = 1 };

static bool are_on;

void records_turn_on(void) {
    are_on = true;
}

bool records_are_on(void) {
    return are_on;
}

Text record_begin(Arena *arena, const char *kind) {
    Text record = {.arena = arena};
    json_raw(&record, NULL, "{");
    json_number(&record, "format_version", RECORD_FORMAT_VERSION);
    json_string(&record, "kind", kind);
    return record;
}

void record_end(Text *record) {
    if (!are_on)
        return;
    text_put(record, "}\n");
    fflush(stdout);
    fputs(text_string(record), stderr);
}
