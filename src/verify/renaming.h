/* A chart with other names, if nothing in it could tell. */
#pragma once

#include "verify/verify.h"

/* Why a chart could tell that something has another name. */
typedef struct {
    uint32_t offset;    /* in the chart as it was */
    const char *reason; /* NULL if it cannot */
} Telltale;

#define NO_TELLTALE ((Telltale){NONE, NULL})

/* Makes the renames one after the other. NULL, with `refusal`, if the chart could tell. The result is read
 * from the edited text, and source_origin leads from its places back to those of `chart`. */
const Chart *chart_renamed(Arena *arena, const Chart *chart, Renames renames, Engine engine,
                           Telltale *refusal);

static inline Renames only_rename(Rename *rename) {
    return (Renames){rename, 1, 1};
}
