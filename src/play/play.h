/* Playing cues on a simulation: for --run, --test, and what --reach and --cover have found. */
#pragma once

#include "scenario/scenario.h"
#include "sim/sim.h"

/* What has been entered and taken in the chart at the top, over any number of scenarios. */
typedef struct {
    bool *states, *transitions;
} Coverage;

Coverage coverage_new(Arena *arena, const Chart *chart);

/* Whether a scenario is expected to take it; a default transition does not count. */
bool coverage_counts_transition(const Chart *chart, uint32_t transition);

/* The states and transitions that no scenario covers. The root and histories do not count. */
typedef struct {
    Ids states, transitions;
    const char *summary; /* "4 of 5 states and 6 of 7 transitions", of what is covered */
} Uncovered;

Uncovered coverage_left(Arena *arena, const Chart *chart, const Coverage *coverage);

/* The chart at rest, after its start or after one cue. */
typedef struct {
    const char *line;     /* the cue as cue_write gives it; NULL for the start */
    uint32_t line_number; /* from 1; 0 if it has none */
    Micros now;
    Ids active, taken;          /* states, without the root; transitions, by when each was last taken */
    VEC(const char *) comments; /* what happened, as --run words it, without the `#` */
    const char *variables;      /* see script_variables; NULL if no code is run */
    const char *failure;        /* NULL unless the cue has failed */
    bool has_ended;
    bool is_skipped; /* a `check` or a `script`, where no code is run */
} Moment;

/* One scenario as it went. */
typedef struct {
    const char *title;
    VEC(Moment) moments;
} Take;

/* Start with `Recording recording = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    VEC(Take) takes;
} Recording;

/* All but the library may be NULL. */
typedef struct {
    Library *library;
    /* Gets a scenario that --test passes: the cues, what happens as comments, and an `in` line after the
     * start and after each `send` and `wait`. The caller may empty it between cues. */
    Text *transcript;
    Coverage *coverage;
    Recording *recording;
    /* For a guard that cannot be run and is not assumed. The answer counts as an `assume` before the cue. */
    Truth (*ask)(void *context, const Doubt *doubt);
    void *context;
} PlaySetup;

typedef struct Playback Playback;

Playback *playback_new(PlaySetup setup);
void playback_free(Playback *playback);

typedef enum {
    PLAY_PASSED,
    PLAY_FAILED,    /* an `in`, `sent` or `check` does not hold; or the chart has met a limit */
    PLAY_UNPLAYABLE /* the cue makes no sense for this chart, or a guard needs an answer */
} PlayResult;

/* The chart starts before the first cue that is no `script` or `assume`, and CUE_SCENARIO makes it start
 * afresh. After any other result than PLAY_PASSED, `diagnostics` say why, at the cue's place in `source`. */
PlayResult playback_take(Playback *playback, const Cue *cue, Source *source, Diagnostics *diagnostics);
/* Starts the chart, unless a cue has. */
PlayResult playback_start(Playback *playback, Source *source, uint32_t offset, Diagnostics *diagnostics);

/* The title if there is one, all cues up to the first that does not pass, and the start in any case. */
PlayResult playback_scenario(Playback *playback, const Scenario *scenario, Diagnostics *diagnostics);

/* Adds the last steps of the present scenario, each with what happened in it: for a reader of a failure. */
void playback_add_trail(const Playback *playback, Text *out);

/* Whether no transition of the chart takes this event, and the chart forwards none. */
bool chart_lacks_event(const Chart *chart, Slice event);

/* The active atomic states, as `in` takes them. */
void text_add_active(Text *out, const Playback *playback);

/* For its halt, its timers and the like. */
Sim *playback_sim(const Playback *playback);

/* An Opening, and what its event would do now if it came without data. */
typedef struct {
    Opening opening;
    Truth is_taken; /* whether that very transition would be; TRUTH_EITHER if an answer is needed first */
    Truth takes_anything; /* the same for any transition */
} Forecast;

typedef VEC(Forecast) Forecasts;

/* Tries each event, and puts the simulation back. */
Forecasts playback_forecasts(Arena *arena, Playback *playback);

/* The CUE_ASSUMEs that hold now, one for each guard. Valid until the next cue. */
Cues playback_assumptions(const Playback *playback);
