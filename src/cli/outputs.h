/* All that is written for one chart. Either every file is written, or none is changed. */
#pragma once

#include "base/diag.h"
#include "cli/ledger.h"

typedef struct {
    const char *path; /* "-" is standard output */
    Slice bytes;
    bool is_chart;    /* only the chart may replace the input */
    bool is_derived;  /* its name comes from the input's, so the user has not seen where it leads */
    bool is_obsolete; /* it is to be removed, once all others are written */
    bool is_new;      /* its folder is made if need be */
    bool is_amended;  /* it keeps the edits that earlier charts of the run have made to it */
} Output;

typedef VEC(Output) Outputs;

/* `pattern` with each % replaced by the input's path less its extension; %% is a plain %. */
const char *output_name(Arena *arena, const char *pattern, const char *input);

Output output_for(Arena *arena, const char *pattern, const char *input, Slice bytes, bool is_chart);

/* Refuses what would land on a file of the ledger, and enters there what it writes. */
bool outputs_write(Arena *arena, const Outputs *outputs, const char *input, Ledger *ledger,
                   Diagnostics *diagnostics);
