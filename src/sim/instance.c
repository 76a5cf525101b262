/* The life of one running chart: its start, its macrosteps and its end. */
#include "sim/instance.h"

#include <assert.h>

#define ADDRESS_STEM "#_scxml_"

static bool is_in(void *context, Slice id) {
    const Instance *instance = context;
    const Chart *chart = instance->program->chart;
    const uint32_t state = chart_find_state(chart, atom_find(chart->atoms, id));
    return state != NONE && instance->states[state].is_active;
}

static void log_for_code(void *context, Slice text) {
    const Instance *instance = context;
    observe(instance, HAPPENED_LOG, state_at(instance->program->chart, ROOT)->extent.start,
            (Happening){.name = slice_of("console"), .text = text});
}

Instance *instance_new(Sim *sim, Program *program, Instance *parent, Invocation *invocation) {
    const uint32_t count = program->chart->states.count;
    const uint32_t offset = state_at(program->chart, ROOT)->extent.start;
    const Instance model = {.sim = sim,
                            .program = program,
                            .parent = parent,
                            .invocation = invocation,
                            .depth = parent ? parent->depth + 1 : 0};
    Instance *instance =
        take_memory(&model, offset, sizeof model + count * (sizeof(StateRecord) + sizeof(uint32_t)));
    if (!instance)
        return NULL;
    *instance = model;
    instance->states = (StateRecord *)(instance + 1);
    instance->active = (Ids){(uint32_t *)(instance->states + count), 0, count};
    snprintf(instance->address, sizeof instance->address, ADDRESS_STEM "%u", ++sim->world->sessions);
    if (!program->runs_code)
        return instance;
    instance->script = script_new(&sim->world->scripts,
                                  (ScriptSetup){program->name, instance->address + strlen(ADDRESS_STEM),
                                                is_in, log_for_code, instance});
    return halts_on(instance, offset, (CodeResult){.outcome = instance->script ? CODE_DONE : CODE_TOO_LARGE})
               ? NULL
               : instance;
}

static void instance_free(Instance *instance) {
    Pool *pool = instance->sim->pool;
    assert(instance->parent && !instance->invocations);
    instance->invocation->child = NULL;
    for (uint32_t s = 0; s < instance->program->chart->states.count; s++)
        pool_free(pool, instance->states[s].remembered.at);
    pool_free(pool, instance->is_preset);
    if (instance->script)
        script_free(instance->script);
    pool_free(pool, instance);
}

static void tell_if_error(const Instance *instance, const Event *untaken) {
    if (untaken->cause)
        observe(instance, HAPPENED_UNHEARD, untaken->offset,
                (Happening){.name = slice_of(untaken->fields.name), .text = slice_of(untaken->cause)});
}

/* `active` stays as it is, to tell where the chart has ended. */
static void leave_all(Instance *instance, Phase phase) {
    Sim *sim = instance->sim;
    instance->phase = phase;
    for (uint32_t i = instance->active.count; i-- > 0 && !is_halted(sim);)
        exit_state(instance, instance->active.at[i]);
    for (const Event *event = instance->internal.first; event; event = event->next)
        tell_if_error(instance, event);
    queue_drop(&sim->world->timers, instance, NULL);
    queue_drop(&sim->world->external, instance, NULL);
    queue_drop(&instance->internal, instance, NULL);
}

void instance_cancel(Instance *instance) {
    leave_all(instance, PHASE_CANCELLED);
    if (!is_halted(instance->sim))
        instance_free(instance);
}

static void finish(Instance *instance) {
    const uint32_t final = instance->active.at[1];
    const uint32_t offset = state_at(instance->program->chart, final)->extent.start;
    leave_all(instance, PHASE_ENDED);
    observe(instance, HAPPENED_END, offset, (Happening){.index = final});
    if (!instance->parent)
        return;
    Arena scratch = {0};
    const char *id = instance->invocation->id;
    post_external(instance, offset, instance->parent,
                  (EventFields){.name = arena_printf(&scratch, "done.invoke.%s", id),
                                .type = "platform",
                                .invoke_id = id,
                                .data = done_data(instance, final, &scratch)});
    arena_free(&scratch);
    queue_drop(&instance->internal, instance, NULL); /* an error in the data */
    if (!is_halted(instance->sim))
        instance_free(instance);
}

/* All instances of a chart share its stepper, which none holds beyond one step. */
static Stepper *borrow_stepper(Instance *instance) {
    Stepper *stepper = &instance->program->stepper;
    stepper->context = instance;
    stepper->is_faulty = false;
    step_restore(stepper, instance->active.at, instance->active.count);
    return stepper;
}

static void settle_step(Instance *instance, const Stepper *stepper, uint32_t offset) {
    assert(stepper->active.count <= instance->active.capacity);
    instance->active.count = stepper->active.count;
    memcpy(instance->active.at, stepper->active.at, stepper->active.count * sizeof *stepper->active.at);
    instance->is_final = step_has_ended(stepper);
    if (stepper->is_faulty)
        halt_at(instance, HALT_UNDEFINED, offset, "this leads to a history that leads to no state");
}

static void count_step(const Instance *instance, uint32_t offset) {
    if (++instance->sim->steps >= SIM_STEPS_AT_ONCE || work_done(instance->sim) >= SCRIPT_MOST_WORK)
        halt_for_unrest(instance, offset);
}

/* Takes the transitions for this event, or for NULL those that need none. False if there are none. */
static bool take_step(Instance *instance, const Event *event) {
    Stepper *stepper = borrow_stepper(instance);
    instance->event = event;
    step_select(stepper);
    const bool has_chosen = stepper->chosen.count > 0 && !is_halted(instance->sim);
    if (has_chosen) {
        const uint32_t offset = transition_at(stepper->chart, stepper->chosen.at[0])->extent.start;
        count_step(instance, offset);
        instance->has_reported_step = false;
        step_take(stepper);
        settle_step(instance, stepper, offset);
    }
    instance->event = NULL;
    return has_chosen;
}

static void show_to_code(Instance *instance, const Event *event) {
    if (instance->script && !is_halted(instance->sim))
        has_run(instance, event->offset, script_set_event(instance->script, &event->fields));
}

/* A guard that fails raises an error, after which it is tried again. So an event that nothing takes counts.
 */
static bool take_internal(Instance *instance) {
    Event *event = queue_pop(&instance->internal);
    if (!event)
        return false;
    show_to_code(instance, event);
    if (!take_step(instance, event)) {
        tell_if_error(instance, event);
        count_step(instance, event->offset);
    }
    pool_free(instance->sim->pool, event);
    return true;
}

void instance_settle(Instance *instance) {
    const Sim *sim = instance->sim;
    assert(instance->phase == PHASE_RUNNING);
    while (!is_halted(sim) && !instance->is_final) {
        if (take_step(instance, NULL) || take_internal(instance))
            continue;
        start_invocations(instance);
        if (instance->internal.first)
            continue;
        if (!instance->parent)
            observe(instance, HAPPENED_REST, NONE, (Happening){0});
        return;
    }
    if (!is_halted(sim))
        finish(instance);
}

void instance_start(Instance *instance, const Parameters *passed) {
    assert(instance->phase == PHASE_NEW);
    instance->phase = PHASE_RUNNING;
    instance->states[ROOT].is_active = true;
    start_data(instance, passed);
    Stepper *stepper = borrow_stepper(instance);
    step_start(stepper);
    settle_step(instance, stepper, state_at(stepper->chart, ROOT)->extent.start);
    instance_settle(instance);
}

void instance_take(Instance *instance, const Event *event) {
    show_to_code(instance, event);
    const bool is_forwarded = show_to_invocations(instance, event);
    if (!take_step(instance, event) && event->is_from_host && !is_forwarded)
        observe(instance, HAPPENED_EVENT, event->offset, (Happening){.name = slice_of(event->fields.name)});
    instance_settle(instance);
}
