/* What happens, in words: for the transcript, the recording, and the trail that a failure shows. */
#include "play/playback.h"

#include <inttypes.h>

enum { MOST_SENT = 100000, LONGEST_COMMENT = 2000 };

static Text *next_in_ring(Arena *arena, Text *ring, uint32_t size, uint64_t *count) {
    Text *line = &ring[(*count)++ % size];
    line->arena = arena;
    line->length = 0;
    return line;
}

static Text *next_trail_line(Showing *showing) {
    return next_in_ring(&showing->arena, showing->trail, TRAIL_LINES, &showing->trail_count);
}

void playback_add_trail(const Playback *playback, Text *out) {
    const Showing *showing = &playback->showing;
    const uint64_t first = showing->trail_count > TRAIL_LINES ? showing->trail_count - TRAIL_LINES : 0;
    if (first)
        text_printf(out, "      | (%" PRIu64 " earlier line%s)\n", first, first == 1 ? "" : "s");
    for (uint64_t i = first; i < showing->trail_count; i++)
        text_add_line(out, "%.*s", SHOW(text_slice(&showing->trail[i % TRAIL_LINES])));
}

static uint32_t line_number_of(Cueing cueing) {
    return cueing.cue && cueing.cue->offset != NONE ? source_line_number(cueing.source, cueing.cue->offset)
                                                    : 0;
}

void tell_cue(Playback *playback, Cueing cueing) {
    Text *line = next_trail_line(&playback->showing);
    if (line_number_of(cueing))
        text_printf(line, "%5u | ", line_number_of(cueing));
    else
        text_put(line, "      | ");
    cue_write(line, cueing.cue);
}

void tell_comment(Playback *playback, Comment comment, const char *place) {
    Episode *episode = &playback->episode;
    text_printf(next_trail_line(&playback->showing), place ? "      |   %s  (%s)" : "      |   %s",
                comment.text, place);
    if (!playback->setup.transcript && !playback->setup.recording)
        return;
    if (episode->comments.count < FIRST_COMMENTS) {
        PUSH(&episode->arena, episode->comments,
             (Comment){arena_printf(&episode->arena, "%s", comment.text), comment.is_expected});
        return;
    }
    episode->later = episode->later ? episode->later : NEW(&episode->arena, Text, LAST_COMMENTS);
    text_put(next_in_ring(&episode->arena, episode->later, LAST_COMMENTS, &episode->later_count),
             comment.text);
}

void close_comments(Episode *episode) {
    const uint64_t first = episode->later_count - MIN(episode->later_count, LAST_COMMENTS);
    if (first)
        PUSH(&episode->arena, episode->comments,
             (Comment){arena_printf(&episode->arena, "(%" PRIu64 " lines are left out)", first), false});
    for (uint64_t i = first; i < episode->later_count; i++)
        PUSH(&episode->arena, episode->comments,
             (Comment){text_string(&episode->later[i % LAST_COMMENTS]), false});
}

static void tell_time(Playback *playback, Arena *scratch) {
    Episode *episode = &playback->episode;
    const Micros now = sim_now(playback->showing.sim);
    if (now == episode->told)
        return;
    episode->told = now;
    Text text = {.arena = scratch};
    text_put(&text, "after ");
    text_add_duration(&text, now - episode->began);
    text_char(&text, ':');
    tell_comment(playback, (Comment){text_string(&text), false}, NULL);
}

/* "Closed: open [!locked] -> Open". The event is named where the transition does not spell it out. */
static void word_transition(Text *out, const Happening *happening, Slice event) {
    const Chart *chart = happening->venue.chart;
    const Transition *transition = transition_at(chart, happening->index);
    const State *source = state_at(chart, transition->source);
    text_printf(out, "%s: %s", source->id ? atom_string(chart->atoms, source->id) : "(no id)",
                transition_phrase(out->arena, chart, transition));
    if (!slice_equal(event, atom_slice(chart->atoms, transition->event)))
        text_printf(out, ", on %.*s", SHOW(event));
}

static void word_happening(Text *out, const Happening *happening) {
    const Slice name = happening->name.at ? happening->name : slice_of("");
    const Slice whole = happening->text.at ? happening->text : slice_of("");
    const char *text = text_excerpt(out->arena, whole, LONGEST_COMMENT);
    switch (happening->kind) {
    case HAPPENED_TRANSITION:
        word_transition(out, happening, name);
        break;
    case HAPPENED_EVENT:
        text_printf(out, "nothing takes %.*s", SHOW(name));
        break;
    case HAPPENED_LOG:
        text_printf(out, "log%s%.*s%s%s", name.length ? " " : "", SHOW(name), *text ? ": " : "", text);
        break;
    case HAPPENED_ERROR:
        text_printf(out, "%.*s on line %u: %s", SHOW(name),
                    source_line_number(happening->venue.chart->source, happening->venue.offset), text);
        break;
    case HAPPENED_SENT:
        text_printf(out, "sent %.*s%s%s", SHOW(name), *text ? " " : "", text);
        break;
    case HAPPENED_SKIP:
        text_printf(out, "not run: %s", text);
        break;
    case HAPPENED_INVOKE:
        text_printf(out, "invokes %.*s: %s", SHOW(name), text);
        break;
    default:
        text_put(out, "the chart has ended");
    }
}

static bool add_event(Arena *arena, Atoms **events, Slice event) {
    *events = *events ? *events : atoms_new(arena);
    return atoms_count(*events) < MOST_SENT && atom_add(*events, event);
}

/* Returns whether this gives the transcript a `sent` line. What the chart sends in order to take it itself,
 * as with a timer, gets none. */
static bool note_sent(Playback *playback, const Happening *sent) {
    Episode *episode = &playback->episode;
    if (!add_event(&episode->arena, &episode->sent, sent->name) || !playback->setup.transcript)
        return false;
    Slice words = sent->name;
    return can_be_written(sent->name) && slice_equal(slice_next_token(&words), sent->name) &&
           (!sent->index || chart_lacks_event(sent->venue.chart, sent->name)) &&
           add_event(&episode->arena, &episode->outward, sent->name);
}

static void note_taken(Episode *episode, uint32_t transition) {
    uint32_t kept = 0;
    FOR_EACH (const uint32_t, other, episode->taken)
        if (*other != transition)
            episode->taken.at[kept++] = *other;
    episode->taken.count = kept;
    PUSH(&episode->arena, episode->taken, transition);
}

static void note_facts(Playback *playback, const Happening *happening) {
    Episode *episode = &playback->episode;
    const Coverage *coverage = playback->setup.coverage;
    episode->was_ignored |= happening->kind == HAPPENED_EVENT;
    const Ids active = sim_active(playback->showing.sim);
    if (happening->kind == HAPPENED_REST && episode->first_rest.count == 0 &&
        sim_now(playback->showing.sim) == episode->began)
        FOR_EACH (const uint32_t, state, active)
            PUSH(&episode->arena, episode->first_rest, *state);
    if (happening->venue.invocation)
        return;
    if (coverage && happening->kind == HAPPENED_ENTRY)
        coverage->states[happening->index] = true;
    if (coverage && happening->kind == HAPPENED_TRANSITION)
        coverage->transitions[happening->index] = true;
    if (happening->kind == HAPPENED_TRANSITION)
        note_taken(episode, happening->index);
}

/* A slip in an action fails no expectation by itself. A transcript shows it as a comment. */
static void warn_of_error(Playback *playback, const Happening *error) {
    const Site site = source_site(error->venue.chart->source, error->venue.offset);
    const uintptr_t place[] = {(uintptr_t)site.source, site.offset};
    if (playback->setup.transcript ||
        !atom_add(playback->unheard_errors, (Slice){(const char *)place, sizeof place}))
        return;
    diag_warning(playback->diagnostics, "code-error", site.source, site.offset,
                 "this raises %.*s, which no state takes: %s", SHOW(error->name),
                 text_excerpt(&playback->episode.arena, error->text, LONGEST_COMMENT));
}

void tell_happening(void *context, const Happening *happening) {
    Playback *playback = context;
    note_facts(playback, happening);
    if (happening->kind == HAPPENED_UNHEARD)
        warn_of_error(playback, happening);
    if (happening->kind == HAPPENED_ENTRY || happening->kind == HAPPENED_UNHEARD ||
        happening->kind == HAPPENED_REST)
        return;
    Arena scratch = {0};
    tell_time(playback, &scratch);
    Text text = {.arena = &scratch};
    if (happening->venue.invocation)
        text_printf(&text, "[%s] ", happening->venue.invocation);
    word_happening(&text, happening);
    const char *place = NULL;
    if (happening->kind == HAPPENED_TRANSITION) {
        const Site site = source_site(happening->venue.chart->source, happening->venue.offset);
        place =
            arena_printf(&scratch, "%s:%u", site.source->path, source_line_number(site.source, site.offset));
    }
    const bool is_expected =
        happening->kind == HAPPENED_SENT && note_sent(playback, happening) && !happening->text.length;
    tell_comment(playback,
                 (Comment){text_excerpt(&scratch, text_slice(&text), 2 * LONGEST_COMMENT), is_expected},
                 place);
    arena_free(&scratch);
}

static void record_outcome(const Episode *episode, Arena *arena, Moment *moment) {
    FOR_EACH (const uint32_t, transition, episode->taken)
        PUSH(arena, moment->taken, *transition);
    FOR_EACH (const Comment, comment, episode->comments)
        PUSH(arena, moment->comments, arena_printf(arena, "%s", comment->text));
}

void record_moment(Playback *playback, Cueing cueing, const char *failure) {
    const Cue *cue = cueing.cue;
    Recording *recording = playback->setup.recording;
    if (!recording)
        return;
    Arena *arena = recording->arena;
    if (recording->takes.count == 0 || (cue && cue->kind == CUE_SCENARIO))
        PUSH(arena, recording->takes,
             (Take){.title = cue && cue->kind == CUE_SCENARIO ? arena_printf(arena, "%.*s", SHOW(cue->text))
                                                              : ""});
    if (cue && cue->kind == CUE_SCENARIO)
        return;
    Sim *sim = playback->showing.sim;
    Text line = {.arena = arena};
    if (cue)
        cue_write(&line, cue);
    const Slice variables = sim_variables(sim);
    Moment moment = {.line = cue ? text_string(&line) : NULL,
                     .line_number = line_number_of(cueing),
                     .now = sim_now(sim),
                     .variables = variables.length ? arena_printf(arena, "%.*s", SHOW(variables)) : NULL,
                     .failure = failure ? arena_printf(arena, "%s", failure) : NULL,
                     .has_ended = sim_has_ended(sim),
                     .is_skipped = !failure && cue_is_skipped(playback, cue)};
    const Ids active = sim_active(sim);
    FOR_EACH (const uint32_t, state, active)
        if (*state != ROOT)
            PUSH(arena, moment.active, *state);
    if (cue_moves_chart(cue))
        record_outcome(&playback->episode, arena, &moment);
    PUSH(arena, LAST(recording->takes).moments, moment);
}
