/* Deleting what can never happen. */
#include "chart/reach.h"
#include "refactor/passes.h"

/* Data is set when the chart is loaded, whether or not its state is ever entered; and so may be an unknown
 * attribute. */
void pass_prune(Draft *draft) {
    Arena scratch = {0};
    const Chart *chart = draft->chart;
    const Reach reach =
        chart_reach(&scratch, chart, draft->engine, STATE_HAS_DATA | STATE_KEEP | STATE_NAMES_LOOSELY);
    for (uint32_t s = 0; s < chart->states.count; s++) {
        node_at(draft, s)->fate = reach.reachable[s] ? FATE_KEPT : FATE_PRUNED;
        draft->is_changed |= !reach.reachable[s];
    }
    for (uint32_t t = 0; t < chart->transitions.count; t++)
        if (!reach.reachable[transition_at(chart, t)->source] || reach.shadowed[t])
            draft_retire_move(draft, t, NONE);
    arena_free(&scratch);
}
