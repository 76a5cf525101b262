/* What further options would gain, found by planning with them. */
#include "refactor/nest.h"
#include "refactor/passes.h"

/* A hint is not worth a flat chart that is many times as large. */
enum { MOST_GROWTH = 16, COPIES_ALWAYS_AFFORDED = 4096 };

static uint32_t factor_saving(const Plan *plan, RefactorOptions options) {
    Arena scratch = {0};
    options.factor = true;
    const Plan factored = refactor_plan(&scratch, plan->draft.chart, &options);
    const uint32_t planned = draft_figures(&plan->draft).transitions;
    const uint32_t saving = planned - MIN(planned, draft_figures(&factored.draft).transitions);
    arena_free(&scratch);
    return saving;
}

static uint32_t rebuilt_width(const Plan *plan, const RefactorOptions *options) {
    Arena scratch = {0};
    const Chart *chart = plan->draft.chart;
    const uint32_t planned = draft_figures(&plan->draft).width;
    uint32_t width = planned;
    Plan rebuilt;
    if (planned > MAX(options->width, 2) &&
        plan_rebuilt(&scratch, chart, options,
                     MOST_GROWTH * (uint64_t)chart->transitions.count + COPIES_ALWAYS_AFFORDED, &rebuilt))
        width = draft_figures(&rebuilt.draft).width;
    arena_free(&scratch);
    return width < planned ? width : 0;
}

Prospects refactor_prospects(const Plan *plan, const RefactorOptions *options) {
    const Chart *chart = plan->draft.chart;
    Prospects prospects = {.is_lower_bound = chart->states.count > SMALL_CHART};
    if (options->readable)
        return prospects;
    if (!options->flatten && !options->factor)
        prospects.factor_saving = prospects.is_lower_bound ? plan->repeats : factor_saving(plan, *options);
    if (!options->flatten && !options->rebuild && chart->figures.compounds)
        prospects.rebuilt_width = rebuilt_width(plan, options);
    return prospects;
}
