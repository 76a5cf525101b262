/* The fields are those of schemas/messages.schema.json. */
#include "cli/results.h"

#include "base/record.h"
#include "project/invocations.h"

void results_choose_format(const Settings *settings) {
    uint32_t format = MESSAGES_TEXT;
    FOR_EACH (const Setting, setting, *settings)
        if (setting->spec->field == offsetof(Options, messages) && setting->value)
            format = option_find_choice(setting->spec, setting->value);
    if (format == MESSAGES_JSON)
        records_turn_on();
}

static Text begin_summary(Arena *arena, const char *path, const char *line) {
    if (!records_are_on())
        print_line(stderr, "%s", line);
    Text record = record_begin(arena, "summary");
    json_string(&record, "file", path);
    json_string(&record, "text", line);
    return record;
}

void results_tell_summary(Arena *arena, const char *path, const char *text) {
    Text record = begin_summary(arena, path, arena_printf(arena, "%s: %s", path, text));
    record_end(&record);
}

static void add_figures(Text *record, const char *key, Figures figures) {
    json_raw(record, key, "{");
    json_number(record, "width", figures.width);
    json_number(record, "transitions", figures.transitions);
    json_number(record, "states", figures.states);
    json_number(record, "crossings", figures.crossings);
    text_char(record, '}');
}

void results_tell_rewrite(const Job *job) {
    const Rewrite *rewrite = &job->outcome.told;
    Text record = begin_summary(job->arena, rewrite->before->source->path, job->summary);
    add_figures(&record, "before", rewrite->before->figures);
    add_figures(&record, "after", rewrite->after->figures);
    json_bool(&record, "changed", rewrite->after != rewrite->before);
    json_bool(&record, "trusts_code", rewrite->before->trusts_code);
    record_end(&record);
}

static void add_states(Text *record, const Chart *chart) {
    json_raw(record, "states", "[");
    for (uint32_t s = ROOT + 1; chart && s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        json_raw(record, NULL, "{");
        json_string(record, "id", state->id ? atom_string(chart->atoms, state->id) : NULL);
        json_number(record, "depth", state->depth);
        json_bool(record, "has_children", state->flags & STATE_HAS_CHILDREN);
        text_char(record, '}');
    }
    text_char(record, ']');
}

static void add_includes(Text *record, const Assembly *assembly) {
    Arena *arena = record->arena;
    json_raw(record, "includes", "[");
    FOR_EACH (const Inset, inset, assembly->insets)
        json_string(record, NULL, inset->path);
    FOR_EACH (const LeftInclude, left, assembly->left) {
        if (!assembly->whole || !*left->address)
            continue;
        const char *holder = source_site(assembly->whole->source, left->offset).source->path;
        json_string(record, NULL, path_beside(arena, holder, path_of_address(arena, left->address)));
    }
    text_char(record, ']');
}

static void add_invoked(Text *record, const Job *job) {
    Arena *arena = record->arena;
    const char *place = options_input_place(job->options, job->path);
    const Paths invoked = place ? invocations_of(arena, job->batch->project, place).invoked : (Paths){0};
    json_raw(record, "invokes", "[");
    FOR_EACH (const char *const, path, invoked)
        json_string(record, NULL, path_from(arena, path_absolute(arena, "."), *path));
    text_char(record, ']');
}

void results_tell_chart(const Job *job) {
    if (!records_are_on())
        return;
    Text record = record_begin(job->arena, "chart");
    json_string(&record, "file", options_input_name(job->options, job->path));
    add_states(&record, job->assembly.whole);
    add_includes(&record, &job->assembly);
    add_invoked(&record, job);
    record_end(&record);
}

void results_tell_written(Arena *arena, const Output *output) {
    Text record = record_begin(arena, output->is_obsolete ? "removed" : "written");
    json_string(&record, "file", output->path);
    record_end(&record);
}
