/* Nothing here parses code. A stack of brackets tells a block from an object, and so a variable from a key.
 */
#include "chart/syntax.h"

#define OPERATORS                                                                                            \
    "=== !== ... **= <<= >>= &&= ||= ?\?= == != <= >= => && || ?? ?. ++ -- += -= *= /= %= &= |= ^= :: ->"

typedef struct {
    uint32_t word;
    uint32_t open_questions; /* each `?` whose `:` is still to come */
    bool is_object, holds_statements;
} Bracket;

typedef struct {
    Arena *arena;
    CodeWords words;
    VEC(Bracket) brackets; /* the first stands for the whole value */
    bool starts_statement;
} Scanner;

Language value_language(const Chart *chart, const Value *value) {
    if (value->scope == NONE)
        return chart_language(chart);
    const Value *model = action_value(chart, value->scope, "datamodel");
    return language_named(model ? model->text : slice_of(""));
}

Word word_at(const CodeWords *words, uint32_t number) {
    return number < words->all.count ? words->all.at[number] : (Word){{"", 0}, NONE, WORD_SIGN};
}

bool word_is(const CodeWords *words, uint32_t number, const char *list) {
    return number < words->all.count && word_in_list(words->all.at[number].text, list);
}

/* Makes `==` and `=` into `===`, but not `= =`. */
static Slice whole_operator(Tokens *tokens, Slice sign) {
    for (size_t length = MIN(3, 1 + tokens->rest.length); length > 1; length--) {
        const Slice longer = {sign.at, length};
        const bool is_fraction = slice_is(longer, "?.") && is_digit(longer.at[length]);
        if (strchr("=.&|?+-:>*<", longer.at[1]) && word_in_list(longer, OPERATORS) && !is_fraction) {
            for (size_t taken = 1; taken < length; taken++)
                tokens_next(tokens);
            return longer;
        }
    }
    return sign;
}

static bool opens(Word word) {
    return word.kind == WORD_STRING ? slice_ends_with(word.text, slice_of("${"))
                                    : word.kind == WORD_SIGN && strchr("([{", word.text.at[0]);
}

static bool closes(Word word) {
    return (word.kind == WORD_STRING || word.kind == WORD_SIGN) && strchr(")]}", word.text.at[0]);
}

static void follow_brackets(Scanner *s, Word word) {
    const CodeWords *words = &s->words;
    const uint32_t number = words->all.count - 1;
    Bracket *bracket = &LAST(s->brackets);
    const bool is_sign = word.kind == WORD_SIGN;
    const bool ends_label = is_sign && slice_is(word.text, ":") && bracket->open_questions == 0;
    if (is_sign && word_in_list(word.text, "? :") && !ends_label)
        bracket->open_questions += word.text.at[0] == '?' ? 1U : NONE;

    const bool is_brace = is_sign && word.text.at[0] == '{';
    const bool is_block =
        is_brace && (s->starts_statement || word_is(words, number - 1, ") => try finally catch"));
    const bool is_filled_in = is_brace && word_is(words, number - 1, "$"); /* `${n}` of Commons' EL */
    if (opens(word))
        PUSH(s->arena, s->brackets, (Bracket){number, 0, is_brace && !is_block && !is_filled_in, is_block});
    s->starts_statement =
        LAST(s->brackets).holds_statements &&
        (ends_label || (word.kind != WORD_STRING && word_in_list(word.text, "; { } else do")));
}

static WordKind kind_of_name(const Scanner *s, Slice name, Tokens ahead) {
    const CodeWords *words = &s->words;
    const uint32_t before = words->all.count - 1;
    if (is_digit(name.at[0]))
        return WORD_NUMBER;
    if (word_is(words, before, ". ?. :: ->"))
        return WORD_PROPERTY;
    const Slice next = tokens_next_but_comments(&ahead).text;
    const bool in_object = LAST(s->brackets).is_object;
    if (in_object && word_is(words, before, "{ ,"))
        return slice_is(next, ":") ? WORD_KEY : WORD_DOUBTFUL;
    const bool is_method = in_object && slice_is(next, "(") && word_is(words, before, "get set async *");
    const bool is_label =
        (s->starts_statement && slice_is(next, ":")) || word_is(words, before, "break continue");
    return is_method || is_label || word_is(words, before, "function #") ? WORD_DOUBTFUL : WORD_VARIABLE;
}

static void scan(Scanner *s, Slice code) {
    Tokens tokens = {.language = s->words.language, .rest = code};
    for (Token token; (token = tokens_next_but_comments(&tokens)).kind != TOKEN_END;) {
        Word word = {token.kind == TOKEN_SIGN ? whole_operator(&tokens, token.text) : token.text, NONE,
                     token.kind == TOKEN_WORD      ? kind_of_name(s, token.text, tokens)
                     : token.kind == TOKEN_STRING  ? WORD_STRING
                     : token.kind == TOKEN_PATTERN ? WORD_PATTERN
                     : token.kind == TOKEN_SIGN    ? WORD_SIGN
                                                   : WORD_UNCLEAR};
        s->brackets.count -= closes(word) && s->brackets.count > 1;
        word.opener = LAST(s->brackets).word;
        PUSH(s->arena, s->words.all, word);
        follow_brackets(s, word);
    }
}

/* In a class a bare name may be a member. After an unclear stretch, the brackets may be miscounted. */
static void doubt_what_is_not_understood(CodeWords *words) {
    bool is_lost = false;
    FOR_EACH (Word, word, words->all) {
        if (is_lost && word->kind >= WORD_VARIABLE && word->kind <= WORD_KEY && word->kind != WORD_PROPERTY)
            word->kind = WORD_DOUBTFUL;
        is_lost |=
            (word->kind == WORD_VARIABLE && slice_is(word->text, "class")) || word->kind == WORD_UNCLEAR;
    }
}

/* Whether the range is operands joined by `+`, and nothing else. */
static bool is_sum(const CodeWords *words, WordRange range) {
    for (uint32_t i = range.start; i < range.end; i++) {
        const Word word = word_at(words, i);
        const bool is_other_operator = word.kind == WORD_SIGN ? !word_in_list(word.text, "+ . ( ) [ ]")
                                                              : word_in_list(word.text, "in instanceof");
        if (word.kind == WORD_UNCLEAR ||
            (word.opener == word_at(words, range.start).opener && is_other_operator))
            return false;
    }
    return true;
}

/* In `'in a: ' + f('a')` the first string is only shown. In `'a'.length` and `'a' + x == y` none is. */
static void mark_shown(CodeWords *words, WordRange sum) {
    const uint32_t level = word_at(words, sum.start).opener;
    for (uint32_t start = sum.start, end = start; start < sum.end; start = ++end) {
        bool is_text = true;
        for (; end < sum.end && !(word_at(words, end).opener == level && word_is(words, end, "+")); end++)
            is_text &= word_at(words, end).opener != level || word_at(words, end).kind == WORD_STRING;
        for (uint32_t i = start; is_text && i < end; i++)
            if (words->all.at[i].opener == level)
                words->all.at[i].kind = WORD_SHOWN;
    }
}

CodeWords value_words(Arena *arena, const Chart *chart, const Value *value) {
    Scanner s = {.arena = arena, .words = {.language = value_language(chart, value)}};
    if (!value_is_code(value) && value->role != VALUE_STORED) {
        PUSH(arena, s.words.all, (Word){value->text, NONE, WORD_UNCLEAR});
        return s.words;
    }
    s.starts_statement = value->action != NONE && action_at(chart, value->action)->kind == ACTION_SCRIPT;
    PUSH(arena, s.brackets, (Bracket){NONE, 0, false, s.starts_statement});
    scan(&s, value->text);
    doubt_what_is_not_understood(&s.words);

    const bool may_fill_in = s.words.language != LANGUAGE_ECMASCRIPT && slice_contains(value->text, "$");
    WordRanges results = {0};
    if (value->role == VALUE_LOGGED && !may_fill_in)
        words_add_results(arena, &s.words, (WordRange){0, s.words.all.count}, &results);
    FOR_EACH (const WordRange, result, results)
        if (is_sum(&s.words, *result))
            mark_shown(&s.words, *result);
    return s.words;
}

uint32_t word_holding(const CodeWords *words, const char *byte) {
    for (uint32_t low = 0, high = words->all.count; low < high;) {
        const uint32_t middle = low + (high - low) / 2;
        const Slice text = words->all.at[middle].text;
        if (byte < text.at)
            high = middle;
        else if (byte >= text.at + text.length)
            low = middle + 1;
        else
            return middle;
    }
    return NONE;
}

uint32_t word_closer(const CodeWords *words, uint32_t opener) {
    uint32_t closer = opener + 1;
    while (closer < words->all.count && word_at(words, closer).opener != word_at(words, opener).opener)
        closer++;
    return closer;
}

Slice word_literal(const CodeWords *words, uint32_t number) {
    const Word word = word_at(words, number);
    const Slice text = word.text;
    const bool is_literal = (word.kind == WORD_STRING || word.kind == WORD_SHOWN) &&
                            text.at[0] == text.at[text.length - 1] && !slice_contains(text, "\\") &&
                            !slice_contains(text, "$");
    return is_literal ? (Slice){text.at + 1, text.length - 2} : (Slice){NULL, 0};
}

bool word_opens_call(const CodeWords *words, uint32_t number) {
    const Word before = word_at(words, number - 1);
    return word_is(words, number, "(") &&
           (before.kind == WORD_SIGN ? word_in_list(before.text, ") ] ?.")
            : before.kind == WORD_VARIABLE
                ? !word_in_list(before.text, "if while for switch catch function return typeof and or not")
                : before.kind == WORD_PROPERTY);
}

/* The `?` of a conditional expression that is the whole range, and its `:`. Otherwise both are NONE. */
static WordRange find_choice(const CodeWords *words, WordRange range) {
    WordRange signs = {NONE, NONE};
    uint32_t depth = 0;
    for (uint32_t i = range.start; i < range.end; i++) {
        const Word word = word_at(words, i);
        if (word.opener != word_at(words, range.start).opener ||
            (word.kind != WORD_SIGN && word.kind != WORD_UNCLEAR))
            continue;
        const bool assigns =
            slice_ends_with(word.text, slice_of("=")) && !word_is(words, i, "== === != !== <= >=");
        if (word.kind == WORD_UNCLEAR || assigns || word_is(words, i, ", ; =>"))
            return (WordRange){NONE, NONE};
        if (signs.end == NONE && slice_is(word.text, "?") && depth++ == 0)
            signs.start = i;
        if (signs.end == NONE && depth && slice_is(word.text, ":") && --depth == 0)
            signs.end = i;
    }
    return signs.end == NONE ? (WordRange){NONE, NONE} : signs;
}

void words_add_results(Arena *arena, const CodeWords *words, WordRange range, WordRanges *results) {
    enum { MOST_STEPS = 200 }; /* each reads its whole range */
    WordRanges open = {0};
    PUSH(arena, open, range);
    for (uint32_t step = 0; open.count; step++) {
        range = POP(open);
        const bool goes_on = step < MOST_STEPS;
        const WordRange choice = goes_on ? find_choice(words, range) : (WordRange){NONE, NONE};
        if (goes_on && word_is(words, range.start, "(") && word_closer(words, range.start) + 1 == range.end) {
            PUSH(arena, open, (WordRange){range.start + 1, range.end - 1});
        } else if (choice.start != NONE) {
            PUSH(arena, open, (WordRange){choice.end + 1, range.end});
            PUSH(arena, open, (WordRange){choice.start + 1, choice.end});
        } else {
            PUSH(arena, *results, range);
        }
    }
}

/* The word after the template that starts here. */
static uint32_t template_end(const CodeWords *words, uint32_t piece) {
    while (piece < words->all.count && opens(word_at(words, piece)))
        piece = word_closer(words, piece);
    return piece + 1;
}

Slice words_sure_start(const CodeWords *words, WordRange range) {
    const Word first = word_at(words, range.start);
    const bool is_template = first.kind == WORD_STRING && first.text.at[0] == '`' && opens(first) &&
                             !slice_contains(first.text, "\\");
    const Slice start = is_template ? (Slice){first.text.at + 1, first.text.length - strlen("`${")}
                                    : word_literal(words, range.start);
    const uint32_t next = is_template ? template_end(words, range.start) : range.start + 1;
    const bool is_sure = start.at && words->language == LANGUAGE_ECMASCRIPT &&
                         (word_is(words, next, "+") || (is_template && next == range.end)) &&
                         is_sum(words, range);
    return is_sure ? start : slice_of("");
}
