/* The code is read backwards from the string. */
#include "host/calls.h"

#include <strings.h>

enum {
    QT = LANGUAGE_CPP | LANGUAGE_QML | LANGUAGE_JAVASCRIPT | LANGUAGE_HASHED, /* the last for PySide */
    COMMONS = LANGUAGE_JAVA,
    SCION = LANGUAGE_JAVASCRIPT,
    USCXML = LANGUAGE_CPP | LANGUAGE_JAVA | LANGUAGE_SLASHED | LANGUAGE_HASHED | LANGUAGE_LUA,
    FARTHEST_BRACKET = 2000,
};

#define MACHINE "statemachine state_machine scxml statechart fsm scion"
/* Unlike those words, these count only as the whole name of an object. */
#define MACHINE_NAMES "machine m_machine _machine machine_ pMachine mMachine sc interpreter"

typedef enum { ANY_ARGUMENTS, ONE_ARGUMENT, MORE_ARGUMENTS } Arity;

typedef struct {
    const char *name;
    HostRole role;
    uint32_t languages;
    /* For a name that other libraries have too: the object's name or type has to hold one of these words. */
    const char *owners;
    Arity arity;
} EngineCall;

static const EngineCall engine_calls[] = {
    /* QScxmlStateMachine, QScxmlEvent and QScxmlDataModel */
    {"submitEvent", HOST_SENDS, QT, NULL, ANY_ARGUMENTS},
    {"connectToEvent", HOST_LISTENS, QT, NULL, ANY_ARGUMENTS},
    {"connectToState", HOST_ASKS, QT, NULL, ANY_ARGUMENTS},
    {"isActive", HOST_ASKS, QT, MACHINE, ONE_ARGUMENT},
    {"setName", HOST_SENDS, QT, "scxmlevent", ONE_ARGUMENT},
    {"scxmlProperty", HOST_ACCESSES, QT, NULL, ONE_ARGUMENT},
    {"hasScxmlProperty", HOST_ACCESSES, QT, NULL, ONE_ARGUMENT},
    {"setScxmlProperty", HOST_ACCESSES, QT, NULL, ANY_ARGUMENTS},
    /* TriggerEvent, EventBuilder, AbstractStateMachine and Status */
    {"TriggerEvent", HOST_SENDS, COMMONS, NULL, MORE_ARGUMENTS},
    {"EventBuilder", HOST_SENDS, COMMONS, NULL, MORE_ARGUMENTS},
    {"fireEvent", HOST_SENDS, COMMONS, MACHINE, ONE_ARGUMENT},
    {"isInState", HOST_ASKS, COMMONS | USCXML, NULL, ONE_ARGUMENT},
    /* Statechart */
    {"gen", HOST_SENDS, SCION, MACHINE, ANY_ARGUMENTS},
    {"genAsync", HOST_SENDS, SCION, NULL, ANY_ARGUMENTS},
    {"isIn", HOST_ASKS, SCION, MACHINE, ONE_ARGUMENT},
};

/* These only make a string of a literal. */
#define WRAPPERS                                                                                             \
    "QStringLiteral QLatin1String QLatin1StringView QString QStringView fromLatin1 fromUtf8 string"
#define PREFIXES "u u8 U L R"

static bool is_one_of(char sign, const char *signs) {
    return sign && strchr(signs, sign);
}

/* In any letter case. */
static bool holds_one_of(Slice text, const char *words) {
    Slice rest = slice_of(words);
    for (Slice word; (word = slice_next_token(&rest)).length;)
        for (size_t i = 0; i + word.length <= text.length; i++)
            if (to_lower(text.at[i]) == word.at[0] && strncasecmp(text.at + i, word.at, word.length) == 0)
                return true;
    return false;
}

/* The bracket that is open at `at`; NONE if one of `stoppers` comes first. */
static uint32_t open_bracket(const Lexed *file, uint32_t at, const char *stoppers) {
    const uint32_t limit = at > FARTHEST_BRACKET ? at - FARTHEST_BRACKET : 0;
    for (uint32_t depth = 0; at-- > limit;) {
        const char sign = file->code[at];
        if (is_word_byte(sign) || sign == ' ')
            continue;
        if (is_one_of(sign, stoppers))
            return NONE;
        if (is_one_of(sign, "([{") && depth-- == 0)
            return at;
        depth += is_one_of(sign, ")]}");
    }
    return NONE;
}

static const EngineCall *engine_call(const Lexed *file, Slice name) {
    for (const EngineCall *call = engine_calls; call < engine_calls + COUNT_OF(engine_calls); call++)
        if (call->languages & file->language && slice_is(name, call->name))
            return call;
    return NULL;
}

/* `Door` of `Door *door` and of `QPointer<Door> door`; or empty. */
static Slice type_before(const Lexed *file, uint32_t at) {
    while (at && is_one_of(file->code[at - 1], " *&>"))
        at--;
    const Slice word = word_before(file, at);
    return at && is_word_byte(file->code[at - 1]) && is_upper(word.at[0]) ? word : slice_of("");
}

/* Whether this occurrence of an object's name shows what it is:
 *
 *     QScxmlStateMachine *door        door = new scion.Statechart(model)        door->submitEvent(...) */
static bool shows_owner(const Lexed *file, Span name, const char *owners) {
    if (holds_one_of(type_before(file, name.start), owners))
        return true;
    const char *after = file->code + on_over_space(file, name.end);
    if (is_one_of(after[0], "=:") && after[1] != after[0])
        return holds_one_of((Slice){after, strcspn(after, "(,;\n")}, owners);
    const uint32_t member = (uint32_t)(after - file->code) + (uint32_t)strspn(after, ".->");
    const EngineCall *call = engine_call(file, word_before(file, on_over_word(file, member)));
    return call && !call->owners && strcmp(owners, MACHINE) == 0;
}

/* Scopes are not known, so a name that the file declares with two types may be either. */
static bool has_owner(const Lexed *file, Slice callee, const char *owners) {
    if (slice_is(callee, "fireEvent") &&
        (slice_contains(file->text, "commons.scxml") || slice_contains(file->text, "AbstractStateMachine")))
        return true;
    uint32_t access = access_before(file, offset_of(file, callee));
    if (access == NONE)
        return false;
    if (slice_ends_with((Slice){file->code, access}, slice_of("()")))
        access -= 2;
    const Slice object = word_before(file, access);
    if (!object.length || holds_one_of(object, owners))
        return object.length;
    bool is_shown = strcmp(owners, MACHINE) == 0 && word_in_list(object, MACHINE_NAMES);
    Slice known = {"", 0};
    const Slice code = {file->code, file->text.length};
    for (const char *at = code.at; (at = slice_find(slice_from(code, (size_t)(at - code.at)), object));
         at++) {
        const Span name = {(uint32_t)(at - code.at), (uint32_t)(at - code.at + (ptrdiff_t)object.length)};
        if ((name.start && is_word_byte(at[-1])) || is_word_byte(code.at[name.end]))
            continue;
        const Slice type = type_before(file, name.start);
        if (type.length && known.length && !slice_equal(type, known))
            return false;
        known = type.length ? type : known;
        is_shown = is_shown || shows_owner(file, name, owners);
    }
    return is_shown;
}

/* `receive(Event("go"))`; or in a file that names uSCXML, also `Event("go")` and `Event event("go")`. */
static bool makes_uscxml_event(const Lexed *file, Slice callee) {
    const uint32_t start = offset_of(file, callee);
    if (!(file->language & USCXML) ||
        !(slice_is(callee, "Event") || slice_is(word_before(file, start), "Event")))
        return false;
    const bool is_received = sign_before(file, start) == '(' &&
                             slice_is(word_before(file, back_over_space(file, start) - 1), "receive");
    return is_received || slice_contains(file->text, "uscxml");
}

/* The literal with what belongs to it, as in `u"go"_s` and `QString::fromLatin1("go")`. */
static Span whole_value(const Lexed *file, Span span) {
    const Slice prefix = word_before(file, span.start);
    if (prefix.length && word_in_list(prefix, PREFIXES))
        span.start = offset_of(file, prefix);
    if (file->language == LANGUAGE_CPP)
        span.end = on_over_word(file, span.end);
    while (sign_before(file, span.start) == '(' && file->code[on_over_space(file, span.end)] == ')') {
        const Slice wrapper = word_before(file, back_over_space(file, span.start) - 1);
        if (!wrapper.length || !word_in_list(wrapper, WRAPPERS))
            break;
        const uint32_t access = access_before(file, offset_of(file, wrapper));
        span = (Span){offset_of(file, access == NONE ? wrapper : word_before(file, access)),
                      on_over_space(file, span.end) + 1};
    }
    return span;
}

/* Where `key:` starts, if it stands before `at`, with or without quotes; or NONE. */
static uint32_t key_before(const Lexed *file, uint32_t at, const char *key) {
    if (sign_before(file, at) != ':')
        return NONE;
    const uint32_t end = back_over_space(file, back_over_space(file, at) - 1);
    const uint32_t length = (uint32_t)strlen(key);
    if (end >= length + 2 && file->code[end - 1] == '"')
        return memcmp(file->text.at + end - length - 1, key, length) == 0 ? end - length - 2 : NONE;
    return slice_is(word_before(file, end), key) ? end - length : NONE;
}

/* `EventConnection { events: ["a", "b"] }` */
static bool is_connected_in_qml(const Lexed *file, Span value) {
    const bool is_item = is_one_of(sign_before(file, value.start), "[,");
    const char next = file->code[on_over_space(file, value.end)];
    if (is_item ? !is_one_of(next, ",]") : is_one_of(next, "+.?=!"))
        return false;
    const uint32_t start = is_item ? open_bracket(file, value.start, "") : value.start;
    const uint32_t key = start == NONE ? NONE : key_before(file, start, "events");
    const uint32_t brace = key == NONE ? NONE : open_bracket(file, key, "");
    return brace != NONE && slice_is(word_before(file, brace), "EventConnection");
}

/* `gen({name: "go", data: 1})` */
static bool names_scion_event(const Lexed *file, Span value) {
    const uint32_t key = key_before(file, value.start, "name");
    if (key == NONE || !is_one_of(sign_before(file, key), "{,") ||
        !is_one_of(file->code[on_over_space(file, value.end)], ",}"))
        return false;
    const uint32_t brace = open_bracket(file, key, "");
    if (brace == NONE || sign_before(file, brace) != '(')
        return false;
    const Slice callee = word_before(file, back_over_space(file, brace) - 1);
    return slice_is(callee, "genAsync") || (slice_is(callee, "gen") && has_owner(file, callee, MACHINE));
}

Call call_around(const Lexed *file, const Literal *literal) {
    const Call none = {HOST_STRING, {"", 0}};
    const Span value = whole_value(file, literal->whole);
    if (file->language == LANGUAGE_QML && is_connected_in_qml(file, value))
        return (Call){HOST_LISTENS, slice_of("EventConnection")};
    if (file->language & SCION && names_scion_event(file, value))
        return (Call){HOST_SENDS, slice_of("gen")};

    const char before = sign_before(file, value.start);
    const char after = file->code[on_over_space(file, value.end)];
    if (file->language == LANGUAGE_PROSE || !is_one_of(before, "(,") || !is_one_of(after, ",)"))
        return none;
    const uint32_t bracket = open_bracket(file, value.start, "\";");
    if (bracket == NONE || file->code[bracket] != '(')
        return none;
    const Slice callee = word_before(file, bracket);
    const EngineCall *call = before == '(' ? engine_call(file, callee) : NULL;
    if (call && call->arity != (after == ')' ? MORE_ARGUMENTS : ONE_ARGUMENT) &&
        (!call->owners || has_owner(file, callee, call->owners)))
        return (Call){call->role, callee};
    return (Call){before == '(' && makes_uscxml_event(file, callee) ? HOST_SENDS : HOST_STRING, callee};
}
