/* Running the passes that nest until none has anything left to do. */
#include "refactor/nest.h"

#include "readable/readable.h"
#include "refactor/passes.h"
#include "safety/pins.h"

/* Tidying and nesting could undo each other, so tidying stops after this many rounds. */
enum { MOST_TIDYINGS = 32 };

/* Planning again on the written text is a safety net that doubles the time. A chart of more states goes
 * without. */
enum { MOST_REPLANNED = 2000 };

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

/* True if it left levels that may have further modules. In a follow-up, nothing but modules has been made
 * since the last call, so a width that the depth limit ruled out then is not tried again. */
static bool nest_modules(Nester *nester, bool is_follow_up) {
    Plan *plan = nester->plan;
    const RefactorOptions *options = nester->options;
    const bool is_at_depth_limit = is_follow_up && plan->wanted_width;
    const ModuleGoal goal = {.width = is_at_depth_limit ? nester->width : options->width,
                             .maximal = options->maximal && !is_at_depth_limit};
    const ModuleOutcome outcome = pass_modules(&plan->draft, goal);
    if (outcome.hit_depth_limit && !plan->wanted_width)
        plan->wanted_width = MAX(outcome.least_width, options->width);
    nester->width = MAX(outcome.least_width, outcome.width);
    return outcome.left_unknown;
}

/* For --factor. True if it changed the draft. */
static bool share_transitions(Draft *draft) {
    const bool has_hoisted = hoist_all(draft);
    return pass_factor(draft) || has_hoisted;
}

/* Makes groups that are no module, and says whether it did. Those with one entrance are the last resort: they
 * come only once nothing is left to share and no level may have a further module. */
static bool regroup(const Nester *nester, bool may_have_modules) {
    Draft *draft = &nester->plan->draft;
    const uint32_t wanted = nester->options->width;
    if (nester->options->factor && share_transitions(draft))
        return true;
    const bool is_too_wide = wanted && nester->width > wanted;
    return is_too_wide && !may_have_modules && pass_single_entry(draft, wanted);
}

/* Three passes take turns, since each can make work for the others:
 *
 *     modules    A new level may have further modules, which overlapping ones hid.
 *     regroup    A group that is no module is a new level too, and may bring a narrower width within reach.
 *     tidy       A new group may leave an earlier one with nothing to do. Dissolving that changes a level. */
static void nest_until_settled(Plan *plan, const RefactorOptions *options) {
    Draft *draft = &plan->draft;
    Nester nester = {.plan = plan, .options = options};
    plan->is_settled = !options->prune && !options->rebuild && draft->nodes.count > MOST_REPLANNED;
    if (options->factor)
        hoist_all(draft);
    bool may_have_modules = nest_modules(&nester, false);
    for (uint32_t round = 0;; round++) {
        const uint32_t nodes_before = draft->nodes.count;
        const bool has_regrouped = regroup(&nester, may_have_modules);
        if (!has_regrouped && !may_have_modules)
            return;
        may_have_modules = nest_modules(&nester, !has_regrouped);

        const bool has_changed = has_regrouped || draft->nodes.count > nodes_before;
        if (round >= MOST_TIDYINGS)
            plan->is_settled = false;
        else if (has_changed && !options->maximal)
            may_have_modules |= pass_tidy(draft, options->width ? options->width : nester.width);
    }
}

/* Narrows the levels that are too wide for the search, as --width does it, but in few levels. */
static void narrow_without_search(Draft *draft, uint32_t width) {
    for (bool has_changed = true; has_changed;) {
        const uint32_t nodes_before = draft->nodes.count;
        pass_modules(draft, (ModuleGoal){.width = width, .stays_shallow = true, .spared = WIDEST_SEARCHED});
        pass_shallow_cut(draft, width, WIDEST_SEARCHED);
        has_changed = hoist_all(draft) || draft->nodes.count > nodes_before;
    }
}

/* The search reads ids, which new groups do not have yet. It sees them when the written text is planned
 * again. */
static void nest_readably_once(Plan *plan, const RefactorOptions *options) {
    Draft *draft = &plan->draft;
    draft->keeps_eventless = true;
    hoist_all(draft);
    if (draft->chart->figures.width > WIDEST_SEARCHED && options->width)
        narrow_without_search(draft, MAX(options->width, 2));
    pass_readable(draft, options->width);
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

void plan_pin_data_order(Draft *draft, const RefactorOptions *options) {
    for (bool is_upset = pins_data_order_at_stake(draft->chart); is_upset;) {
        Arena scratch = {0};
        Plan trial = {.draft = draft_copy(&scratch, draft)};
        nest_freely(&trial, options);
        is_upset = pins_assign_data_order(draft, &trial.draft);
        arena_free(&scratch);
    }
}

void plan_nest(Plan *plan, const RefactorOptions *options) {
    plan_pin_data_order(&plan->draft, options);
    nest_freely(plan, options);
    plan->is_settled &= !pins_data_order_at_stake(plan->draft.chart);
}
