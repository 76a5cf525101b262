/* Telling significant states from brackets. */
#include "verify/side.h"

#include "chart/in_uses.h"
#include "chart/rivals.h"

static uint8_t *find_asked(Arena *arena, const Chart *chart, const Chart *old, const Chart *new) {
    uint8_t *asked = in_uses_by_state(arena, new, chart);
    for (uint32_t s = 1; chart != old && new->in_uses.count &&s < chart->states.count; s++) {
        const Atom id = state_at(chart, s)->id;
        bool may_be_asked = !asked[s] || chart_find_state(old, id) != NONE;
        for (uint32_t i = 0; !may_be_asked && i < new->in_uses.count; i++)
            may_be_asked = in_use_may_capture(new, &new->in_uses.at[i], atom_slice(chart->atoms, id));
        asked[s] = may_be_asked ? asked[s] : 0;
    }
    return asked;
}

static bool is_significant(const Side *side, uint32_t s) {
    const State *state = state_at(side->chart, s);
    return state->kind != STATE_PLAIN || !is_compound(state) || has_behaviour(state) || side->asked[s] ||
           state->flags & (STATE_HAS_HISTORY | STATE_OPAQUE | STATE_ODD_INITIAL) ||
           (state->initial != NONE && transition_at(side->chart, state->initial)->action);
}

static void number_regions(Arena *arena, Side *side) {
    const Chart *chart = side->chart;
    side->regions = chart_regions(arena, chart);
    side->region_number = NEW(arena, uint32_t, chart->states.count);
    uint32_t *counts = NEW(arena, uint32_t, chart->states.count);
    for (uint32_t s = 1; s < chart->states.count; s++)
        if (side->regions[s] == s)
            side->region_number[s] = counts[state_at(chart, s)->parent]++;
}

Side side_new(Arena *arena, const Chart *chart, const Chart *old, const Chart *new) {
    Side side = {.chart = chart,
                 .states = NEW(arena, SideState, chart->states.count),
                 .is_significant = NEW(arena, bool, chart->states.count),
                 .asked = find_asked(arena, chart, old, new),
                 .entry = entry_new(arena, chart)};
    if (chart->has_parallel)
        number_regions(arena, &side);
    for (uint32_t s = 0; s < chart->states.count; s++) {
        const uint32_t parent = state_at(chart, s)->parent;
        side.is_significant[s] = is_significant(&side, s);
        side.states[s] =
            (SideState){side.is_significant[s] ? (Scope){s, NONE} : side_place(&side, s), NONE, NONE};
        if (s != ROOT)
            side.states[s].handler =
                state_at(chart, parent)->first_transition != NONE ? parent : side.states[parent].handler;
    }
    return side;
}

Scope side_place(const Side *side, uint32_t state) {
    if (side->regions && side->regions[state] == state)
        return side_region(side, state);
    return side->states[state_at(side->chart, state)->parent].inside;
}

Scope side_region(const Side *side, uint32_t state) {
    const uint32_t region = side->regions ? side->regions[state] : NONE;
    return region == NONE ? (Scope){ROOT, NONE}
                          : (Scope){state_at(side->chart, region)->parent, side->region_number[region]};
}

uint32_t side_parallels_above(const Side *side, uint32_t state) {
    uint32_t count = 0;
    for (; side->regions && side->regions[state] == state; state = state_at(side->chart, state)->parent)
        count++;
    return count;
}
