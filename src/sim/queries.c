/* Questions to a simulation that is at rest. */
#include "chart/events.h"
#include "sim/instance.h"

Ids sim_active(const Sim *sim) {
    return sim->world->top->active;
}

bool sim_has_ended(const Sim *sim) {
    return sim->world->top->phase == PHASE_ENDED;
}

Micros sim_now(const Sim *sim) {
    return sim->world->scripts.now;
}

static Slice variables_of(const Instance *instance) {
    if (!instance->script || is_halted(instance->sim))
        return slice_of("");
    instance->sim->world->scripts.work = 0;
    const CodeResult result = script_variables(instance->script);
    return result.outcome == CODE_DONE ? result.text : slice_of("{}");
}

Slice sim_variables(Sim *sim) {
    return variables_of(sim->world->top);
}

uint32_t sim_code_work(const Sim *sim) {
    return sim->world->scripts.work;
}

Timers sim_timers(Arena *arena, const Sim *sim) {
    Timers timers = {0};
    for (const Event *timer = sim->world->timers.first; timer; timer = timer->next)
        PUSH(arena, timers,
             (Timer){arena_printf(arena, "%s", timer->fields.name), timer->due - sim_now(sim)});
    return timers;
}

static bool names_event(const Chart *chart, const char *event) {
    FOR_EACH (const Transition, transition, chart->transitions)
        for (Slice rest = atom_slice(chart->atoms, transition->event); rest.length;)
            if (slice_is(descriptor_stem(slice_next_token(&rest)), event))
                return true;
    return false;
}

static const char *unknown_event(Arena *arena, const Chart *chart) {
    const char *event = "other";
    for (uint32_t number = 2; names_event(chart, event); number++)
        event = arena_printf(arena, "other%u", number);
    return event;
}

static void add_openings(Arena *arena, const Instance *instance, Openings *openings) {
    const Chart *chart = instance->program->chart;
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        if (!is_counted(transition) || !instance->states[transition->source].is_active)
            continue;
        for (Slice rest = atom_slice(chart->atoms, transition->event); rest.length;) {
            const Slice stem = descriptor_stem(slice_next_token(&rest));
            const char *event =
                slice_is(stem, "*") ? unknown_event(arena, chart) : arena_printf(arena, "%.*s", SHOW(stem));
            PUSH(arena, *openings, (Opening){event, instance->parent ? NONE : t});
        }
    }
    for (const Invocation *each = instance->invocations; each; each = each->next)
        if (invocation_forwards(instance, each))
            add_openings(arena, each->child, openings);
}

Openings sim_openings(Arena *arena, const Sim *sim) {
    Openings openings = {0};
    add_openings(arena, sim->world->top, &openings);
    return openings;
}

static void add_numbers(Text *key, const uint32_t *numbers, uint32_t count) {
    text_add(key, (Slice){(const char *)&count, sizeof count});
    text_add(key, (Slice){(const char *)numbers, count * sizeof *numbers});
}

static void add_instance(const Instance *instance, Text *key) {
    const Chart *chart = instance->program->chart;
    text_add(key, (Slice){(const char *)&instance->program, sizeof(const void *)});
    add_numbers(key, instance->active.at, instance->active.count);
    for (uint32_t s = 0; s < chart->states.count; s++)
        if (state_at(chart, s)->kind == STATE_HISTORY)
            add_numbers(key, instance->states[s].remembered.at, instance->states[s].remembered.count);
    text_add(key, variables_of(instance));
    for (const Invocation *each = instance->invocations; each; each = each->next) {
        add_numbers(key, (uint32_t[]){each->action, each->child != NULL}, 2);
        if (each->child)
            add_instance(each->child, key);
    }
    add_numbers(key, NULL, 0);
}

/* The ids that the simulation has made up are left out, or no two rounds of a cycle would be alike. */
void sim_add_key(Sim *sim, Text *key) {
    add_instance(sim->world->top, key);
    for (const Event *timer = sim->world->timers.first; timer; timer = timer->next) {
        const Micros left = timer->due - sim_now(sim);
        add_numbers(
            key, (uint32_t[]){timer->instance->depth, timer->offset, (uint32_t)left, (uint32_t)(left >> 32U)},
            4);
        text_printf(key, "%s %s", timer->fields.name, timer->fields.data ? timer->fields.data : "");
    }
}
