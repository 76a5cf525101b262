/* Where code may ask whether a state is active. Only a plain call of In() is certain. But a host may offer
 * any other way, so each id that occurs in code is a question too, however it is spelt.
 *
 *     In('busy')                                   certain
 *     isAt("busy")      State::busy                doubtful
 *     state_busy        'so busy'     // busy      faint
 *     In(name)          eval(text)                 computed */
#include "chart/indexer.h"

#include "base/rule.h"

typedef struct {
    Indexer *indexer;
    const Chart *chart;
    Atoms *beginnings; /* of the ids, up to the end of each token but the last; NULL until they are needed */
    const Value *value;
    CodeWords words; /* of the value; none until they are needed */
    Arena room_for_words;
    uint32_t first_use;
} Asker;

static const CodeWords *words_now(Asker *a) {
    if (!a->words.all.count) {
        arena_free(&a->room_for_words);
        a->words = value_words(&a->room_for_words, a->chart, a->value);
    }
    return &a->words;
}

static bool is_inert(Asker *a, const char *byte) {
    if (a->value->scope != NONE || value_is_name(a->value) || a->value->role == VALUE_PAYLOAD)
        return true;
    const uint32_t word = word_holding(words_now(a), byte);
    return word == NONE || word_at(&a->words, word).kind == WORD_SHOWN;
}

/* `cause` is the byte that gives rise to the use. */
static Use *add(Asker *a, Slice text, Certainty certainty, const char *cause) {
    return index_add_to(a->indexer, a->indexer->names, text,
                        (Use){.value = a->value,
                              .text = text,
                              .role = USE_ASKED,
                              .certainty = (uint8_t)certainty,
                              .is_inert = is_inert(a, cause)});
}

static Use *add_hidden(Asker *a, Certainty certainty, const char *cause) {
    return add(a, (Slice){cause, 0}, certainty, cause);
}

static bool is_quote(char c) {
    return c == '\'' || c == '"' || c == '`';
}

/* From after the opening bracket to its partner; empty if it has none. */
static Slice argument_of(Slice rest) {
    uint32_t depth = 0;
    char quote = 0;
    for (size_t i = 0; i < rest.length; i++) {
        const char c = rest.at[i];
        if (quote)
            quote = (char)(c == quote ? 0 : quote);
        else if (is_quote(c))
            quote = c;
        else if (c == '(')
            depth++;
        else if (c == ')' && depth-- == 0)
            return slice_trim((Slice){rest.at, i});
    }
    return (Slice){rest.at, 0};
}

/* The inside of the string that `argument` starts with; empty if it has none, or that has escapes. */
static Slice leading_literal(Slice argument) {
    const char *end = argument.length > 1 && is_quote(argument.at[0])
                          ? memchr(argument.at + 1, argument.at[0], argument.length - 1)
                          : NULL;
    const Slice literal = {argument.at + (end != NULL), end ? (size_t)(end - argument.at - 1) : 0};
    return slice_contains(literal, "\\") || slice_contains(literal, "$") ? (Slice){argument.at, 0} : literal;
}

static Slice trailing_literal(Slice argument) {
    const char *start = argument.length > 1 ? slice_find_last((Slice){argument.at, argument.length - 1},
                                                              argument.at[argument.length - 1])
                                            : NULL;
    return leading_literal(slice_from(argument, start ? (size_t)(start - argument.at) : argument.length));
}

static bool is_bare_word(Slice argument) {
    for (size_t i = 0; i < argument.length; i++)
        if (!is_word_byte(argument.at[i]) && argument.at[i] != '.' && argument.at[i] != '-')
            return false;
    return argument.length > 0;
}

/* Where there are no variables, a bare word is an id. */
static void add_bare_call(Asker *a, Slice id, bool is_run) {
    const Chart *chart = a->chart;
    const bool is_null = slice_is(atom_slice(chart->atoms, chart->data_model), "null");
    const bool is_certain = is_run && (is_null || !chart->datamodels.count);
    add(a, id, is_certain ? USE_CERTAIN : is_inert(a, id.at) ? USE_FAINT : USE_DOUBTFUL, id.at);
    if (!is_null &&
        (chart->datamodels.count || chart_find_state(chart, atom_find(chart->atoms, id)) == NONE) &&
        refactor_rule("in-variable"))
        add_hidden(a, USE_COMPUTED, id.at);
}

/* The word `In` stands at `in`, and a bracket follows. */
static void add_call(Asker *a, const char *in, Slice argument) {
    const CodeWords *words = words_now(a);
    const uint32_t word = word_holding(words, in);
    const bool is_run = value_is_code(a->value) && a->value->scope == NONE && word_is(words, word, "In") &&
                        word_at(words, word).kind == WORD_VARIABLE;
    const Slice only = word_is(words, word + 3, ")") ? word_literal(words, word + 2) : (Slice){NULL, 0};
    const Slice literal = leading_literal(argument);
    if (is_run && only.length) {
        add(a, only, USE_CERTAIN, in);
    } else if (literal.at > argument.at && literal.length + 2 == argument.length) {
        if (literal.length)
            add(a, literal, is_inert(a, in) ? USE_FAINT : USE_DOUBTFUL, in);
    } else if (!a->chart->has_variables && is_bare_word(argument)) {
        add_bare_call(a, argument, is_run);
    } else if (refactor_rule("in-computed")) {
        Use *use = add(a, literal, USE_COMPUTED, in);
        use->ending = trailing_literal(argument);
        use->has_sure_start =
            is_run && words_sure_start(words, (WordRange){word + 2, word_closer(words, word + 1)}).length;
    }
}

/* As in 'In state' and 'Logged In'. */
static bool is_prose(Slice before, Slice after) {
    const bool goes_on = after.length > 1 && after.at[0] == ' ' && is_word_byte(after.at[1]);
    const bool ends_text = after.length && is_quote(after.at[0]) && slice_ends_with(before, slice_of(" "));
    return goes_on || ends_text;
}

/* Wherever the word stands, since a string may be run as code. */
static void add_uses_of_in(Asker *a) {
    const Slice code = a->value->text;
    for (const char *at = code.at;
         (at = slice_find(slice_from(code, (size_t)(at - code.at)), slice_of("In"))); at += 2) {
        const Slice before = {code.at, (size_t)(at - code.at)};
        const Slice after = slice_from(code, before.length + 2);
        if (ends_in_word(before) || starts_with_word(after))
            continue;
        const uint32_t word = word_holding(words_now(a), at);
        const Slice call = word_is(&a->words, word, "In") && word_is(&a->words, word + 1, "(")
                               ? slice_from(code, (size_t)(word_at(&a->words, word + 1).text.at - code.at))
                               : slice_trim(after);
        const bool is_call = call.length && call.at[0] == '(';
        /* The pins do not look past a comment before the bracket, or a chart that passed --check could
         * change. */
        if (!slice_starts_with(slice_trim(after), slice_of("(")) && refactor_rule("in-unknown") &&
            !is_prose(before, after)) {
            Use *use = add_hidden(a, USE_COMPUTED, at);
            use->is_handed_on = true;
            use->is_inert |= is_call;
        }
        if (is_call)
            add_call(a, at, argument_of(slice_from(call, 1)));
    }
}

/* In a known language these are the only ways to the active states, besides In(). An escape can spell any. */
static void add_other_ways(Asker *a) {
    const Slice code = a->value->text;
    const Slice model = atom_slice(a->chart->atoms, a->chart->data_model);
    const bool is_known = !model.length || word_in_list(model, "null ecmascript xpath jexl lua");
    const bool calls_host = !is_known && refactor_rule("unknown-language");
    const bool reaches_engine = refactor_rule("engine-access");
    for (size_t start = 0, end = 0; start < code.length; start = end) {
        for (end = start + 1;
             is_word_byte(code.at[start]) && end < code.length && is_word_byte(code.at[end]);)
            end++;
        const Slice word = {code.at + start, end - start};
        if (calls_host && word.at[0] == '(')
            add_hidden(a, USE_UNSEEN, word.at);
        else if (reaches_engine && strchr("i_e\\", word.at[0]) &&
                 (word_in_list(word, "inState isActive _ALL_STATES _x eval") ||
                  slice_starts_with(slice_from(code, start), slice_of("\\u"))))
            add_hidden(a, USE_COMPUTED, word.at);
    }
}

/* A token is a run of letters and digits, or any other character. */
static size_t token_end(Slice text, size_t start) {
    size_t end = start;
    while (end < text.length && text.at[end] != '_' && starts_with_word(slice_from(text, end)))
        end++;
    return end > start ? end : start + MAX(space_length(slice_from(text, start)), 1);
}

bool code_mentions(Slice code, Slice name) {
    if (name.length == 0 || !slice_find(code, name))
        return false;
    for (size_t start = 0; start < code.length; start = token_end(code, start))
        if (slice_starts_with(slice_from(code, start), name) &&
            token_end(code, start + name.length - 1) == start + name.length)
            return true;
    return false;
}

static const Atoms *beginnings(Asker *a) {
    if (a->beginnings)
        return a->beginnings;
    a->beginnings = atoms_new(a->indexer->scratch);
    FOR_EACH (const State, state, a->chart->states) {
        const Slice id = atom_slice(a->chart->atoms, state->id);
        for (size_t end = 0; id.length && (end = token_end(id, end)) < id.length;)
            atom_intern(a->beginnings, (Slice){id.at, end});
    }
    return a->beginnings;
}

static void add_mention(Asker *a, Slice id) {
    const Names *names = a->indexer->names;
    while (a->first_use < names->uses.count && names->uses.at[a->first_use].text.at < id.at)
        a->first_use++;
    const Use *call = a->first_use < names->uses.count ? &names->uses.at[a->first_use] : NULL;
    if (call && call->name && call->text.at == id.at && call->text.length == id.length)
        return;
    const uint32_t word = value_is_code(a->value) ? word_holding(words_now(a), id.at) : 0;
    const WordKind kind = value_is_code(a->value) ? word_at(&a->words, word).kind : WORD_UNCLEAR;
    const char *joiners = kind == WORD_STRING || kind == WORD_SHOWN ? "_ " : "_";
    const bool is_joined = (id.at > a->value->text.at && strchr(joiners, id.at[-1])) ||
                           (id.at[id.length] && strchr(joiners, id.at[id.length]));
    add(a, id, word == NONE || is_joined ? USE_FAINT : USE_DOUBTFUL, id.at);
}

static void add_mentions(Asker *a) {
    const Slice code = a->value->text;
    for (size_t start = 0; start < code.length; start = token_end(code, start)) {
        for (size_t end = start; end < code.length;) {
            end = token_end(code, end);
            const Slice id = {code.at + start, end - start};
            if (chart_find_state(a->chart, atom_find(a->chart->atoms, id)) != NONE)
                add_mention(a, id);
            if (!atom_find(beginnings(a), id))
                break;
        }
    }
}

/* A name of the standard's actions is not evaluated, and a string that is just logged asks nothing. */
static bool may_be_code(const Chart *chart, const Value *value) {
    const Slice text = slice_trim(value->text);
    if (value->role == VALUE_LOGGED)
        return text.length < 2 || text.at[0] == '`' || leading_literal(text).length + 2 != text.length ||
               !is_quote(text.at[0]);
    return !value_is_name(value) ||
           (value->action != NONE && action_at(chart, value->action)->kind >= ACTION_CHART);
}

void index_questions(Indexer *indexer) {
    Asker a = {.indexer = indexer, .chart = indexer->chart};
    FOR_EACH (const Value, value, indexer->chart->values) {
        a.value = value;
        a.words.all.count = 0;
        a.first_use = indexer->names->uses.count;
        add_uses_of_in(&a);
        if (stands_for_unseen_code(a.chart, value) && refactor_rule("unseen-code"))
            add_hidden(&a, USE_UNSEEN, value->text.at);
        if (!may_be_code(a.chart, value))
            continue;
        if (refactor_rule("id-in-code"))
            add_mentions(&a);
        add_other_ways(&a);
    }
    arena_free(&a.room_for_words);
}
