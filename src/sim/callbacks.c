/* What the step function asks of a running chart. */
#include "chart/events.h"
#include "sim/instance.h"

#include <assert.h>

static Truth is_enabled(void *context, uint32_t t) {
    Instance *instance = context;
    const Chart *chart = instance->program->chart;
    const Transition *transition = transition_at(chart, t);
    const bool fits = instance->event ? descriptors_match(atom_slice(chart->atoms, transition->event),
                                                          slice_of(instance->event->fields.name))
                                      : !transition->event;
    return fits && !(transition->flags & TRANSITION_FOREIGN) &&
                   (!transition->guard || condition_holds(instance, &instance->program->of_transition[t]))
               ? TRUTH_TRUE
               : TRUTH_FALSE;
}

/* A transition is told before the exits that it causes. Only by then is it known to have won its conflicts.
 */
static void report_transitions(Instance *instance) {
    const Chart *chart = instance->program->chart;
    if (instance->has_reported_step)
        return;
    instance->has_reported_step = true;
    FOR_EACH (const Taken, taken, instance->program->stepper.taken) {
        const Transition *transition = transition_at(chart, taken->transition);
        if (transition->flags & TRANSITION_UNRESOLVED)
            halt_at(instance, HALT_UNDEFINED, transition->extent.start,
                    "this transition leads to no known state");
        observe(instance, HAPPENED_TRANSITION, transition->extent.start,
                (Happening){.index = taken->transition,
                            .name = slice_of(instance->event ? instance->event->fields.name : "")});
    }
}

static void enter_state(Instance *instance, uint32_t state) {
    const State *own = state_at(instance->program->chart, state);
    instance->states[state].is_active = true;
    instance->states[state].is_to_invoke = own->flags & STATE_HAS_INVOKE;
    observe(instance, HAPPENED_ENTRY, own->extent.start, (Happening){.index = state});
    bind_data(instance, state);
    run_blocks(instance, state, ACTION_ONENTRY);
}

void exit_state(Instance *instance, uint32_t state) {
    run_blocks(instance, state, ACTION_ONEXIT);
    cancel_invocations(instance, state);
    instance->states[state].is_active = instance->states[state].is_to_invoke = false;
}

static void act(void *context, Sink sink, uint32_t owner) {
    Instance *instance = context;
    report_transitions(instance);
    if (is_halted(instance->sim))
        return;
    if (sink == SINK_ENTRY)
        enter_state(instance, owner);
    else if (sink == SINK_EXIT)
        exit_state(instance, owner);
    else
        run_transition(instance, owner);
}

const char *done_data(Instance *instance, uint32_t state, Arena *scratch) {
    const Chart *chart = instance->program->chart;
    const char *json = NULL;
    FOR_ACTIONS (a, chart, state_at(chart, state)->first_action)
        if (action_at(chart, a)->kind == ACTION_DONEDATA && !is_halted(instance->sim))
            get_payload((Acting){instance, a, scratch}, &json);
    return json;
}

static void raise_done(void *context, uint32_t state) {
    Instance *instance = context;
    const Chart *chart = instance->program->chart;
    Arena scratch = {0};
    EventFields done = {.type = "platform"};
    done.name =
        arena_printf(&scratch, "done.state.%s", atom_string(chart->atoms, state_at(chart, state)->id));
    FOR_CHILDREN (child, chart, state)
        if (state_at(chart, child)->kind == STATE_FINAL && instance->states[child].is_active)
            done.data = done_data(instance, child, &scratch);
    raise_internal(instance, state_at(chart, state)->extent.start, done);
    arena_free(&scratch);
}

static void remember(void *context, uint32_t history, const Ids *states) {
    Instance *instance = context;
    const State *own = state_at(instance->program->chart, history);
    Ids *memory = &instance->states[history].remembered;
    if (!memory->at) {
        memory->capacity = state_at(instance->program->chart, own->parent)->last - own->parent;
        memory->at = take_memory(instance, own->extent.start, memory->capacity * sizeof *memory->at);
    }
    assert(states->count <= memory->capacity);
    memory->count = memory->at ? states->count : 0;
    for (uint32_t i = 0; i < memory->count; i++)
        memory->at[i] = states->at[i];
}

/* The standard demands a default of each history. Where there is none, its parent is entered as usual. */
static const Ids *usual_entry(Instance *instance, uint32_t history) {
    const Chart *chart = instance->program->chart;
    const uint32_t parent = state_at(chart, history)->parent;
    const uint32_t initial = state_at(chart, parent)->initial;
    const uint32_t *target = initial == NONE ? NULL : targets_of(chart, transition_at(chart, initial));
    instance->usual =
        target && state_at(chart, *target)->kind != STATE_HISTORY ? *target : first_substate(chart, parent);
    instance->recalled = (Ids){&instance->usual, 1, 1};
    return instance->usual == NONE ? NULL : &instance->recalled;
}

static const Ids *recall(void *context, uint32_t history) {
    Instance *instance = context;
    const Ids *memory = &instance->states[history].remembered;
    if (memory->at)
        return memory;
    return state_at(instance->program->chart, history)->first_transition == NONE
               ? usual_entry(instance, history)
               : NULL;
}

const StepCallbacks instance_callbacks = {is_enabled, act, raise_done, remember, recall, NULL};
