/* A flood over states, in which every guard may go either way. A transition is not followed if an earlier
 * one takes all its events: in `a { go -> b   go -> c }`, c is not reached. */
#include "chart/reach.h"

#include "chart/events.h"

typedef struct {
    Arena *scratch;
    const Chart *chart;
    Reach reach;
    Ids pending;
} Flood;

/* A transition of a compound is dead if each child takes its events first. Only direct children count. */
static void mark_shadowed_by_children(const Chart *chart, Shadow *shadow, uint32_t state, bool *shadowed,
                                      Ids *suspects, Arena *scratch) {
    suspects->count = 0;
    FOR_TRANSITIONS (t, chart, state)
        PUSH(scratch, *suspects, t);
    for (uint32_t child = state + 1; suspects->count && child <= state_at(chart, state)->last;
         child = state_at(chart, child)->last + 1) {
        if (state_at(chart, child)->kind == STATE_HISTORY)
            continue;
        shadow_reset(shadow);
        FOR_TRANSITIONS (t, chart, child)
            shadow_add(shadow, transition_at(chart, t));
        uint32_t kept = 0;
        FOR_EACH (const uint32_t, t, *suspects)
            if (shadow_covers(shadow, transition_at(chart, *t)))
                suspects->at[kept++] = *t;
        suspects->count = kept;
    }
    FOR_EACH (const uint32_t, t, *suspects)
        shadowed[*t] = true;
}

static void mark_shadowed(Arena *scratch, const Chart *chart, Engine engine, bool *shadowed) {
    Shadow shadow = shadow_new(scratch, chart, engine);
    Ids suspects = {0};
    for (uint32_t s = 0; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        if (state->kind == STATE_HISTORY || state->flags & STATE_OPAQUE)
            continue;
        shadow_reset(&shadow);
        FOR_TRANSITIONS (t, chart, s) {
            shadowed[t] = shadow_covers(&shadow, transition_at(chart, t));
            shadow_add(&shadow, transition_at(chart, t));
        }
        if (state->flags & STATE_HAS_CHILDREN)
            mark_shadowed_by_children(chart, &shadow, s, shadowed, &suspects, scratch);
    }
}

static void reach_state(Flood *flood, uint32_t state) {
    for (; state != NONE && !flood->reach.reachable[state]; state = state_at(flood->chart, state)->parent) {
        flood->reach.reachable[state] = true;
        PUSH(flood->scratch, flood->pending, state);
    }
}

static void reach_targets(Flood *flood, uint32_t t) {
    const Transition *transition = transition_at(flood->chart, t);
    for (uint32_t i = 0; i < transition->target_count; i++)
        reach_state(flood, targets_of(flood->chart, transition)[i]);
}

/* A compound's default counts as reached with it, since the chart would be invalid without. */
static void visit(Flood *flood, uint32_t s) {
    const Chart *chart = flood->chart;
    const State *state = state_at(chart, s);
    FOR_TRANSITIONS (t, chart, s)
        if (!flood->reach.shadowed[t])
            reach_targets(flood, t);
    if (state->initial != NONE)
        reach_targets(flood, state->initial);
    else
        reach_state(flood, first_substate(chart, s));
    FOR_CHILDREN (child, chart, s)
        if (state->kind == STATE_PARALLEL || state->flags & STATE_ODD_INITIAL ||
            state_at(chart, child)->kind == STATE_HISTORY)
            reach_state(flood, child);
}

Reach chart_reach(Arena *arena, const Chart *chart, Engine engine, uint32_t roots) {
    Arena scratch = {0};
    Flood flood = {&scratch,
                   chart,
                   {NEW(arena, bool, chart->states.count), NEW(arena, bool, chart->transitions.count)},
                   {0}};
    mark_shadowed(&scratch, chart, engine, flood.reach.shadowed);
    for (uint32_t s = 0; s < chart->states.count; s++)
        if (s == ROOT || chart->has_opaque || state_at(chart, s)->flags & (roots | STATE_NAMED_LOOSELY))
            reach_state(&flood, s);
    FOR_EACH (const Transition, transition, chart->transitions)
        if (transition->role == ROLE_INITIAL_ELEMENT &&
            state_at(chart, transition->source)->flags & STATE_ODD_INITIAL)
            reach_targets(&flood, (uint32_t)(transition - chart->transitions.at));
    while (flood.pending.count)
        visit(&flood, POP(flood.pending));
    arena_free(&scratch);
    return flood.reach;
}
