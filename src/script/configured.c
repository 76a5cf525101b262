/* Duktape's source, with our settings in place of its defaults. Its shared library has no way to stop a loop.
 * Some of the macros use local variables of the places where Duktape 2.7 expands them: `thr` and `ctr`. */
#define DUK_COMPILING_DUKTAPE
#include "script/hooks.h"

#include <duktape.h>

#define SCRIPT_OF(thread) ((Script *)(thread)->heap->heap_udata)

/* `ctr` is the number of instructions until the next check. By default, short code would never be counted. */
#define DUK_USE_INTERRUPT_COUNTER
#define DUK_USE_EXEC_TIMEOUT_CHECK(script)                                                                   \
    (ctr = 128, hook_instructions((script), (uint32_t)thr->interrupt_init, (uint32_t)thr->callstack_top), 0)
#define DUK_USE_NATIVE_STACK_CHECK()                                                                         \
    (hook_recursion(SCRIPT_OF(thr), (uint32_t)thr->heap->call_recursion_depth, (uintptr_t)&thr), 0)
#undef DUK_MEMCMP
#define DUK_MEMCMP hook_compare

/* These fit the small stack that a browser gives to WebAssembly. */
#undef DUK_USE_COMPILER_RECLIMIT
#define DUK_USE_COMPILER_RECLIMIT 500
#undef DUK_USE_REGEXP_COMPILER_RECLIMIT
#define DUK_USE_REGEXP_COMPILER_RECLIMIT 200
#undef DUK_USE_REGEXP_EXECUTOR_RECLIMIT
#define DUK_USE_REGEXP_EXECUTOR_RECLIMIT 2000
#undef DUK_USE_JSON_DEC_RECLIMIT
#define DUK_USE_JSON_DEC_RECLIMIT 200
#undef DUK_USE_JSON_ENC_RECLIMIT
#define DUK_USE_JSON_ENC_RECLIMIT 200

/* Nothing depends on the machine's clock, time zone or locale. */
#define DUK_USE_GET_RANDOM_DOUBLE(script) hook_random(script)
#undef DUK_USE_DATE_GET_NOW
#define DUK_USE_DATE_GET_NOW(thread) hook_now(SCRIPT_OF(thread))
#undef DUK_USE_DATE_GET_LOCAL_TZOFFSET
#define DUK_USE_DATE_GET_LOCAL_TZOFFSET(time) 0
#undef DUK_USE_DATE_PARSE_STRING
#undef DUK_USE_DATE_FORMAT_STRING
#undef DUK_USE_GET_MONOTONIC_TIME

/* These would let code do what the language does not. */
#undef DUK_USE_NONSTD_STRING_FROMCHARCODE_32BIT
#undef DUK_USE_ERRCREATE
#undef DUK_USE_ERRTHROW
#undef DUK_USE_PROVIDE_DEFAULT_ALLOC_FUNCTIONS

#include <duktape.c> /* NOLINT(bugprone-suspicious-include) */
