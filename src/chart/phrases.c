/* Each element has a pattern, in which {name} stands for the first of those attributes that it has.
 * The attributes that it does not show follow in brackets, before a closing colon. */
#include "chart/phrases.h"

#include "chart/content.h"

static const struct {
    const char *element, *pattern;
} patterns[] = {
    {"raise", "raise {event}"},
    {"send", "send {event eventexpr}{ to :target targetexpr}{ after :delay delayexpr}"},
    {"cancel", "cancel {sendid sendidexpr}"},
    {"assign", "{location name} = {expr #}"},
    {"log", "log{ :label}{ :expr}"},
    {"script", "{# src}"},
    {"if", "if {cond}:"},
    {"elseif", "else if {cond}:"},
    {"else", "else:"},
    {"foreach", "for {item} in {array}:"},
    {"invoke", "invoke {src srcexpr id type typeexpr}"},
    {"data", "data {id name}{ = :expr src #}"},
    {"param", "with {name}{ = :expr location}"},
    {"content", "with content{ :expr #}"},
    {"onentry", ""},
    {"onexit", ""},
    {"datamodel", ""},
};

/* `body` is what follows an element's name. The name `#` asks for its text. */
static Slice value_of(Slice body, Slice name) {
    bool is_wanted = false;
    while (body.length) {
        const ContentToken token = content_next(&body);
        if (token.mark == MARK_VALUE ? is_wanted : token.mark == MARK_TEXT && slice_is(name, "#"))
            return slice_trim(token.text);
        if (token.mark != MARK_ATTRIBUTE && token.mark != MARK_VALUE)
            break;
        is_wanted = slice_equal(token.text, name);
    }
    return slice_of("");
}

typedef VEC(Slice) Names;

/* A field may start with words, up to a colon, that are shown only with a value. */
static void add_field(Text *out, Slice field, Slice body, Names *shown) {
    const char *colon = memchr(field.at, ':', field.length);
    const Slice lead = {field.at, colon ? (size_t)(colon - field.at) : 0};
    Slice names = slice_from(field, colon ? lead.length + 1 : 0);
    for (Slice name; (name = slice_next_token(&names)).length;) {
        const Slice value = value_of(body, name);
        if (value.length) {
            text_add(out, lead);
            text_add(out, value);
            PUSH(out->arena, *shown, name);
            return;
        }
    }
}

/* As in " (id=timer, namelist=a b)". Attributes of other namespaces are left out. */
static void add_other_attributes(Text *out, Slice body, const Names *shown) {
    bool has_any = false;
    for (ContentToken name; body.length && (name = content_next(&body)).mark == MARK_ATTRIBUTE;) {
        const Slice value = slice_trim(content_next(&body).text);
        bool is_wanted = value.length && !slice_contains(name.text, " ");
        FOR_EACH (const Slice, other, *shown)
            is_wanted &= !slice_equal(*other, name.text);
        if (is_wanted)
            text_printf(out, "%s%.*s=%.*s", has_any ? ", " : " (", SHOW(name.text), SHOW(value));
        has_any |= is_wanted;
    }
    text_put(out, has_any ? ")" : "");
}

static void add_pattern(Text *out, const char *pattern, Slice body) {
    Names shown = {0};
    for (; *pattern && strcmp(pattern, ":") != 0; pattern++) {
        const size_t length = strcspn(pattern, "}");
        if (*pattern == '{')
            add_field(out, (Slice){pattern + 1, length - 1}, body, &shown);
        else
            text_char(out, *pattern);
        pattern += *pattern == '{' ? length : 0;
    }
    if (out->length)
        add_other_attributes(out, body, &shown);
    text_put(out, pattern);
}

static void add_unknown(Text *out, Slice name, Slice body) {
    text_add(out, content_local_name(name));
    for (ContentToken token;
         body.length && (token = content_next(&body)).mark != MARK_OPEN && token.mark != MARK_CLOSE;)
        if (token.mark != MARK_ATTRIBUTE)
            text_printf(out, " %.*s", SHOW(slice_trim(token.text)));
}

static const char *phrase_of(Arena *arena, Slice name, Slice body) {
    Text phrase = {.arena = arena};
    size_t known = 0;
    while (known < COUNT_OF(patterns) && !slice_is(name, patterns[known].element))
        known++;
    if (known < COUNT_OF(patterns))
        add_pattern(&phrase, patterns[known].pattern, body);
    else
        add_unknown(&phrase, name, body);
    return text_string(&phrase);
}

static const char *ending_of(Slice element) {
    return slice_is(element, "if")         ? "end if"
           : slice_is(element, "foreach")  ? "end for"
           : slice_is(element, "finalize") ? "end finalize"
                                           : NULL;
}

Phrases phrases_of(Arena *arena, Slice content) {
    Phrases phrases = {0};
    Phrases endings = {0}; /* of the open elements; NULL for one that is no block */
    uint32_t skipped_depth = 0;
    while (content.length) {
        const ContentToken token = content_next(&content);
        if (skipped_depth) {
            skipped_depth += (uint32_t)((token.mark == MARK_OPEN) - (token.mark == MARK_CLOSE));
        } else if (token.mark == MARK_OPEN) {
            const char *phrase = phrase_of(arena, token.text, content);
            if (*phrase)
                PUSH(arena, phrases, phrase);
            skipped_depth = word_in_list(token.text, "content data assign");
            if (!skipped_depth)
                PUSH(arena, endings, ending_of(token.text));
        } else if (token.mark == MARK_CLOSE && endings.count) {
            const char *ending = POP(endings);
            if (ending)
                PUSH(arena, phrases, ending);
        }
    }
    return phrases;
}

/* The slashes of an address, as in `http://`, start none. */
static bool has_line_comment(Slice line) {
    for (size_t i = 0; i + 1 < line.length; i++)
        if (line.at[i] == '/' && line.at[i + 1] == '/' && !(i && strchr(":/", line.at[i - 1])))
            return true;
    return false;
}

const char *phrases_joined(Arena *arena, const Phrases *phrases) {
    Text text = {.arena = arena};
    bool is_in_comment = false;
    FOR_EACH (const char *const, phrase, *phrases) {
        const bool runs_on = is_in_comment || strncmp(*phrase, "with ", 5) == 0 ||
                             (text.length && strchr(":;", text.at[text.length - 1]));
        const char *separator = !text.length ? "" : runs_on ? " " : "; ";
        for (Slice rest = slice_of(*phrase); rest.length; separator = "\n") {
            const Slice line = slice_next_line(&rest);
            text_printf(&text, "%s%s", is_in_comment ? " \u21B5" : "", separator);
            text_add(&text, slice_without_ending(line, "\n"));
            is_in_comment = has_line_comment(line);
        }
    }
    return text_string(&text);
}
