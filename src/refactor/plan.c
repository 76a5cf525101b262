/* The passes in order. */
#include "refactor/plan.h"

#include "refactor/passes.h"
#include "refactor/pins.h"

/* No transition is shorter than `<transition/>`. */
#define MOST_COPIES (INPUT_SIZE_LIMIT / 13)

static Plan begin(Arena *arena, const Chart *chart, const RefactorOptions *options) {
    Plan plan = {.draft = draft_new(arena, chart)};
    pins_assign(&plan.draft, options->engine);
    if (options->prune)
        pass_prune(&plan.draft);
    return plan;
}

Draft refactor_survey(Arena *arena, const Chart *chart, Engine engine) {
    Plan plan = begin(arena, chart, &(RefactorOptions){.engine = engine});
    pins_assign_data_order(&plan.draft);
    return plan.draft;
}

Plan refactor_flatten(Arena *arena, const Chart *chart, const RefactorOptions *options) {
    Plan plan = begin(arena, chart, options);
    plan.is_too_large = !pass_flatten(&plan.draft, MOST_COPIES);
    return plan;
}

static bool hoist_all(Draft *draft) {
    bool any = false;
    while (pass_hoist(draft))
        any = true;
    return any;
}

static ModuleOutcome nest_modules(Plan *plan, const RefactorOptions *options) {
    const ModuleOutcome outcome = pass_modules(&plan->draft, (ModuleGoal){options->width, options->maximal});
    plan->wanted_width = outcome.hit_depth_limit ? MAX(outcome.least_width, options->width) : 0;
    return outcome;
}

/* Groups that are no module make new levels, which may have modules in turn. */
static bool nest_further(Plan *plan, const RefactorOptions *options, uint32_t width) {
    Draft *draft = &plan->draft;
    for (bool any = false;; any = true) {
        bool is_changed = options->factor && hoist_all(draft);
        is_changed |= options->factor && pass_factor(draft);
        if (!is_changed &&
            !(options->width && width > options->width && pass_single_entry(draft, options->width)))
            return any;
        const ModuleOutcome outcome = nest_modules(plan, options);
        width = MAX(outcome.least_width, outcome.width);
    }
}

static void nest(Plan *plan, const RefactorOptions *options) {
    pins_assign_data_order(&plan->draft);
    const bool is_fresh = !(options->factor && hoist_all(&plan->draft)) && !plan->draft.is_changed;
    const ModuleOutcome outcome = nest_modules(plan, options);
    const bool went_further = nest_further(plan, options, MAX(outcome.least_width, outcome.width));
    if (went_further && !options->maximal)
        pass_tidy(&plan->draft, options->width ? options->width : draft_figures(&plan->draft).width);
    plan->is_settled = is_fresh && outcome.is_plain && !outcome.hit_depth_limit && !went_further &&
                       !options->prune && !options->rebuild;
}

static bool any_dissolved(const Draft *draft) {
    FOR_EACH (const Node, node, draft->nodes)
        if (node->fate == FATE_DISSOLVED)
            return true;
    return false;
}

static bool is_better(Figures a, Figures b, uint32_t enough) {
    if (MAX(a.width, enough) != MAX(b.width, enough))
        return a.width < b.width;
    if (a.transitions != b.transitions)
        return a.transitions < b.transitions && a.width <= b.width;
    return a.width <= b.width &&
           (a.crossings != b.crossings ? a.crossings < b.crossings : a.states < b.states);
}

/* False if there is nothing to dissolve. */
static bool rebuild(Arena *arena, const Chart *chart, const RefactorOptions *options, uint64_t most_copies,
                    Plan *plan) {
    *plan = begin(arena, chart, options);
    if (!pass_flatten(&plan->draft, most_copies) || !any_dissolved(&plan->draft))
        return false;
    nest(plan, options);
    pass_revive(&plan->draft);
    return true;
}

Plan refactor_plan(Arena *arena, const Chart *chart, const RefactorOptions *options) {
    if (options->flatten)
        return refactor_flatten(arena, chart, options);
    Plan kept = begin(arena, chart, options);
    nest(&kept, options);
    Plan rebuilt;
    if (options->rebuild && rebuild(arena, chart, options, MOST_COPIES, &rebuilt) &&
        is_better(draft_figures(&rebuilt.draft), draft_figures(&kept.draft), options->width))
        return rebuilt;
    return kept;
}

Prospects refactor_prospects(const Plan *plan, const RefactorOptions *options) {
    Prospects prospects = {0};
    if (options->flatten)
        return prospects;
    Arena scratch = {0};
    const Chart *chart = plan->draft.chart;
    const Figures planned = draft_figures(&plan->draft);
    RefactorOptions more = *options;
    more.factor = true;
    if (!options->factor) {
        const Plan factored = refactor_plan(&scratch, chart, &more);
        prospects.factor_saving =
            planned.transitions - MIN(planned.transitions, draft_figures(&factored.draft).transitions);
    }
    Plan rebuilt;
    if (!options->rebuild && planned.width > MAX(options->width, 2) &&
        rebuild(&scratch, chart, options, 16 * (uint64_t)chart->transitions.count + 4096, &rebuilt)) {
        const uint32_t width = draft_figures(&rebuilt.draft).width;
        prospects.rebuilt_width = width < planned.width ? width : 0;
    }
    arena_free(&scratch);
    return prospects;
}
