/* The data model's operations. Each is a pair: what it does inside Duktape, and the call that gets there. */
#include "script/engine.h"

typedef struct {
    Slice code;
    ValueForm form;
    Operand value;
    Slice item, index;
} Arguments;

bool script_is_built_in(void) {
    return true;
}

Script *script_new(ScriptWorld *world, ScriptSetup setup) {
    Script *script = pool_alloc(world->pool, sizeof *script);
    if (!script)
        return NULL;
    *script =
        (Script){.world = world, .is_active = setup.is_active, .log = setup.log, .context = setup.context};
    /* The start counts as work, but only a lack of memory may stop it. */
    const uint32_t work_before = world->work;
    world->work = 0;
    const CodeResult result = engine_perform(script, globals_prepare, &setup);
    world->work = MIN(world->work + work_before, SCRIPT_MOST_WORK);
    if (result.outcome == CODE_DONE)
        return script;
    script_free(script);
    return NULL;
}

void script_free(Script *script) {
    if (!script)
        return;
    if (!engine_has_stopped(script))
        duk_destroy_heap(script->duk);
    pool_free(script->world->pool, script);
}

static void run(Script *script, const void *code) {
    code_run(script, *(const Slice *)code, AS_STATEMENTS);
    duk_pop(script->duk);
}

CodeResult script_run(Script *script, Slice code) {
    return engine_perform(script, run, &code);
}

static void evaluate(Script *script, const void *arguments) {
    const Arguments *given = arguments;
    duk_context *duk = script->duk;
    code_run(script, given->code, AS_EXPRESSION);
    duk_dup_top(duk);
    script->result.truth = duk_to_boolean(duk, -1);
    duk_pop(duk);
    if (given->form == FORM_TRUTH)
        duk_pop(duk);
    else if (given->form == FORM_STRING)
        duk_to_string(duk, -1);
    else if (given->form == FORM_JSON)
        duk_json_encode(duk, -1);
    else
        value_show(duk);
}

CodeResult script_evaluate(Script *script, Slice expression, ValueForm form) {
    return engine_perform(script, evaluate, &(Arguments){.code = expression, .form = form});
}

static void push_operand(Script *script, Operand operand) {
    if (operand.kind == OPERAND_UNDEFINED)
        duk_push_undefined(script->duk);
    else if (operand.kind == OPERAND_EXPRESSION)
        code_run(script, operand.text, AS_EXPRESSION);
    else
        value_push_string(script->duk, operand.text);
    if (operand.kind == OPERAND_JSON)
        duk_json_decode(script->duk, -1);
}

static void define(Script *script, const void *arguments) {
    const Arguments *given = arguments;
    duk_context *duk = script->duk;
    value_push_string(duk, given->code);
    duk_dup_top(duk);
    duk_def_prop(duk, SLOT_GLOBAL, DUK_DEFPROP_SET_WRITABLE | DUK_DEFPROP_SET_ENUMERABLE);
    push_operand(script, given->value);
    duk_put_prop(duk, SLOT_GLOBAL);
}

CodeResult script_define(Script *script, Slice name, Operand value) {
    return engine_perform(script, define, &(Arguments){.code = name, .value = value});
}

static void assign(Script *script, const void *arguments) {
    const Arguments *given = arguments;
    code_run(script, given->code, AS_LOCATION);
    duk_dup(script->duk, SLOT_GLOBAL);
    push_operand(script, given->value);
    duk_call_method(script->duk, 1);
    duk_pop(script->duk);
}

CodeResult script_assign(Script *script, Slice location, Operand value) {
    return engine_perform(script, assign, &(Arguments){.code = location, .value = value});
}

CodeResult script_set_event(Script *script, const EventFields *event) {
    return engine_perform(script, globals_set_event, event);
}

CodeResult script_variables(Script *script) {
    return engine_perform(script, inspect_globals, NULL);
}

/* A loop is the copy of its array, with two more properties: `next`, a position, and `outer`, a loop. */
static void begin_loop(Script *script, const void *arguments) {
    const Arguments *given = arguments;
    duk_context *duk = script->duk;
    code_run(script, given->code, AS_EXPRESSION);
    if (!duk_is_array(duk, -1))
        (void)duk_type_error(duk, "<foreach> needs an array");
    const duk_idx_t array = duk_get_top_index(duk), loop = duk_push_bare_array(duk);
    const duk_uarridx_t length = (duk_uarridx_t)duk_get_length(duk, array);
    for (duk_uarridx_t i = 0; i < length; i++) {
        duk_get_prop_index(duk, array, i);
        duk_put_prop_index(duk, loop, i);
    }
    code_run(script, slice_trim(given->item), AS_DECLARATION);
    if (given->index.length)
        code_run(script, slice_trim(given->index), AS_DECLARATION);
    duk_dup(duk, SLOT_LOOP);
    duk_put_prop_literal(duk, loop, "outer");
    duk_copy(duk, loop, SLOT_LOOP);
    duk_set_top(duk, SLOT_COUNT);
}

CodeResult script_loop_begin(Script *script, Slice array, Slice item, Slice index) {
    return engine_perform(script, begin_loop, &(Arguments){.code = array, .item = item, .index = index});
}

static void continue_loop(Script *script, const void *arguments) {
    const Arguments *given = arguments;
    duk_context *duk = script->duk;
    duk_get_prop_literal(duk, SLOT_LOOP, "next");
    const duk_uint_t position = duk_get_uint(duk, -1);
    duk_pop(duk);
    if (position >= duk_get_length(duk, SLOT_LOOP))
        return;
    duk_push_uint(duk, position + 1);
    duk_put_prop_literal(duk, SLOT_LOOP, "next");
    value_push_string(duk, slice_trim(given->item));
    duk_get_prop_index(duk, SLOT_LOOP, position);
    duk_put_prop(duk, SLOT_GLOBAL);
    if (given->index.length) {
        value_push_string(duk, slice_trim(given->index));
        duk_push_uint(duk, position);
        duk_put_prop(duk, SLOT_GLOBAL);
    }
    script->result.truth = true;
}

CodeResult script_loop_next(Script *script, Slice item, Slice index) {
    return engine_perform(script, continue_loop, &(Arguments){.item = item, .index = index});
}

/* This cannot throw. It leaves the last result, which may be the cause that ends the loop. */
void script_loop_end(Script *script) {
    if (engine_has_stopped(script))
        return;
    duk_get_prop_literal(script->duk, SLOT_LOOP, "outer");
    duk_replace(script->duk, SLOT_LOOP);
}
