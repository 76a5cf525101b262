/* A simulation as a whole: the outer queue, the clock, and copies. */
#include "sim/instance.h"

#include <assert.h>

Sim *sim_new(Library *library, SimHooks hooks) {
    Arena arena = {0};
    Sim *sim = NEW(&arena, Sim, 1);
    *sim = (Sim){
        .library = library, .hooks = hooks, .pool = pool_new((size_t)SIM_MEMORY_MIB << 20U), .arena = arena};
    sim->cause.arena = &sim->arena;
    sim->world = pool_alloc(sim->pool, sizeof *sim->world);
    *sim->world = (World){.scripts = {.pool = sim->pool}};
    sim->world->top = instance_new(sim, library->top, NULL, NULL);
    if (!sim->world->top)
        die_out_of_memory();
    return sim;
}

void sim_free(Sim *sim) {
    Arena arena = sim->arena;
    pool_destroy(sim->pool);
    arena_free(&arena);
}

static void renew_limits(Sim *sim) {
    assert(!is_halted(sim));
    sim->steps = sim->rounds = sim->world->scripts.work = 0;
    sim->passed = 0;
}

static bool come_to_rest(Sim *sim) {
    for (Event *event; !is_halted(sim) && (event = queue_pop(&sim->world->external));) {
        instance_take(event->instance, event);
        pool_free(sim->pool, event);
    }
    return !is_halted(sim);
}

bool sim_start(Sim *sim) {
    renew_limits(sim);
    instance_start(sim->world->top, NULL);
    return come_to_rest(sim);
}

bool sim_send(Sim *sim, Slice event, Slice data) {
    Instance *top = sim->world->top;
    assert(top->phase != PHASE_NEW);
    renew_limits(sim);
    if (top->phase == PHASE_ENDED)
        return true;
    Arena scratch = {0};
    const Invocation *answered = invocation_named(top, "done.invoke.", event);
    const EventFields fields = {.name = arena_printf(&scratch, "%.*s", SHOW(event)),
                                .type = "external",
                                .invoke_id = answered ? answered->id : NULL,
                                .data = data.length ? arena_printf(&scratch, "%.*s", SHOW(data)) : NULL};
    Event *sent = event_new(top, state_at(top->program->chart, ROOT)->extent.start,
                            &(Event){.fields = fields, .instance = top, .is_from_host = true});
    if (sent)
        queue_push(&sim->world->external, sent);
    arena_free(&scratch);
    return come_to_rest(sim);
}

/* Timers come one by one, so the first can cancel the second even if both are due. */
bool sim_wait(Sim *sim, Micros duration) {
    World *world = sim->world;
    assert(world->top->phase != PHASE_NEW);
    const Micros end = world->scripts.now + duration;
    for (uint64_t steps = 0, work = 0; world->timers.first && world->timers.first->due <= end;
         steps += 1 + sim->steps, work += work_done(sim)) {
        Event *timer = queue_pop(&world->timers);
        Instance *sender = timer->instance;
        renew_limits(sim);
        if (steps > SIM_STEPS_IN_WAIT || work > SIM_WORK_IN_WAIT)
            halt_at(sender, HALT_LIMIT, timer->offset, "this timer is still going after %u steps in one wait",
                    (uint32_t)steps);
        world->scripts.now = timer->due;
        deliver(timer);
        if (sender->internal.first)
            instance_settle(sender);
        if (!come_to_rest(sim))
            return false;
    }
    world->scripts.now = end;
    return true;
}

const Halt *sim_halt(const Sim *sim) {
    return &sim->halt;
}

static Evaluation evaluation_of(const Sim *sim, CodeResult result) {
    halts_on(sim->world->top, NONE, result);
    return (Evaluation){result.outcome == CODE_DONE, result.truth, result.text};
}

Evaluation sim_run_code(Sim *sim, Slice statements) {
    assert(library_runs_code(sim->library));
    renew_limits(sim);
    if (sim->world->top->phase == PHASE_NEW)
        keep_stand_in(sim->world->top, statements);
    return evaluation_of(sim, script_run(sim->world->top->script, statements));
}

Evaluation sim_evaluate(Sim *sim, Slice expression, bool is_to_show) {
    assert(library_runs_code(sim->library));
    renew_limits(sim);
    return evaluation_of(
        sim, script_evaluate(sim->world->top->script, expression, is_to_show ? FORM_SHOWN : FORM_TRUTH));
}

void sim_save(const Sim *sim, Text *copy) {
    assert(!is_halted(sim));
    pool_save(sim->pool, copy);
}

void sim_restore(Sim *sim, const Text *copy) {
    pool_restore(sim->pool, copy);
    sim->halt = (Halt){0};
}

SimHooks sim_swap_hooks(Sim *sim, SimHooks hooks) {
    const SimHooks former = sim->hooks;
    sim->hooks = hooks;
    return former;
}
