/* What code finds around it: In(), the console, the variables of the standard's appendix B.2, the clock and
 * chance. */
#include "script/engine.h"
#include "script/hooks.h"

/* Duktape's additions to the language. The first would show the heap's addresses. */
static const char *const EXTRAS[] = {"Duktape",     "CBOR",        "performance", "Buffer",
                                     "TextEncoder", "TextDecoder", "Proxy",       "Reflect"};

/* The clock starts on 1 January 2000, at midnight in UTC. */
static const uint64_t FIRST_MILLISECOND = 946684800000;

double hook_now(const Script *script) {
    const uint64_t milliseconds = FIRST_MILLISECOND + script->world->now / 1000;
    return (double)milliseconds;
}

/* SplitMix64, which is good from any state. */
double hook_random(Script *script) {
    uint64_t bits = script->world->random += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
    return (double)((bits ^ bits >> 31U) >> 11U) * 0x1p-53;
}

static duk_ret_t is_in(duk_context *duk) {
    const Script *script = engine_script(duk);
    duk_to_string(duk, 0);
    duk_push_boolean(duk, script->is_active(script->context, value_to_utf8(duk)));
    return 1;
}

static duk_ret_t log_arguments(duk_context *duk) {
    Script *script = engine_script(duk);
    const duk_idx_t count = duk_get_top(duk);
    duk_require_stack(duk, count + (duk_idx_t)DUK_API_ENTRY_STACK);
    duk_push_string(duk, " ");
    for (duk_idx_t i = 0; i < count; i++) {
        duk_dup(duk, i);
        value_show(duk);
    }
    duk_join(duk, count);
    const Slice text = value_to_utf8(duk);
    limits_count_text(script, text);
    if (script->log)
        script->log(script->context, text);
    return 0;
}

/* It is no part of the standard, but many charts count on it. They may replace it. */
static void put_console(duk_context *duk) {
    static const char *const METHODS[] = {"log", "info", "warn", "error", "debug"};
    duk_push_string(duk, "console");
    duk_push_object(duk);
    for (size_t i = 0; i < COUNT_OF(METHODS); i++) {
        duk_push_c_function(duk, log_arguments, DUK_VARARGS);
        duk_put_prop_string(duk, -2, METHODS[i]);
    }
    duk_def_prop(duk, SLOT_GLOBAL, DUK_DEFPROP_HAVE_VALUE | DUK_DEFPROP_ATTR_WC);
}

static void push_string_if_any(duk_context *duk, const char *string) {
    if (string)
        value_push_string(duk, slice_of(string));
    else
        duk_push_undefined(duk);
}

/* These two pop the value, and make it read-only. Only a field is listed among its object's keys. */
static void put_system_variable(duk_context *duk, const char *name) {
    duk_push_string(duk, name);
    duk_insert(duk, -2);
    duk_def_prop(duk, SLOT_GLOBAL, DUK_DEFPROP_HAVE_VALUE | DUK_DEFPROP_CLEAR_WEC | DUK_DEFPROP_FORCE);
}

static void put_field(duk_context *duk, const char *name) {
    duk_push_string(duk, name);
    duk_insert(duk, -2);
    duk_def_prop(duk, -3, DUK_DEFPROP_HAVE_VALUE | DUK_DEFPROP_ATTR_E);
}

static void put_string_field(duk_context *duk, const char *name, const char *string) {
    push_string_if_any(duk, string);
    put_field(duk, name);
}

static void push_processors(duk_context *duk, const char *session_id) {
    static const char *const NAMES[] = {"http://www.w3.org/TR/scxml/#SCXMLEventProcessor", "scxml"};
    duk_push_object(duk);
    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        duk_push_object(duk);
        duk_push_string(duk, "#_scxml_");
        push_string_if_any(duk, session_id);
        duk_concat(duk, 2);
        put_field(duk, "location");
        put_field(duk, NAMES[i]);
    }
    duk_freeze(duk, -1);
}

void globals_prepare(Script *script, const void *setup) {
    const ScriptSetup *given = setup;
    duk_context *duk = script->duk;
    for (size_t i = 0; i < COUNT_OF(EXTRAS); i++)
        duk_del_prop_string(duk, SLOT_GLOBAL, EXTRAS[i]);
    put_console(duk);
    duk_push_c_function(duk, is_in, 1);
    put_system_variable(duk, "In");
    push_string_if_any(duk, given->name);
    put_system_variable(duk, "_name");
    push_string_if_any(duk, given->session_id);
    put_system_variable(duk, "_sessionid");
    push_processors(duk, given->session_id);
    put_system_variable(duk, "_ioprocessors");
    duk_push_undefined(duk);
    put_system_variable(duk, "_event");
}

void globals_set_event(Script *script, const void *fields) {
    const EventFields *event = fields;
    duk_context *duk = script->duk;
    duk_push_object(duk);
    put_string_field(duk, "name", event->name);
    put_string_field(duk, "type", event->type);
    put_string_field(duk, "sendid", event->send_id);
    put_string_field(duk, "origin", event->origin);
    put_string_field(duk, "origintype", event->origin_type);
    put_string_field(duk, "invokeid", event->invoke_id);
    push_string_if_any(duk, event->data);
    if (event->data)
        duk_json_decode(duk, -1);
    put_field(duk, "data");
    put_system_variable(duk, "_event");
}
