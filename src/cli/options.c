/* From settings to the options that they amount to. */
#include "cli/options.h"

#include "lint/lint.h"

#include <stdlib.h>

enum { DEFAULT_LAYOUT_SECONDS = 60, LARGEST_NUMBER = 1000000000 };

Options options_default(void) {
    return (Options){.draw = {.seconds = DEFAULT_LAYOUT_SECONDS}};
}

static const char *set_number(Arena *arena, const Setting *setting, uint32_t *field) {
    char *end = NULL;
    const unsigned long number = is_digit(setting->value[0]) ? strtoul(setting->value, &end, 10) : 0;
    if (number == 0 || number > LARGEST_NUMBER || *end)
        return arena_printf(arena, "--%s needs a whole number from 1 up, not '%s'", setting->spec->name,
                            setting->value);
    *field = (uint32_t)number;
    return NULL;
}

static const char *set_choice(Arena *arena, const Setting *setting, uint32_t *field) {
    const uint32_t choice = setting->value ? option_find_choice(setting->spec, setting->value) : 0;
    if (choice == NONE)
        return arena_printf(arena, "--%s takes %s, not '%s'", setting->spec->name, setting->spec->argument,
                            setting->value);
    *field = choice + (setting->spec->kind == KIND_FORMAT);
    return NULL;
}

static const char *apply(Arena *arena, const Setting *setting, Options *options) {
    const OptionSpec *spec = setting->spec;
    void *field = (char *)options + spec->field;
    switch (spec->kind) {
    case KIND_FLAG:
    case KIND_UNSET:
        *(bool *)field = spec->kind == KIND_FLAG;
        return NULL;
    case KIND_TEXT:
        *(const char **)field = setting->value;
        return *setting->value ? NULL : arena_printf(arena, "--%s needs a value", spec->name);
    case KIND_CLEAR:
        *(const char **)field = NULL;
        return NULL;
    case KIND_NUMBER:
        return set_number(arena, setting, field);
    case KIND_COMMAND:
        PUSH(arena, options->commands, (Command){spec->command, spec->name, setting->value});
        return NULL;
    case KIND_HELP:
        options->help = setting->is_letter ? HELP_SHORT : HELP_FULL;
        return NULL;
    case KIND_LIST:
        PUSH(arena, *(Paths *)field, setting->value);
        return NULL;
    case KIND_RULES:
        return lint_parse_rules(arena, slice_of(setting->value), field);
    default:
        return set_choice(arena, setting, field);
    }
}

static bool nests_by_figures(const RefactorOptions *options) {
    return options->maximal || options->rebuild || options->factor;
}

static bool nests(const RefactorOptions *options) {
    return nests_by_figures(options) || options->readable || options->width;
}

/* Flattening, --readable and the other modes exclude each other, so later settings of one kind cancel earlier
 * ones of another. */
const char *options_apply(Arena *arena, const Settings *settings, Options *options) {
    Options alone = options_default();
    FOR_EACH (const Setting, setting, *settings) {
        const char *fault = apply(arena, setting, &alone);
        if (fault)
            return fault;
        apply(arena, setting, options);
    }
    if (alone.refactor.flatten && nests(&alone.refactor))
        return "--flatten cannot be used with --readable, --maximal, --rebuild, --factor or --width";
    if (alone.refactor.readable && nests_by_figures(&alone.refactor))
        return "--readable cannot be used with --maximal, --rebuild or --factor";
    /* After commands, only the command line can ask for a mode. */
    if (alone.commands.count) {
        const RefactorOptions settled = options->refactor;
        options->refactor = alone.refactor;
        options->refactor.engine = settled.engine;
        options->refactor.width = nests(&alone.refactor) ? settled.width : 0;
    }
    options->refactor.readable &= !nests_by_figures(&alone.refactor);
    if (alone.refactor.readable)
        options->refactor.maximal = options->refactor.rebuild = options->refactor.factor = false;
    options->refactor.flatten &= !nests(&alone.refactor);
    options->has_mode = nests(&alone.refactor) || alone.refactor.flatten || alone.refactor.prune;
    if (alone.refactor.flatten)
        options->refactor = (RefactorOptions){
            .flatten = true, .prune = options->refactor.prune, .engine = options->refactor.engine};
    return NULL;
}
