#include "table/table.h"

#include <assert.h>

/* Where `error` is ignored, it is no news that `error.execution` is. */
static bool follows_from_wider(const Triggers *triggers, const Gaps *all, const Gap *gap) {
    for (Trigger wider = triggers->wider[gap->trigger]; wider != NONE; wider = triggers->wider[wider]) {
        const uint32_t place = FIRST_FROM(all[wider], state, gap->state);
        if (place < all[wider].count && all[wider].at[place].state == gap->state)
            return true;
    }
    return false;
}

static void add_event(Table *table, uint32_t focus, const Gaps *all, Trigger trigger) {
    const Chart *chart = table->chart;
    EventEntry event = {.trigger = trigger};
    const Ids takers = takers_of(table->arena, &table->triggers, trigger);
    FOR_EACH (const uint32_t, taker, takers)
        if (is_at_or_inside(chart, *taker, focus) || is_inside(chart, focus, *taker))
            PUSH(table->arena, event.takers, *taker);
    FOR_EACH (const Gap, gap, all[trigger]) {
        if (!is_at_or_inside(chart, gap->state, focus) || follows_from_wider(&table->triggers, all, gap))
            continue;
        const uint32_t place = FIRST_FROM(table->states, state, gap->state);
        assert(place < table->states.count && table->states.at[place].state == gap->state);
        PUSH(table->arena, table->states.at[place].gaps, *gap);
        PUSH(table->arena, event.ignorers, gap->state);
    }
    if (event.takers.count || event.ignorers.count)
        PUSH(table->arena, table->events, event);
}

Table table_of(Arena *arena, const Chart *chart, uint32_t focus) {
    Table table = {.arena = arena, .chart = chart, .triggers = triggers_of(arena, chart)};
    const Triggers *triggers = &table.triggers;
    if (state_at(chart, focus)->kind == STATE_HISTORY)
        focus = state_at(chart, focus)->parent;
    for (uint32_t s = focus; s <= state_at(chart, focus)->last; s++)
        if (s != ROOT && is_atomic(state_at(chart, s)))
            PUSH(arena, table.states, (StateEntry){s, .reactions = reactions_of(arena, triggers, s)});

    const bool *waits = waiting_states(arena, triggers);
    Gaps *gaps = NEW(arena, Gaps, triggers_count(triggers));
    for (Trigger trigger = 0; trigger < triggers_count(triggers); trigger++)
        gaps[trigger] = gaps_of(arena, triggers, waits, trigger);
    for (Trigger trigger = TRIGGER_ANY + 1; trigger < triggers_count(triggers); trigger++)
        add_event(&table, focus, gaps, trigger);
    add_event(&table, focus, gaps, TRIGGER_ANY);
    return table;
}
