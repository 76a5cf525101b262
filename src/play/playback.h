/* The inside of a playback. */
#pragma once

#include "play/play.h"

/* Of a long step, the first and the last comments are kept. */
enum { TRAIL_LINES = 20, FIRST_COMMENTS = 1000, LAST_COMMENTS = 50 };

/* All that belongs to one scenario. */
typedef struct {
    Arena arena;
    Sim *sim;
    bool has_cues, has_started;
    Atoms *guards;    /* that are assumed */
    Cues assumptions; /* by that atom, less 1 */
    Text trail[TRAIL_LINES];
    uint64_t trail_count;
    Text last_line; /* the `in` that the transcript has just got; else empty */
} Showing;

typedef struct {
    const char *text;
    bool is_expected; /* a `sent` line says all of it */
} Comment;

typedef VEC(Comment) Comments;

/* What has happened since the last `send` or `wait` began. */
typedef struct {
    Arena arena;
    Atoms *sent;    /* NULL while there is none */
    Atoms *outward; /* those of them that are only for the outside; likewise */
    Comments comments;
    Text *later; /* a ring of the comments after the first; NULL while there is none */
    uint64_t later_count;
    Ids taken;          /* each once, by when it was last taken */
    Ids first_rest;     /* the active states before the chart took the events that it had sent itself */
    bool was_ignored;   /* nothing has taken the event that was sent */
    Micros began, told; /* when it began, and the time of the last comment */
} Episode;

struct Playback {
    Arena arena;
    PlaySetup setup;
    Showing showing;
    Episode episode;
    Diagnostics *diagnostics; /* of the cue that is being played */
    Atoms *unheard_errors;    /* their places */
    Atoms *unknown_events;    /* of which it has warned */
    bool has_written, has_warned_of_code;
};

/* A cue, and where messages about it go. */
typedef struct {
    const Cue *cue;
    Source *source;
    Diagnostics *diagnostics;
} Cueing;

/* The start is a NULL cue. */
static inline bool cue_moves_chart(const Cue *cue) {
    return !cue || cue->kind == CUE_SEND || cue->kind == CUE_WAIT;
}

static inline bool cue_is_skipped(const Playback *playback, const Cue *cue) {
    return cue && (cue->kind == CUE_SCRIPT || cue->kind == CUE_CHECK) &&
           !library_runs_code(playback->setup.library);
}

/* telling.c */

/* The context is the playback. */
void tell_happening(void *context, const Happening *happening);
void tell_comment(Playback *playback, Comment comment, const char *place);
/* Called once for an episode, when it is over. */
void close_comments(Episode *episode);
/* Puts the cue on the trail, before it is played. */
void tell_cue(Playback *playback, Cueing cueing);
/* `failure` is NULL if it has passed. */
void record_moment(Playback *playback, Cueing cueing, const char *failure);

/* transcript.c */

/* For a cue that has passed, or the start. */
void write_cue(Playback *playback, const Cue *cue);
/* Whether a line of a scenario can hold this id or event. */
bool can_be_written(Slice name);

/* expect.c */

/* For `in`, `sent` and `check`. */
PlayResult check_expectation(Playback *playback, Cueing cueing);
