/* The values that actions take from their attributes and their content. Between charts, and in events, a
 * value travels as JSON. */
#include "base/json.h"
#include "scenario/json_tree.h"
#include "sim/instance.h"

static const char *kept(Acting acting, Slice text) {
    return text.at ? arena_printf(acting.scratch, "%.*s", SHOW(text)) : NULL;
}

bool read_literal(Slice code, Slice *value) {
    code = slice_trim(code);
    if (code.length >= 2 && (code.at[0] == '\'' || code.at[0] == '"')) {
        *value = (Slice){code.at + 1, code.length - 2};
        return code.at[code.length - 1] == code.at[0] && !memchr(value->at, code.at[0], value->length) &&
               !memchr(value->at, '\\', value->length);
    }
    *value = code;
    size_t digits = 0;
    while (digits < code.length && is_digit(code.at[digits]))
        digits++;
    return digits > 0 && digits == code.length;
}

/* Adds the result to the scratch memory. */
static bool evaluate(Acting acting, Slice code, ValueForm form, const char **value) {
    const CodeResult result = script_evaluate(acting.instance->script, code, form);
    *value = result.outcome == CODE_DONE ? kept(acting, result.text) : NULL;
    return has_run(acting.instance, acting_offset(acting), result);
}

Got get_string(Acting acting, const char *name, const char **string) {
    char computed[16];
    snprintf(computed, sizeof computed, "%sexpr", name);
    const Slice code = acting_text(acting, computed);
    *string = acting_text(acting, name).at;
    if (!code.at)
        return GOT_VALUE;
    if (acting.instance->script)
        return evaluate(acting, code, FORM_STRING, string) ? GOT_VALUE : GOT_FAILURE;
    Slice literal;
    if (!read_literal(code, &literal))
        return GOT_NO_CODE;
    *string = kept(acting, literal);
    return GOT_VALUE;
}

static Slice with_single_spaces(Acting acting, Slice text) {
    Text joined = {.arena = acting.scratch};
    for (Slice word; (word = slice_next_token(&text)).length;)
        text_printf(&joined, "%s%.*s", joined.length ? " " : "", SHOW(word));
    return text_slice(&joined);
}

/* By the standard it is JSON, or else a string. Engines also take `{a: 1}`, `'a'` and functions for values.
 */
static Operand operand_of_text(Acting acting, Slice text) {
    text = slice_trim(text);
    Script *script = acting.instance->script;
    if (!json_tree_read(acting.scratch, &(Source){.text = text}, (Span){0, (uint32_t)text.length}).fault)
        return (Operand){OPERAND_JSON, text};
    if (script && text.length &&
        (strchr("{['", text.at[0]) || slice_starts_with(text, slice_of("function")))) {
        const CodeResult tried = script_evaluate(script, text, FORM_TRUTH);
        if (tried.outcome != CODE_THREW && tried.outcome != CODE_LACKS_NAME)
            return (Operand){OPERAND_EXPRESSION, text};
    }
    return (Operand){OPERAND_STRING, with_single_spaces(acting, text)};
}

bool get_operand(Acting acting, Operand *operand) {
    Instance *instance = acting.instance;
    const Action *action = acting_action(acting);
    const Slice code = acting_text(acting, "expr");
    const Slice address = acting_text(acting, "src");
    const Slice text = acting_text(acting, "");
    *operand = (Operand){OPERAND_UNDEFINED, {"", 0}};
    if (code.at) {
        *operand = (Operand){OPERAND_EXPRESSION, code};
    } else if (address.at) {
        const Loan loan = library_text(instance->sim->library, instance->program, acting.action, address);
        if (loan.obstacle)
            return fail_to_open(acting, address, loan.obstacle);
        *operand = operand_of_text(acting, loan.text);
    } else if (action->last > acting.action) { /* there is no DOM, so XML stays text */
        const Span inside = {action->extent.content, action->extent.close};
        *operand =
            (Operand){OPERAND_STRING, slice_trim(source_slice(instance->program->chart->source, inside))};
    } else if (text.at && slice_trim(text).length) {
        *operand = operand_of_text(acting, text);
    }
    return true;
}

bool fail_to_open(Acting acting, Slice address, const char *obstacle) {
    const char *cause =
        arena_printf(acting.scratch, "'%.*s' is not opened, since %s", SHOW(address), obstacle);
    return raise_error(acting.instance, acting_offset(acting), "error.execution", NULL, slice_of(cause));
}

static bool add_parameter(Acting acting, Slice name, Slice code, Parameters *parameters) {
    Parameter parameter = {kept(acting, name), NULL};
    if (!evaluate(acting, code, FORM_JSON, &parameter.json))
        return false;
    PUSH(acting.scratch, *parameters, parameter);
    return true;
}

bool get_parameters(Acting acting, Parameters *parameters) {
    const Chart *chart = acting.instance->program->chart;
    if (!acting.instance->script)
        return true;
    for (Slice names = acting_text(acting, "namelist"), name; (name = slice_next_token(&names)).length;)
        if (!add_parameter(acting, name, name, parameters))
            return false;
    FOR_SUBACTIONS (a, chart, acting.action) {
        const Acting param = acting_on(acting, a);
        const Slice name = acting_text(param, "name");
        if (action_at(chart, a)->kind != ACTION_PARAM || !name.at)
            continue;
        const Slice code = acting_text(param, acting_text(param, "expr").at ? "expr" : "location");
        const bool is_blank = code.at && slice_trim(code).length == 0; /* Qt and SCION let that pass */
        /* A <param> that fails is left out. Only an invocation is given up for it. */
        if (!is_blank && !add_parameter(param, name, code.at ? code : name, parameters) &&
            (acting_action(acting)->kind == ACTION_INVOKE || is_halted(acting.instance->sim)))
            return false;
    }
    return true;
}

static bool get_content(Acting content, const char **json) {
    Operand operand;
    if (!get_operand(content, &operand))
        return false;
    if (operand.kind == OPERAND_EXPRESSION)
        return !content.instance->script || evaluate(content, operand.text, FORM_JSON, json);
    Text quoted = {.arena = content.scratch};
    if (operand.kind == OPERAND_STRING)
        json_string(&quoted, NULL, kept(content, operand.text));
    *json = operand.kind == OPERAND_STRING ? text_string(&quoted)
            : operand.kind == OPERAND_JSON ? kept(content, operand.text)
                                           : NULL;
    return true;
}

bool get_payload(Acting acting, const char **json) {
    *json = NULL;
    const uint32_t content = program_child(acting.instance->program, acting.action, ACTION_CONTENT);
    if (content != NONE)
        return get_content(acting_on(acting, content), json);
    Parameters parameters = {0};
    if (!get_parameters(acting, &parameters))
        return false;
    if (parameters.count == 0)
        return true;
    Text object = {.arena = acting.scratch};
    text_char(&object, '{');
    FOR_EACH (const Parameter, parameter, parameters) {
        if (!parameter->json)
            continue;
        json_string(&object, NULL, parameter->name);
        text_printf(&object, ":%s", parameter->json);
    }
    text_char(&object, '}');
    *json = text_string(&object);
    return true;
}

const char *get_id(Acting acting, const char *stem) {
    Instance *instance = acting.instance;
    const Slice own = acting_text(acting, "id");
    const Slice location = acting_text(acting, "idlocation");
    const char *id =
        own.at ? own.at : arena_printf(acting.scratch, "%s.%u", stem, ++instance->sim->world->made_up_ids);
    if (!location.at || !instance->script)
        return id;
    const Operand operand = {OPERAND_STRING, slice_of(id)};
    CodeResult stored = script_assign(instance->script, location, operand);
    if (stored.outcome == CODE_LACKS_NAME &&
        !strpbrk(location.at, ".[(")) /* Qt and SCION make the variable */
        stored = script_define(instance->script, slice_trim(location), operand);
    return has_run(instance, acting_offset(acting), stored) ? id : NULL;
}
