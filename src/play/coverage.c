/* What scenarios have reached. */
#include "play/play.h"

Coverage coverage_new(Arena *arena, const Chart *chart) {
    return (Coverage){NEW(arena, bool, chart->states.count), NEW(arena, bool, chart->transitions.count)};
}

bool coverage_counts_transition(const Chart *chart, uint32_t transition) {
    return is_counted(transition_at(chart, transition));
}

Uncovered coverage_left(Arena *arena, const Chart *chart, const Coverage *coverage) {
    Uncovered left = {0};
    for (uint32_t s = ROOT + 1; s < chart->states.count; s++)
        if (state_at(chart, s)->kind != STATE_HISTORY && !coverage->states[s])
            PUSH(arena, left.states, s);
    uint32_t transitions = 0;
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        transitions += coverage_counts_transition(chart, t);
        if (coverage_counts_transition(chart, t) && !coverage->transitions[t])
            PUSH(arena, left.transitions, t);
    }
    const uint32_t states = chart->figures.states;
    left.summary =
        arena_printf(arena, "%u of %u state%s and %u of %u transition%s", states - left.states.count, states,
                     plural(states), transitions - left.transitions.count, transitions, plural(transitions));
    return left;
}
