/* Where variables are declared, read and written. Every variable in the code is noted, whether a <data> has
 * it or not, and a function's own variable counts as the chart's of the same name. */
#include "chart/indexer.h"

#define GLOBAL_OBJECTS "this globalThis window self global _G _ENV"
#define DECLARERS "var let const local"

/* The outermost bracket of `[a, {b: n}]`, if the variable stands in it as one of a pattern would; or NONE. */
static uint32_t pattern_around(const CodeWords *words, uint32_t variable) {
    uint32_t pattern = NONE;
    const bool stands_alone =
        word_is(words, variable - 1, "[ { , : ...") && word_is(words, variable + 1, "] } , =");
    for (uint32_t opener = word_at(words, variable).opener; stands_alone && word_is(words, opener, "[ {");
         opener = word_at(words, opener).opener) {
        pattern = opener;
        if (!word_is(words, opener - 1, "[ , :"))
            break;
    }
    const bool is_index =
        word_is(words, pattern, "[") && !word_is(words, pattern - 1, DECLARERS) &&
        (word_at(words, pattern - 1).kind != WORD_SIGN || word_is(words, pattern - 1, ") ]"));
    return pattern != NONE && !is_index && word_is(words, word_closer(words, pattern) + 1, "= of in")
               ? pattern
               : NONE;
}

/* `= 1`, `.x[2] += 1` and `++` all write to the variable. */
static bool is_written(const CodeWords *words, uint32_t variable) {
    uint32_t next = variable + 1;
    while (word_is(words, next, ". ["))
        next = word_is(words, next, ".") ? next + 2 : word_closer(words, next) + 1;
    return word_is(words, next, "= += -= *= /= %= |= &= ^= **= <<= >>= &&= ||= ?\?= ++ --") ||
           word_is(words, variable - 1, "++ --") || pattern_around(words, variable) != NONE ||
           (word_is(words, variable + 1, "in of") &&
            word_is(words, word_at(words, variable).opener - 1, "for"));
}

static bool is_parameter(const CodeWords *words, uint32_t variable) {
    const uint32_t opener = word_at(words, variable).opener;
    if (word_is(words, variable + 1, "=>"))
        return true;
    return word_is(words, opener, "(") && word_is(words, variable - 1, "( , ...") &&
           word_is(words, variable + 1, ") , =") &&
           (word_is(words, opener - 1, "function catch") || word_is(words, opener - 2, "function") ||
            word_is(words, word_closer(words, opener) + 1, "=>"));
}

/* As the `b` in `var a = f(x, y), b;`. */
static bool goes_on_declaring(const CodeWords *words, uint32_t variable) {
    const uint32_t level = word_at(words, variable).opener;
    if (!word_is(words, variable - 1, ",") || word_is(words, level, "[") || word_opens_call(words, level))
        return false;
    for (uint32_t i = variable; i-- > 0 && i != level;)
        if (word_at(words, i).opener == level && word_is(words, i, "; " DECLARERS))
            return !word_is(words, i, ";");
    return false;
}

static bool is_declared_by_data(const Chart *chart, Slice name) {
    FOR_EACH (const Value, value, chart->values)
        if (value->role == VALUE_DECLARATION && slice_equal(value->text, name))
            return true;
    return false;
}

static bool is_global_object(const Chart *chart, const CodeWords *words, uint32_t number) {
    return word_at(words, number).kind == WORD_VARIABLE && word_is(words, number, GLOBAL_OBJECTS) &&
           (word_is(words, number, "this") || !is_declared_by_data(chart, word_at(words, number).text));
}

/* Whether the word may get at a variable whose name is a string. `this.size` gets only at `size`. */
static bool reaches_by_name(const Chart *chart, const CodeWords *words, uint32_t number) {
    const Word word = word_at(words, number);
    if (word.kind == WORD_UNCLEAR)
        return code_mentions(word.text, slice_of("eval")) || code_mentions(word.text, slice_of("this"));
    if (is_global_object(chart, words, number))
        return !word_is(words, number + 1, ".") ||
               word_is(words, number + 2, GLOBAL_OBJECTS " valueOf __proto__");
    if (word_is(words, number, "constructor"))
        return !word_is(words, number + 1, "== === != !==") && !word_is(words, number + 2, "name");
    if (word_is(words, number, "setTimeout setInterval"))
        return word_at(words, number + 2).kind == WORD_STRING;
    return word_is(words, number, "eval Function \\") ||
           (word.kind == WORD_VARIABLE && word_is(words, number, "with globals locals exec"));
}

/* Of a language that is not named, only `a + b` and the like are understood. `n-1` and `a/n` may be names in
 * XPath, `f(n=1)` a parameter in Python, and beside `${...}` a word is plain text. */
static bool is_plain_variable(const Indexer *indexer, const Value *value, const CodeWords *words,
                              uint32_t number) {
    const Word word = word_at(words, number);
    if (word.kind != WORD_VARIABLE || !value_is_code(value) || value->role == VALUE_NAMELIST)
        return false;
    if (words->language == LANGUAGE_ECMASCRIPT)
        return true;
    const bool is_joined = (word.text.at > value->text.at && strchr("-/@:%", word.text.at[-1])) ||
                           (word.text.at[word.text.length] && strchr("-/:", word.text.at[word.text.length]));
    bool is_filled_in = false;
    for (uint32_t opener = word.opener; opener != NONE; opener = word_at(words, opener).opener)
        is_filled_in |= word_is(words, opener - 1, "$");
    const bool is_name_only = value->role == VALUE_LOCAL || strcmp(value->attribute, "name") == 0;
    return !is_joined && !(word.opener != NONE && word_is(words, number + 1, "=")) &&
           (is_filled_in || is_name_only || !indexer->fills_in);
}

static void add_word(Indexer *indexer, const Value *value, const CodeWords *words, uint32_t number) {
    const Word word = word_at(words, number);
    if (value_is_code(value) && reaches_by_name(indexer->chart, words, number))
        index_add(indexer, value, (Slice){word.text.at, 0}, USE_READ, USE_COMPUTED);
    const bool is_global = word.kind == WORD_PROPERTY && is_global_object(indexer->chart, words, number - 2);
    if (word.kind != WORD_VARIABLE && word.kind != WORD_DOUBTFUL && !is_global)
        return;
    const Certainty certainty = is_plain_variable(indexer, value, words, number) ? USE_CERTAIN : USE_DOUBTFUL;
    const bool is_local = value->role == VALUE_LOCAL || word_is(words, number - 1, "function " DECLARERS) ||
                          is_parameter(words, number) ||
                          word_is(words, pattern_around(words, number) - 1, DECLARERS) ||
                          goes_on_declaring(words, number);
    const bool is_location = number == 0 && (value->role == VALUE_LOCATION || value->role == VALUE_LOCAL);
    if (is_local)
        index_add(indexer, value, word.text, USE_LOCAL, USE_DOUBTFUL);
    index_add(indexer, value, word.text, is_location || is_written(words, number) ? USE_WRITTEN : USE_READ,
              certainty);
}

/* A custom element that calls an attribute so most likely runs it. */
static bool looks_like_code(const Value *value) {
    const Slice attribute = slice_of(value->attribute);
    return value->role == VALUE_UNKNOWN &&
           (slice_ends_with(attribute, slice_of("expr")) || word_in_list(attribute, "cond namelist"));
}

void index_data(Indexer *indexer, const Value *value) {
    const Chart *chart = indexer->chart;
    const bool is_stored_text =
        value->role == VALUE_STORED && action_at(chart, value->action)->kind != ACTION_PAYLOAD;
    if (value->role == VALUE_DECLARATION && slice_trim(value->text).length)
        index_add(indexer, value, slice_trim(value->text), USE_DECLARED, USE_CERTAIN);
    index_add_unseen(indexer, value, USE_READ);
    if (!value_is_code(value) && !is_stored_text && !looks_like_code(value))
        return;
    Value as_code = *value;
    as_code.role = value->role == VALUE_UNKNOWN ? VALUE_CODE : value->role;
    const CodeWords words = value_words(indexer->scratch, chart, &as_code);
    for (uint32_t i = 0; i < words.all.count; i++)
        add_word(indexer, value, &words, i);
}
