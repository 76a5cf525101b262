/* The limits on work, depth and memory. Code that passes one is not sent an error, which it could catch. We
 * jump out of Duktape instead, and leave its heap as it is; the pool frees that in the end. */
#include "script/engine.h"
#include "script/hooks.h"

#include <time.h>

enum { RECURSION_WORK = 4, ALLOCATION_WORK = 8, TEXT_WORK = 100, BYTES_PER_WORK = 512 };
enum { MOST_DEPTH = 5000, MOST_NATIVE_DEPTH = 100 };
#ifdef __wasm__ /* most of each frame lies on the browser's own stack, which cannot be measured */
enum { MOST_STACK_BYTES = 150000 };
#else
enum { MOST_STACK_BYTES = 1000000 };
#endif
/* For the work that Duktape does not report, such as a search in a string of megabytes. */
enum { MOST_SECONDS = 5, WORK_BETWEEN_CLOCKS = 4096 };

static const char TOO_LONG[] = "this code does not come to an end in time";
static const char TOO_DEEP[] = "the calls in this code nest too deeply";
static const char TOO_LARGE[] = "this code needs too much memory";

/* Duktape passes no context to a comparison. */
static Script *running;

void limits_watch(Script *script) {
    running = script;
}

static _Noreturn void stop(Script *script, CodeOutcome outcome, const char *cause, uint32_t line) {
    script->result = (CodeResult){.outcome = outcome, .text = slice_of(cause), .line = line};
    longjmp(script->attempt->exit, 1);
}

/* The outermost call is the code that was passed. Asking takes memory, so this is not for the allocator. */
static uint32_t line_reached(Script *script, uint32_t depth) {
    script->attempt->is_stopping = true;
    if (!depth || !duk_check_stack(script->duk, 8))
        return 0;
    duk_inspect_callstack_entry(script->duk, -(duk_int_t)depth);
    duk_get_prop_string(script->duk, -1, "lineNumber");
    return duk_get_uint(script->duk, -1);
}

/* False once the work is used up. */
static bool spend(ScriptWorld *world, uint32_t work) {
    static clock_t start;
    const uint32_t periods = world->work / WORK_BETWEEN_CLOCKS;
    world->work = MIN(world->work + work, SCRIPT_MOST_WORK);
    if (world->work / WORK_BETWEEN_CLOCKS != periods) {
        const clock_t now = clock();
        start = periods ? start : now;
        if (now - start > MOST_SECONDS * CLOCKS_PER_SEC)
            world->work = SCRIPT_MOST_WORK;
    }
    return world->work < SCRIPT_MOST_WORK;
}

void hook_instructions(Script *script, uint32_t count, uint32_t depth) {
    if (!spend(script->world, count))
        stop(script, CODE_TOO_LONG, TOO_LONG, line_reached(script, depth));
    if (depth > MOST_DEPTH)
        stop(script, CODE_TOO_DEEP, TOO_DEEP, line_reached(script, depth));
}

/* For work between two instructions. The next check of those knows the line, so it gets some time to come. */
static void spend_natively(Script *script, uint32_t work) {
    if (!spend(script->world, work) && !script->attempt->is_stopping && ++script->attempt->overtime > 1000)
        stop(script, CODE_TOO_LONG, TOO_LONG, 0);
}

/* The caller quotes, copies and prints it. */
void limits_count_text(Script *script, Slice text) {
    spend_natively(script, TEXT_WORK + (uint32_t)(text.length / 2));
}

void hook_recursion(Script *script, uint32_t native_depth, uintptr_t stack_address) {
    Attempt *attempt = script->attempt;
    if (!attempt)
        return;
    if (!attempt->stack_start)
        attempt->stack_start = stack_address;
    const uintptr_t used =
        MAX(stack_address, attempt->stack_start) - MIN(stack_address, attempt->stack_start);
    if (native_depth > MOST_NATIVE_DEPTH || used > MOST_STACK_BYTES)
        stop(script, CODE_TOO_DEEP, TOO_DEEP, 0);
    spend_natively(script, RECURSION_WORK);
}

int hook_compare(const void *a, const void *b, size_t size) {
    if (running && size >= BYTES_PER_WORK)
        spend_natively(running, (uint32_t)(size / BYTES_PER_WORK));
    return memcmp(a, b, size);
}

/* After a refusal Duktape collects its garbage and asks again, several times before it would throw. */
static void *resize(void *context, void *block, duk_size_t size) {
    Script *script = context;
    Attempt *attempt = script->attempt;
    void *resized = pool_resize(script->world->pool, block, size);
    if (!attempt) /* the heap is being destroyed */
        return resized;
    if (!resized) {
        attempt->refused_size = size;
        if (++attempt->refusals == 3)
            stop(script, CODE_TOO_LARGE, TOO_LARGE, 0);
        return NULL;
    }
    if (size >= attempt->refused_size)
        attempt->refusals = 0;
    spend_natively(script, ALLOCATION_WORK + (resized == block ? 0 : (uint32_t)(size / BYTES_PER_WORK)));
    return resized;
}

static void *allocate(void *context, duk_size_t size) {
    return resize(context, NULL, size);
}

static void release(void *context, void *block) {
    const Script *script = context;
    pool_free(script->world->pool, block);
}

/* Only a lack of memory can raise an error outside of a protected call. */
static void give_up(void *context, const char *message) {
    (void)message;
    stop(context, CODE_TOO_LARGE, TOO_LARGE, 0);
}

duk_context *limited_heap_new(Script *script) {
    duk_context *duk = duk_create_heap(allocate, resize, release, script, give_up);
    if (!duk)
        give_up(script, NULL);
    return duk;
}
