/* What each event would do now: it is sent for a try, and the simulation is put back. */
#include "play/playback.h"

typedef struct {
    SimHooks usual;
    Forecast *forecast;
} Rehearsal;

static void watch(void *context, const Happening *happening) {
    Forecast *forecast = ((Rehearsal *)context)->forecast;
    if (happening->kind != HAPPENED_TRANSITION || !slice_is(happening->name, forecast->opening.event))
        return;
    forecast->takes_anything = TRUTH_TRUE;
    if (forecast->opening.transition == (happening->venue.invocation ? NONE : happening->index))
        forecast->is_taken = TRUTH_TRUE;
}

static Truth assume_as_usual(void *context, const Doubt *doubt) {
    const SimHooks *usual = &((Rehearsal *)context)->usual;
    return usual->assume(usual->context, doubt);
}

/* Whether the halt is at the guard of a later transition of the same state, which this one did not prevent.
 */
static bool was_passed_over(const Chart *chart, uint32_t transition, const Halt *halt) {
    for (uint32_t t = transition; t != NONE && halt->venue.chart == chart;
         t = transition_at(chart, t)->next) {
        const Extent extent = transition_at(chart, t)->extent;
        if (t != transition && halt->venue.offset >= extent.start && halt->venue.offset < extent.content)
            return true;
    }
    return false;
}

Forecasts playback_forecasts(Arena *arena, Playback *playback) {
    Sim *sim = playback->showing.sim;
    Forecasts forecasts = {0};
    if (sim_halt(sim)->kind)
        return forecasts;
    Arena scratch = {0};
    Text copy = {.arena = &scratch};
    sim_save(sim, &copy);
    Rehearsal rehearsal = {0};
    rehearsal.usual = sim_swap_hooks(sim, (SimHooks){&rehearsal, watch, assume_as_usual, NULL});
    const Openings openings = sim_openings(arena, sim);
    FOR_EACH (const Opening, opening, openings) {
        Forecast forecast = {*opening, TRUTH_FALSE, TRUTH_FALSE};
        rehearsal.forecast = &forecast;
        if (!sim_send(sim, slice_of(opening->event), slice_of("")) &&
            forecast.takes_anything == TRUTH_FALSE) {
            forecast.takes_anything = TRUTH_EITHER;
            if (!was_passed_over(library_chart(playback->setup.library), opening->transition, sim_halt(sim)))
                forecast.is_taken = TRUTH_EITHER;
        }
        PUSH(arena, forecasts, forecast);
        sim_restore(sim, &copy);
    }
    sim_swap_hooks(sim, rehearsal.usual);
    arena_free(&scratch);
    return forecasts;
}
