#include "seek/never.h"

#include "base/duration.h"
#include "chart/actions.h"
#include "chart/reach.h"
#include "explore/explore.h"
#include "lint/dialect.h"
#include "seek/tale.h"

Linted linted_new(Arena *arena, const Chart *chart) {
    const LintOptions options = {.engine = chart_engine(chart, ENGINE_PORTABLE)};
    Linted linted = {chart, .findings = {.arena = arena}};
    linted.depth = lint_chart(chart, &(Diagnostics){0}, options, &linted.findings);
    return linted;
}

/* Then engines may make states active together that exclude each other. */
static bool has_illegal_targets(const Diagnostics *findings) {
    FOR_EACH (const Diagnostic, finding, findings->items)
        if (strcmp(finding->name, "illegal-targets") == 0)
            return true;
    return false;
}

static const char *why_by_structure(Arena *arena, const Chart *chart, const Ids *states) {
    FOR_EACH (const uint32_t, one, *states) {
        if (state_at(chart, *one)->kind == STATE_HISTORY)
            return arena_printf(arena, "'%s' is never active, since it is a <history>",
                                state_name(chart, *one));
        for (const uint32_t *other = states->at; other < one; other++) {
            const uint32_t holder = common_ancestor(chart, *one, *other);
            if (holder != *one && holder != *other && state_at(chart, holder)->kind != STATE_PARALLEL)
                return arena_printf(
                    arena, "'%s' and '%s' are never active together, since %s is in one substate at a time",
                    state_name(chart, *other), state_name(chart, *one),
                    holder == ROOT ? "the chart" : arena_printf(arena, "'%s'", state_name(chart, holder)));
        }
    }
    return NULL;
}

static const char *why_not_entered(Arena *arena, const Chart *chart, const Ids *states,
                                   const bool *is_reached) {
    FOR_EACH (const uint32_t, state, *states)
        if (!is_reached[*state])
            return arena_printf(arena, "'%s' can never be entered", state_name(chart, *state));
    return NULL;
}

static const char *why_excluded(Arena *arena, const Terrain *terrain, Queueing queueing, const Ids *states) {
    if (!explore_excludes(arena, terrain, queueing, states))
        return NULL;
    const Phrases names = phrases_of_states(arena, terrain->chart, states);
    return arena_printf(arena, "the chart never comes to rest in %s%s, whatever its guards say",
                        phrases_listed(arena, &names, NONE, "'"), states->count > 1 ? " together" : "");
}

const char *never_by_any_event(Arena *arena, const Linted *linted, const Ids *states) {
    const Chart *chart = linted->chart;
    const char *why = has_illegal_targets(&linted->findings) ? NULL : why_by_structure(arena, chart, states);
    /* Another file, or an element of a dialect, may lead anywhere. */
    if (why || chart->inclusion != INCLUDED_NOWHERE || dialect_of(chart))
        return why;
    const Reach reach = chart_reach(arena, chart, chart_engine(chart, ENGINE_PORTABLE), 0);
    why = why_not_entered(arena, chart, states, reach.reachable);
    if (why || linted->depth == LINT_UNEXPLORABLE)
        return why;
    const Terrain terrain = terrain_read(arena, chart);
    const Exploration *found = explore(arena, &terrain, RUNNER_STANDARD, QUEUE_NOTHING);
    why = found->is_complete ? why_not_entered(arena, chart, states, found->is_reached) : NULL;
    return why ? why : why_excluded(arena, &terrain, QUEUE_NOTHING, states);
}

static bool cannot_fail(const Chart *chart, uint32_t a) {
    const Action *action = action_at(chart, a);
    bool is_plain = action->last == a && (action->kind == ACTION_RAISE || action->kind == ACTION_LOG ||
                                          action->kind == ACTION_SEND || action->kind == ACTION_CANCEL);
    FOR_VALUES (value, chart, action)
        is_plain &= word_in_list(slice_of(value->attribute), "event label id sendid") ||
                    (strcmp(value->attribute, "delay") == 0 && duration_read(value->text, &(Micros){0})) ||
                    (strcmp(value->attribute, "target") == 0 && slice_is(value->text, "#_internal"));
    return is_plain;
}

static bool may_raise(const Chart *chart, uint32_t a) {
    const Value *target = action_value(chart, a, "target");
    return action_at(chart, a)->kind == ACTION_RAISE || (target && slice_is(target->text, "#_internal"));
}

/* The explorer takes it that a <raise> is reached, though an action that fails ends its block. It does not
 * look into a <finalize>. */
static bool are_raises_sure(const Chart *chart) {
    bool may_have_failed = false;
    for (uint32_t a = 0; a < chart->actions.count; a++) {
        const Action *action = action_at(chart, a);
        const bool is_block = action->kind == ACTION_ONENTRY || action->kind == ACTION_ONEXIT;
        if (is_block ||
            (action->sink == SINK_ACTION && transition_at(chart, action->owner)->first_action == a))
            may_have_failed = false;
        may_have_failed |= !is_block && !cannot_fail(chart, a);
        if (action->kind == ACTION_FINALIZE || (may_have_failed && may_raise(chart, a)))
            return false;
    }
    return true;
}

const char *never_by_queue(Arena *arena, const Linted *linted, const Ids *states) {
    const Chart *chart = linted->chart;
    if (linted->depth == LINT_UNEXPLORABLE)
        return NULL;
    const Terrain terrain = terrain_read(arena, chart);
    return why_excluded(arena, &terrain, are_raises_sure(chart) ? QUEUE_ALL : QUEUE_DONE, states);
}

static void note_finding(const Chart *chart, const Diagnostic *finding, const char **why) {
    const uint32_t state = chart_state_around(chart, finding->offset);
    const bool is_of_state = strcmp(finding->name, "unreachable-state") == 0 &&
                             state_at(chart, state)->extent.start == finding->offset;
    const bool is_of_transition = word_in_list(slice_of(finding->name), "dead-transition repeated-guard");
    for (uint32_t t = 0; (is_of_state || is_of_transition) && t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        if (is_of_state
                ? is_at_or_inside(chart, transition->source, state)
                : finding->offset >= transition->extent.start && finding->offset < transition->extent.content)
            why[t] = why[t] ? why[t] : finding->message;
    }
}

const char **never_taken(Arena *arena, const Linted *linted) {
    const Chart *chart = linted->chart;
    const char **why = NEW(arena, const char *, chart->transitions.count);
    FOR_EACH (const Diagnostic, finding, linted->findings.items)
        if (finding->offset != NONE)
            note_finding(chart, finding, why);
    return why;
}
