#include "lint/outlook.h"

enum { MOST_EVENTS_SHOWN = 30, MOST_NAMES_SHOWN = 4 };

const Exploration *outlook_on(Outlook *outlook, Runner runner, Queueing queueing) {
    Arena *arena = outlook->linter->scratch;
    const Exploration **made = &outlook->made[runner][queueing];
    if (!*made && queueing == QUEUE_ALL)
        *made = explore_loops(arena, &outlook->terrain, runner, outlook_on(outlook, runner, QUEUE_DONE));
    else if (!*made)
        *made = explore(arena, &outlook->terrain, runner, queueing);
    return *made;
}

static bool has_trap(const Exploration *found, const Trap *trap) {
    FOR_EACH (const Trap, other, found->traps)
        if (other->kind == trap->kind &&
            (trap->kind == TRAP_CLOSED ? ids_equal(&other->states, &trap->states)
                                       : ids_contain(&other->movers, trap->movers.at[0])))
            return true;
    return false;
}

Runners outlook_trapped(Outlook *outlook, const Trap *trap, Queueing queueing) {
    Runners trapped = 0;
    for (Runner runner = 0; runner < RUNNER_COUNT; runner++)
        if (runners_have(outlook->runners, runner) && has_trap(outlook_on(outlook, runner, queueing), trap))
            trapped |= 1U << runner;
    return trapped;
}

static const char *way_to(Arena *arena, const Trap *trap) {
    if (!trap->has_trail || trap->trail.count == 0)
        return trap->has_trail ? EMPTY_TRAIL : "";
    Text text = {.arena = arena};
    text_put(&text, TRAIL_OPENER);
    for (uint32_t i = 0; i < MIN(trap->trail.count, MOST_EVENTS_SHOWN); i++)
        text_printf(&text, " %s", trap->trail.at[i].event);
    if (trap->trail.count > MOST_EVENTS_SHOWN)
        text_printf(&text, " and %u more", trap->trail.count - MOST_EVENTS_SHOWN);
    return text_string(&text);
}

void outlook_report(Outlook *outlook, Diagnostic what, const Trap *trap, Runners holds_on) {
    Linter *linter = outlook->linter;
    diag_add(&linter->found, what.severity, what.name, linter->chart->source, what.offset, "%s%s%s",
             lint_scope(linter, holds_on), what.message, way_to(linter->scratch, trap));
    for (uint32_t i = 0; trap->has_trail && i < trap->trail.count; i++)
        PUSH(linter->found.arena, LAST(linter->found.items).trail, trap->trail.at[i]);
}

static const char *list_of(const Outlook *outlook, const Ids *ids,
                           const char *(*name)(const Chart *, uint32_t)) {
    Text text = {.arena = outlook->linter->scratch};
    const uint32_t shown = MIN(ids->count, MOST_NAMES_SHOWN);
    for (uint32_t i = 0; i < shown; i++) {
        if (i > 0)
            text_put(&text, i + 1 == ids->count ? " and " : ", ");
        text_printf(&text, "'%s'", name(outlook->linter->chart, ids->at[i]));
    }
    if (shown < ids->count)
        text_printf(&text, " and %u more", ids->count - shown);
    return text_string(&text);
}

static const char *stem_name(const Chart *chart, Atom stem) {
    return atom_string(chart->atoms, stem);
}

const char *outlook_states(const Outlook *outlook, const Ids *states) {
    return list_of(outlook, states, state_name);
}

const char *outlook_events(const Outlook *outlook, const Ids *stems) {
    return list_of(outlook, stems, stem_name);
}

static bool is_sound(const Linter *linter) {
    FOR_EACH (const Diagnostic, finding, linter->found.items)
        if (word_in_list(slice_of(finding->name),
                         "unknown-target duplicate-id illegal-targets faulty-initial "
                         "faulty-history eventless-cycle misplaced-element"))
            return false;
    return !linter->dialect && chart_is_explorable(linter->chart, linter->options.engine);
}

bool lint_stuck(Linter *linter, const Reach *reach) {
    linter->depth = LINT_UNEXPLORABLE;
    if (!is_sound(linter))
        return false;
    Outlook outlook = {.linter = linter,
                       .terrain = terrain_read(linter->scratch, linter->chart),
                       .runners = engine_runners(linter->options.engine)};
    const bool is_complete = outlook_on(&outlook, RUNNER_STANDARD, QUEUE_DONE)->is_complete;
    linter->depth = is_complete ? LINT_EXPLORED : LINT_STOPPED;
    /* All else would only follow from such a loop. */
    if (lint_loops(&outlook))
        return true;
    if (is_complete) {
        lint_unused(&outlook, reach);
        lint_dead_ends(&outlook);
    }
    return is_complete;
}
