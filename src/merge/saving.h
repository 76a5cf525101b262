/* How the versions are saved: their line ends and encodings. The side that changed one decides it. */
#pragma once

#include "chart/chart.h"
#include "merge/hunks.h"

/* Gives all the charts the same line ends, so that their lines can be compared. */
void saving_agree_on_line_ends(Arena *arena, const Chart *charts[ROLES]);

typedef struct {
    Slice bytes;
    /* The offset in the text of the first character that the due encoding lacks, or NONE. If there is one,
     * the bytes are UTF-8, and declare that. */
    uint32_t misfit;
} Encoded;

Encoded saving_encode(Arena *arena, const Chart *const charts[ROLES], Slice text);
