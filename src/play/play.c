/* Taking cues in turn. */
#include "base/guess.h"
#include "chart/actions.h"
#include "chart/events.h"
#include "play/playback.h"

#include <assert.h>

static void assume(Playback *playback, Slice guard, bool truth) {
    Showing *showing = &playback->showing;
    const Atom atom = atom_intern(showing->guards, guard);
    if (atom > showing->assumptions.count)
        PUSH(&showing->arena, showing->assumptions,
             (Cue){.kind = CUE_ASSUME, .text = atom_slice(showing->guards, atom), .offset = NONE});
    showing->assumptions.at[atom - 1].truth = truth;
}

static Truth assumed_truth(void *context, const Doubt *doubt) {
    const Showing *showing = &((Playback *)context)->showing;
    const Atom atom = atom_find(showing->guards, doubt->guard);
    return !atom ? TRUTH_EITHER : showing->assumptions.at[atom - 1].truth ? TRUTH_TRUE : TRUTH_FALSE;
}

/* The cue that is under way is written once it has passed, so the answer comes before it. */
static Truth asked_truth(void *context, const Doubt *doubt) {
    Playback *playback = context;
    const PlaySetup *setup = &playback->setup;
    const Truth answer = setup->ask ? setup->ask(setup->context, doubt) : TRUTH_EITHER;
    if (answer != TRUTH_EITHER) {
        assume(playback, doubt->guard, answer == TRUTH_TRUE);
        write_cue(playback, &LAST(playback->showing.assumptions));
    }
    return answer;
}

static void begin_episode(Playback *playback) {
    arena_free(&playback->episode.arena);
    const Micros now = sim_now(playback->showing.sim);
    playback->episode = (Episode){.began = now, .told = now};
}

static void begin_showing(Playback *playback) {
    Showing *showing = &playback->showing;
    *showing = (Showing){.sim = sim_new(playback->setup.library,
                                        (SimHooks){playback, tell_happening, assumed_truth, asked_truth})};
    showing->guards = atoms_new(&showing->arena);
    showing->last_line.arena = &showing->arena;
    begin_episode(playback);
}

static void end_showing(Playback *playback) {
    sim_free(playback->showing.sim);
    arena_free(&playback->showing.arena);
}

Playback *playback_new(PlaySetup setup) {
    Arena arena = {0};
    Playback *playback = NEW(&arena, Playback, 1);
    *playback = (Playback){.arena = arena, .setup = setup};
    playback->unheard_errors = atoms_new(&playback->arena);
    playback->unknown_events = atoms_new(&playback->arena);
    begin_showing(playback);
    return playback;
}

void playback_free(Playback *playback) {
    end_showing(playback);
    arena_free(&playback->episode.arena);
    Arena arena = playback->arena;
    arena_free(&arena);
}

Sim *playback_sim(const Playback *playback) {
    return playback->showing.sim;
}

Cues playback_assumptions(const Playback *playback) {
    return playback->showing.assumptions;
}

static PlayResult report_doubt(const Halt *halt, Cueing cueing, uint32_t offset) {
    const char *where = cueing.cue ? "before this step" : "before the first step";
    diag_error(cueing.diagnostics, "guard", cueing.source, offset,
               "a guard needs an answer; add the line 'assume true %.*s' or 'assume false %.*s' %s",
               SHOW(halt->guard), SHOW(halt->guard), where);
    diag_note(cueing.diagnostics, halt->venue.chart->source, halt->venue.offset, "this is the guard: %s",
              halt->message);
    return PLAY_UNPLAYABLE;
}

/* `offset` is the place in the scenario. */
static PlayResult report_halt(const Halt *halt, Cueing cueing, uint32_t offset) {
    if (halt->kind == HALT_DOUBT)
        return report_doubt(halt, cueing, offset);
    const bool is_in_chart = halt->venue.offset != NONE;
    diag_error(cueing.diagnostics, halt_name(halt->kind),
               is_in_chart ? halt->venue.chart->source : cueing.source,
               is_in_chart ? halt->venue.offset : offset, "%s", halt->message);
    if (is_in_chart && cueing.cue && offset != NONE)
        diag_note(cueing.diagnostics, cueing.source, offset, "it happens in this step");
    return halt->kind == HALT_LIMIT ? PLAY_FAILED : PLAY_UNPLAYABLE;
}

/* With its place, if that lies in a chart. */
static const char *last_error(Cueing cueing) {
    const Diagnostic *error = NULL;
    FOR_EACH (const Diagnostic, each, cueing.diagnostics->items)
        error = each->severity == SEVERITY_ERROR ? each : error;
    assert(error);
    if (error->source == cueing.source)
        return error->message;
    const Site site = source_site(error->source, error->offset);
    return arena_printf(cueing.diagnostics->arena, "%s:%u: %s", site.source->path,
                        source_line_number(site.source, site.offset), error->message);
}

/* After a cue, or for a NULL cue after the start. */
static PlayResult conclude(Playback *playback, Cueing cueing, uint32_t offset, PlayResult result) {
    const Halt *halt = sim_halt(playback->showing.sim);
    if (cue_moves_chart(cueing.cue))
        close_comments(&playback->episode);
    if (result == PLAY_PASSED && halt->kind)
        result = report_halt(halt, cueing, offset);
    if (result == PLAY_PASSED)
        write_cue(playback, cueing.cue);
    record_moment(playback, cueing, result == PLAY_PASSED ? NULL : last_error(cueing));
    return result;
}

PlayResult playback_start(Playback *playback, Source *source, uint32_t offset, Diagnostics *diagnostics) {
    if (playback->showing.has_started)
        return PLAY_PASSED;
    playback->showing.has_started = true;
    playback->diagnostics = diagnostics;
    sim_start(playback->showing.sim);
    return conclude(playback, (Cueing){NULL, source, diagnostics}, offset, PLAY_PASSED);
}

static PlayResult take_assume(Playback *playback, Cueing cueing) {
    Arena scratch = {0};
    const Slice guard = cueing.cue->text;
    const char *hint = library_lacks_guard(playback->setup.library, &scratch, guard);
    if (hint)
        diag_warning(cueing.diagnostics, "scenario", cueing.source, cueing.cue->offset,
                     "the chart has no such guard%s", hint);
    assume(playback, guard, cueing.cue->truth);
    arena_free(&scratch);
    return PLAY_PASSED;
}

static PlayResult take_script(const Playback *playback, Cueing cueing) {
    const Evaluation result = sim_run_code(playback->showing.sim, cueing.cue->text);
    if (result.is_done || sim_halt(playback->showing.sim)->kind)
        return PLAY_PASSED;
    diag_error(cueing.diagnostics, "scenario", cueing.source, cueing.cue->offset, "this script fails: %.*s",
               SHOW(result.text));
    return PLAY_UNPLAYABLE;
}

/* With --no-code a scenario still serves for its states. For another language it has to be a mistake. */
static PlayResult take_without_code(Playback *playback, Cueing cueing) {
    const Cue *cue = cueing.cue;
    if (!chart_is_ecmascript(library_chart(playback->setup.library))) {
        diag_error(cueing.diagnostics, "scenario", cueing.source, cue->offset,
                   "'%s' needs a chart that says datamodel=\"ecmascript\"",
                   cue->kind == CUE_CHECK ? "check" : "script");
        return PLAY_UNPLAYABLE;
    }
    if (!playback->has_warned_of_code)
        diag_warning(cueing.diagnostics, "skipped", cueing.source, cue->offset,
                     "no code is run, so this and each further 'check' and 'script' is skipped");
    playback->has_warned_of_code = true;
    return PLAY_PASSED;
}

bool chart_lacks_event(const Chart *chart, Slice event) {
    FOR_EACH (const Transition, transition, chart->transitions)
        if (descriptors_match(atom_slice(chart->atoms, transition->event), event))
            return false;
    return chart_first_forwarder(chart) == NONE;
}

static const char *nearest_event_hint(Arena *arena, const Chart *chart, Slice event) {
    Guess guess = {.wrong = event};
    FOR_EACH (const Transition, transition, chart->transitions) {
        for (Slice rest = atom_slice(chart->atoms, transition->event); rest.length;) {
            const Slice stem = descriptor_stem(slice_next_token(&rest));
            guess_consider(&guess, arena_printf(arena, "%.*s", SHOW(stem)));
        }
    }
    return guess_hint(arena, &guess, "'", "'");
}

/* A scenario with a mistyped event may pass, and then tests less than it seems to. */
static void warn_if_unknown(Playback *playback, Cueing cueing) {
    enum { MOST_WARNINGS = 20 };
    const Slice event = cueing.cue->text;
    const Chart *chart = library_chart(playback->setup.library);
    if (atoms_count(playback->unknown_events) > MOST_WARNINGS || !chart_lacks_event(chart, event) ||
        !atom_add(playback->unknown_events, event))
        return;
    Arena scratch = {0};
    diag_warning(cueing.diagnostics, "scenario", cueing.source, cueing.cue->offset,
                 "no state of the chart takes '%.*s'%s", SHOW(event),
                 nearest_event_hint(&scratch, chart, event));
    arena_free(&scratch);
}

static void move_chart(Playback *playback, Cueing cueing) {
    const Cue *cue = cueing.cue;
    Sim *sim = playback->showing.sim;
    begin_episode(playback);
    if (cue->kind == CUE_SEND && sim_has_ended(sim))
        tell_comment(playback, (Comment){"nothing happens, since the chart has ended", false}, NULL);
    if (cue->kind == CUE_SEND)
        sim_send(sim, cue->text, cue->data);
    else
        sim_wait(sim, cue->duration);
    /* After any event, the guards of eventless transitions are tried again. That may be all that was meant.
     */
    if (playback->episode.was_ignored && playback->episode.taken.count == 0)
        warn_if_unknown(playback, cueing);
}

static PlayResult take_cue(Playback *playback, Cueing cueing) {
    const CueKind kind = cueing.cue->kind;
    if (cue_is_skipped(playback, cueing.cue))
        return take_without_code(playback, cueing);
    if (kind == CUE_IN || kind == CUE_SENT || kind == CUE_CHECK)
        return check_expectation(playback, cueing);
    tell_cue(playback, cueing);
    if (kind == CUE_ASSUME)
        return take_assume(playback, cueing);
    if (kind == CUE_SCRIPT)
        return take_script(playback, cueing);
    move_chart(playback, cueing);
    return PLAY_PASSED;
}

static PlayResult start_afresh(Playback *playback, Cueing cueing) {
    if (playback->showing.has_cues || playback->showing.has_started) {
        end_showing(playback);
        begin_showing(playback);
    }
    playback->showing.has_cues = true;
    write_cue(playback, cueing.cue);
    record_moment(playback, cueing, NULL);
    return PLAY_PASSED;
}

PlayResult playback_take(Playback *playback, const Cue *cue, Source *source, Diagnostics *diagnostics) {
    const Cueing cueing = {cue, source, diagnostics};
    playback->diagnostics = diagnostics;
    if (cue->kind == CUE_SCENARIO)
        return start_afresh(playback, cueing);
    playback->showing.has_cues = true;
    const bool may_precede_start = cue->kind == CUE_SCRIPT || cue->kind == CUE_ASSUME;
    const PlayResult started =
        may_precede_start ? PLAY_PASSED : playback_start(playback, source, cue->offset, diagnostics);
    return started == PLAY_PASSED ? conclude(playback, cueing, cue->offset, take_cue(playback, cueing))
                                  : started;
}

PlayResult playback_scenario(Playback *playback, const Scenario *scenario, Diagnostics *diagnostics) {
    const Cue title = {.kind = CUE_SCENARIO, .text = scenario->title, .offset = scenario->offset};
    PlayResult result = playback_take(playback, &title, scenario->source, diagnostics);
    for (uint32_t i = 0; i < scenario->cues.count && result == PLAY_PASSED; i++)
        result = playback_take(playback, &scenario->cues.at[i], scenario->source, diagnostics);
    return result == PLAY_PASSED ? playback_start(playback, scenario->source, scenario->offset, diagnostics)
                                 : result;
}
