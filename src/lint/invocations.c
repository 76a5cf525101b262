/* Sends to an invocation and waits for one, where there is no such invocation. */
#include "base/guess.h"
#include "chart/engines.h"
#include "chart/names.h"
#include "lint/linter.h"

/* An engine names an invocation without an id after its state, and a descriptor matches by tokens. */
static bool may_name_some(const Chart *chart, Slice name, UseRole role) {
    for (uint32_t a = 0; a < chart->actions.count; a++) {
        const Action *action = action_at(chart, a);
        if (action->kind != ACTION_INVOKE || action->scope != NONE || action->sink == SINK_ACTION)
            continue;
        const Value *id = action_value(chart, a, "id");
        const Slice own =
            id ? slice_trim(id->text) : atom_slice(chart->atoms, state_at(chart, action->owner)->id);
        if ((role == USE_TAKEN && event_is_at_or_below(own, name)) || (!id && slice_starts_with(name, own)))
            return true;
    }
    return false;
}

static const char *near_invocation(Arena *arena, const Names *invocations, Slice name) {
    Guess guess = {.wrong = name};
    FOR_EACH (const Use, use, invocations->uses)
        if (use->role == USE_DECLARED)
            guess_consider(&guess, atom_string(invocations->spellings, use->name));
    return guess_hint(arena, &guess, "'", "'");
}

/* Whether `holder` cannot be active when the action runs. A transition runs its actions after its exits. */
static bool is_inactive_at(const Chart *chart, uint32_t holder, const Value *value) {
    const uint32_t state = value_state(chart, value);
    const Transition *transition = value_transition(chart, value);
    if (transition && transition->role != ROLE_NORMAL)
        return false;
    const uint32_t domain = transition ? transition_domain(chart, transition) : NONE;
    const uint32_t meeting = common_ancestor(chart, state, holder);
    return (meeting != state && meeting != holder && state_at(chart, meeting)->kind != STATE_PARALLEL) ||
           (domain != NONE && is_inside(chart, holder, domain)) ||
           (value->sink == SINK_EXIT && is_inside(chart, holder, state));
}

static void check_send(Linter *linter, const Names *invocations, const Use *send) {
    const Chart *chart = linter->chart;
    if (action_value(chart, send->value->action, "delay") ||
        action_value(chart, send->value->action, "delayexpr"))
        return;
    uint32_t holder = NONE;
    FOR_USES (use, invocations, send->name) {
        if (use->role != USE_DECLARED)
            continue;
        holder = value_state(chart, use->value);
        if (!is_inactive_at(chart, holder, send->value))
            return;
    }
    const Runners named = engine_runners(linter->options.engine);
    Runners holds_on = 0;
    for (Runner runner = 0; runner < RUNNER_COUNT; runner++)
        if (runners_have(named, runner) && !engine_traits(runner)->cancels_invocations_last)
            holds_on |= 1U << runner;
    lint_warning(linter, "unknown-invocation", send->offset,
                 "%s'%.*s' is not running here, since '%s' is not active", lint_scope(linter, holds_on),
                 SHOW(use_name(invocations, send)), state_name(chart, holder));
}

void lint_invocations(Linter *linter) {
    const Chart *chart = linter->chart;
    const Names *invocations = chart_names(chart, NAME_INVOCATION);
    FOR_EACH (const Use, use, invocations->uses) {
        if (use->role == USE_DECLARED || use->certainty != USE_CERTAIN || use->is_inert)
            continue;
        const Slice name = use_name(invocations, use);
        if (names_first(invocations, use->name, USE_DECLARED)) {
            if (use->role == USE_TARGETED)
                check_send(linter, invocations, use);
        } else if (!may_name_some(chart, name, use->role)) {
            lint_warning(linter, "unknown-invocation", use->offset, "no <invoke> has the id '%.*s'%s",
                         SHOW(name), near_invocation(linter->scratch, invocations, name));
        }
    }
}
