/* What the files of this folder share. Whatever takes a `duk_context` may throw, and so runs only within
 * engine_perform. */
#pragma once

#include "script/script.h"

#include <duktape.h>
#include <setjmp.h>

typedef enum { AS_STATEMENTS, AS_EXPRESSION, AS_LOCATION, AS_DECLARATION, CODE_ROLE_COUNT } CodeRole;

/* The values that always lie at the bottom of Duktape's stack. */
enum {
    SLOT_GLOBAL,
    SLOT_TEXT,  /* keeps the last result alive */
    SLOT_LOOP,  /* the innermost <foreach> */
    SLOT_CACHE, /* compiled code by its text; one for each CodeRole */
    SLOT_COUNT = SLOT_CACHE + CODE_ROLE_COUNT,
};

/* One call of engine_perform. */
typedef struct {
    jmp_buf exit;
    uintptr_t stack_start;
    uint32_t refusals, overtime; /* allocations that failed, and that came after the limit of work */
    size_t refused_size;
    bool is_stopping;
    const void *code_name; /* the file name of the code that was passed, as Duktape's string */
    Slice compiling;       /* that code, until it has compiled */
} Attempt;

struct Script {
    ScriptWorld *world;
    duk_context *duk;
    bool (*is_active)(void *context, Slice id);
    void (*log)(void *context, Slice text);
    void *context;
    uint32_t compiled_count;
    Attempt *attempt;
    CodeResult result;
};

/* engine.c */

/* Leaves a string on the stack if the result has a text, and may set `script->result.truth`. */
typedef void Operation(Script *script, const void *arguments);

/* The first one also makes the heap. */
CodeResult engine_perform(Script *script, Operation *operation, const void *arguments);
bool engine_has_stopped(const Script *script);
Script *engine_script(duk_context *duk);

/* limits.c */

duk_context *limited_heap_new(Script *script);
/* With NULL once it no longer runs. */
void limits_watch(Script *script);
/* For a text that leaves the engine. */
void limits_count_text(Script *script, Slice text);

/* compile.c */

void code_forget_all(duk_context *duk);
/* Pushes what the code gives. For a location, that is a function that assigns to it. */
void code_run(Script *script, Slice code, CodeRole role);

/* values.c */

void value_push_string(duk_context *duk, Slice utf8);
/* Replaces the string on top by a value that holds it as UTF-8. */
Slice value_to_utf8(duk_context *duk);
/* Replaces the value on top by a string, as for FORM_SHOWN. */
void value_show(duk_context *duk);

/* globals.c */

void globals_prepare(Script *script, const void *setup);
void globals_set_event(Script *script, const void *fields);

/* inspect.c */

void inspect_globals(Script *script, const void *nothing);
