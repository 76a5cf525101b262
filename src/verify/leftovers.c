/* Every value is searched for the name as a whole word. Each hit is put into a class, and the class says when
 * the hit is harmless. For the variable `n`:
 *
 *     // n          <log label="n">      In('n')          always
 *     o.n           {n: 1}               'n is small'     unless code looks up variables by their names
 *     x = 'n'                                             the same, and no code is unseen
 *     f('n')        {n}                  <my:act x="n">   never
 *
 * That the author trusts the code plays no part here. */
#include "verify/leftovers.h"

#include "chart/syntax.h"

typedef enum {
    HIT_SILENT,   /* nothing can use it, or it is known to be the name of something else */
    HIT_TEXT,     /* only code that looks names up could use it */
    HIT_QUOTED,   /* a string that is the name, which any code could pass on */
    HIT_ARGUMENT, /* such a string in a call */
    HIT_CODE,     /* a word of code that may be the name, or also something else */
    HIT_UNCLEAR,
} HitClass;

typedef struct {
    const Renamer *r;
    const Chart *chart;
    NameKind kind;
    Atoms *names;
    Ids lengths;
    const Value *value;
    CodeWords words; /* of the value; none until there is a hit */
} Search;

/* Beyond ASCII, only the large alphabets: any other character may be a space to some engine. */
static bool is_surely_in_word(const Search *s, uint32_t c) {
    if (c == '_') /* a host may offer `state_busy` for `busy` */
        return s->kind != NAME_STATE || s->chart->trusts_code;
    return c < 0x80 ? is_word_byte((char)c)
                    : (c >= 0xC0 && c < 0x530 && c != 0xD7 && c != 0xF7) || (c >= 0x3041 && c < 0xD7A4);
}

/* Whether the text before this byte ends so. */
static bool follows(const Search *s, const char *byte, const char *ending) {
    return slice_ends_with((Slice){s->value->text.at, (size_t)(byte - s->value->text.at)}, slice_of(ending));
}

/* As in `#_busy.invokeid_0`: an engine names an invocation without an id after its state. */
static bool is_made_up_address(const Search *s, Slice hit) {
    return s->kind == NAME_STATE && follows(s, hit.at, "#_") && hit.at[hit.length] == '.';
}

static bool breaks_at(const Search *s, size_t offset) {
    const Slice text = s->value->text;
    const char *byte = text.at + offset;
    if (offset == 0 || offset == text.length || follows(s, byte, "#_") || follows(s, byte, "\\n") ||
        follows(s, byte, "\\t"))
        return true;
    if (((unsigned char)text.at[offset] & 0xC0U) == 0x80)
        return false;
    size_t start = offset - 1;
    while (start && ((unsigned char)text.at[start] & 0xC0U) == 0x80)
        start--;
    Slice rest = slice_from(text, start);
    const uint32_t before = utf8_next(&rest);
    return !is_surely_in_word(s, before) || !is_surely_in_word(s, utf8_next(&rest));
}

/* Whether the hit is part of a sentence or of a longer name. */
static bool is_in_prose(Slice text, Slice hit) {
    const char *end = hit.at + hit.length;
    return (hit.at > text.at && strchr(" _-", hit.at[-1])) ||
           (end < text.at + text.length && strchr(" _-", *end));
}

static bool is_in_call(const CodeWords *words, uint32_t word) {
    for (uint32_t opener = word_at(words, word).opener; opener != NONE;
         opener = word_at(words, opener).opener) {
        if (word_opens_call(words, opener))
            return true;
        if (word_is(words, opener, "{") && word_is(words, opener - 1, ") =>")) /* the body of a function */
            return false;
    }
    return false;
}

static HitClass class_of_string(const Search *s, uint32_t word, Slice hit) {
    const CodeWords *words = &s->words;
    const Slice text = word_at(words, word).text;
    if (words->language != LANGUAGE_ECMASCRIPT && slice_contains(text, "$"))
        return HIT_UNCLEAR;
    if (s->value->scope != NONE && word_is(words, word - 2, "In")) /* a state of the inline chart */
        return HIT_SILENT;
    if (is_made_up_address(s, hit))
        return HIT_UNCLEAR;
    if (strcmp(s->value->attribute, "sendidexpr") == 0 && words->all.count == 1)
        return HIT_TEXT;
    const bool is_key = word_is(words, word - 1, "{ ,") && word_is(words, word + 1, ":");
    if (is_in_prose(text, hit) || (is_key && s->kind != NAME_STATE))
        return HIT_TEXT;
    const bool is_index = word_is(words, word - 1, "[") && word_is(words, word + 1, "]") &&
                          word_at(words, word - 2).kind != WORD_SIGN;
    const bool is_compared =
        word_is(words, word - 1, "== === != !== case") || word_is(words, word + 1, "== === != !==");
    if (s->kind == NAME_DATA && (is_index || is_compared))
        return HIT_TEXT;
    return is_in_call(words, word) ? HIT_ARGUMENT : HIT_QUOTED;
}

static HitClass class_of_variable(const Search *s, Word word, Slice hit) {
    const Names *variables = chart_names(s->chart, NAME_DATA);
    if (s->value->scope != NONE && s->kind != NAME_EVENT)
        return HIT_SILENT;
    if (s->kind == NAME_DATA) {
        bool is_longer = word.text.length > hit.length && s->words.language == LANGUAGE_ECMASCRIPT;
        for (size_t i = 0; i < word.text.length; i++)
            is_longer &= (unsigned char)word.text.at[i] < 0x80;
        return is_longer ? HIT_SILENT : HIT_CODE;
    }
    const bool is_declared =
        names_find(variables, word.text, USE_DECLARED) || names_find(variables, word.text, USE_LOCAL);
    if (is_declared && word.kind == WORD_VARIABLE)
        return HIT_SILENT;
    return s->kind == NAME_EVENT ? HIT_TEXT : HIT_CODE;
}

/* A host may offer its states as properties, or take them as keys. */
static HitClass class_of_member(const Search *s, uint32_t word) {
    const CodeWords *words = &s->words;
    if (s->kind == NAME_DATA)
        return word_is(words, word - 2, "this globalThis window self global _G _ENV") &&
                       word_at(words, word).kind == WORD_PROPERTY &&
                       !names_find(chart_names(s->chart, NAME_DATA), word_at(words, word - 2).text,
                                   USE_DECLARED)
                   ? HIT_CODE
                   : HIT_TEXT;
    const bool is_of_event = word_is(words, word - 2, "data") && word_is(words, word - 4, "_event");
    return s->kind == NAME_EVENT || is_of_event || s->value->scope != NONE ? HIT_TEXT : HIT_CODE;
}

/* As `a` in `In('a')` or in `_event.name == 'a'`. The name of an event may have a state's id in it. */
static bool is_certain_use(const Search *s, Slice hit) {
    const Use *state = names_certain_at(chart_questions(s->chart), s->value, hit.at);
    const Use *event = names_certain_at(chart_names(s->chart, NAME_EVENT), s->value, hit.at);
    if (state)
        return s->kind != NAME_STATE || !slice_equal(state->text, hit);
    return event && (s->kind != NAME_STATE || event->role != USE_ASKED || slice_equal(event->text, hit));
}

static HitClass class_in_code(Search *s, Arena *scratch, Slice hit) {
    if (is_certain_use(s, hit))
        return HIT_SILENT;
    if (!s->words.all.count)
        s->words = value_words(scratch, s->chart, s->value);
    const uint32_t number = word_holding(&s->words, hit.at);
    const Word word = word_at(&s->words, number);
    if ((word.kind == WORD_STRING || word.kind == WORD_PATTERN) && hit.length == 1 &&
        follows(s, hit.at, "\\"))
        return HIT_SILENT; /* the letter of an escape */
    switch (word.kind) {
    case WORD_SIGN:
        return number == NONE ? HIT_SILENT : HIT_UNCLEAR;
    case WORD_SHOWN:
    case WORD_NUMBER:
        return HIT_SILENT;
    case WORD_STRING:
        return class_of_string(s, number, hit);
    case WORD_VARIABLE:
    case WORD_DOUBTFUL:
        return class_of_variable(s, word, hit);
    case WORD_PROPERTY:
    case WORD_KEY:
        return class_of_member(s, number);
    default:
        return s->value->scope != NONE && s->kind != NAME_EVENT ? HIT_TEXT : HIT_UNCLEAR;
    }
}

static bool reads_payloads(const Chart *chart) {
    FOR_EACH (const Value, value, chart->values)
        if ((value->role != VALUE_LOGGED || slice_contains(value->text, "(")) &&
            value_event_fields(chart, value) & EVENT_DATA)
            return true;
    return false;
}

static HitClass class_in_payload(const Search *s, Slice hit) {
    const Action *holder = action_at(s->chart, s->value->action);
    while (holder->kind == ACTION_PAYLOAD)
        holder = action_at(s->chart, holder->parent);
    if (s->kind == NAME_EVENT && holder->parent != NONE &&
        action_at(s->chart, holder->parent)->kind == ACTION_INVOKE)
        return HIT_UNCLEAR; /* it may be the text of a chart */
    const bool can_be_read = s->value->role == VALUE_STORED || reads_payloads(s->chart);
    return can_be_read && !is_in_prose(slice_trim(s->value->text), hit) ? HIT_QUOTED : HIT_TEXT;
}

static HitClass class_of(Search *s, Arena *scratch, Slice hit) {
    const Value *value = s->value;
    const ActionKind element =
        value->action == NONE ? ACTION_CUSTOM : action_at(s->chart, value->action)->kind;
    const bool is_of_other_chart = value->scope != NONE && s->kind != NAME_EVENT;
    if (value->role == VALUE_PAYLOAD || element == ACTION_PAYLOAD)
        return class_in_payload(s, hit);
    if (value_is_code(value) || value->role == VALUE_STORED)
        return class_in_code(s, scratch, hit);
    /* Commons evaluates nearly all attributes of these. */
    if (s->r->engine == ENGINE_COMMONS && s->kind == NAME_DATA && !is_of_other_chart &&
        (element == ACTION_SEND || element == ACTION_INVOKE) && !slice_contains(value->text, "'"))
        return HIT_UNCLEAR;
    switch ((ValueRole)value->role) {
    case VALUE_DESCRIPTORS: /* an inline chart may be handed the events of the outer one */
        return s->kind == NAME_STATE && slice_contains(value->text, "done.") &&
                       chart_first_forwarder(s->chart) != NONE
                   ? HIT_UNCLEAR
                   : HIT_SILENT;
    case VALUE_EVENT:
    case VALUE_STATE:
    case VALUE_TARGETS:
    case VALUE_DECLARATION:
        return HIT_SILENT;
    case VALUE_CHANNEL:
    case VALUE_CHANNEL_SENT:
    case VALUE_CHANNEL_TAKEN:
        return s->kind == NAME_EVENT ? HIT_UNCLEAR : HIT_SILENT;
    case VALUE_ADDRESS:
        return is_made_up_address(s, hit) ? HIT_UNCLEAR : HIT_TEXT;
    case VALUE_UNKNOWN:
        return is_of_other_chart ? HIT_TEXT : HIT_UNCLEAR;
    default:
        return strcmp(value->attribute, "label") == 0 ? HIT_SILENT : HIT_TEXT;
    }
}

/* Whether some function gets a variable, or some custom element does what it likes. */
static bool passes_data_on(Arena *scratch, const Chart *chart) {
    FOR_EACH (const Value, value, chart->values) {
        const CodeWords words = value_words(scratch, chart, value);
        for (uint32_t i = 0; (value_is_code(value) || value->role == VALUE_UNKNOWN) && i < words.all.count;
             i++)
            if (words.all.at[i].kind == WORD_UNCLEAR
                    ? slice_contains(words.all.at[i].text, "(")
                    : words.all.at[i].kind == WORD_VARIABLE && is_in_call(&words, i))
                return true;
    }
    return false;
}

/* NULL if the hit is harmless. */
static const char *harm_of(const Search *s, Arena *scratch, HitClass class) {
    const Renamer *r = s->r;
    if (class == HIT_SILENT)
        return NULL;
    if (class == HIT_UNCLEAR)
        return "it is not known what an engine does with this text";
    if (class == HIT_CODE)
        return s->kind == NAME_DATA ? "it may be the variable, and a property or something else as well"
                                    : "the host may offer the state under this word";
    const Telltale *code = r->lookup.reason || class == HIT_TEXT ? &r->lookup : &r->unseen;
    if (code->reason)
        return arena_printf(r->arena, "the code on line %s may use it as the name",
                            source_line_name(r->chart->source, code->offset));
    const Company *company = r->renames.at[0].company;
    if (company && (s->kind == NAME_EVENT ? company->computes_events
                                          : s->kind == NAME_DATA && company->computes_variables))
        return "a chart that is joined with this one by <invoke> has code that may use it as the name";
    if (class == HIT_ARGUMENT)
        return "the function may use this string as the name";
    const bool may_be_used =
        class == HIT_QUOTED &&
        (s->kind == NAME_STATE || (s->kind == NAME_EVENT && passes_data_on(scratch, s->chart)));
    return may_be_used ? "this string may be passed on, and be used as the name" : NULL;
}

static Telltale search_value(Search *s, Arena *scratch, const char *verdict) {
    const Slice text = s->value->text;
    for (size_t start = 0; start < text.length; start++) {
        for (uint32_t i = 0;
             i < s->lengths.count && start + s->lengths.at[i] <= text.length && breaks_at(s, start); i++) {
            const Slice hit = {text.at + start, s->lengths.at[i]};
            const char *harm = breaks_at(s, start + hit.length) && atom_find(s->names, hit)
                                   ? harm_of(s, scratch, class_of(s, scratch, hit))
                                   : NULL;
            if (harm)
                return (Telltale){source_origin(s->chart->source, s->r->chart->source,
                                                value_offset(s->chart, s->value, hit.at)),
                                  arena_printf(s->r->arena, "'%.*s' %s: %s", SHOW(hit), verdict, harm)};
        }
    }
    return NO_TELLTALE;
}

static Telltale search(const Renamer *r, const Chart *chart, bool seeks_new) {
    static const NameKind kinds[] = {
        [RENAME_STATE] = NAME_STATE, [RENAME_EVENT] = NAME_EVENT, [RENAME_DATA] = NAME_DATA};
    Arena scratch = {0};
    Search s = {.r = r, .chart = chart, .kind = kinds[r->renames.at[0].kind], .names = atoms_new(&scratch)};
    FOR_EACH (const Rename, rename, r->renames) {
        const Slice name = atom_slice(chart->atoms, seeks_new ? rename->newer : rename->older);
        atom_intern(s.names, name);
        PUSH(&scratch, s.lengths, (uint32_t)name.length);
    }
    ids_sort_unique(&s.lengths);
    Telltale found = NO_TELLTALE;
    for (uint32_t i = 0; i < chart->values.count && !found.reason; i++) {
        s.value = &chart->values.at[i];
        s.words.all.count = 0;
        found = search_value(&s, &scratch,
                             seeks_new ? "stands here already, and may change its meaning"
                                       : "cannot follow the rename here");
    }
    arena_free(&scratch);
    return found;
}

Telltale find_old_name(const Renamer *r, const Chart *after) {
    return search(r, after, false);
}

Telltale find_new_name(const Renamer *r) {
    return search(r, r->chart, true);
}
