/* Executable content. Each action returns whether those after it in its block are to run. */
#include "sim/instance.h"

enum { MOST_ROUNDS = 10 * SIM_STEPS_AT_ONCE, LONGEST_SKIPPED = 100 };

bool skip_action(Acting acting) {
    const Instance *instance = acting.instance;
    if (!instance->sim->hooks.observe)
        return true;
    const Extent extent = acting_action(acting)->extent;
    const Slice written = source_slice(instance->program->chart->source, (Span){extent.start, extent.end});
    observe(instance, HAPPENED_SKIP, extent.start,
            (Happening){.text = slice_of(text_excerpt(acting.scratch, written, LONGEST_SKIPPED))});
    return true;
}

static bool run_raise(Acting acting) {
    const char *name = NULL;
    const Got got = get_string(acting, "event", &name);
    if (got == GOT_FAILURE)
        return false;
    if (got == GOT_NO_CODE || !name)
        return skip_action(acting);
    raise_internal(acting.instance, acting_offset(acting), (EventFields){.name = name, .type = "internal"});
    return true;
}

static bool run_log(Acting acting) {
    Instance *instance = acting.instance;
    const Slice code = acting_text(acting, "expr");
    Happening log = {.name = acting_text(acting, "label")};
    if (code.length && instance->script) {
        const CodeResult result = script_evaluate(instance->script, code, FORM_SHOWN);
        if (!has_run(instance, acting_offset(acting), result))
            return false;
        log.text = result.text;
    } else if (code.length && !read_literal(code, &log.text)) {
        return skip_action(acting);
    }
    observe(instance, HAPPENED_LOG, acting_offset(acting), log);
    return true;
}

static bool run_assign(Acting acting) {
    Instance *instance = acting.instance;
    const Slice location = acting_text(acting, "location");
    Operand operand;
    if (!instance->script || !location.at)
        return skip_action(acting);
    return get_operand(acting, &operand) &&
           has_run(instance, acting_offset(acting), script_assign(instance->script, location, operand));
}

/* Where a line of a script's code stands in the chart. Entities may hide it; then the script has to do. */
static uint32_t offset_of_line(Acting acting, Slice code, uint32_t number) {
    const Source *source = acting.instance->program->chart->source;
    const Extent extent = acting_action(acting)->extent;
    Slice rest = source_slice(source, (Span){extent.content, extent.close});
    const char *found = NULL;
    for (uint32_t i = 0; i < number && code.length; i++) {
        const Slice line = slice_trim(slice_next_line(&code));
        found = line.length ? slice_find(rest, line) : NULL;
        if (found)
            rest = slice_from(rest, (size_t)(found - rest.at) + line.length);
    }
    return found ? (uint32_t)(found - source->text.at) : extent.start;
}

static bool run_script_file(Acting acting, Slice address) {
    Instance *instance = acting.instance;
    const Loan loan = library_text(instance->sim->library, instance->program, acting.action, address);
    if (loan.is_missing) /* the standard rejects the chart; a file that only we may not open is no fault of it
                          */
        halt_at(instance, HALT_UNDEFINED, acting_offset(acting),
                "the chart cannot run without this script; --no-code runs it without its code");
    if (loan.obstacle)
        return fail_to_open(acting, address, loan.obstacle);
    CodeResult result = script_run(instance->script, loan.text);
    if (result.outcome != CODE_DONE && result.line)
        result.text = slice_of(arena_printf(acting.scratch, "line %u of %.*s: %.*s", result.line,
                                            SHOW(address), SHOW(result.text)));
    return has_run(instance, acting_offset(acting), result);
}

static bool run_script(Acting acting) {
    Instance *instance = acting.instance;
    const Slice address = acting_text(acting, "src");
    const Slice code = acting_text(acting, "");
    if (!instance->script)
        return skip_action(acting);
    if (address.at)
        return run_script_file(acting, address);
    if (!code.length)
        return true;
    const CodeResult result = script_run(instance->script, code);
    return result.outcome == CODE_DONE ||
           has_run(instance, offset_of_line(acting, code, result.line), result);
}

static bool run_action(Instance *instance, uint32_t action);

/* The branches are no elements: <elseif> and <else> stand between their actions. */
static bool run_if(Acting acting) {
    Instance *instance = acting.instance;
    const Program *program = instance->program;
    if (!instance->script && !action_touches_events(program->chart, acting.action))
        return skip_action(acting); /* no question is worth asking */
    bool is_chosen = condition_holds(instance, &program->of_action[acting.action]);
    FOR_SUBACTIONS (a, program->chart, acting.action) {
        const ActionKind kind = action_at(program->chart, a)->kind;
        const bool starts_branch = kind == ACTION_ELSEIF || kind == ACTION_ELSE;
        if (starts_branch && is_chosen)
            break;
        if (starts_branch)
            is_chosen = kind == ACTION_ELSE || condition_holds(instance, &program->of_action[a]);
        else if (is_chosen && !run_action(instance, a))
            return false;
    }
    return true;
}

static bool run_rounds(Acting acting, Slice item, Slice index) {
    Instance *instance = acting.instance;
    for (;;) {
        if (++instance->sim->rounds > MOST_ROUNDS)
            halt_at(instance, HALT_LIMIT, acting_offset(acting), "this loop does not come to an end");
        const CodeResult next = script_loop_next(instance->script, item, index);
        if (!has_run(instance, acting_offset(acting), next))
            return false;
        if (!next.truth)
            return true;
        if (!run_inside(instance, acting.action))
            return false;
    }
}

static bool run_foreach(Acting acting) {
    Instance *instance = acting.instance;
    const Slice array = acting_text(acting, "array");
    const Slice item = acting_text(acting, "item");
    const Slice index = acting_text(acting, "index");
    if (!instance->script || !array.at || !item.at)
        return skip_action(acting);
    if (!has_run(instance, acting_offset(acting), script_loop_begin(instance->script, array, item, index)))
        return false;
    const bool has_finished = run_rounds(acting, item, index);
    if (!is_halted(instance->sim))
        script_loop_end(instance->script);
    return has_finished;
}

static bool run_action(Instance *instance, uint32_t action) {
    static bool (*const runners[ACTION_CUSTOM + 1])(Acting) = {
        [ACTION_RAISE] = run_raise, [ACTION_SEND] = run_send,      [ACTION_CANCEL] = run_cancel,
        [ACTION_LOG] = run_log,     [ACTION_ASSIGN] = run_assign,  [ACTION_SCRIPT] = run_script,
        [ACTION_IF] = run_if,       [ACTION_FOREACH] = run_foreach};
    if (is_halted(instance->sim))
        return false;
    Arena scratch = {0};
    const Acting acting = {instance, action, &scratch};
    const ActionKind kind = acting_action(acting)->kind;
    const bool goes_on = runners[kind] ? runners[kind](acting) : skip_action(acting);
    arena_free(&scratch);
    return goes_on && !is_halted(instance->sim);
}

bool run_inside(Instance *instance, uint32_t parent) {
    FOR_SUBACTIONS (a, instance->program->chart, parent)
        if (!run_action(instance, a))
            return false;
    return true;
}

void run_transition(Instance *instance, uint32_t transition) {
    const Chart *chart = instance->program->chart;
    FOR_ACTIONS (a, chart, transition_at(chart, transition)->first_action)
        if (!run_action(instance, a))
            return;
}

void run_blocks(Instance *instance, uint32_t state, ActionKind kind) {
    const Chart *chart = instance->program->chart;
    FOR_ACTIONS (a, chart, state_at(chart, state)->first_action)
        if (action_at(chart, a)->kind == kind)
            (kind == ACTION_SCRIPT ? run_action : run_inside)(instance, a);
}
