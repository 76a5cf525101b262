/* The file holds options as on a command line. The dashes may be left out, and `#` starts a comment. */
#include "cli/config.h"

static Slice skip(Slice rest, const char *characters) {
    while (rest.length && rest.at[0] && strchr(characters, rest.at[0]))
        rest = slice_from(rest, 1);
    return rest;
}

static Slice take_word(Slice *rest, const char *enders) {
    Slice word = {rest->at, 0};
    while (word.length < rest->length && !is_space(word.at[word.length]) &&
           !(word.at[word.length] && strchr(enders, word.at[word.length])))
        word.length++;
    *rest = slice_from(*rest, word.length);
    return word;
}

static Slice take_value(Slice *rest) {
    *rest = skip(*rest, " \t=:");
    const bool is_quoted = rest->length && (rest->at[0] == '"' || rest->at[0] == '\'');
    const char *closing = is_quoted ? memchr(rest->at + 1, rest->at[0], rest->length - 1) : NULL;
    if (!closing)
        return take_word(rest, "");
    const Slice value = {rest->at + 1, (size_t)(closing - rest->at - 1)};
    *rest = slice_from(*rest, value.length + 2);
    return value;
}

/* Takes one option off the line. NULL, or what is wrong with it. */
static const char *take_setting(Arena *arena, Slice *line, Settings *settings) {
    *line = skip(*line, "-");
    const Slice name = take_word(line, "=:");
    Setting setting = {option_find(name), NULL, false};
    if (!setting.spec)
        return option_unknown(arena, name);
    if (!setting.spec->is_preference)
        return arena_printf(arena, "'%.*s' says what to do with a chart, so it belongs on the command line",
                            SHOW(name));
    const Slice next = skip(*line, " \t");
    if (option_takes_value(setting.spec)) {
        const Slice value = take_value(line);
        setting.value = arena_printf(arena, "%.*s", SHOW(value));
    } else if (next.length && (next.at[0] == '=' || next.at[0] == ':')) {
        const Slice value = take_value(line);
        if (!word_in_list(value, "true yes"))
            return word_in_list(value, "false no")
                       ? NULL
                       : arena_printf(arena, "'%.*s' takes no value but true or false", SHOW(name));
    }
    PUSH(arena, *settings, setting);
    Options trial = options_default();
    return options_apply(arena, settings, &trial);
}

static void take_settings(Source *source, Settings *settings, Diagnostics *faults) {
    Slice rest = slice_from(source->text, utf8_mark_length(source->text));
    while ((rest = skip(rest, " \t\r\n")).length && !diag_has_errors(faults)) {
        const uint32_t offset = (uint32_t)(rest.at - source->text.at);
        const uint32_t line_end = source_line(source, offset).end;
        Slice line = {rest.at, MAX(line_end, offset + 1) - offset};
        const char *fault = line.at[0] == '#' ? NULL : take_setting(source->arena, &line, settings);
        if (fault)
            diag_error(faults, "config", source, offset, "%s", fault);
        rest = slice_from(rest, rest.at[0] == '#' ? line.length : (size_t)(line.at - rest.at));
    }
}

void config_parse(Config *config, Source *source) {
    Settings *settings = NEW(source->arena, Settings, 1);
    take_settings(source, settings, &config->faults);
    Options options = options_default();
    options_apply(source->arena, settings, &options);
    config->settings = settings;
    config->excluded = options.excluded;
    config->included = options.included;
    config->hosts = options.hosts;
}
