#include "seek/menu.h"

#include "chart/names.h"
#include "seek/event_data.h"

Menu menu_new(Walker *walker, const char **why_dead) {
    Arena *arena = walker->arena;
    const char *nudge = "anything";
    while (names_find(chart_names(walker->chart, NAME_EVENT), slice_of(nudge), USE_TAKEN))
        nudge = arena_printf(arena, "%s_else", nudge);
    return (Menu){.walker = walker,
                  .events = atoms_new(arena),
                  .data = library_runs_code(walker->library) ? event_data_guess(arena, walker->chart) : NULL,
                  .why_dead = why_dead,
                  .nudge = slice_of(nudge)};
}

/* A scenario would spell such a character out, and so send another event. */
static bool can_be_written(Slice event) {
    for (Slice rest = event; rest.length;)
        if (steers_display(utf8_next(&rest)))
            return false;
    return true;
}

static void add_send(Arena *arena, const Menu *menu, Slice event, Slice data, Moves *moves) {
    if (!can_be_written(event))
        return;
    const Slice name = atom_slice(menu->events, atom_intern(menu->events, event));
    FOR_EACH (const Move, move, *moves)
        if (move->cue.text.at == name.at && slice_equal(move->cue.data, data))
            return;
    PUSH(arena, *moves,
         (Move){.cue = {.kind = CUE_SEND, .text = name, .data = data, .offset = NONE},
                .is_faked = own_events_have(&menu->walker->own_events, name)});
}

static Slice data_for(const Menu *menu, const Opening *opening) {
    return menu->data && opening->transition != NONE ? menu->data[opening->transition] : slice_of("");
}

/* Where another transition reads a property of the data, an empty object spares it an error. */
static Slice least_data(const Menu *menu, const Openings *openings, const char *event) {
    for (uint32_t i = 0; menu->data && i < openings->count; i++)
        if (slice_starts_with(data_for(menu, &openings->at[i]), slice_of("{")) &&
            strcmp(openings->at[i].event, event) == 0)
            return slice_of("{}");
    return slice_of("");
}

static void add_waits(Arena *arena, Timers timers, Moves *moves) {
    enum { MOST_WAITS = 4 };
    const uint32_t most = moves->count + MOST_WAITS;
    FOR_EACH (const Timer, timer, timers)
        if (moves->count < most && (timer == timers.at || timer->left > timer[-1].left))
            PUSH(arena, *moves, (Move){.cue = {.kind = CUE_WAIT, .duration = timer->left, .offset = NONE}});
}

/* A guard without an event is looked at again after any event, even one that nothing takes. */
static bool awaits_guard(const Walker *walker) {
    const Ids active = sim_active(walker->sim);
    FOR_EACH (const uint32_t, state, active)
        if (state_at(walker->chart, *state)->flags & STATE_HAS_EVENTLESS)
            return true;
    return false;
}

/* A way does not bring a dead transition to life by sending the done event that never comes. */
static Openings live_openings(Arena *arena, const Menu *menu) {
    const Openings all = sim_openings(arena, menu->walker->sim);
    Openings live = {0};
    FOR_EACH (const Opening, opening, all)
        if (opening->transition == NONE || !menu->why_dead[opening->transition] ||
            !event_is_of_engine(slice_of(opening->event)))
            PUSH(arena, live, *opening);
    return live;
}

Moves menu_moves(Arena *arena, const Menu *menu) {
    Walker *walker = menu->walker;
    Moves moves = {0};
    if (!walker->has_started)
        PUSH(arena, moves, (Move){.cue = {.kind = CUE_SCENARIO, .offset = NONE}});
    if (!walker->has_started || sim_has_ended(walker->sim))
        return moves;
    const Timers timers = sim_timers(arena, walker->sim);
    FOR_EACH (const Timer, timer, timers)
        if (!names_find(chart_names(walker->chart, NAME_EVENT), slice_of(timer->event), USE_SENT_OUT))
            own_events_add(&walker->own_events, slice_of(timer->event));
    if (awaits_guard(walker))
        add_send(arena, menu, menu->nudge, slice_of(""), &moves);
    const Openings openings = live_openings(arena, menu);
    FOR_EACH (const Opening, opening, openings) {
        const Slice data = data_for(menu, opening);
        add_send(arena, menu, slice_of(opening->event),
                 data.length ? data : least_data(menu, &openings, opening->event), &moves);
    }
    add_waits(arena, timers, &moves);
    /* Guessed data satisfies a guard; without it the event may go on to an outer transition, or to an error.
     */
    FOR_EACH (const Opening, opening, openings)
        if (data_for(menu, opening).length)
            add_send(arena, menu, slice_of(opening->event), slice_of(""), &moves);
    return moves;
}
