/* Giving <data> its values. */
#include "sim/instance.h"

static const Parameter *find_parameter(const Parameters *passed, Slice name) {
    for (uint32_t i = passed ? passed->count : 0; i-- > 0;)
        if (slice_is(name, passed->at[i].name))
            return &passed->at[i];
    return NULL;
}

/* Charts often declare a variable without a value, for the host to fill. */
static bool has_stand_in(const Instance *instance, Slice name) {
    return !instance->parent && instance->sim->world->has_stand_ins &&
           script_evaluate(instance->script, name, FORM_TRUTH).outcome == CODE_DONE;
}

static void define(Acting data, bool with_value, const Parameters *passed) {
    Instance *instance = data.instance;
    const Slice name = acting_text(data, "id");
    const Parameter *parameter = find_parameter(passed, name);
    Operand operand = {OPERAND_UNDEFINED, {"", 0}};
    if (parameter && parameter->json)
        operand = (Operand){OPERAND_JSON, slice_of(parameter->json)};
    else if (with_value && !parameter)
        get_operand(data, &operand); /* after an error the variable is made all the same */
    if (!is_halted(instance->sim) && (operand.kind != OPERAND_UNDEFINED || !has_stand_in(instance, name)))
        has_run(instance, acting_offset(data), script_define(instance->script, name, operand));
}

static bool is_declaration(const Program *program, uint32_t action) {
    const Action *own = action_at(program->chart, action);
    return own->kind == ACTION_DATA && own->scope == NONE && own->sink == SINK_OTHER &&
           program_text(program, action, "id").at;
}

void start_data(Instance *instance, const Parameters *passed) {
    const Program *program = instance->program;
    Arena scratch = {0};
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
