#include "seek/tale.h"

enum { MOST_EVENTS_SHOWN = 5 };

const char *phrases_listed(Arena *arena, const Phrases *items, uint32_t most, const char *quote) {
    Text text = {.arena = arena};
    const uint32_t shown = items->count <= most ? items->count : most - 1;
    for (uint32_t i = 0; i < shown; i++)
        text_printf(&text, "%s%s%s%s",
                    i == 0                 ? ""
                    : i + 1 < items->count ? ", "
                                           : " and ",
                    quote, items->at[i], quote);
    if (shown < items->count)
        text_printf(&text, " and %u more", items->count - shown);
    return text_string(&text);
}

Phrases phrases_of_states(Arena *arena, const Chart *chart, const Ids *states) {
    Phrases names = {0};
    FOR_EACH (const uint32_t, state, *states)
        PUSH(arena, names, state_name(chart, *state));
    return names;
}

/* `is_faked` will not do, since the search may have learned only later that an event is the chart's. */
Phrases phrases_of_faked(const Walker *walker, const Moves *way) {
    Atoms *seen = atoms_new(walker->arena);
    Phrases faked = {0};
    FOR_EACH (const Move, move, *way)
        if (move->cue.kind == CUE_SEND && own_events_have(&walker->own_events, move->cue.text) &&
            atom_add(seen, move->cue.text))
            PUSH(walker->arena, faked, arena_printf(walker->arena, "%.*s", SHOW(move->cue.text)));
    return faked;
}

/* Says where the way does more than a host would. */
static void add_marks(const Walker *walker, const Moves *way, Text *out) {
    Arena *arena = walker->arena;
    const Phrases faked = phrases_of_faked(walker, way);
    bool assumes = false;
    bool overrides = false;
    FOR_EACH (const Move, move, *way) {
        assumes |= move->assumptions.count > 0;
        overrides |= move->overrides > 0;
    }
    if (overrides)
        text_add_line(out,
                      "# This way rests on assumed guards. None was found that the chart's own code allows.");
    else if (assumes)
        text_add_line(out, "# This way rests on assumed guards, which %s.",
                      library_runs_code(walker->library) ? "cannot be run here" : "were not run");
    if (faked.count)
        text_add_line(out, "# The host sends %s here, in place of the chart or its engine.",
                      phrases_listed(arena, &faked, MOST_EVENTS_SHOWN, "'"));
}

/* A scenario cannot spell out a wait of any length. */
static bool may_join(const Move *wait, const Move *next) {
    const Micros year = (Micros)365 * 24 * 3600 * 1000000;
    return next->cue.kind == CUE_WAIT && next->assumptions.count == 0 &&
           wait->cue.duration + next->cue.duration <= year;
}

/* Walks the way. A timer that changes no state, as a tick does, becomes part of the wait after it. */
static Moves join_waits(Walker *walker, const Tale *tale) {
    Moves joined = {0};
    Ids before = {0};
    bool is_open = false;
    walker_go_to(walker, &walker->origin);
    FOR_EACH (const Move, move, *tale->way) {
        if (is_open && may_join(&LAST(joined), move))
            LAST(joined).cue.duration += move->cue.duration;
        else
            PUSH(walker->arena, joined, *move);
        walker_repeat(walker, move);
        const Ids active = sim_active(walker->sim);
        is_open = move->cue.kind == CUE_WAIT && (tale->joins_all_waits || ids_equal(&before, &active));
        before.count = 0;
        FOR_EACH (const uint32_t, state, active)
            PUSH(walker->arena, before, *state);
    }
    return joined;
}

static bool play_move(Playback *playback, const Move *move, Source *source, Diagnostics *diagnostics) {
    FOR_EACH (const Assumption, assumption, move->assumptions) {
        const Cue cue = {
            .kind = CUE_ASSUME, .text = assumption->guard, .truth = assumption->truth, .offset = NONE};
        if (playback_take(playback, &cue, source, diagnostics) != PLAY_PASSED)
            return false;
    }
    return (move->cue.kind == CUE_SCENARIO
                ? playback_start(playback, source, NONE, diagnostics)
                : playback_take(playback, &move->cue, source, diagnostics)) == PLAY_PASSED;
}

/* The transcript names the atomic states by itself. */
static Cue last_expectation(const Walker *walker, const Ids *states) {
    Text ids = {.arena = walker->arena};
    for (uint32_t i = 0; states && i < states->count; i++)
        if (!is_atomic(state_at(walker->chart, states->at[i])))
            text_printf(&ids, "%s%s", ids.length ? " " : "", state_name(walker->chart, states->at[i]));
    return (Cue){.kind = CUE_IN, .text = text_slice(&ids), .offset = NONE};
}

bool tale_play(Walker *walker, const Tale *tale, Coverage *coverage, Text *out, Diagnostics *diagnostics) {
    Source *source = walker->chart->source;
    Playback *playback =
        playback_new((PlaySetup){.library = walker->library, .transcript = out, .coverage = coverage});
    const Cue title = {.kind = CUE_SCENARIO, .text = slice_of(tale->title), .offset = NONE};
    bool plays = playback_take(playback, &title, source, diagnostics) == PLAY_PASSED;
    walker->mishaps = (Mishaps){0};
    const Moves moves = join_waits(walker, tale);
    add_marks(walker, tale->way, out);
    mishaps_tell(walker->arena, &walker->mishaps, walker->chart, out);
    if (tale->remark)
        text_add_line(out, "# %s", tale->remark);
    FOR_EACH (const Move, move, moves)
        plays = plays && play_move(playback, move, source, diagnostics);
    const Cue last = last_expectation(walker, tale->ends_in);
    if (plays && last.text.length)
        plays = playback_take(playback, &last, source, diagnostics) == PLAY_PASSED;
    playback_free(playback);
    return plays;
}
