/* Where events are taken, raised, sent and asked for, and where invocations are named. */
#include "chart/indexer.h"

#include "chart/events.h"

#define SCXML_PROCESSOR "scxml http://www.w3.org/TR/scxml/#SCXMLEventProcessor"
/* Scripts can send by these on SCION and Qt. Any other function is host code. */
#define SENDING_CALLS "send raise gen genAsync submitEvent submitDelayedEvent"

static UseRole role_of_sender(const Chart *chart, uint32_t action) {
    const Value *target = action_value(chart, action, "target");
    const Value *type = action_value(chart, action, "type");
    const Value *computed = action_value(chart, action, "targetexpr");
    if (action_at(chart, action)->kind == ACTION_RAISE || (target && slice_is(target->text, "#_internal")) ||
        (computed && word_in_list(computed->text, "'#_internal' \"#_internal\"")))
        return USE_RAISED;
    const bool may_leave = (target && target->text.length) || action_value(chart, action, "targetexpr") ||
                           action_value(chart, action, "typeexpr") ||
                           action_value(chart, action, "targettype") ||
                           (type && !word_in_list(type->text, SCXML_PROCESSOR));
    return may_leave ? USE_SENT_OUT : USE_SENT_TO_ITSELF;
}

/* `start` may be empty, and then only gives the place. */
static void add_computed(Indexer *indexer, const Value *value, Slice start, UseRole role) {
    index_add(indexer, value, start, role, USE_COMPUTED)->has_sure_start = start.length > 0;
}

/* A function of such a name may also be the host's, so only in `eventexpr` is a name certain. */
static void add_results(Indexer *indexer, const Value *value, const CodeWords *words, WordRange range,
                        UseRole role) {
    WordRanges results = {0};
    words_add_results(indexer->scratch, words, range, &results);
    const bool is_whole_value = range.start == 0;
    FOR_EACH (const WordRange, result, results) {
        const Slice name = word_literal(words, result->start);
        const Slice start = words_sure_start(words, *result);
        if (name.length && result->end == result->start + 1)
            index_add(indexer, value, name, role, is_whole_value ? USE_CERTAIN : USE_DOUBTFUL);
        else
            add_computed(indexer, value,
                         start.length ? start
                                      : (Slice){result->start < words->all.count
                                                    ? word_at(words, result->start).text.at
                                                    : value->text.at,
                                                0},
                         role);
    }
}

static void add_expression(Indexer *indexer, const Value *value, UseRole role) {
    const CodeWords words = value_words(indexer->scratch, indexer->chart, value);
    add_results(indexer, value, &words, (WordRange){0, words.all.count}, role);
}

/* Early SCXML has an expression here: a string in quotes, or text with `${...}` to fill in. */
static void add_name(Indexer *indexer, const Value *value, UseRole role) {
    const Slice text = slice_trim(value->text);
    const bool is_quoted = text.length > 2 && strchr("'\"", text.at[0]) &&
                           memchr(text.at + 1, text.at[0], text.length - 1) == text.at + text.length - 1;
    const Slice name = is_quoted ? (Slice){text.at + 1, text.length - 2} : text;
    const char *gap = slice_find(name, slice_of("${"));
    if (gap)
        add_computed(indexer, value, (Slice){name.at, (size_t)(gap - name.at)}, role);
    else if (name.length)
        index_add(indexer, value, name, role, value->role == VALUE_EVENT ? USE_CERTAIN : USE_DOUBTFUL);
}

static void add_descriptors(Indexer *indexer, const Value *value) {
    Names *names = value->scope == NONE ? indexer->names : indexer->names->inner;
    Slice rest = value->text;
    for (Slice descriptor; (descriptor = slice_next_token(&rest)).length;)
        index_add_to(indexer, names, descriptor_stem(descriptor),
                     (Use){.value = value, .text = descriptor, .role = USE_TAKEN, .certainty = USE_CERTAIN});
}

/* For `x && _event.name == 'go' || y`, or the other way round: the string. Otherwise NONE. */
static uint32_t compared_string(const CodeWords *words, uint32_t event) {
    const bool comes_first = word_is(words, event + 3, "== === != !== eq ne");
    const WordRange range = comes_first ? (WordRange){event, event + 5} : (WordRange){event - 2, event + 3};
    const uint32_t string = comes_first ? event + 4 : event - 2;
    const bool stands_alone =
        (range.start == 0 || word_is(words, range.start - 1, "( && || ? : , ; = return and or")) &&
        (range.end == words->all.count || word_is(words, range.end, ") && || ? : , ; } and or"));
    return stands_alone && word_is(words, event + 1, ".") && word_is(words, event + 2, "name") &&
                   (comes_first || word_is(words, event - 1, "== === != !== eq ne")) &&
                   word_literal(words, string).length
               ? string
               : NONE;
}

static uint32_t fields_named(Slice field) {
    return slice_is(field, "name")                           ? EVENT_NAME
           : slice_is(field, "data")                         ? EVENT_DATA
           : word_in_list(field, "invokeid invokeId origin") ? EVENT_INVOCATION
           : word_in_list(field, "type sendid origintype text errorMessage")
               ? 0
               : EVENT_DATA | EVENT_NAME | EVENT_INVOCATION;
}

static Slice take_word(Slice *rest) {
    Slice word = {rest->at, 0};
    while (word.length < rest->length && starts_with_word(slice_from(*rest, word.length)))
        word.length++;
    *rest = slice_from(*rest, word.length);
    return word;
}

/* `rest` follows the name of the event's object. XPath says `$_event/data`, and Qt's C++
 * `scxmlEvent().data()`. */
static Slice field_in(Slice rest) {
    rest = slice_trim(slice_from(rest, slice_starts_with(rest, slice_of("()")) ? 2 : 0));
    if (!rest.length || !strchr("./", rest.at[0]))
        return slice_of("");
    rest = slice_trim(slice_from(rest, 1));
    return take_word(&rest);
}

/* The bytes are read, not the words, since a custom element may run them too. Commons has the data in
 * `_eventdata`, and in `_eventdatamap` under the events' names. */
static uint32_t fields_read(const Value *value, const CodeWords *words) {
    uint32_t fields = 0;
    for (Slice rest = value->text; rest.length;) {
        const Slice word = take_word(&rest);
        const uint32_t number = word_holding(words, word.at);
        if (!word.length)
            rest = slice_from(rest, MAX(space_length(rest), 1));
        else if (number == NONE || word_at(words, number).kind == WORD_SHOWN)
            continue;
        if (word_in_list(word, "_eventdata _eventdatamap"))
            fields |= slice_is(word, "_eventdata") ? EVENT_DATA : EVENT_DATA | EVENT_NAME;
        else if (slice_is(word, "arguments") &&
                 !slice_contains(value->text, "function")) /* on SCION, it has the event */
            fields |= fields_named(word);
        else if (word_in_list(word, "_event scxmlEvent") && compared_string(words, number) == NONE)
            fields |= fields_named(field_in(rest));
    }
    return fields;
}

static bool may_read_event(Slice code) {
    return slice_contains(code, "vent") || slice_contains(code, "arguments");
}

static bool may_be_run(const Value *value) {
    return value->role >= VALUE_STORED;
}

uint32_t value_event_fields(const Chart *chart, const Value *value) {
    if (!may_be_run(value) || !may_read_event(value->text))
        return 0;
    Arena scratch = {0};
    const CodeWords words = value_words(&scratch, chart, value);
    const uint32_t fields = fields_read(value, &words);
    arena_free(&scratch);
    return fields;
}

/* The name in `send('go')` or `send({name: 'go', ...`. Empty for any other call. */
static WordRange name_sent_by(const CodeWords *words, uint32_t call) {
    const bool has_object = word_is(words, call + 2, "{") &&
                            word_is(words, call + 3, "name 'name' \"name\"") && word_is(words, call + 4, ":");
    WordRange name = {call + (has_object ? 5 : 2), call + (has_object ? 5 : 2)};
    const uint32_t level = call + (has_object ? 2 : 1);
    while (word_is(words, call, SENDING_CALLS) && word_is(words, call + 1, "(") &&
           name.end < words->all.count &&
           !(word_at(words, name.end).opener == level && word_is(words, name.end, ",")) &&
           word_at(words, name.end).opener != word_at(words, level).opener)
        name.end++;
    return name;
}

static bool may_send(const CodeWords *words, uint32_t number) {
    const Word word = word_at(words, number);
    if (word.kind == WORD_UNCLEAR)
        return slice_contains(word.text, ".send") || slice_contains(word.text, ".raise") ||
               slice_contains(word.text, "submitEvent");
    return word.kind == WORD_PROPERTY
               ? word_is(words, number, SENDING_CALLS " eval") &&
                     (word_is(words, number + 1, "( .") || word_is(words, number - 2, "this"))
               : word.kind == WORD_VARIABLE &&
                     (word_is(words, number, "eval Function submitEvent") ||
                      (word_is(words, number, "this") && word_is(words, number + 1, "[")));
}

static void add_code(Indexer *indexer, const Value *value) {
    const CodeWords words = value_words(indexer->scratch, indexer->chart, value);
    for (uint32_t i = 0; value_is_code(value) && i < words.all.count; i++) {
        const Word word = words.all.at[i];
        const uint32_t compared = slice_is(word.text, "_event") ? compared_string(&words, i) : NONE;
        if (compared != NONE)
            index_add(indexer, value, word_literal(&words, compared), USE_ASKED,
                      word.kind == WORD_VARIABLE ? USE_CERTAIN : USE_DOUBTFUL);
        if (!may_send(&words, i))
            continue;
        const WordRange name = name_sent_by(&words, i);
        if (name.start == name.end)
            index_add(indexer, value, (Slice){word.text.at, 0}, USE_SENT_OUT, USE_COMPUTED);
        else
            add_results(indexer, value, &words, name, USE_SENT_OUT);
    }
    if (may_read_event(value->text) && fields_read(value, &words) & EVENT_NAME)
        index_add(indexer, value, (Slice){value->text.at, 0}, USE_ASKED, USE_COMPUTED);
}

/* Most code has none of these, and need not be read. */
static bool may_concern_events(Slice code) {
    static const char *const marks[] = {"vent", "arguments", "send",     "raise",
                                        "gen",  "eval",      "Function", "this"};
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (slice_contains(code, marks[i]))
            return true;
    return false;
}

void index_events(Indexer *indexer, const Value *value) {
    const Chart *chart = indexer->chart;
    const ActionKind kind = value->action == NONE ? ACTION_CUSTOM : action_at(chart, value->action)->kind;
    const Slice text = slice_trim(value->text);
    if (value->role == VALUE_DESCRIPTORS)
        add_descriptors(indexer, value);
    else if (value->role == VALUE_EVENT_CODE)
        add_expression(indexer, value, role_of_sender(chart, value->action));
    else if ((kind == ACTION_RAISE || kind == ACTION_SEND) && strcmp(value->attribute, "event") == 0)
        add_name(indexer, value, role_of_sender(chart, value->action));
    else if ((value->role == VALUE_CHANNEL_TAKEN || value->role == VALUE_CHANNEL_SENT) && text.length)
        index_add(indexer, value, text, value->role == VALUE_CHANNEL_SENT ? USE_SENT_OUT : USE_TAKEN,
                  USE_DOUBTFUL);
    if (may_be_run(value) && may_concern_events(text))
        add_code(indexer, value);
    index_add_unseen(indexer, value, USE_SENT_OUT);
}

void index_invocations(Indexer *indexer, const Value *value) {
    const Slice done = slice_of("done.invoke.");
    Slice text = slice_trim(value->text);
    const bool is_send =
        value->action != NONE && action_at(indexer->chart, value->action)->kind == ACTION_SEND;
    if (value->role == VALUE_INVOCATION && text.length) {
        index_add(indexer, value, text, USE_DECLARED, USE_CERTAIN);
    } else if (value->role == VALUE_DESCRIPTORS) {
        for (Slice descriptor; (descriptor = slice_next_token(&text)).length;)
            if (slice_starts_with(descriptor_stem(descriptor), done))
                index_add(indexer, value, slice_from(descriptor_stem(descriptor), done.length), USE_TAKEN,
                          USE_CERTAIN);
    } else if (is_send && strcmp(value->attribute, "targetexpr") == 0) {
        index_add(indexer, value, (Slice){text.at, 0}, USE_TARGETED, USE_COMPUTED);
    } else if (is_send && strcmp(value->attribute, "target") == 0 && text.length > 2 &&
               slice_starts_with(text, slice_of("#_")) && !word_in_list(text, "#_internal #_parent") &&
               !slice_starts_with(text, slice_of("#_scxml_"))) {
        index_add(indexer, value, slice_from(text, 2), USE_TARGETED, USE_CERTAIN);
    }
}
