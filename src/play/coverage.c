/* What scenarios have reached. */
#include "play/play.h"

Coverage coverage_new(Arena *arena, const Chart *chart) {
    return (Coverage){NEW(arena, bool, chart->states.count), NEW(arena, bool, chart->transitions.count)};
}

bool coverage_counts_state(const Chart *chart, uint32_t state) {
    return state != ROOT && state_at(chart, state)->kind != STATE_HISTORY;
}

bool coverage_counts_transition(const Chart *chart, uint32_t transition) {
    return is_counted(transition_at(chart, transition));
}
