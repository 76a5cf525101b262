/* <invoke>. What is no chart that we can open is taken for a service of the host: it is only listed, and a
 * scenario sends its answers. */
#include "sim/instance.h"

#define SCXML_TYPES "scxml http://www.w3.org/TR/scxml/ http://www.w3.org/TR/scxml"

/* What an <invoke> asks for. */
typedef struct {
    Program *program;        /* NULL for a service of the host */
    const char *description; /* "child.scxml" */
} Service;

static Service service_of(Acting invoke, const char *name, Loan loan) {
    return (Service){
        loan.program,
        loan.program ? name : arena_printf(invoke.scratch, "%s, not run since %s", name, loan.obstacle)};
}

static bool find_in_content(Acting invoke, Service *service) {
    Instance *instance = invoke.instance;
    Library *library = instance->sim->library;
    const uint32_t content = program_child(instance->program, invoke.action, ACTION_CONTENT);
    const uint32_t chart = content == NONE ? NONE : program_child(instance->program, content, ACTION_CHART);
    const Slice code = content == NONE ? (Slice){NULL, 0} : program_text(instance->program, content, "expr");
    Loan loan = {.obstacle = code.at ? "it takes code" : "it has no chart"};
    if (chart != NONE) {
        loan = library_inline_chart(library, instance->program, chart);
    } else if (code.at && instance->script) {
        const CodeResult xml = script_evaluate(instance->script, code, FORM_STRING);
        if (!has_run(instance, acting_offset(invoke), xml))
            return false;
        loan = library_chart_of_text(library, instance->program, content, xml.text);
    }
    *service = service_of(invoke, "its content", loan);
    return true;
}

/* False after an error. */
static bool find_service(Acting invoke, Service *service) {
    const Instance *instance = invoke.instance;
    const char *type = NULL;
    const char *address = NULL;
    Got got = get_string(invoke, "type", &type);
    got = got == GOT_VALUE ? get_string(invoke, "src", &address) : got;
    if (got == GOT_NO_CODE)
        *service = (Service){NULL, "not run, since it takes code"};
    else if (got == GOT_VALUE && type && !word_in_list(slice_of(type), SCXML_TYPES))
        *service = (Service){NULL, arena_printf(invoke.scratch, "%s%s%s, which only the host can run", type,
                                                address ? " " : "", address ? address : "")};
    else if (got == GOT_VALUE && address)
        *service = service_of(
            invoke, address,
            library_chart_at(instance->sim->library, instance->program, invoke.action, slice_of(address)));
    else if (got == GOT_VALUE)
        return find_in_content(invoke, service);
    return got != GOT_FAILURE;
}

static Invocation *add_invocation(Acting invoke, const char *id) {
    Invocation *invocation =
        take_memory(invoke.instance, acting_offset(invoke), sizeof *invocation + strlen(id) + 1);
    if (!invocation)
        return NULL;
    invocation->action = invoke.action;
    memcpy(invocation->id, id, strlen(id));
    Invocation **link = &invoke.instance->invocations;
    while (*link)
        link = &(*link)->next;
    *link = invocation;
    return invocation;
}

static void start_invocation(Acting invoke) {
    Instance *instance = invoke.instance;
    const Chart *chart = instance->program->chart;
    const Atom state = state_at(chart, acting_action(invoke)->owner)->id;
    const char *id = get_id(invoke, state ? atom_string(chart->atoms, state) : "state");
    Service service = {NULL, ""};
    Parameters passed = {0};
    if (!id || !find_service(invoke, &service) || !get_parameters(invoke, &passed))
        return;
    if (service.program && instance->depth == SIM_DEEPEST_INVOCATION)
        halt_at(instance, HALT_LIMIT, acting_offset(invoke),
                "charts invoke each other more than %d levels deep here", SIM_DEEPEST_INVOCATION);
    Invocation *invocation = is_halted(instance->sim) ? NULL : add_invocation(invoke, id);
    if (!invocation)
        return;
    observe(instance, HAPPENED_INVOKE, acting_offset(invoke),
            (Happening){.name = slice_of(id), .text = slice_of(service.description)});
    invocation->is_of_host = !service.program;
    invocation->child =
        service.program ? instance_new(instance->sim, service.program, instance, invocation) : NULL;
    if (invocation->child)
        instance_start(invocation->child, &passed);
}

void start_invocations(Instance *instance) {
    const Chart *chart = instance->program->chart;
    FOR_EACH (const uint32_t, state, instance->active) {
        if (!instance->states[*state].is_to_invoke)
            continue;
        instance->states[*state].is_to_invoke = false;
        Arena scratch = {0};
        FOR_ACTIONS (a, chart, state_at(chart, *state)->first_action)
            if (action_at(chart, a)->kind == ACTION_INVOKE && !is_halted(instance->sim))
                start_invocation((Acting){instance, a, &scratch});
        arena_free(&scratch);
    }
}

void cancel_invocations(Instance *instance, uint32_t state) {
    for (Invocation **link = &instance->invocations; *link && !is_halted(instance->sim);) {
        Invocation *invocation = *link;
        if (action_at(instance->program->chart, invocation->action)->owner != state) {
            link = &invocation->next;
            continue;
        }
        if (invocation->child)
            instance_cancel(invocation->child);
        if (is_halted(instance->sim)) /* the halt may name it */
            return;
        *link = invocation->next;
        pool_free(instance->sim->pool, invocation);
    }
}

bool invocation_forwards(const Instance *instance, const Invocation *invocation) {
    return invocation->child &&
           slice_is(program_text(instance->program, invocation->action, "autoforward"), "true");
}

const Invocation *invocation_named(const Instance *instance, const char *stem, Slice name) {
    for (const Invocation *each = instance->invocations; each; each = each->next)
        if (slice_starts_with(name, slice_of(stem)) && slice_is(slice_from(name, strlen(stem)), each->id))
            return each;
    return NULL;
}

bool show_to_invocations(Instance *instance, const Event *event) {
    const char *sender = event->fields.invoke_id;
    bool is_forwarded = false;
    for (const Invocation *each = instance->invocations; each; each = each->next) {
        const uint32_t finalize = program_child(instance->program, each->action, ACTION_FINALIZE);
        if (finalize != NONE && sender && strcmp(sender, each->id) == 0)
            run_inside(instance, finalize);
        if (invocation_forwards(instance, each)) {
            post_external(instance, action_at(instance->program->chart, each->action)->extent.start,
                          each->child, event->fields);
            is_forwarded = true;
        }
    }
    return is_forwarded;
}
