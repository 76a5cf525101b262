/* States that are never entered and transitions that never fire, though transitions lead there. */
#include "lint/outlook.h"

static const char *why_unfinished(const Linter *linter, const Exploration *found, uint32_t state) {
    const Chart *chart = linter->chart;
    bool has_final = false;
    FOR_CHILDREN (child, chart, state) {
        const StateKind kind = state_at(chart, child)->kind;
        if (state_at(chart, state)->kind == STATE_PARALLEL && kind != STATE_HISTORY &&
            !reaches_finals(chart, found->is_reached, child))
            return why_unfinished(linter, found, child);
        has_final |= kind == STATE_FINAL;
    }
    return arena_printf(linter->scratch, has_final ? "'%s' never reaches its <final>" : "'%s' has no <final>",
                        state_name(chart, state));
}

static bool holds_only_parallels(const Chart *chart, uint32_t state) {
    FOR_CHILDREN (child, chart, state)
        if (state_at(chart, child)->kind == STATE_PLAIN)
            return false;
    return state_at(chart, state)->kind == STATE_PARALLEL;
}

static const char *why_dead(const Outlook *outlook, const Exploration *found, uint32_t t) {
    const Linter *linter = outlook->linter;
    const Chart *chart = linter->chart;
    const Transition *transition = transition_at(chart, t);
    const Slice event = descriptor_stem(atom_slice(chart->atoms, transition->event));
    const Slice done = slice_of("done.state.");
    const uint32_t awaited =
        slice_starts_with(event, done)
            ? chart_find_state(chart, atom_find(chart->atoms, slice_from(event, done.length)))
            : NONE;
    if (awaited != NONE && !reaches_finals(chart, found->is_reached, awaited))
        return arena_printf(linter->scratch, "'%.*s' never comes, since %s", SHOW(event),
                            why_unfinished(linter, found, awaited));
    if (awaited != NONE && holds_only_parallels(chart, awaited))
        return arena_printf(
            linter->scratch,
            "'%.*s' never comes, since engines do not pass on that a <parallel> in a <parallel> is done",
            SHOW(event));
    Ids asked = {0};
    guard_add_states(&outlook->terrain.guards, t, &asked);
    if (asked.count)
        return "whenever its turn comes, the active states make its guard false";
    return slice_starts_with(event, slice_of("done.state"))
               ? arena_printf(linter->scratch, "'%.*s' never comes when this transition could take it",
                              SHOW(event))
               : "another transition is always taken first";
}

static bool *find_told(const Linter *linter) {
    const Chart *chart = linter->chart;
    bool *is_told = NEW(linter->scratch, bool, chart->transitions.count);
    FOR_EACH (const Diagnostic, finding, linter->found.items) {
        FOR_TRANSITIONS (t, chart, chart_state_around(chart, finding->offset))
            is_told[t] |=
                finding->offset >= transition_at(chart, t)->extent.start &&
                finding->offset < transition_at(chart, t)->extent.content &&
                word_in_list(slice_of(finding->name), "dead-transition repeated-guard unknown-state");
    }
    return is_told;
}

/* A host can send any event, even one that is named as a done event. */
static bool is_never_entered(Outlook *outlook, uint32_t state) {
    const Queueing queueing = outlook->terrain.stems.names_done ? QUEUE_NOTHING : QUEUE_DONE;
    if (outlook_on(outlook, RUNNER_STANDARD, QUEUE_DONE)->is_reached[state])
        return false;
    for (Runner runner = 0; runner < RUNNER_COUNT; runner++) {
        const Exploration *found =
            runners_have(outlook->runners, runner) ? outlook_on(outlook, runner, queueing) : NULL;
        if (found && (!found->is_complete || found->is_reached[state]))
            return false;
    }
    return true;
}

static Runners never_taken_on(Outlook *outlook, uint32_t t) {
    Runners runners = 0;
    for (Runner runner = 0; runner < RUNNER_COUNT; runner++) {
        const Exploration *found =
            runners_have(outlook->runners, runner) ? outlook_on(outlook, runner, QUEUE_DONE) : NULL;
        if (found && found->is_complete && !found->is_taken[t])
            runners |= 1U << runner;
    }
    return runners;
}

void lint_unused(Outlook *outlook, const Reach *reach) {
    Linter *linter = outlook->linter;
    const Chart *chart = linter->chart;
    const Exploration *found = outlook_on(outlook, RUNNER_STANDARD, QUEUE_DONE);
    const bool *is_told = find_told(linter);
    for (uint32_t s = 1; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        if (reach->reachable[s] && state->kind != STATE_HISTORY && is_never_entered(outlook, s) &&
            !is_never_entered(outlook, state->parent))
            lint_warning(linter, "unreachable-state", state->extent.start, "'%s' can never be entered",
                         state_name(chart, s));
    }
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        if (is_counted(transition) && found->is_reached[transition->source] && !found->is_taken[t] &&
            !is_told[t] && state_at(chart, transition->source)->kind != STATE_FINAL)
            lint_warning(linter, "dead-transition", transition->extent.start,
                         "%sthis transition can never fire: %s",
                         lint_scope(linter, never_taken_on(outlook, t)), why_dead(outlook, found, t));
    }
}
