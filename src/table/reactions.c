#include "table/reactions.h"

#include <assert.h>

/* The state's own transitions, then its parent's, and so on. */
static Ids transitions_in_turn(Arena *arena, const Chart *chart, uint32_t state) {
    Ids all = {0};
    for (uint32_t s = state;; s = state_at(chart, s)->parent) {
        FOR_TRANSITIONS (t, chart, s)
            PUSH(arena, all, t);
        if (s == ROOT)
            return all;
    }
}

static Ids triggers_in_turn(Arena *arena, const Triggers *triggers, const Ids *transitions) {
    Ids listed = {0};
    PUSH(arena, listed, TRIGGER_EVENTLESS);
    FOR_EACH (const uint32_t, t, *transitions)
        FOR_EACH (const Trigger, trigger, triggers->named_by[*t])
            if (*trigger != TRIGGER_ANY && !ids_contain(&listed, *trigger))
                PUSH(arena, listed, *trigger);
    PUSH(arena, listed, TRIGGER_ANY);
    return listed;
}

/* The region that holds `other`, if it is active side by side with `state`; else NONE. */
static uint32_t region_beside(const Chart *chart, uint32_t state, uint32_t other) {
    const uint32_t common = common_ancestor(chart, state, other);
    if (common == state || common == other || state_at(chart, common)->kind != STATE_PARALLEL)
        return NONE;
    while (state_at(chart, other)->parent != common)
        other = state_at(chart, other)->parent;
    return other;
}

/* Whether both would exit some state, given that both sources are active. */
static bool conflict(const Chart *chart, const Transition *one, const Transition *other) {
    const uint32_t a = transition_domain(chart, one);
    const uint32_t b = transition_domain(chart, other);
    return a != NONE && b != NONE && (is_at_or_inside(chart, a, b) || is_at_or_inside(chart, b, a));
}

static Ids competitors_of(Arena *arena, const Triggers *triggers, uint32_t state, const Reaction *reaction) {
    const Chart *chart = triggers->chart;
    Ids regions = {0};
    for (Trigger other = 0; other < triggers_count(triggers); other++) {
        if (!trigger_covers(triggers, other, reaction->trigger) &&
            !trigger_covers(triggers, reaction->trigger, other))
            continue;
        FOR_EACH (const uint32_t, t, triggers->transitions[other]) {
            const Transition *rival = transition_at(chart, *t);
            const uint32_t region = region_beside(chart, state, rival->source);
            if (region != NONE && !ids_contain(&regions, region) &&
                conflict(chart, transition_at(chart, reaction->transition), rival))
                PUSH(arena, regions, region);
        }
    }
    ids_sort(regions.at, regions.count);
    return regions;
}

/* Whether the inner transition lies in a region of a <parallel> that has or inherits the outer one. */
static bool is_across_parallel(const Triggers *triggers, uint32_t inner, const Transition *outer) {
    const uint32_t region = triggers->regions[transition_at(triggers->chart, inner)->source];
    return region != NONE && is_inside(triggers->chart, region, outer->source);
}

static void add_reactions(Arena *arena, const Triggers *triggers, uint32_t state, Trigger trigger,
                          const Ids *transitions, Reactions *reactions) {
    uint32_t turn = 0;
    uint32_t sure = NONE;
    bool may_stay = false; /* one of those that are tried has no target, and so conflicts with nothing */
    FOR_EACH (const uint32_t, t, *transitions) {
        const Trigger matched_as = trigger_matched_as(triggers, trigger, *t);
        if (matched_as == NONE || (sure != NONE && matched_as != trigger))
            continue;
        const Transition *transition = transition_at(triggers->chart, *t);
        const bool stays = transition->target_count == 0;
        Reaction reaction = {trigger, matched_as, *t, ++turn, .hidden_by = sure};
        if (sure != NONE) {
            reaction.is_open_to_regions =
                (may_stay || stays) && is_across_parallel(triggers, sure, transition);
        } else {
            if (triggers->regions[state] != NONE)
                reaction.competitors = competitors_of(arena, triggers, state, &reaction);
            may_stay |= stays;
            sure = is_conditional(transition) ? NONE : *t;
        }
        PUSH(arena, *reactions, reaction);
    }
}

Reactions reactions_of(Arena *arena, const Triggers *triggers, uint32_t state) {
    const Chart *chart = triggers->chart;
    assert(state < chart->states.count);
    Reactions reactions = {0};
    if (state_at(chart, state)->kind == STATE_HISTORY || state_ends_chart(chart, state))
        return reactions;
    const Ids transitions = transitions_in_turn(arena, chart, state);
    const Ids listed = triggers_in_turn(arena, triggers, &transitions);
    FOR_EACH (const Trigger, trigger, listed)
        add_reactions(arena, triggers, state, *trigger, &transitions, &reactions);
    return reactions;
}

bool state_never_waits(const Triggers *triggers, uint32_t state) {
    const Chart *chart = triggers->chart;
    for (uint32_t s = state; s != ROOT; s = state_at(chart, s)->parent)
        FOR_TRANSITIONS (t, chart, s)
            if (!is_conditional(transition_at(chart, t)) &&
                ids_contain(&triggers->named_by[t], TRIGGER_EVENTLESS))
                return true;
    return false;
}
