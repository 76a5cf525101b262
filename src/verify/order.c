/* Orders that no single step shows: that of the data, and those between regions. */
#include "chart/rivals.h"
#include "verify/prover.h"

static bool compare_data(Prover *prover, const Datamodel *old, const Datamodel *new) {
    for (uint32_t i = 0; i < prover->sides[OLD].chart->datamodels.count; i++)
        if (old[i].content != new[i].content)
            return prover_fail(prover, VERDICT_UNPROVED, (Pair){old[i].offset, new[i].offset},
                               "this data is set", "other data is set at that point of loading");
    return true;
}

/* Free data goes last, in an order of its own. */
static int by_text(const void *a, const void *b) {
    const Datamodel *x = a;
    const Datamodel *y = b;
    if (x->is_free || y->is_free)
        return x->is_free == y->is_free ? compare_ids(x->content, y->content)
                                        : compare_ids(x->is_free, y->is_free);
    return compare_ids(x->offset, y->offset);
}

static int by_state(const void *a, const void *b) {
    const Datamodel *x = a;
    const Datamodel *y = b;
    return x->state == y->state || x->is_free || y->is_free ? by_text(a, b) : compare_ids(x->state, y->state);
}

static const Datamodel *sorted_data(const Prover *prover, const Chart *chart,
                                    int (*order)(const void *, const void *)) {
    Datamodel *sorted = NEW(prover->scratch, Datamodel, chart->datamodels.count);
    for (uint32_t i = 0; i < chart->datamodels.count; i++)
        sorted[i] = chart->datamodels.at[i];
    vec_sort(sorted, chart->datamodels.count, sizeof *sorted, order);
    return sorted;
}

/* Some engines go by the text, and others by the states. */
void compare_data_order(Prover *prover) {
    const Chart *old = prover->sides[OLD].chart;
    const Chart *new = prover->sides[NEW_SIDE].chart;
    if (old->datamodels.count != new->datamodels.count)
        prover_fail(prover, VERDICT_UNPROVED,
                    (Pair){state_at(old, ROOT)->extent.start, state_at(new, ROOT)->extent.start},
                    arena_printf(prover->arena, "there are %u <datamodel> elements", old->datamodels.count),
                    arena_printf(prover->arena, "there are %u <datamodel> elements", new->datamodels.count));
    else if (compare_data(prover, sorted_data(prover, old, by_text), sorted_data(prover, new, by_text)))
        compare_data(prover, sorted_data(prover, old, by_state), sorted_data(prover, new, by_state));
}

typedef struct {
    uint32_t region; /* in the old chart */
    Pair depths, offsets;
} Rival;

typedef VEC(Rival) Rivals;

typedef struct {
    Prover *prover;
    Buckets taken; /* by old transition */
    Rivals some, others;
} DepthCheck;

static void add_rival(const Prover *prover, Rivals *rivals, Pair states, Pair offsets) {
    PUSH(prover->scratch, *rivals,
         (Rival){prover->sides[OLD].regions[states.old],
                 {state_at(prover->sides[OLD].chart, states.old)->depth,
                  state_at(prover->sides[NEW_SIDE].chart, states.new)->depth},
                 offsets});
}

static int by_place(const void *a, const void *b) {
    const Rival *x = a;
    const Rival *y = b;
    if (x->region != y->region)
        return compare_ids(x->region, y->region);
    return x->depths.old != y->depths.old ? compare_ids(x->depths.old, y->depths.old)
                                          : compare_ids(x->depths.new, y->depths.new);
}

/* What was never paired is never reached. Rivals at one place are as good as one. */
static void gather(const DepthCheck *check, RivalKind kind, const Ids *items, Rivals *rivals) {
    const Prover *prover = check->prover;
    const Chart *old = prover->sides[OLD].chart;
    const Chart *new = prover->sides[NEW_SIDE].chart;
    rivals->count = 0;
    FOR_EACH (const uint32_t, item, *items) {
        if (kind == RIVAL_TRANSITIONS) {
            FOR_BUCKET (index, check->taken, *item) {
                const Transition *before = transition_at(old, *item);
                const Transition *after = transition_at(new, prover->taken.at[*index].new);
                add_rival(prover, rivals, (Pair){before->source, after->source},
                          (Pair){before->extent.start, after->extent.start});
            }
        } else if (prover->sides[OLD].states[*item].partner != NONE) {
            const Pair states = {*item, prover->sides[OLD].states[*item].partner};
            add_rival(
                prover, rivals, states,
                (Pair){state_at(old, states.old)->extent.start, state_at(new, states.new)->extent.start});
        }
    }
    SORT(*rivals, by_place);
    uint32_t kept = 0;
    FOR_EACH (const Rival, rival, *rivals)
        if (kept == 0 || by_place(&rivals->at[kept - 1], rival) != 0)
            rivals->at[kept++] = *rival;
    rivals->count = kept;
}

static bool are_concurrent(const Chart *chart, uint32_t region, uint32_t other) {
    const uint32_t meeting = common_ancestor(chart, region, other);
    return meeting != region && meeting != other && state_at(chart, meeting)->kind == STATE_PARALLEL;
}

static bool swap_places(const Chart *old, const Rival *a, const Rival *b) {
    return compare_ids(a->depths.old, b->depths.old) != compare_ids(a->depths.new, b->depths.new) &&
           are_concurrent(old, a->region, b->region);
}

static bool all_shifted_by(const Rivals *rivals, uint32_t shift) {
    FOR_EACH (const Rival, rival, *rivals)
        if (rival->depths.new - rival->depths.old != shift)
            return false;
    return true;
}

static void check_rivals(void *context, RivalKind kind, const Ids *some, const Ids *others) {
    DepthCheck *check = context;
    Prover *prover = check->prover;
    gather(check, kind, some, &check->some);
    gather(check, kind, others, &check->others);
    const uint32_t shift = check->some.count ? check->some.at->depths.new - check->some.at->depths.old : 0;
    if (all_shifted_by(&check->some, shift) && all_shifted_by(&check->others, shift))
        return;
    FOR_EACH (const Rival, a, check->some) {
        FOR_EACH (const Rival, b, check->others) {
            if (prover->proof.verdict || !swap_places(prover->sides[OLD].chart, a, b))
                continue;
            const bool a_moved = a->depths.old != a->depths.new;
            const Rival *moved = a_moved ? a : b;
            prover_fail(prover, VERDICT_UNPROVED, moved->offsets,
                        arena_printf(prover->arena, "it is at depth %u", moved->depths.old),
                        arena_printf(prover->arena,
                                     "this is at depth %u, and %s by depth: it may change places with line "
                                     "%u in another region (--engine=w3c allows that)",
                                     moved->depths.new,
                                     kind == RIVAL_STATES ? "SCION enters and exits states"
                                                          : "Qt orders simultaneous transitions",
                                     source_line_number(prover->sides[NEW_SIDE].chart->source,
                                                        (a_moved ? b : a)->offsets.new)));
        }
    }
}

void compare_depth_order(Prover *prover) {
    const Side *old = &prover->sides[OLD];
    if (prover->engine != ENGINE_PORTABLE || !old->regions)
        return;
    uint32_t *keys = NEW(prover->scratch, uint32_t, prover->taken.count);
    for (uint32_t i = 0; i < prover->taken.count; i++)
        keys[i] = prover->taken.at[i].old;
    DepthCheck check = {
        .prover = prover,
        .taken = buckets_by_key(prover->scratch, keys, prover->taken.count, old->chart->transitions.count)};
    chart_visit_rivals(old->chart, old->asked, prover->can_fire, check_rivals, &check);
}

static int by_region(const void *a, const void *b) {
    const Selection *x = a;
    const Selection *y = b;
    if (x->region != y->region)
        return compare_ids(x->region, y->region);
    return x->transitions.old != y->transitions.old ? compare_ids(x->transitions.old, y->transitions.old)
                                                    : compare_ids(x->transitions.new, y->transitions.new);
}

/* By the standard, a transition without targets runs once, when the first region selects it. So where it is
 * written does not matter, if two regions select the same one in both charts or in neither. */
void compare_selections(Prover *prover) {
    const Chart *old = prover->sides[OLD].chart;
    const Chart *new = prover->sides[NEW_SIDE].chart;
    if (!prover->has_strays)
        return;
    SORT(prover->selections, by_region);
    FOR_EACH (const Selection, a, prover->selections) {
        for (const Selection *b = prover->selections.at; b->region != a->region && !prover->proof.verdict;
             b++)
            if ((a->transitions.old == b->transitions.old) != (a->transitions.new == b->transitions.new) &&
                are_concurrent(old, a->region, b->region))
                prover_fail(prover, VERDICT_UNPROVED,
                            (Pair){transition_at(old, a->transitions.old)->extent.start,
                                   transition_at(new, a->transitions.new)->extent.start},
                            "this is its counterpart",
                            "two regions share this transition in only one of the charts, where it runs once "
                            "instead of twice");
    }
}
