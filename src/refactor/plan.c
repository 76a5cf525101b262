/* The passes in order. */
#include "refactor/plan.h"

#include "refactor/passes.h"
#include "refactor/pins.h"

/* No transition is shorter than `<transition/>`. */
#define MOST_COPIES (INPUT_SIZE_LIMIT / 13)

/* On a small chart it costs little to plan once more on the written text, to be sure that nothing is left. */
enum { SMALL_CHART = 2000, MOST_TIDYINGS = 8 };

static Plan begin(Arena *arena, const Chart *chart, const RefactorOptions *options) {
    Plan plan = {.draft = draft_new(arena, chart)};
    pins_assign(&plan.draft, options->engine);
    if (options->prune)
        pass_prune(&plan.draft);
    return plan;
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

typedef struct {
    Plan *plan;
    const RefactorOptions *options;
    uint32_t width; /* that the modules reached */
} Nester;

static bool nest_modules(Nester *nester, uint32_t width) {
    Plan *plan = nester->plan;
    const ModuleOutcome outcome = pass_modules(&plan->draft, (ModuleGoal){width, nester->options->maximal});
    if (outcome.hit_depth_limit && !plan->wanted_width)
        plan->wanted_width = MAX(outcome.least_width, nester->options->width);
    plan->is_settled &= outcome.is_plain;
    nester->width = MAX(outcome.least_width, outcome.width);
    return outcome.is_changed;
}

static bool share(const Nester *nester) {
    if (!nester->options->factor)
        return false;
    const bool has_hoisted = hoist_all(&nester->plan->draft);
    return pass_factor(&nester->plan->draft) || has_hoisted;
}

/* New levels may have modules that save transitions, where overlapping ones hid them; and groups that are no
 * module may bring a narrower width within reach. True if anything was added. */
static bool nest_further(Nester *nester, bool has_new_levels) {
    const RefactorOptions *options = nester->options;
    bool any = false;
    for (;;) {
        const bool is_too_wide = options->width && nester->width > options->width;
        const bool has_regrouped = share(nester) || (!has_new_levels && is_too_wide &&
                                                     pass_single_entry(&nester->plan->draft, options->width));
        if (!has_regrouped && !has_new_levels)
            return any;
        has_new_levels = nest_modules(nester, has_regrouped || (options->width && !nester->plan->wanted_width)
                                                  ? options->width
                                                  : nester->width);
        any |= has_regrouped || has_new_levels;
    }
}

static void nest_freely(Plan *plan, const RefactorOptions *options) {
    Draft *draft = &plan->draft;
    Nester nester = {plan, options, 0};
    plan->is_settled = !options->prune && !options->rebuild && draft->nodes.count > SMALL_CHART;
    if (options->factor)
        hoist_all(draft);
    bool has_new_levels = nest_modules(&nester, options->width);
    for (uint32_t round = 0; nest_further(&nester, has_new_levels) && !options->maximal; round++) {
        has_new_levels = pass_tidy(draft, options->width ? options->width : draft_figures(draft).width);
        plan->is_settled &= round < MOST_TIDYINGS;
        if (!has_new_levels || round == MOST_TIDYINGS)
            break;
    }
}

static void pin_data_order(Draft *draft, const RefactorOptions *options) {
    for (bool is_upset = pins_data_order_at_stake(draft->chart); is_upset;) {
        Arena scratch = {0};
        Plan trial = {.draft = draft_copy(&scratch, draft)};
        nest_freely(&trial, options);
        is_upset = pins_assign_data_order(draft, &trial.draft);
        arena_free(&scratch);
    }
}

static void nest(Plan *plan, const RefactorOptions *options) {
    pin_data_order(&plan->draft, options);
    nest_freely(plan, options);
    plan->is_settled &= !pins_data_order_at_stake(plan->draft.chart);
}

Draft refactor_survey(Arena *arena, const Chart *chart, const RefactorOptions *options) {
    const RefactorOptions widest = {
        .maximal = true, .factor = options->factor, .width = options->width, .engine = options->engine};
    Plan plan = begin(arena, chart, &widest);
    pin_data_order(&plan.draft, &widest);
    return plan.draft;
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
