/* Each atomic state has a row of the transitions that it may select, and an outcome takes one from each row.
 * Where all guards are decided, there is one outcome.
 *
 *     a: go [x] -> b, go -> c      r: go [y] -> s          {b, s}, {c, s}, {b} and {c} */
#include "step/step.h"

#include <assert.h>

/* Returns whether the state is sure to select something. */
static bool add_choices(Stepper *s, uint32_t state) {
    for (; state != ROOT; state = state_at(s->chart, state)->parent) {
        FOR_TRANSITIONS (t, s->chart, state) {
            const Truth truth = s->callbacks->is_enabled(s->context, t);
            if (truth != TRUTH_FALSE)
                PUSH(s->arena, s->choices, t);
            if (truth == TRUTH_TRUE)
                return true;
        }
    }
    return false;
}

/* The row has the choices from `start` on. An empty one is left out. */
static void close_row(Stepper *s, uint32_t start, bool is_sure) {
    if (s->choices.count == start)
        return;
    if (!is_sure)
        PUSH(s->arena, s->choices, NONE);
    PUSH(s->arena, s->row_starts, start);
    PUSH(s->arena, s->picks, start);
    PUSH(s->arena, s->chosen, s->choices.at[start]);
}

bool step_select(Stepper *s) {
    s->choices.count = s->row_starts.count = s->picks.count = s->chosen.count = 0;
    bool is_forced = false;
    FOR_EACH (const uint32_t, state, s->active) {
        if (!is_atomic(state_at(s->chart, *state)))
            continue;
        const uint32_t start = s->choices.count;
        const bool is_sure = add_choices(s, *state);
        close_row(s, start, is_sure);
        is_forced |= is_sure;
    }
    return is_forced;
}

void step_select_hidden(Stepper *s, uint32_t parallel, const Ids *own) {
    assert(s->is_active[parallel] && state_at(s->chart, parallel)->kind == STATE_PARALLEL);
    const uint32_t start = s->choices.count;
    FOR_EACH (const uint32_t, t, *own)
        PUSH(s->arena, s->choices, *t);
    add_choices(s, parallel);
    close_row(s, start, false);
}

static uint32_t row_end(const Stepper *s, uint32_t row) {
    return row + 1 < s->row_starts.count ? s->row_starts.at[row + 1] : s->choices.count;
}

bool step_choice_is_last(const Stepper *s) {
    for (uint32_t row = 0; row < s->picks.count; row++)
        if (s->picks.at[row] + 1 < row_end(s, row))
            return false;
    return true;
}

/* The picks turn as the wheels of an odometer. */
bool step_choose_next(Stepper *s) {
    uint32_t row = 0;
    for (; row < s->picks.count && ++s->picks.at[row] == row_end(s, row); row++)
        s->picks.at[row] = s->row_starts.at[row];
    if (row == s->picks.count)
        return false;
    s->chosen.count = 0;
    FOR_EACH (const uint32_t, pick, s->picks)
        if (s->choices.at[*pick] != NONE)
            PUSH(s->arena, s->chosen, s->choices.at[*pick]);
    return true;
}
