/* Where a chart goes round for ever, and never takes another event of its host. */
#include "lint/outlook.h"

static void report_loop(Outlook *outlook, const Trap *trap, Queueing queueing) {
    const Linter *linter = outlook->linter;
    const char *how = trap->raised.count
                          ? arena_printf(linter->scratch, "on the chart's own event%s %s",
                                         plural(trap->raised.count), outlook_events(outlook, &trap->raised))
                          : "with no event";
    const char *unless = trap->kind == TRAP_IDLE ? " unless a guard holds at once, since nothing on the way "
                                                   "changes what the guards read"
                                                 : "";
    const Diagnostic what = {.severity = trap->kind == TRAP_IDLE ? SEVERITY_WARNING : SEVERITY_ERROR,
                             .name = trap->raised.count ? "raise-cycle" : "eventless-cycle",
                             .offset = state_at(linter->chart, trap->movers.at[0])->extent.start,
                             .message =
                                 arena_printf(linter->scratch, "from %s, transitions %s go round for ever%s",
                                              outlook_states(outlook, &trap->movers), how, unless)};
    outlook_report(outlook, what, trap, outlook_trapped(outlook, trap, queueing));
}

/* One loop shows up in as many traps as the other regions have configurations. */
static bool report_loops(Outlook *outlook, TrapKind kind, Queueing queueing, bool *is_blamed) {
    bool has_some = false;
    FOR_EACH (const Trap, trap, outlook_on(outlook, RUNNER_STANDARD, queueing)->traps) {
        if (trap->kind != kind)
            continue;
        bool is_told = false;
        FOR_EACH (const uint32_t, state, trap->movers) {
            is_told |= is_blamed[*state];
            is_blamed[*state] = true;
        }
        if (!is_told)
            report_loop(outlook, trap, queueing);
        has_some = true;
    }
    return has_some;
}

bool lint_loops(Outlook *outlook) {
    Linter *linter = outlook->linter;
    const Queueing queueing =
        terrain_may_raise_for_ever(linter->scratch, &outlook->terrain) ? QUEUE_ALL : QUEUE_DONE;
    if (!outlook_on(outlook, RUNNER_STANDARD, queueing)->is_complete)
        linter->depth = LINT_STOPPED;
    bool *is_blamed = NEW(linter->scratch, bool, linter->chart->states.count);
    const bool is_restless = report_loops(outlook, TRAP_RESTLESS, queueing, is_blamed);
    report_loops(outlook, TRAP_IDLE, queueing, is_blamed);
    return is_restless;
}
