/* The faults are worded for people who type JSON by hand. */
#include "scenario/json_tree.h"

#include "chart/tokens.h"

#include <stdlib.h>

typedef struct {
    Arena *arena;
    const Source *source;
    Slice rest;
    JsonTree tree;
    uint32_t open; /* the innermost object or array that is not closed yet, or NONE */
} Reader;

static uint32_t here(const Reader *r) {
    return (uint32_t)(r->rest.at - r->source->text.at);
}

static bool fail(Reader *r, const char *fault) {
    r->tree.fault = fault;
    r->tree.fault_offset = here(r);
    return false;
}

static void skip_spaces(Reader *r) {
    r->rest = without_leading_spaces(r->rest);
}

static bool take(Reader *r, const char *text) {
    const bool is_there = slice_starts_with(r->rest, slice_of(text));
    r->rest = slice_from(r->rest, is_there ? strlen(text) : 0);
    return is_there;
}

static bool take_digits(Reader *r) {
    const char *start = r->rest.at;
    while (r->rest.length && is_digit(r->rest.at[0]))
        r->rest = slice_from(r->rest, 1);
    return r->rest.at > start;
}

static bool read_number(Reader *r) {
    take(r, "-");
    if (take(r, "0") ? take_digits(r) : !take_digits(r))
        return fail(r, "a number starts with a digit, and has no leading zero");
    if (take(r, ".") && !take_digits(r))
        return fail(r, "a digit has to follow the point");
    if (!take(r, "e") && !take(r, "E"))
        return true;
    if (!take(r, "+"))
        take(r, "-");
    return take_digits(r) || fail(r, "the exponent is missing");
}

/* The number in `\u00e9`; NONE if the text does not start so. */
static uint32_t code_unit(Slice text) {
    char digits[5] = {0};
    if (text.length < 6 || !slice_starts_with(text, slice_of("\\u")))
        return NONE;
    memcpy(digits, text.at + 2, 4);
    return strspn(digits, "0123456789abcdefABCDEF") == 4 ? (uint32_t)strtoul(digits, NULL, 16) : NONE;
}

static bool read_escape(Reader *r, Text *string) {
    static const char letters[] = "\"\\/bfnrt";
    static const char meanings[] = "\"\\/\b\f\n\r\t";
    const char *letter = r->rest.length > 1 ? memchr(letters, r->rest.at[1], sizeof letters - 1) : NULL;
    uint32_t character = letter ? (uint32_t)meanings[letter - letters] : code_unit(r->rest);
    if (character == NONE)
        return fail(r, "JSON has no such escape; write \\\\ for a backslash");
    r->rest = slice_from(r->rest, letter ? 2 : 6);
    if (character >> 10U == 0xD800 >> 10U && code_unit(r->rest) >> 10U == 0xDC00 >> 10U) {
        character = 0x10000 + ((character & 0x3FFU) << 10U | (code_unit(r->rest) & 0x3FFU));
        r->rest = slice_from(r->rest, 6);
    }
    text_add_character(string, character);
    return true;
}

static bool read_string(Reader *r, Slice *string, const char *otherwise) {
    const Slice start = r->rest;
    Text text = {.arena = r->arena};
    if (take(r, "'") || take(r, "\u201C") || take(r, "\u201E")) {
        r->rest = start;
        return fail(r, "a string needs straight double quotes");
    }
    if (!take(r, "\""))
        return fail(r, otherwise);
    while (!take(r, "\"")) {
        if (!r->rest.length || r->rest.at[0] == '\n' || r->rest.at[0] == '\r') {
            r->rest = start;
            return fail(r, "this string is not closed");
        }
        if ((unsigned char)r->rest.at[0] < ' ')
            return fail(r, "in a string, a tab or a control character needs an escape such as \\t");
        if (r->rest.at[0] != '\\') {
            text_char(&text, r->rest.at[0]);
            r->rest = slice_from(r->rest, 1);
        } else if (!read_escape(r, &text)) {
            return false;
        }
    }
    *string = text_slice(&text);
    return true;
}

static bool read_key(Reader *r, JsonNode *node) {
    node->key_offset = here(r);
    if (!read_string(r, &node->key, "expected a key in double quotes"))
        return false;
    skip_spaces(r);
    if (!take(r, ":"))
        return fail(r, "expected ':' after the key");
    skip_spaces(r);
    return true;
}

/* Of an object or an array, it takes only the opening bracket. */
static bool read_value(Reader *r, JsonNode *node) {
    const char first = *(r->rest.length ? r->rest.at : "");
    node->kind = take(r, "{")                                             ? JSON_OBJECT
                 : take(r, "[")                                           ? JSON_ARRAY
                 : take(r, "true") || take(r, "false") || take(r, "null") ? JSON_WORD
                 : first == '-' || is_digit(first)                        ? JSON_NUMBER
                                                                          : JSON_STRING;
    if (node->kind == JSON_STRING)
        return read_string(r, &node->string,
                           is_word_byte(first) ? "a string needs double quotes" : "expected a value");
    return node->kind != JSON_NUMBER || read_number(r);
}

static bool is_in_object(const Reader *r) {
    return r->open != NONE && r->tree.nodes.at[r->open].kind == JSON_OBJECT;
}

static bool read_node(Reader *r) {
    JsonNode node = {.key = {"", 0}, .parent = r->open, .after = r->tree.nodes.count + 1};
    skip_spaces(r);
    if (r->open != NONE && slice_starts_with(r->rest, slice_of(is_in_object(r) ? "}" : "]")))
        return fail(r, "no comma may follow the last item");
    if (is_in_object(r) && !read_key(r, &node))
        return false;
    node.span.start = here(r);
    if (!read_value(r, &node))
        return false;
    node.span.end = here(r);
    if (node.kind <= JSON_ARRAY)
        r->open = r->tree.nodes.count;
    PUSH(r->arena, r->tree.nodes, node);
    return true;
}

static void close_brackets(Reader *r) {
    for (skip_spaces(r); r->open != NONE && take(r, is_in_object(r) ? "}" : "]"); skip_spaces(r)) {
        JsonNode *closed = &r->tree.nodes.at[r->open];
        closed->span.end = here(r);
        closed->after = r->tree.nodes.count;
        r->open = closed->parent;
    }
}

/* Whether another node is due. */
static bool goes_on(Reader *r) {
    close_brackets(r);
    if (r->open == NONE)
        return r->rest.length && fail(r, "nothing may follow the value");
    const bool is_first = r->open + 1 == r->tree.nodes.count;
    return is_first || take(r, ",") ||
           fail(r, is_in_object(r) ? "expected ',' or '}'" : "expected ',' or ']'");
}

JsonTree json_tree_read(Arena *arena, const Source *source, Span span) {
    Reader r = {.arena = arena, .source = source, .rest = source_slice(source, span), .open = NONE};
    while (read_node(&r) && goes_on(&r))
        continue;
    return r.tree;
}

const JsonNode *json_next(const JsonTree *tree, const JsonNode *holder, const JsonNode *previous) {
    if (!holder)
        return NULL;
    const JsonNode *next = previous ? tree->nodes.at + previous->after : holder + 1;
    return next < tree->nodes.at + holder->after ? next : NULL;
}

const JsonNode *json_member(const JsonTree *tree, const JsonNode *object, const char *key) {
    const JsonNode *found = NULL;
    FOR_JSON_ITEMS (member, tree, object)
        found = slice_is(member->key, key) ? member : found;
    return found;
}

void text_add_json_line(Text *out, Slice json) {
    bool is_in_string = false;
    bool is_escaped = false;
    bool follows_space = false;
    while (json.length) {
        const char *start = json.at;
        const bool is_gap = !is_in_string && space_length(json);
        const uint32_t character = utf8_next(&json);
        if (is_gap)
            text_put(out, follows_space ? "" : " ");
        else if (steers_display(character))
            text_printf(out, "\\u%04x", character);
        else
            text_add(out, (Slice){start, (size_t)(json.at - start)});
        is_in_string ^= character == '"' && !is_escaped;
        is_escaped = character == '\\' && !is_escaped;
        follows_space = is_gap;
    }
}
