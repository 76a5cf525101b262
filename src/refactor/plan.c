/* The passes in order. */
#include "refactor/plan.h"

#include "fsm/state_set.h"
#include "refactor/passes.h"
#include "refactor/pins.h"

/* No transition is shorter than `<transition/>`. */
#define MOST_COPIES (INPUT_SIZE_LIMIT / 13)

/* On a small chart it costs little to plan once more on the written text, to be sure that nothing is left. */
enum { SMALL_CHART = 2000, MOST_TIDYINGS = 32 };

Draft refactor_begin(Arena *arena, const Chart *chart, Engine engine) {
    Draft draft = draft_new(arena, chart, engine);
    pins_assign(&draft);
    return draft;
}

static Plan begin(Arena *arena, const Chart *chart, const RefactorOptions *options) {
    Plan plan = {.draft = refactor_begin(arena, chart, options->engine)};
    if (options->prune && !pin_of_whole_chart(chart, options->engine))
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

/* True if it left levels that may have further modules. */
static bool nest_modules(Nester *nester, bool is_follow_up) {
    Plan *plan = nester->plan;
    const RefactorOptions *options = nester->options;
    const bool is_at_depth_limit = is_follow_up && plan->wanted_width;
    const ModuleGoal goal = {is_at_depth_limit ? nester->width : options->width,
                             options->maximal && !is_at_depth_limit};
    const ModuleOutcome outcome = pass_modules(&plan->draft, goal);
    if (outcome.hit_depth_limit && !plan->wanted_width)
        plan->wanted_width = MAX(outcome.least_width, options->width);
    plan->repeats += outcome.repeats;
    nester->width = MAX(outcome.least_width, outcome.width);
    return outcome.left_unknown;
}

static bool share(const Nester *nester) {
    if (!nester->options->factor)
        return false;
    const bool has_hoisted = hoist_all(&nester->plan->draft);
    return pass_factor(&nester->plan->draft) || has_hoisted;
}

/* Single-entry groups are the last resort. */
static bool regroup(const Nester *nester, bool has_new_levels) {
    const uint32_t width = nester->options->width;
    return share(nester) || (!has_new_levels && width && nester->width > width &&
                             pass_single_entry(&nester->plan->draft, width));
}

/* New levels may have modules that save transitions, where overlapping ones hid them. Groups that are no
 * module may bring a narrower width within reach. And either may leave an earlier group with nothing to do.
 */
static void nest_until_settled(Plan *plan, const RefactorOptions *options) {
    Draft *draft = &plan->draft;
    Nester nester = {.plan = plan, .options = options};
    plan->is_settled = !options->prune && !options->rebuild && draft->nodes.count > SMALL_CHART;
    if (options->factor)
        hoist_all(draft);
    bool has_new_levels = nest_modules(&nester, false);
    for (uint32_t round = 0;; round++) {
        const uint32_t count = draft->nodes.count;
        const bool has_regrouped = regroup(&nester, has_new_levels);
        if (!has_regrouped && !has_new_levels)
            return;
        has_new_levels = nest_modules(&nester, !has_regrouped);
        plan->is_settled &= round < MOST_TIDYINGS;
        if ((has_regrouped || draft->nodes.count > count) && !options->maximal && round < MOST_TIDYINGS)
            has_new_levels |= pass_tidy(draft, options->width ? options->width : nester.width);
    }
}

/* A level that is too wide for the search is first cut down as --width does it. The search reads ids, which
 * new groups do not have yet, so it goes on in the next round. */
static void nest_readably_once(Plan *plan, const RefactorOptions *options) {
    const RefactorOptions narrowing = {.width = options->width ? options->width : READABLE_WIDTH,
                                       .engine = options->engine};
    if (plan->draft.chart->figures.width > SET_CAPACITY)
        nest_until_settled(plan, &narrowing);
    hoist_all(&plan->draft);
    pass_readable(&plan->draft, narrowing.width);
}

/* Modules that save nothing would stand in the way of groups that do, so those come first. */
static void nest_freely(Plan *plan, const RefactorOptions *options) {
    if (options->readable) {
        nest_readably_once(plan, options);
        return;
    }
    RefactorOptions sparing = *options;
    sparing.maximal = false;
    if (options->maximal && options->factor)
        nest_until_settled(plan, &sparing);
    nest_until_settled(plan, options);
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

/* How far the levels are above `width`, in all. */
static uint32_t excess_over(const Draft *draft, uint32_t width) {
    Arena scratch = {0};
    const Outline outline = outline_new(&scratch, draft);
    uint32_t excess = 0;
    FOR_EACH (const uint32_t, node, outline.order)
        excess += width ? MAX(outline_width(&outline, *node), width) - width : 0;
    arena_free(&scratch);
    return excess;
}

/* Whatever nesting does to a chart is a gain by this order too, so rebuilding never undoes it. */
static bool is_better(const Draft *one, const Draft *other, uint32_t enough) {
    const Figures a = draft_figures(one);
    const Figures b = draft_figures(other);
    const uint32_t keys[][2] = {{MAX(a.width, enough), MAX(b.width, enough)},
                                {excess_over(one, enough), excess_over(other, enough)},
                                {a.transitions, b.transitions},
                                {a.crossings, b.crossings},
                                {a.states, b.states}};
    size_t key = 0;
    while (key + 1 < COUNT_OF(keys) && keys[key][0] == keys[key][1])
        key++;
    return keys[key][0] < keys[key][1] && a.width <= b.width;
}

/* False if there is nothing to dissolve. */
static bool rebuild(Arena *arena, const Chart *chart, const RefactorOptions *options, uint64_t most_copies,
                    Plan *plan) {
    *plan = begin(arena, chart, options);
    if (!pass_flatten(&plan->draft, most_copies) || !any_dissolved(&plan->draft))
        return false;
    nest(plan, options);
    pass_restore(&plan->draft);
    return true;
}

/* Groups for shared transitions can have so many entrances that nothing narrows them, or the level around
 * them. Then the width comes first, and the next round factors within it, which never widens a level. */
static Plan with_width_first(Arena *arena, Plan factored, const RefactorOptions *options) {
    const uint32_t width = draft_figures(&factored.draft).width;
    if (width <= options->width)
        return factored;
    RefactorOptions narrowing = *options;
    narrowing.factor = false;
    Plan narrowed = begin(arena, factored.draft.chart, &narrowing);
    nest(&narrowed, &narrowing);
    narrowed.is_settled = false;
    return draft_figures(&narrowed.draft).width < width ? narrowed : factored;
}

Plan refactor_plan(Arena *arena, const Chart *chart, const RefactorOptions *options) {
    if (options->flatten)
        return refactor_flatten(arena, chart, options);
    Plan kept = begin(arena, chart, options);
    nest(&kept, options);
    if (options->factor && options->width)
        kept = with_width_first(arena, kept, options);
    Plan rebuilt;
    if (options->rebuild && rebuild(arena, chart, options, MOST_COPIES, &rebuilt) &&
        is_better(&rebuilt.draft, &kept.draft, options->width))
        return rebuilt;
    return kept;
}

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
        rebuild(&scratch, chart, options, 16 * (uint64_t)chart->transitions.count + 4096, &rebuilt))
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
