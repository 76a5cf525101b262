#include "table/takers.h"

#include "table/reactions.h"

/* Two states out of three are no habit yet. */
enum { FEWEST_TAKING = 3 };

Ids takers_of(Arena *arena, const Triggers *triggers, Trigger trigger) {
    Ids sources = {0};
    for (; trigger != NONE; trigger = triggers->wider[trigger])
        FOR_EACH (const uint32_t, t, triggers->transitions[trigger])
            PUSH(arena, sources, transition_at(triggers->chart, *t)->source);
    ids_sort_unique(&sources);
    return sources;
}

const bool *waiting_states(Arena *arena, const Triggers *triggers) {
    const Chart *chart = triggers->chart;
    bool *waits = NEW(arena, bool, chart->states.count);
    for (uint32_t s = ROOT + 1; s < chart->states.count; s++)
        waits[s] = is_atomic(state_at(chart, s)) && state_at(chart, s)->kind != STATE_FINAL &&
                   !state_never_waits(triggers, s);
    return waits;
}

/* What one state has for a trigger, with counts over it and all that it holds. */
typedef struct {
    bool takes; /* by its own transition or an inherited one */
    uint32_t sources, taking, waiting;
} Tally;

static const Tally *tally(Arena *arena, const Triggers *triggers, const bool *waits, Trigger trigger) {
    const Chart *chart = triggers->chart;
    Tally *tallies = NEW(arena, Tally, chart->states.count);
    const Ids sources = takers_of(arena, triggers, trigger);
    FOR_EACH (const uint32_t, source, sources)
        tallies[*source] = (Tally){.takes = true, .sources = 1};
    for (uint32_t s = ROOT + 1; s < chart->states.count; s++) {
        tallies[s].takes |= tallies[state_at(chart, s)->parent].takes;
        tallies[s].waiting = waits[s];
        tallies[s].taking = waits[s] && tallies[s].takes;
    }
    for (uint32_t s = chart->states.count - 1; s > ROOT; s--) {
        Tally *parent = &tallies[state_at(chart, s)->parent];
        parent->sources += tallies[s].sources;
        parent->taking += tallies[s].taking;
        parent->waiting += tallies[s].waiting;
    }
    return tallies;
}

/* The nearest region around the state, or the root, in which most states take the trigger; or NONE. The
 * search ends where another region takes it, since the event is then that region's business. */
static uint32_t scope_of_habit(const Triggers *triggers, const Tally *tallies, uint32_t state) {
    for (;;) {
        const uint32_t scope = triggers->regions[state] == NONE ? ROOT : triggers->regions[state];
        if (tallies[scope].taking >= FEWEST_TAKING && 2 * tallies[scope].taking > tallies[scope].waiting)
            return scope;
        state = state_at(triggers->chart, scope)->parent;
        if (scope == ROOT || tallies[state].sources > tallies[scope].sources)
            return NONE;
    }
}

Gaps gaps_of(Arena *arena, const Triggers *triggers, const bool *waits, Trigger trigger) {
    Gaps gaps = {0};
    if (trigger == TRIGGER_EVENTLESS)
        return gaps;
    Arena scratch = {0};
    const Tally *tallies = tally(&scratch, triggers, waits, trigger);
    for (uint32_t s = ROOT + 1; tallies[ROOT].taking >= FEWEST_TAKING && s < triggers->chart->states.count;
         s++) {
        const uint32_t scope = waits[s] && !tallies[s].takes ? scope_of_habit(triggers, tallies, s) : NONE;
        if (scope != NONE)
            PUSH(arena, gaps, (Gap){trigger, s, scope, tallies[scope].taking, tallies[scope].waiting});
    }
    arena_free(&scratch);
    return gaps;
}
