/* Where a chart still takes events, but gets no further. */
#include "lint/outlook.h"

/* Those of the trap's states that have a guard that asks about another state. */
static Ids waiting_states(const Outlook *outlook, const Trap *trap) {
    Ids states = {0};
    FOR_EACH (const uint32_t, state, trap->states) {
        Ids asked = {0};
        FOR_TRANSITIONS (t, outlook->linter->chart, *state)
            guard_add_states(&outlook->terrain.guards, t, &asked);
        if (asked.count)
            PUSH(outlook->linter->scratch, states, *state);
    }
    return states;
}

static void report_dead_end(Outlook *outlook, const Trap *trap, bool *is_blamed) {
    const Chart *chart = outlook->linter->chart;
    Arena *arena = outlook->linter->scratch;
    Ids unfinished = {0};
    FOR_EACH (const uint32_t, state, trap->states)
        if (state_at(chart, *state)->kind != STATE_FINAL)
            PUSH(arena, unfinished, *state);
    const Ids waiting = waiting_states(outlook, trap);
    const bool is_mutual = trap->size == 1 && waiting.count > 1;
    const Ids *blamed = is_mutual ? &waiting : unfinished.count ? &unfinished : &trap->states;
    if (is_blamed[blamed->at[0]])
        return;
    is_blamed[blamed->at[0]] = true;

    const char *names = outlook_states(outlook, blamed);
    Diagnostic what = {.severity = SEVERITY_WARNING,
                       .name = "dead-end",
                       .offset = state_at(chart, blamed->at[0])->extent.start};
    if (is_mutual)
        what.message = arena_printf(
            arena, "%s wait for other states that are never entered then, so the chart cannot end", names);
    else if (trap->size == 1 && trap->states.count == 1 && unfinished.count)
        what.message = arena_printf(arena, "%s has no way out, and is not a <final>", names);
    else
        what.message = arena_printf(arena, "once it is in %s, the chart can no longer reach its end", names);
    outlook_report(outlook, what, trap, outlook_trapped(outlook, trap, QUEUE_DONE));
}

/* A region, or the only state of a chart, is not meant to be left. */
static bool has_somewhere_to_go(const Chart *chart, uint32_t state) {
    for (; state != ROOT; state = state_at(chart, state)->parent) {
        const uint32_t parent = state_at(chart, state)->parent;
        if (!is_compound(state_at(chart, parent)))
            return false;
        if (first_substate(chart, parent) != state ||
            state_at(chart, state)->last != state_at(chart, parent)->last)
            return true;
    }
    return false;
}

static bool is_never_left(const Exploration *found, uint32_t state) {
    return found->is_complete && found->is_reached[state] && !found->is_left[state];
}

static void check_trap(Outlook *outlook, uint32_t state) {
    Linter *linter = outlook->linter;
    const State *own = state_at(linter->chart, state);
    if (own->kind != STATE_PLAIN || !is_atomic(own) ||
        !is_never_left(outlook_on(outlook, RUNNER_STANDARD, QUEUE_DONE), state) ||
        !has_somewhere_to_go(linter->chart, state))
        return;
    Runners holds_on = 0;
    for (Runner runner = 0; runner < RUNNER_COUNT; runner++)
        if (runners_have(outlook->runners, runner) &&
            is_never_left(outlook_on(outlook, runner, QUEUE_DONE), state))
            holds_on |= 1U << runner;
    lint_warning(linter, "trap", own->extent.start, "%s'%s' has no way out, and is not a <final>",
                 lint_scope(linter, holds_on), state_name(linter->chart, state));
}

/* A dead end needs a <final> at the top: without one, a last state may be meant. Where that is never reached,
 * every loop would be a dead end, so only a standstill counts. */
void lint_dead_ends(Outlook *outlook) {
    const Linter *linter = outlook->linter;
    const Exploration *found = outlook_on(outlook, RUNNER_STANDARD, QUEUE_DONE);
    const bool has_end = lint_has_end(linter->chart);
    bool *is_blamed = NEW(linter->scratch, bool, linter->chart->states.count);
    FOR_EACH (const Trap, trap, found->traps)
        if (has_end && trap->kind == TRAP_CLOSED && (found->can_end || trap->size == 1))
            report_dead_end(outlook, trap, is_blamed);
    const bool seeks_traps = lint_rules_have(linter->options.enabled, "trap");
    for (uint32_t state = 1; seeks_traps && state < linter->chart->states.count; state++)
        if (!is_blamed[state])
            check_trap(outlook, state);
}
