/* What goes wrong in a run: errors, which the chart hears of, and halts, which end the run. */
#include "base/json.h"
#include "sim/instance.h"

/* After more steps than this, the chart is the likelier cause of endless work than the code that meets the
 * limit. */
enum { MOST_USUAL_STEPS = 20 };

Venue venue_of(const Instance *instance, uint32_t offset) {
    return (Venue){instance->program->chart, offset, instance->invocation ? instance->invocation->id : NULL};
}

const char *halt_name(HaltKind kind) {
    return kind == HALT_NEW_SYNTAX ? "syntax" : kind == HALT_UNDEFINED ? "run" : "limit";
}

void halt_at(const Instance *instance, HaltKind kind, uint32_t offset, const char *format, ...) {
    Sim *sim = instance->sim;
    if (is_halted(sim))
        return;
    sim->cause.length = 0;
    va_list arguments;
    va_start(arguments, format);
    text_vprintf(&sim->cause, format, arguments);
    va_end(arguments);
    sim->halt = (Halt){kind, venue_of(instance, offset), text_string(&sim->cause), {"", 0}};
}

void halt_for_unrest(const Instance *instance, uint32_t offset) {
    halt_at(instance, HALT_LIMIT, offset, "the chart does not come to rest: it is still here after %u steps",
            instance->sim->steps);
}

static void halt_for_memory(const Instance *instance, uint32_t offset) {
    halt_at(instance, HALT_LIMIT, offset, "the run needs more than its %d MiB of memory here",
            SIM_MEMORY_MIB);
}

void *take_memory(const Instance *instance, uint32_t offset, size_t size) {
    void *memory = pool_alloc(instance->sim->pool, size);
    if (!memory)
        halt_for_memory(instance, offset);
    return memory ? memset(memory, 0, size) : NULL;
}

void observe(const Instance *instance, HappeningKind kind, uint32_t offset, Happening happening) {
    const SimHooks *hooks = &instance->sim->hooks;
    if (!hooks->observe || is_halted(instance->sim))
        return;
    happening.kind = kind;
    happening.venue = venue_of(instance, offset);
    hooks->observe(hooks->context, &happening);
}

/* Code stands in an action, or else it is a guard. */
static const char *element_at(const Chart *chart, uint32_t offset) {
    const char *element = "transition";
    FOR_EACH (const Action, action, chart->actions)
        if (action->extent.start <= offset && offset < action->extent.end)
            element = action->element;
    return element;
}

/* The standard leaves this to the engine. All but `message` are SCION's fields. */
static const char *error_data(Arena *scratch, const Chart *chart, uint32_t offset, const char *message) {
    const Place place = source_place(chart->source, offset);
    Text data = {.arena = scratch};
    json_raw(&data, NULL, "{");
    json_string(&data, "message", message);
    json_string(&data, "reason", message);
    json_string(&data, "tagname", element_at(chart, offset));
    json_number(&data, "line", place.line);
    json_number(&data, "column", place.column);
    text_char(&data, '}');
    return text_string(&data);
}

bool raise_error(Instance *instance, uint32_t offset, const char *name, const char *send_id, Slice cause) {
    observe(instance, HAPPENED_ERROR, offset, (Happening){.name = slice_of(name), .text = cause});
    Arena scratch = {0};
    const char *message = arena_printf(&scratch, "%.*s", SHOW(cause));
    const char *data =
        instance->script ? error_data(&scratch, instance->program->chart, offset, message) : NULL;
    const EventFields fields = {.name = name, .type = "platform", .send_id = send_id, .data = data};
    Event *event =
        event_new(instance, offset, &(Event){.fields = fields, .instance = instance, .cause = message});
    if (event)
        queue_push(&instance->internal, event);
    arena_free(&scratch);
    return false;
}

bool halts_on(const Instance *instance, uint32_t offset, CodeResult result) {
    if (result.outcome == CODE_TOO_NEW)
        halt_at(instance, HALT_NEW_SYNTAX, offset, "%.*s; --no-code runs the chart without its code",
                SHOW(result.text));
    if (result.outcome == CODE_TOO_LONG && instance->sim->steps > MOST_USUAL_STEPS)
        halt_for_unrest(instance, offset);
    if (result.outcome == CODE_TOO_LONG || result.outcome == CODE_TOO_DEEP)
        halt_at(instance, HALT_LIMIT, offset, "%.*s", SHOW(result.text));
    if (result.outcome == CODE_TOO_LARGE)
        halt_for_memory(instance, offset);
    return is_halted(instance->sim);
}

bool has_run(Instance *instance, uint32_t offset, CodeResult result) {
    if (halts_on(instance, offset, result))
        return false;
    return result.outcome == CODE_DONE || raise_error(instance, offset, "error.execution", NULL, result.text);
}
