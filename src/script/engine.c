/* The way into Duktape and out again: an operation's value, or its error, becomes a CodeResult. */
#include "script/engine.h"

#include "script/later_syntax.h"

#include <assert.h>

typedef struct {
    Script *script;
    Operation *operation;
    const void *arguments;
} Call;

Script *engine_script(duk_context *duk) {
    duk_memory_functions functions;
    duk_get_memory_functions(duk, &functions);
    return functions.udata;
}

bool engine_has_stopped(const Script *script) {
    return script->result.outcome >= CODE_TOO_NEW;
}

static duk_ret_t operate(duk_context *duk, void *context) {
    const Call *call = context;
    call->operation(call->script, call->arguments);
    return duk_get_top(duk) > SLOT_COUNT;
}

/* Rewords the error on top, where Duktape's own words would puzzle a reader. */
static void describe_error(Script *script) {
    duk_context *duk = script->duk;
    Slice words;
    words.at = duk_to_lstring(duk, -1, &words.length);
    const Slice opening = slice_of("ReferenceError: identifier '");
    const char *line = slice_find(words, slice_of(" (line "));
    const Slice later = later_name_in(words);
    if (later.length) {
        duk_push_sprintf(duk, "the code uses `%.*s`, but only ECMAScript 5 can be run", SHOW(later));
        script->result.outcome = CODE_TOO_NEW;
    } else if (slice_starts_with(words, opening) && slice_ends_with(words, slice_of("' undefined"))) {
        const Slice name = slice_without_ending(slice_from(words, opening.length), "' undefined");
        duk_push_sprintf(duk, "ReferenceError: %.*s is not defined", SHOW(name));
        script->result.outcome = CODE_LACKS_NAME;
    } else if (script->attempt->compiling.at && line) {
        duk_push_lstring(duk, words.at, (size_t)(line - words.at));
    }
}

/* What was thrown may have getters, which may throw again. */
static duk_ret_t describe_thrown(duk_context *duk, void *context) {
    Script *script = context;
    if (!duk_is_error(duk, -1)) {
        value_show(duk);
        duk_push_sprintf(duk, "the code throws %s", duk_get_string(duk, -1));
        return 1;
    }
    duk_get_prop_string(duk, -1, "fileName");
    duk_get_prop_string(duk, -2, "lineNumber");
    if (duk_get_heapptr(duk, -2) == script->attempt->code_name)
        script->result.line = duk_get_uint(duk, -1);
    duk_pop_2(duk);
    describe_error(script);
    return 1;
}

static void report_failure(Script *script) {
    duk_context *duk = script->duk;
    const Slice code = script->attempt->compiling;
    const LaterSyntax later = later_syntax_in(code);
    if (later.name) {
        duk_pop(duk);
        duk_push_sprintf(duk, "the code has %s, but only ECMAScript 5 can be run", later.name);
        script->result = (CodeResult){.outcome = CODE_TOO_NEW, .line = later.line};
        return;
    }
    script->result = (CodeResult){.outcome = CODE_THREW};
    if (duk_safe_call(duk, describe_thrown, script, 1, 1) != DUK_EXEC_SUCCESS) {
        duk_pop(duk);
        duk_push_string(duk, "the code throws");
    }
}

static void start(Script *script) {
    script->duk = limited_heap_new(script);
    duk_push_global_object(script->duk);
    duk_set_top(script->duk, SLOT_COUNT);
    code_forget_all(script->duk);
}

static void perform(Call *call) {
    Script *script = call->script;
    if (!script->duk)
        start(script);
    if (duk_safe_call(script->duk, operate, call, 0, 1) != DUK_EXEC_SUCCESS)
        report_failure(script);
    if (duk_is_string(script->duk, -1)) {
        script->result.text = value_to_utf8(script->duk);
        limits_count_text(script, script->result.text);
    }
    duk_replace(script->duk, SLOT_TEXT);
    assert(duk_get_top(script->duk) == SLOT_COUNT);
}

CodeResult engine_perform(Script *script, Operation *operation, const void *arguments) {
    assert(!script->attempt);
    if (engine_has_stopped(script))
        return script->result;
    Attempt attempt = {0};
    script->attempt = &attempt;
    script->result = (CodeResult){.outcome = CODE_DONE};
    limits_watch(script);
    if (!setjmp(attempt.exit))
        perform(&(Call){script, operation, arguments});
    limits_watch(NULL);
    script->attempt = NULL;
    return script->result;
}
