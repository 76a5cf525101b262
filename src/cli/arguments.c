/* From the words of the command line to settings and paths, in the manner of GNU's programs. */
#include "cli/options.h"
#include "system/system.h"

#include <unistd.h>

typedef struct {
    Arena *arena;
    char **next, **end;
    Settings *settings;
} Words;

/* `attached` is the value within the option's own word, or NULL. */
static const char *add_setting(Words *words, const OptionSpec *spec, const char *attached) {
    if (attached && !spec->argument)
        return arena_printf(words->arena, "--%s takes no value", spec->name);
    if (!attached && option_takes_value(spec) && words->next == words->end)
        return arena_printf(words->arena, "--%s needs a value", spec->name);
    const char *next = words->next < words->end ? *words->next : "";
    if (!attached && spec->kind == KIND_FORMAT && option_find_choice(spec, next) != NONE &&
        access(next, F_OK) != 0)
        return arena_printf(words->arena, "there is no file '%s'; for that format, write --%s=%s", next,
                            spec->name, next);
    const char *value = attached || !option_takes_value(spec) ? attached : *words->next++;
    if (value && word_in_list(slice_of(spec->argument), "FILE FOLDER NAME"))
        value = system_path(words->arena, value);
    PUSH(words->arena, *words->settings, (Setting){spec, value, false});
    return NULL;
}

static const char *parse_long(Words *words, const char *word) {
    const Slice name = {word, strcspn(word, "=")};
    const OptionSpec *spec = option_find_long(name);
    return spec ? add_setting(words, spec, word[name.length] ? word + name.length + 1 : NULL)
                : option_unknown(words->arena, name);
}

/* As in `-qi` or `-oFILE`. */
static const char *parse_letters(Words *words, const char *letters) {
    for (; *letters; letters++) {
        const OptionSpec *spec = option_find((Slice){letters, 1});
        if (!spec)
            return arena_printf(words->arena, "unknown option '-%c'", *letters);
        if (option_takes_value(spec))
            return add_setting(words, spec, letters[1] ? letters + 1 : NULL);
        PUSH(words->arena, *words->settings, (Setting){spec, NULL, true});
    }
    return NULL;
}

const char *options_parse(Arena *arena, int count, char **arguments, Settings *settings, Paths *paths) {
    Words words = {arena, arguments + 1, arguments + count, settings};
    const char *fault = NULL;
    for (bool takes_options = true; words.next < words.end && !fault;) {
        const char *word = *words.next++;
        if (!takes_options || word[0] != '-' || !word[1])
            system_add_paths(arena, word, paths);
        else if (strcmp(word, "--") == 0)
            takes_options = false;
        else
            fault = word[1] == '-' ? parse_long(&words, word + 2) : parse_letters(&words, word + 1);
    }
    return fault;
}
