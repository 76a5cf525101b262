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
    bool *is_blamed = NEW(linter->scratch, bool, linter->chart->states.count);
    /* Where the chart goes round without its raised events, queueing them would show nothing more. */
    bool is_restless = report_loops(outlook, TRAP_RESTLESS, QUEUE_DONE, is_blamed);
    const bool queues_all = !is_restless && outlook->terrain.loop_takers.count > 0;
    if (queues_all) {
        is_restless = report_loops(outlook, TRAP_RESTLESS, QUEUE_ALL, is_blamed);
        report_loops(outlook, TRAP_IDLE, QUEUE_ALL, is_blamed);
    }
    report_loops(outlook, TRAP_IDLE, QUEUE_DONE, is_blamed);
    if (queues_all && !outlook_on(outlook, RUNNER_STANDARD, QUEUE_ALL)->is_complete)
        linter->depth = LINT_STOPPED;
    return is_restless;
}
