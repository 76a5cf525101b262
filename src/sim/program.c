/* What is worked out once for a chart that is to run. */
#include "chart/actions.h"
#include "chart/tag.h"
#include "scenario/scenario.h"
#include "script/script.h"
#include "sim/instance.h"

#include <strings.h>

static Slice with_spaces_for_breaks(Arena *arena, Slice text) {
    if (!memchr(text.at, FOLDED_BREAK, text.length))
        return text;
    char *copy = NEW(arena, char, text.length + 1);
    for (size_t i = 0; i < text.length; i++)
        copy[i] = (char)(text.at[i] == FOLDED_BREAK ? ' ' : text.at[i]);
    return (Slice){copy, text.length};
}

Slice program_text(const Program *program, uint32_t action, const char *attribute) {
    const Value *value = action_value(program->chart, action, attribute);
    return value ? program->texts[value - program->chart->values.at] : (Slice){NULL, 0};
}

uint32_t program_child(const Program *program, uint32_t parent, ActionKind kind) {
    FOR_SUBACTIONS (child, program->chart, parent)
        if (action_at(program->chart, child)->kind == kind)
            return child;
    return NONE;
}

static Condition condition_of(Arena *arena, Program *program, Slice code, uint32_t tag) {
    Text text = {.arena = arena};
    code = with_spaces_for_breaks(arena, code);
    text_add_guard(&text, code);
    return (Condition){code, slice_of(text_string(&text)), guards_add_term(&program->guards, code),
                       tag_attribute_offset(program->chart->source->text, tag, "cond")};
}

static void read_conditions(Arena *arena, Program *program) {
    const Chart *chart = program->chart;
    program->guards = guards_new(arena, chart);
    program->of_transition = NEW(arena, Condition, chart->transitions.count);
    program->of_action = NEW(arena, Condition, chart->actions.count);
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        if (transition->guard)
            program->of_transition[t] = condition_of(
                arena, program, atom_slice(chart->atoms, transition->guard), transition->extent.start);
    }
    for (uint32_t a = 0; a < chart->actions.count; a++) {
        const Action *action = action_at(chart, a);
        if (action->kind != ACTION_IF && action->kind != ACTION_ELSEIF)
            continue;
        const Slice code = program_text(program, a, "cond");
        program->of_action[a] =
            condition_of(arena, program, code.at ? code : slice_of(""), action->extent.start);
    }
}

static const char *root_attribute(const Chart *chart, const char *name) {
    FOR_EACH (const Value, value, chart->values)
        if (value->action == NONE && value->sink == SINK_OTHER && value->owner == ROOT &&
            strcmp(value->attribute, name) == 0)
            return value->text.at;
    return NULL;
}

bool chart_is_ecmascript(const Chart *chart) {
    return strcasecmp(atom_string(chart->atoms, chart->data_model), "ecmascript") == 0;
}

Program *program_new(Arena *arena, const Chart *chart, CodePolicy policy) {
    const char *binding = root_attribute(chart, "binding");
    const bool is_wanted =
        chart->data_model ? policy != RUN_NO_CODE && chart_is_ecmascript(chart) : policy == RUN_ALSO_UNNAMED;
    Program *program = NEW(arena, Program, 1);
    *program = (Program){.chart = chart,
                         .name = root_attribute(chart, "name"),
                         .runs_code = is_wanted && script_is_built_in(),
                         .binds_late = binding && strcmp(binding, "late") == 0,
                         .texts = NEW(arena, Slice, chart->values.count),
                         .inlined = NEW(arena, Volume, chart->actions.count),
                         .stepper = stepper_new(arena, chart, RUNNER_STANDARD, &instance_callbacks, NULL)};
    for (uint32_t v = 0; v < chart->values.count; v++)
        program->texts[v] = with_spaces_for_breaks(arena, chart->values.at[v].text);
    read_conditions(arena, program);
    return program;
}
