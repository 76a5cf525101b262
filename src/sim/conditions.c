/* A condition is decided by the first of these that can: an assumption, its code, the active states, an
 * answer. */
#include "chart/events.h"
#include "sim/instance.h"

static Truth is_active(const void *instance, uint32_t state) {
    return ((const Instance *)instance)->states[state].is_active ? TRUTH_TRUE : TRUTH_FALSE;
}

static Truth truth_by_states(const Instance *instance, const Condition *condition) {
    if (condition->text.length == 0 || slice_is(condition->text, "false"))
        return TRUTH_FALSE;
    if (slice_is(condition->text, "true"))
        return TRUTH_TRUE;
    return term_truth(&instance->program->guards, condition->term, is_active, instance);
}

static bool names_execution_error(Slice descriptors) {
    for (Slice descriptor; (descriptor = slice_next_token(&descriptors)).length;)
        if (word_in_list(descriptor_stem(descriptor), "error error.execution"))
            return true;
    return false;
}

/* A name that nothing defines is most likely the host's. But where the chart provides for failing code, its
 * author may well want to see that happen. */
static bool expects_errors(const Instance *instance) {
    const Chart *chart = instance->program->chart;
    FOR_EACH (const Transition, transition, chart->transitions)
        if (instance->states[transition->source].is_active &&
            names_execution_error(atom_slice(chart->atoms, transition->event)))
            return true;
    return false;
}

static bool ask(Instance *instance, const Doubt *doubt) {
    Sim *sim = instance->sim;
    const Truth answer = sim->hooks.ask ? sim->hooks.ask(sim->hooks.context, doubt) : TRUTH_EITHER;
    if (answer == TRUTH_EITHER) {
        halt_at(instance, HALT_DOUBT, doubt->venue.offset, "%s", doubt->cause);
        sim->halt.guard = doubt->guard;
    }
    return answer == TRUTH_TRUE;
}

static bool run_condition(Instance *instance, const Condition *condition, Truth by_states) {
    const CodeResult result = script_evaluate(instance->script, condition->code, FORM_TRUTH);
    if (result.outcome != CODE_LACKS_NAME || expects_errors(instance))
        return has_run(instance, condition->offset, result) && result.truth;
    if (by_states != TRUTH_EITHER)
        return by_states == TRUTH_TRUE;
    Arena scratch = {0};
    const char *cause = arena_printf(&scratch, "%.*s", SHOW(result.text));
    const bool holds = ask(instance, &(Doubt){condition->text, venue_of(instance, condition->offset), cause});
    arena_free(&scratch);
    return holds;
}

bool condition_holds(Instance *instance, const Condition *condition) {
    const SimHooks *hooks = &instance->sim->hooks;
    if (is_halted(instance->sim))
        return false;
    const Truth by_states = truth_by_states(instance, condition);
    Doubt doubt = {condition->text, venue_of(instance, condition->offset), NULL};
    const Truth assumed =
        by_states == TRUTH_EITHER && hooks->assume ? hooks->assume(hooks->context, &doubt) : TRUTH_EITHER;
    if (assumed != TRUTH_EITHER)
        return assumed == TRUTH_TRUE;
    if (instance->script)
        return run_condition(instance, condition, by_states);
    doubt.cause = "the chart's code is not run";
    return by_states == TRUTH_EITHER ? ask(instance, &doubt) : by_states == TRUTH_TRUE;
}
