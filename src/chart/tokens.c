/* ECMAScript and C++ are known well enough to find their comments. In any other language, only plain strings
 * are known, and whatever could start a comment or another kind of string makes the rest unclear.
 *
 *     In('a') // In('a')      word, sign, string, sign, comment
 *     `at ${In('a')}`         string, word, sign, string, sign, string
 *     {} / 2 / In('a')        sign, sign, unclear: after a block it would be a pattern */
#include "chart/tokens.h"

Language language_named(Slice data_model) {
    return slice_is(data_model, "ecmascript")                     ? LANGUAGE_ECMASCRIPT
           : slice_starts_with(data_model, slice_of("cplusplus")) ? LANGUAGE_CPP
                                                                  : LANGUAGE_OTHER;
}

Language chart_language(const Chart *chart) {
    return language_named(atom_slice(chart->atoms, chart->data_model));
}

size_t space_length(Slice text) {
    if (!text.length || (unsigned char)text.at[0] < 0xC0)
        return text.length && is_space(text.at[0]);
    Slice rest = text;
    const uint32_t c = utf8_next(&rest);
    const bool is_wide_space = c == 0xA0 || c == 0x1680 || c == 0x180E || (c >= 0x2000 && c <= 0x200B) ||
                               c == 0x2028 || c == 0x2029 || c == 0x202F || c == 0x205F || c == 0x3000 ||
                               c == 0xFEFF;
    return is_wide_space ? text.length - rest.length : 0;
}

bool starts_with_word(Slice text) {
    return text.length && is_word_byte(text.at[0]) && !space_length(text);
}

bool ends_in_word(Slice text) {
    size_t last = text.length ? text.length - 1 : 0;
    while (last && ((unsigned char)text.at[last] & 0xC0U) == 0x80)
        last--;
    return starts_with_word(slice_from(text, last));
}

static bool starts(const Tokens *tokens, const char *prefix) {
    return slice_starts_with(tokens->rest, slice_of(prefix));
}

static Token take(Tokens *tokens, TokenKind kind, size_t length) {
    const Token token = {kind, {tokens->rest.at, length}};
    tokens->rest = slice_from(tokens->rest, length);
    if (kind == TOKEN_COMMENT)
        return token;
    tokens->last_ends_condition = kind == TOKEN_SIGN && token.text.at[0] == ')' && tokens->brackets & 1U;
    if (kind == TOKEN_SIGN && token.text.at[0] == '(')
        tokens->brackets =
            tokens->brackets << 1U |
            (tokens->last_is_keyword && word_in_list(tokens->last.text, "if while for with await"));
    if (kind == TOKEN_SIGN && token.text.at[0] == ')')
        tokens->brackets >>= 1U;
    tokens->last_is_keyword = kind == TOKEN_WORD && !slice_is(tokens->last.text, ".");
    tokens->last = token;
    return token;
}

static Token give_up(Tokens *tokens) {
    return take(tokens, TOKEN_UNCLEAR, tokens->rest.length);
}

static Slice rest_of_line(const Tokens *tokens) {
    Slice rest = tokens->rest;
    return slice_trim(slice_next_line(&rest));
}

static Token take_string(Tokens *tokens) {
    const Slice rest = tokens->rest;
    const bool has_prefix =
        tokens->last.kind == TOKEN_WORD && tokens->last.text.at + tokens->last.text.length == rest.at;
    const bool is_triple = rest.length > 2 && rest.at[1] == rest.at[0] && rest.at[2] == rest.at[0];
    if (tokens->language != LANGUAGE_ECMASCRIPT && (has_prefix || is_triple))
        return give_up(tokens);
    for (size_t i = 1; i < rest.length && rest.at[i] != '\n'; i++) {
        if (rest.at[i] == rest.at[0])
            return take(tokens, TOKEN_STRING, i + 1);
        if (rest.at[i] == '\\' && tokens->language == LANGUAGE_OTHER)
            break;
        i += rest.at[i] == '\\';
    }
    return give_up(tokens);
}

/* From a backtick or a closing brace, to the next backtick or `${`. */
static Token take_template_text(Tokens *tokens) {
    const Slice rest = tokens->rest;
    for (size_t i = 1; i < rest.length; i++) {
        if (rest.at[i] == '`')
            return take(tokens, TOKEN_STRING, i + 1);
        if (slice_starts_with(slice_from(rest, i), slice_of("${"))) {
            tokens->braces = tokens->braces << 1U | 1U;
            return take(tokens, TOKEN_STRING, i + 2);
        }
        i += rest.at[i] == '\\';
    }
    return give_up(tokens);
}

/* Engines differ on whether a line break in an attribute ends a comment; C++ can continue one. */
static Token take_comment(Tokens *tokens) {
    if (starts(tokens, "/*")) {
        const char *end = slice_find(slice_from(tokens->rest, 2), slice_of("*/"));
        return end ? take(tokens, TOKEN_COMMENT, (size_t)(end + 2 - tokens->rest.at)) : give_up(tokens);
    }
    const Slice line = rest_of_line(tokens);
    const bool has_odd_end = memchr(line.at, FOLDED_BREAK, line.length) || slice_contains(line, "\r") ||
                             slice_contains(line, "\u2028") || slice_contains(line, "\u2029") ||
                             slice_ends_with(line, slice_of("\\"));
    return has_odd_end ? give_up(tokens) : take(tokens, TOKEN_COMMENT, line.length);
}

typedef enum { SLASH_DIVIDES, SLASH_STARTS_PATTERN, SLASH_MAY_DO_EITHER } SlashRole;

/* A slash divides after a value. But a brace may end a block or an object, and `of` may be a variable. */
static SlashRole role_of_slash(const Tokens *tokens) {
    const Token last = tokens->last;
    if (last.kind == TOKEN_UNCLEAR || word_in_list(last.text, "} + - of yield await"))
        return SLASH_MAY_DO_EITHER;
    const bool follows_value =
        last.kind == TOKEN_WORD
            ? !tokens->last_is_keyword ||
                  !word_in_list(last.text, "return typeof case in do else void throw new delete instanceof")
        : last.kind == TOKEN_STRING ? !slice_ends_with(last.text, slice_of("${"))
                                    : last.kind == TOKEN_PATTERN || slice_is(last.text, "]") ||
                                          (slice_is(last.text, ")") && !tokens->last_ends_condition);
    return follows_value ? SLASH_DIVIDES : SLASH_STARTS_PATTERN;
}

/* With its flags; 0 if it does not end on this line. */
static size_t pattern_length(Slice line) {
    bool in_class = false;
    size_t end = 1;
    for (; end < line.length && (in_class || line.at[end] != '/'); end++) {
        in_class = line.at[end] == '[' || (in_class && line.at[end] != ']');
        end += line.at[end] == '\\';
    }
    if (end >= line.length)
        return 0;
    for (end++; end < line.length && is_lower(line.at[end]);)
        end++;
    return end;
}

static Token take_slash(Tokens *tokens) {
    const SlashRole role = role_of_slash(tokens);
    if (role == SLASH_DIVIDES)
        return take(tokens, TOKEN_SIGN, 1);
    const Slice line = rest_of_line(tokens);
    if (!slice_contains(slice_from(line, 1), "/"))
        return take(tokens, TOKEN_SIGN, 1);
    if (role == SLASH_STARTS_PATTERN && pattern_length(line))
        return take(tokens, TOKEN_PATTERN, pattern_length(line));
    const bool may_go_on = tokens->braces || slice_contains(line, "`") || slice_contains(line, "/*") ||
                           slice_ends_with(line, slice_of("\\"));
    return may_go_on ? give_up(tokens) : take(tokens, TOKEN_UNCLEAR, line.length);
}

static Token take_ecmascript_sign(Tokens *tokens) {
    const char first = tokens->rest.at[0];
    const bool resumes_template = first == '}' && tokens->braces & 1U;
    if (starts(tokens, "<!--") || starts(tokens, "-->") || (tokens->braces | tokens->brackets) >> 62U)
        return give_up(tokens);
    if (first == '{')
        tokens->braces <<= 1U;
    if (first == '}')
        tokens->braces >>= 1U;
    return first == '`' || resumes_template ? take_template_text(tokens)
           : first == '/'                   ? take_slash(tokens)
                                            : take(tokens, TOKEN_SIGN, 1);
}

Token tokens_next(Tokens *tokens) {
    for (size_t space; (space = space_length(tokens->rest));)
        tokens->rest = slice_from(tokens->rest, space);
    const Slice rest = tokens->rest;
    size_t length = 0;
    while (length < rest.length && (starts_with_word(slice_from(rest, length)) || rest.at[length] == '$'))
        length++;
    if (length || !rest.length)
        return take(tokens, length ? TOKEN_WORD : TOKEN_END, length);
    if (rest.at[0] == '\'' || rest.at[0] == '"')
        return take_string(tokens);
    if (starts(tokens, "//") || starts(tokens, "/*"))
        return tokens->language == LANGUAGE_OTHER ? give_up(tokens) : take_comment(tokens);
    if (tokens->language == LANGUAGE_ECMASCRIPT)
        return take_ecmascript_sign(tokens);
    const bool may_hide =
        strchr("#`", rest.at[0]) ||
        (tokens->language == LANGUAGE_OTHER &&
         (starts(tokens, "--") || starts(tokens, "(:") || starts(tokens, "[[") || starts(tokens, "[=")));
    return may_hide ? give_up(tokens) : take(tokens, TOKEN_SIGN, 1);
}

Token tokens_next_but_comments(Tokens *tokens) {
    Token token = tokens_next(tokens);
    while (token.kind == TOKEN_COMMENT)
        token = tokens_next(tokens);
    return token;
}
