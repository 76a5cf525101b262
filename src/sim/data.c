/* Giving <data> its values, from the chart, from its parent or from a scenario. */
#include "base/json.h"
#include "sim/instance.h"

static const Parameter *find_parameter(const Parameters *passed, Slice name) {
    for (uint32_t i = passed ? passed->count : 0; i-- > 0;)
        if (slice_is(name, passed->at[i].name))
            return &passed->at[i];
    return NULL;
}

static void define(Acting data, bool with_value, const Parameters *passed) {
    Instance *instance = data.instance;
    const Slice name = acting_text(data, "id");
    const Parameter *parameter = find_parameter(passed, name);
    if (!parameter && instance->is_preset && instance->is_preset[data.action])
        return;
    Operand operand = {OPERAND_UNDEFINED, {"", 0}};
    if (parameter && parameter->json)
        operand = (Operand){OPERAND_JSON, slice_of(parameter->json)};
    else if (with_value && !parameter)
        get_operand(data, &operand); /* after an error the variable is made all the same */
    if (!is_halted(instance->sim))
        has_run(instance, acting_offset(data), script_define(instance->script, name, operand));
}

static bool is_declaration(const Program *program, uint32_t action) {
    const Action *own = action_at(program->chart, action);
    return own->kind == ACTION_DATA && own->scope == NONE && own->sink == SINK_OTHER &&
           program_text(program, action, "id").at;
}

void keep_stand_in(const Instance *top, Slice code) {
    StandIn **link = &top->sim->world->stand_ins;
    while (*link)
        link = &(*link)->next;
    *link = take_memory(top, NONE, sizeof **link + code.length + 1);
    if (*link)
        memcpy((*link)->code, code.at, code.length);
}

static bool has_variable(Script *script, Arena *scratch, Slice name) {
    Text test = {.arena = scratch};
    json_raw(&test, NULL, "[");
    json_string(&test, NULL, name.at);
    text_put(&test, "].some({}.propertyIsEnumerable, this)"); /* the language's own are not enumerable */
    return script_evaluate(script, text_slice(&test), FORM_TRUTH).truth;
}

/* As with the initial values that a host gives, the chart's own do not replace them. */
static void take_stand_ins(Instance *instance, Arena *scratch) {
    const Program *program = instance->program;
    const uint32_t offset = state_at(program->chart, ROOT)->extent.start;
    for (const StandIn *each = instance->sim->world->stand_ins; each && instance->parent; each = each->next)
        has_run(instance, offset, script_run(instance->script, slice_of(each->code)));
    instance->is_preset = take_memory(instance, offset, program->chart->actions.count + 1);
    for (uint32_t a = 0; a < program->chart->actions.count && !is_halted(instance->sim); a++)
        instance->is_preset[a] = is_declaration(program, a) &&
                                 has_variable(instance->script, scratch, program_text(program, a, "id"));
}

void start_data(Instance *instance, const Parameters *passed) {
    const Program *program = instance->program;
    Arena scratch = {0};
    if (instance->script && instance->sim->world->stand_ins)
        take_stand_ins(instance, &scratch);
    for (uint32_t a = 0; instance->script && a < program->chart->actions.count; a++) {
        const bool is_at_top = action_at(program->chart, a)->owner == ROOT;
        if (is_declaration(program, a))
            define((Acting){instance, a, &scratch}, is_at_top || !program->binds_late,
                   is_at_top ? passed : NULL);
    }
    arena_free(&scratch);
    run_blocks(instance, ROOT, ACTION_SCRIPT);
}

void bind_data(Instance *instance, uint32_t state) {
    const Program *program = instance->program;
    if (!instance->script || !program->binds_late || instance->states[state].has_data)
        return;
    instance->states[state].has_data = true;
    Arena scratch = {0};
    FOR_ACTIONS (block, program->chart, state_at(program->chart, state)->first_action)
        FOR_SUBACTIONS (a, program->chart, block)
            if (is_declaration(program, a))
                define((Acting){instance, a, &scratch}, true, NULL);
    arena_free(&scratch);
}
