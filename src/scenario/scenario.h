/* Scenarios as text. Their steps are called *cues* here, since a chart takes steps too. */
#pragma once

#include "base/diag.h"
#include "base/duration.h"
#include "chart/chart.h"
#include "project/chart_files.h"

typedef enum {
    CUE_SCENARIO,
    CUE_SEND,
    CUE_WAIT,
    CUE_ASSUME,
    CUE_SCRIPT,
    CUE_IN,
    CUE_SENT,
    CUE_CHECK,
} CueKind;

typedef struct {
    CueKind kind;
    Slice text;      /* the title, the event, the code, ids, or a guard as text_add_guard gives it */
    Slice data;      /* of CUE_SEND: well-formed JSON on one line, or empty */
    Micros duration; /* of CUE_WAIT */
    bool truth;      /* of CUE_ASSUME */
    bool is_exact;   /* of CUE_IN: no other atomic state is active. Only SCION's scripts say that */
    uint32_t offset; /* of `text` in its file; NONE for a cue that was not read */
    uint32_t end;    /* of the whole cue in its file */
} Cue;

typedef VEC(Cue) Cues;

/* It has no CUE_SCENARIO among its cues. */
typedef struct {
    Source *source;
    Slice title; /* may be empty */
    uint32_t offset;
    Cues cues;
    bool is_scions;
} Scenario;

typedef VEC(Scenario) Scenarios;

typedef enum { LINE_BLANK, LINE_CUE, LINE_FAULTY } LineKind;

/* One line of `source`. A comment counts as blank, and a fault goes to `faults`. With `takes_bare_event`, a
 * line that starts with no word of the format is a `send`. */
LineKind cue_read(Source *source, Span line, bool takes_bare_event, Cue *cue, Diagnostics *faults);
/* Adds the line from which cue_read gives this cue, without a line feed. */
void cue_write(Text *out, const Cue *cue);

/* Takes the next `id` off the rest of a CUE_IN, and returns its state or NONE. Some ids have spaces in them,
 * so it takes as many words as name a state, or else one. */
uint32_t cue_next_state(const Chart *chart, Slice *rest, Slice *id);

/* Adds a guard as `assume` has it: printable, on one line, and outside strings with single spaces. Two guards
 * are the same if this is. */
void text_add_guard(Text *out, Slice guard);

/* Those of NAME.scenario beside the chart, and then that of SCION's NAME.json. A NAME.json of any other kind
 * is left alone. `faults` may get warnings too. After an error, the result is not to be played. */
Scenarios scenarios_load(Arena *arena, const char *chart_path, Diagnostics *faults);
