/* Which states code may ask about. Every stretch of code that is as long as some id is looked up as one, so
 * `In('busy')` and `state_busy` both count for `busy`; comments and logged strings do not. Beyond that, code
 * that is not plainly harmless, as `In(name)`, asks about all states of the old chart, unless the author
 * vouches for it. This does not ask the index of names, so it checks the pins. */
#include "verify/questions.h"

#include "base/rule.h"
#include "chart/syntax.h"
#include "verify/code.h"

typedef struct {
    Arena *arena;
    const Chart *older, *newer;
    uint8_t *in_old, *in_new;
    Ids id_lengths;
    uint8_t about_all;
    QuestionFlag flag; /* of the code being read */
} Questions;

static void ask_about(const Questions *q, Atom id) {
    if (chart_find_state(q->older, id) != NONE)
        q->in_old[chart_find_state(q->older, id)] |= (uint8_t)q->flag;
    if (chart_find_state(q->newer, id) != NONE)
        q->in_new[chart_find_state(q->newer, id)] |= (uint8_t)q->flag;
}

/* A value as it is run. */
typedef struct {
    Slice text;            /* with spaces in place of comments and of strings that are only logged */
    const bool *in_string; /* by byte; NULL if that is not known */
} RunCode;

static RunCode code_as_run(Arena *arena, const Chart *chart, const Value *value) {
    if (!value_is_code(value))
        return (RunCode){value->text, NULL};
    char *text = memset(NEW(arena, char, value->text.length + 1), ' ', value->text.length);
    bool *in_string = NEW(arena, bool, value->text.length + 1);
    const CodeWords words = value_words(arena, chart, value);
    FOR_EACH (const Word, word, words.all) {
        const ptrdiff_t start = word->text.at - value->text.at;
        if (word->kind != WORD_SHOWN)
            memcpy(text + start, word->text.at, word->text.length);
        memset(in_string + start, word->kind == WORD_STRING, word->text.length);
    }
    return (RunCode){{text, value->text.length}, in_string};
}

static bool joins_id(RunCode code, size_t neighbour) {
    const char c = code.text.at[neighbour];
    return is_word_byte(c) || (c == ' ' && code.in_string && code.in_string[neighbour]);
}

static bool names_at(RunCode code, size_t start, size_t end, bool needs_whole_id) {
    return code_breaks_at(code.text, end) &&
           (!needs_whole_id ||
            !((start > 0 && joins_id(code, start - 1)) || (end < code.text.length && joins_id(code, end))));
}

static void look_up_ids(const Questions *q, RunCode code, bool needs_whole_id) {
    for (size_t start = 0; start < code.text.length; start++)
        for (uint32_t i = 0; code_breaks_at(code.text, start) && i < q->id_lengths.count &&
                             start + q->id_lengths.at[i] <= code.text.length;
             i++)
            if (names_at(code, start, start + q->id_lengths.at[i], needs_whole_id))
                ask_about(q, atom_find(q->newer->atoms, (Slice){code.text.at + start, q->id_lengths.at[i]}));
}

/* Where one end of a computed id is written out, as in `In('menu' + n)`, it may also name a new state. */
static void ask_by_ends(const Questions *q, Slice argument) {
    const char *plus = memchr(argument.at, '+', argument.length);
    const Slice first = slice_trim((Slice){argument.at, plus ? (size_t)(plus - argument.at) : 0});
    Slice last = argument;
    while ((plus = memchr(last.at, '+', last.length)))
        last = slice_trim(slice_from(last, (size_t)(plus + 1 - last.at)));
    const bool has_start = first.length > 2 && strchr("'\"", first.at[0]) && code_is_literal(first);
    const bool has_end = last.length > 2 && strchr("'\"", last.at[0]) && code_is_literal(last) &&
                         !slice_contains(argument, "(");
    for (uint32_t s = 1; (has_start || has_end) && s < q->newer->states.count; s++) {
        const Slice id = atom_slice(q->newer->atoms, state_at(q->newer, s)->id);
        if ((has_start && slice_starts_with(id, (Slice){first.at + 1, first.length - 2})) ||
            (has_end && slice_ends_with(id, (Slice){last.at + 1, last.length - 2})))
            q->in_new[s] |= (uint8_t)q->flag;
    }
}

static bool is_bare_id(const Questions *q, Slice argument) {
    const Slice language = atom_slice(q->newer->atoms, q->newer->data_model);
    if (slice_is(language, "null") || (!language.length && !proof_rule("in-variable")))
        return !slice_contains(argument, "+");
    return !language.length && q->newer->datamodels.count == 0 &&
           chart_find_state(q->older, atom_find(q->older->atoms, argument)) != NONE;
}

/* `before` and `after` are the code around the word `In`. */
static bool is_harmless_in(const Questions *q, Slice before, Slice after) {
    const Slice call = slice_trim(after);
    if (!slice_starts_with(call, slice_of("("))) {
        const bool starts_prose = after.length > 1 && after.at[0] == ' ' && is_word_byte(after.at[1]);
        const bool ends_prose =
            slice_ends_with(before, slice_of(" ")) && after.length && strchr("'\"`", after.at[0]);
        return starts_prose || ends_prose || !proof_rule("in-unknown");
    }

    /* The id itself may hold brackets. */
    Slice argument = slice_trim(slice_from(call, 1));
    const char *quote = argument.length && strchr("'\"`", argument.at[0])
                            ? memchr(argument.at + 1, argument.at[0], argument.length - 1)
                            : NULL;
    const Slice rest = slice_from(argument, quote ? (size_t)(quote - argument.at) : 0);
    const char *bracket = memchr(rest.at, ')', rest.length);
    argument = slice_trim((Slice){argument.at, bracket ? (size_t)(bracket - argument.at) : 0});
    const bool is_quoted = quote && quote + 1 == argument.at + argument.length &&
                           !slice_contains(argument, "\\") && !slice_contains(argument, "$");
    if (is_quoted || (argument.length && is_bare_id(q, argument)) || !proof_rule("in-computed"))
        return true;
    ask_by_ends(q, argument);
    return false;
}

static bool is_harmless(const Questions *q, Slice code) {
    const Slice language = atom_slice(q->newer->atoms, q->newer->data_model);
    const bool is_known = !language.length || word_in_list(language, "null ecmascript xpath jexl lua") ||
                          !proof_rule("unknown-language");
    bool harmless = (is_known || !slice_contains(code, "(")) &&
                    (!slice_contains(code, "\\u") || !proof_rule("engine-access"));
    for (Slice rest = code; rest.length;) {
        Slice word = {rest.at, 0};
        while (word.length < rest.length && is_word_byte(rest.at[word.length]))
            word.length++;
        rest = slice_from(rest, MAX(word.length, 1));
        if (slice_is(word, "In"))
            harmless &= is_harmless_in(q, (Slice){code.at, (size_t)(word.at - code.at)}, rest);
        else if (word.length > 1 && strchr("_ei", word.at[0]) && proof_rule("engine-access"))
            harmless &= !word_in_list(word, "_x _ALL_STATES eval inState isActive");
    }
    return harmless;
}

static bool is_unseen_code(const Chart *chart, const Value *value) {
    const ActionKind kind = value->action == NONE ? ACTION_CUSTOM : action_at(chart, value->action)->kind;
    return (kind == ACTION_INCLUDE || (kind == ACTION_SCRIPT && strcmp(value->attribute, "src") == 0)) &&
           proof_rule("unseen-code");
}

static void read_value(Questions *q, const Value *value) {
    if (value_is_name(value))
        return;
    const RunCode code = code_as_run(q->arena, q->newer, value);
    q->flag = value_is_guard(value) ? QUESTION_IN_GUARD : QUESTION_IN_ACTION;
    if (proof_rule("id-in-code"))
        look_up_ids(q, code, q->older->trusts_code);
    if (!q->older->trusts_code && (!is_harmless(q, code.text) || is_unseen_code(q->newer, value)))
        q->about_all |= (uint8_t)q->flag;
}

static void list_id_lengths(Questions *q, const Chart *chart) {
    FOR_EACH (const State, state, chart->states) {
        const uint32_t length = (uint32_t)atom_slice(chart->atoms, state->id).length;
        if (length && !ids_contain(&q->id_lengths, length))
            PUSH(q->arena, q->id_lengths, length);
    }
    ids_sort_unique(&q->id_lengths);
}

static void read_chart(Questions *q, Engine engine) {
    const Chart *chart = q->newer;
    FOR_EACH (const Value, value, chart->values)
        read_value(q, value);
    q->flag = QUESTION_IN_GUARD;
    FOR_EACH (const Transition, transition, chart->transitions) {
        /* Commons tells of each state by the events `ID.entry` and `ID.exit`. */
        if (engine == ENGINE_COMMONS && strchr(atom_string(chart->atoms, transition->event), '.') &&
            proof_rule("commons-state-events"))
            look_up_ids(q, (RunCode){atom_slice(chart->atoms, transition->event), NULL}, false);
    }
}

void find_questions(const Chart *older, const Chart *newer, Engine engine, uint8_t *in_old, uint8_t *in_new) {
    Arena scratch = {0};
    Questions q = {.arena = &scratch, .older = older, .newer = newer};
    q.in_old = in_old;
    q.in_new = in_new;
    list_id_lengths(&q, older);
    list_id_lengths(&q, newer);
    read_chart(&q, engine);

    q.flag = q.about_all;
    for (uint32_t s = 1; q.about_all && s < older->states.count; s++)
        ask_about(&q, state_at(older, s)->id);
    arena_free(&scratch);
}
