#include "seek/event_data.h"

#include "chart/syntax.h"

#include <stdlib.h>

enum { LONGEST_NUMBER = 15 };

/* The data itself, or one of its properties. */
typedef struct Field Field;

struct Field {
    Slice key;
    const char *json; /* NULL unless the code hints at a value */
    VEC(Field *) fields;
};

static Field *field_in(Arena *arena, Field *holder, Slice key) {
    for (uint32_t i = 0; i < holder->fields.count; i++)
        if (slice_equal(holder->fields.at[i]->key, key))
            return holder->fields.at[i];
    Field *field = NEW(arena, Field, 1);
    field->key = key;
    PUSH(arena, holder->fields, field);
    return field;
}

static bool needs_no_escape(Slice text) {
    for (Slice rest = text; rest.length;) {
        const uint32_t character = utf8_next(&rest);
        if (character == '"' || character == '\\' || character < ' ' || steers_display(character))
            return false;
    }
    return text.at != NULL;
}

/* A number for which `NUMBER sign literal` holds. */
static const char *number_for(Arena *arena, const CodeWords *words, uint32_t sign) {
    const bool is_negative = word_is(words, sign + 1, "-");
    const uint32_t first = sign + 1 + is_negative;
    const Slice whole = word_at(words, first).text;
    const Slice fraction = word_is(words, first + 1, ".") ? word_at(words, first + 2).text : slice_of("0");
    const char *digits = arena_printf(arena, "%.*s.%.*s", SHOW(whole), SHOW(fraction));
    if (!whole.length || strlen(digits) > LONGEST_NUMBER || digits[strspn(digits, "0123456789.")])
        return NULL;
    const int step = word_is(words, sign, "> != !==") - word_is(words, sign, "<");
    return arena_printf(arena, "%.15g",
                        (is_negative ? 0 - strtod(digits, NULL) : strtod(digits, NULL)) + step);
}

/* JSON for which the comparison at `sign` holds; or NULL. */
static const char *json_for(Arena *arena, const CodeWords *words, uint32_t sign) {
    if (!word_is(words, sign, "== === != !== < <= > >="))
        return NULL;
    const bool differs = word_is(words, sign, "!= !==");
    const Slice string = word_literal(words, sign + 1);
    if (needs_no_escape(string))
        return arena_printf(arena, "\"%s%.*s\"", differs ? "other" : "", SHOW(string));
    if (word_is(words, sign + 1, "true false"))
        return word_is(words, sign + 1, "true") != differs ? "true" : "false";
    return number_for(arena, words, sign);
}

/* `event` is the first word of `_event.data`. */
static void read_use(Arena *arena, const CodeWords *words, uint32_t event, Field *field) {
    uint32_t next = event + 3;
    for (;;) {
        const bool has_dot = word_is(words, next, ".") && !word_is(words, next + 2, "(");
        const bool has_index = word_is(words, next, "[") && word_is(words, next + 2, "]");
        const Slice key = has_dot ? word_at(words, next + 1).text : word_literal(words, next + 1);
        if (!(has_dot || has_index) || !needs_no_escape(key))
            break;
        field = field_in(arena, field, key);
        next += has_dot ? 2 : 3;
    }
    const bool stands_alone = (next == words->all.count || word_is(words, next, "&& || ? )")) &&
                              (event == 0 || word_is(words, event - 1, "&& || !"));
    if (!field->json)
        field->json = json_for(arena, words, next);
    if (!field->json && stands_alone && word_is(words, event - 1, "!"))
        field->json = "false";
}

static void write_field(Text *out, const Field *field) {
    if (field->fields.count == 0) {
        text_put(out, field->json ? field->json : "1");
        return;
    }
    for (uint32_t i = 0; i < field->fields.count; i++) {
        text_printf(out, "%s\"%.*s\": ", i ? ", " : "{", SHOW(field->fields.at[i]->key));
        write_field(out, field->fields.at[i]);
    }
    text_char(out, '}');
}

Slice *event_data_guess(Arena *arena, const Chart *chart) {
    enum { MOST_WORDS = 2000 }; /* this bounds how deep fields nest */
    Arena scratch = {0};
    Field **data = NEW(&scratch, Field *, chart->transitions.count);
    FOR_EACH (const Value, value, chart->values) {
        const Transition *transition = value_transition(chart, value);
        if (!transition || !value_is_code(value) || !slice_contains(value->text, "_event"))
            continue;
        Field **own = &data[transition - chart->transitions.at];
        const CodeWords words = value_words(&scratch, chart, value);
        for (uint32_t i = 0; i < words.all.count && words.all.count < MOST_WORDS; i++) {
            if (!word_is(&words, i, "_event") || !word_is(&words, i + 1, ".") ||
                !word_is(&words, i + 2, "data"))
                continue;
            *own = *own ? *own : NEW(&scratch, Field, 1);
            read_use(&scratch, &words, i, *own);
        }
    }
    Slice *guesses = NEW(arena, Slice, chart->transitions.count);
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        Text json = {.arena = arena};
        if (data[t])
            write_field(&json, data[t]);
        guesses[t] = text_slice(&json);
    }
    arena_free(&scratch);
    return guesses;
}
