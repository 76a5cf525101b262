/* What is not closed is no string and no comment. So a stray apostrophe can mislead only on its own line. */
#include "host/lexer.h"

#include <assert.h>

enum { SCRIPTS = LANGUAGE_JAVASCRIPT | LANGUAGE_QML, LONGEST_RAW_TAG = 16 };

static uint32_t line_end(const Lexed *file, uint32_t at) {
    return at + (uint32_t)strcspn(file->text.at + at, "\r\n");
}

/* The offset after the next `closer`; or NONE. */
static uint32_t past(const Lexed *file, uint32_t at, const char *closer) {
    const char *found = strstr(file->text.at + at, closer);
    return found ? (uint32_t)(found - file->text.at + (ptrdiff_t)strlen(closer)) : NONE;
}

/* The offset after the next `closer` that no backslash hides; or NONE. */
static uint32_t past_unescaped(const Lexed *file, uint32_t at, char closer, bool spans_lines) {
    for (const char *c = file->text.at + at; *c && (spans_lines || (*c != '\n' && *c != '\r')); c++) {
        if (*c == closer)
            return (uint32_t)(c + 1 - file->text.at);
        if (*c == '\\' && c[1])
            c += c[1] == '\r' && c[2] == '\n' ? 2 : 1;
    }
    return NONE;
}

/* NONE if no comment starts here. A regular expression counts as one. */
static uint32_t comment_end(const Lexed *file, uint32_t at) {
    const char *c = file->text.at + at;
    if (file->language == LANGUAGE_HASHED)
        return *c == '#' ? line_end(file, at) : NONE;
    if (file->language == LANGUAGE_LUA)
        return strncmp(c, "--[[", 4) == 0 ? past(file, at, "]]")
               : strncmp(c, "--", 2) == 0 ? line_end(file, at)
                                          : NONE;
    if (*c != '/')
        return NONE;
    if (c[1] == '/')
        return line_end(file, at);
    if (c[1] == '*')
        return past(file, at + 2, "*/");
    const bool is_pattern = file->language & SCRIPTS && strchr("(,=:[!&|?", sign_before(file, at));
    return is_pattern ? past_unescaped(file, at + 1, '/', false) : NONE;
}

static Literal literal_between(uint32_t start, uint32_t end, uint32_t opener, uint32_t closer) {
    return (Literal){{start, end}, {start + opener, end - closer}};
}

/* Its end is NONE if no string starts at this quote. */
static Literal literal_at(Arena *arena, const Lexed *file, uint32_t at) {
    const char *c = file->text.at + at;
    const bool is_cpp = file->language == LANGUAGE_CPP;
    if (is_cpp && *c == '\'' && at && is_digit(c[-1])) /* 1'000 */
        return literal_between(at, NONE, 0, 0);
    if (is_cpp && *c == '"' && at && c[-1] == 'R') {
        const uint32_t tag = (uint32_t)strcspn(c + 1, "(\" \n");
        if (c[tag + 1] == '(' && tag <= LONGEST_RAW_TAG)
            return literal_between(at, past(file, at, arena_printf(arena, ")%.*s\"", (int)tag, c + 1)),
                                   tag + 2, tag + 2);
    }
    if (!is_cpp && *c != '`' && c[1] == *c && c[2] == *c)
        return literal_between(at, past(file, at + 3, *c == '"' ? "\"\"\"" : "'''"), 3, 3);
    return literal_between(at, past_unescaped(file, at + 1, *c, *c == '`'), 1, 1);
}

/* Blanks out what surrounds each `${...}` of the template that starts here, so that the code inside is lexed
 * in its turn. False if it has no such part, or no end. */
static bool open_template(Arena *arena, Lexed *file, uint32_t start) {
    const char *text = file->text.at;
    VEC(Span) parts = {0};
    uint32_t at = start + 1;
    for (uint32_t depth = 0; text[at] && (depth || text[at] != '`'); at++) {
        if (text[at] == '\\' && text[at + 1]) {
            at++;
        } else if (text[at] == '{' && (depth || text[at - 1] == '$') && depth++ == 0) {
            PUSH(arena, parts, (Span){start, at});
        } else if (text[at] == '}' && depth && --depth == 0) {
            start = at + 1;
        }
    }
    if (!text[at] || !parts.count)
        return false;
    PUSH(arena, parts, (Span){start, at + 1});
    FOR_EACH (const Span, part, parts) {
        memset(file->code + part->start, '~', part->end - part->start);
        PUSH(arena, file->literals, (Literal){*part, *part});
    }
    return true;
}

Lexed host_lex(Arena *arena, Slice text, Language language) {
    assert(text.at[text.length] == '\0');
    Lexed file = {language, text, arena_grow(arena, NULL, 0, text.length + 1), {0}};
    memcpy(file.code, text.at, text.length + 1);
    const char *starters = language == LANGUAGE_HASHED               ? "\"'#"
                           : language == LANGUAGE_LUA                ? "\"'-"
                           : language & (SCRIPTS | LANGUAGE_SLASHED) ? "\"'/`"
                                                                     : "\"'/";
    const bool has_characters = language & (LANGUAGE_CPP | LANGUAGE_JAVA);
    for (uint32_t at = 0; (at += (uint32_t)strcspn(file.code + at, starters)) < text.length;) {
        if (text.at[at] == '`' && language & SCRIPTS && open_template(arena, &file, at))
            continue;
        const bool is_quote = text.at[at] == '"' || text.at[at] == '\'' || text.at[at] == '`';
        const Literal literal = is_quote ? literal_at(arena, &file, at) : (Literal){{0, 0}, {0, 0}};
        const uint32_t end = is_quote ? literal.whole.end : comment_end(&file, at);
        if (end == NONE) {
            at++;
            continue;
        }
        if (is_quote && !(has_characters && text.at[at] == '\'' && end - at <= sizeof "'x'"))
            PUSH(arena, file.literals, literal);
        memset(file.code + at, is_quote ? '"' : ' ', end - at);
        at = end;
    }
    return file;
}

uint32_t access_before(const Lexed *file, uint32_t at) {
    const Slice before = {file->code, back_over_space(file, at)};
    static const char *const signs[] = {"?.", ".", "->", "::"};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (slice_ends_with(before, slice_of(signs[i])))
            return (uint32_t)(before.length - strlen(signs[i]));
    return NONE;
}
