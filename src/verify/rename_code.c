/* Code can meet an id in four ways: it holds the id; it asks with one that it computes; it reads the name of
 * an event that carries the id; or it computes such a name, and sends it. An author may vouch for the last
 * three. */
#include "verify/rename_code.h"

#include "base/rule.h"
#include "verify/code.h"
#include "verify/questions.h"

typedef enum { READS_DATA = 1, READS_NAME = 2, READS_INVOCATION = 4 } EventUse;

typedef struct {
    const Renaming *renaming;
    const Chart *chart; /* that is searched */
    Slice id;           /* that is sought */
    bool reads_payloads;
} Search;

static bool take(Slice *rest, const char *prefix) {
    const bool is_there = slice_starts_with(slice_trim(*rest), slice_of(prefix));
    if (is_there)
        *rest = slice_from(slice_trim(*rest), strlen(prefix));
    return is_there;
}

static Slice take_word(Slice *rest) {
    Slice word = {rest->at, 0};
    while (word.length < rest->length && is_word_byte(word.at[word.length]))
        word.length++;
    *rest = slice_from(*rest, word.length);
    return word;
}

/* As in `x && _event.name == 'go' || y`. If the string has either id, that is found anyway. */
static bool is_just_compared(Slice before, Slice after) {
    before = slice_trim(before);
    if ((before.length && !strchr("(&|", before.at[before.length - 1])) ||
        !(take(&after, "==") || take(&after, "!=")))
        return false;
    take(&after, "=");
    after = slice_trim(after);
    const char *end = after.length ? memchr(after.at + 1, after.at[0], after.length - 1) : NULL;
    if (!end || !code_is_string((Slice){after.at, (size_t)(end + 1 - after.at)}))
        return false;
    after = slice_trim(slice_from(after, (size_t)(end + 1 - after.at)));
    return !after.length || strchr(")&|?", after.at[0]);
}

/* Commons has the data in `_eventdata`, and in `_eventdatamap` under the events' names. */
static uint32_t event_uses(Slice code) {
    uint32_t uses = 0;
    for (Slice rest = code; rest.length;) {
        const Slice word = take_word(&rest);
        rest = slice_from(rest, word.length == 0);
        uses |= slice_is(word, "_eventdata")      ? READS_DATA
                : slice_is(word, "_eventdatamap") ? READS_DATA | READS_NAME
                                                  : 0;
        if (!slice_is(word, "_event"))
            continue;
        const bool is_path = take(&rest, "/"); /* of XPath */
        const Slice field = is_path || take(&rest, ".") ? take_word(&rest) : slice_of("");
        if (is_path && slice_is(field, "text"))
            continue;
        if (slice_is(field, "name"))
            uses |= is_just_compared((Slice){code.at, (size_t)(word.at - code.at)}, rest) ? 0 : READS_NAME;
        else if (word_in_list(field, "invokeid origin"))
            uses |= READS_INVOCATION;
        else if (!word_in_list(field, "type sendid origintype"))
            uses |= slice_is(field, "data") ? READS_DATA : READS_DATA | READS_NAME | READS_INVOCATION;
    }
    return uses;
}

static bool is_evaluated(const Values *v) {
    return v->role != HELD_NAME && v->role != HELD_PAYLOAD;
}

bool reads_event_name(Arena *arena, const Chart *chart, const Values *values) {
    if (values->inline_depth || !is_evaluated(values))
        return false;
    const Slice code = value_read(arena, chart, values).text;
    return event_uses(code) & READS_NAME ||
           (code_has_word(code, slice_of("scxmlEvent")) && code_has_word(code, slice_of("name")));
}

static ReadCode code_of(const Search *search, const Visit *visit) {
    return value_read(search->renaming->arena, search->chart, &visit->values);
}

static bool uses_payload(void *context, const Visit *visit) {
    const Values *v = &visit->values;
    return is_evaluated(v) && !(v->role == HELD_LOGGED && !slice_contains(v->value, "(")) &&
           event_uses(code_of(context, visit).text) & READS_DATA;
}

/* It is tried on the transitions instead. */
static bool is_literal_event(const Values *v) {
    return slice_is(v->element, "send") && word_in_list(v->attribute, "event eventexpr") &&
           code_is_string(slice_trim(v->value));
}

/* An inline chart has ids of its own, but may be handed this chart's events. A payload is like a string. */
static bool holds_id(void *context, const Visit *visit) {
    const Search *search = context;
    const Values *v = &visit->values;
    if (v->inline_depth) {
        Renaming to_sought = *search->renaming;
        to_sought.old_id = search->id;
        to_sought.new_id = slice_of("");
        return slice_is(v->element, "transition") && slice_is(v->attribute, "event") &&
               slice_contains(v->value, "invoke") &&
               !slice_equal(renamed_events(&to_sought, v->value), v->value);
    }
    if (v->role == HELD_NAME || is_literal_event(v) || (v->role == HELD_PAYLOAD && !search->reads_payloads) ||
        !slice_find(v->value, search->id))
        return false;
    ReadCode code = code_of(search, visit);
    if (v->role == HELD_PAYLOAD) {
        code.text = slice_trim(code.text);
        code.kinds =
            memset(NEW(search->renaming->arena, uint8_t, code.text.length), BYTE_STRING, code.text.length);
    }
    for (size_t at = 0; at < code.text.length; at++)
        if (slice_starts_with(slice_from(code.text, at), search->id) &&
            code_names_at(code, at, at + search->id.length,
                          search->chart->trusts_code || v->role == HELD_PAYLOAD))
            return true;
    return false;
}

static bool computes_id(void *context, const Visit *visit) {
    const Search *search = context;
    const Values *v = &visit->values;
    return is_evaluated(v) && !v->inline_depth && may_ask_about_any(search->chart, v, code_of(search, visit));
}

/* An event stays current through the eventless transitions after it, and a function may be called at any
 * time. */
static bool may_run_on_event(const Renaming *r, const Visit *visit) {
    const Transition *transition = visit->transition;
    return !transition || !transition->event || takes_event_of_state(r, transition) ||
           slice_contains(visit->values.value, "function") || slice_contains(visit->values.value, "=>");
}

static bool reads_event(void *context, const Visit *visit) {
    const Search *search = context;
    const Renaming *r = search->renaming;
    const Values *v = &visit->values;
    if (v->inline_depth || !is_evaluated(v))
        return false;
    const bool is_stored = slice_is(v->element, "invoke") && slice_is(v->attribute, "idlocation") &&
                           visit->part && visit->part->sink == SINK_OTHER && visit->part->owner == r->state;
    const uint32_t uses = event_uses(code_of(search, visit).text);
    return is_stored || (uses & READS_INVOCATION && has_unnamed_invocation(r->chart, r->state)) ||
           (uses & READS_NAME && may_run_on_event(r, visit));
}

/* On Commons the `event` of a <send> is an expression. */
static bool computes_event(void *context, const Visit *visit) {
    const Search *search = context;
    const Values *v = &visit->values;
    const bool is_expression =
        slice_is(v->attribute, "eventexpr") ||
        (slice_is(v->attribute, "event") && search->renaming->engine == ENGINE_COMMONS);
    return slice_is(v->element, "send") && is_expression && !is_literal_event(v);
}

static bool changes_descriptor(const Chart *before, const Chart *after) {
    for (uint32_t t = 0; t < before->transitions.count; t++)
        if (transition_at(before, t)->event != transition_at(after, t)->event)
            return true;
    return false;
}

Telltale find_telltale(const Renaming *r, const Chart *after) {
    Search old_id = {r, after, r->old_id, false};
    Search new_id = {r, r->chart, r->new_id, false};
    old_id.reads_payloads = new_id.reads_payloads = values_visit(r->chart, uses_payload, &new_id) != NONE;
    const bool is_wary = !r->chart->trusts_code;
    const struct {
        bool applies;
        Visitor *visitor;
        Search *search;
        const char *before_id, *after_id;
    } checks[] = {
        {proof_rule("rename-code"), holds_id, &old_id, "code here may name",
         " in a way that cannot be rewritten; only a plain call of In() can be"},
        {proof_rule("rename-capture"), holds_id, &new_id, "code here has",
         " already, which would then name the state; choose another id"},
        {proof_rule("rename-computed"), computes_id, &old_id, "code here may name",
         " by an id that it computes, or that cannot be seen"},
        {is_wary && state_has_events(r) && proof_rule("rename-read-event"), reads_event, &old_id,
         "code here may name",
         " through the name of an event or an invocation, which has the state's id in it"},
        {is_wary && changes_descriptor(r->chart, after) && proof_rule("rename-sent-event"), computes_event,
         &old_id, "code here may name", " in the event that it computes and sends"},
    };
    for (size_t i = 0; i < COUNT_OF(checks); i++) {
        const uint32_t offset =
            checks[i].applies ? values_visit(checks[i].search->chart, checks[i].visitor, checks[i].search)
                              : NONE;
        if (offset != NONE)
            return (Telltale){offset, arena_printf(r->arena, "%s '%.*s'%s", checks[i].before_id,
                                                   SHOW(checks[i].search->id), checks[i].after_id)};
    }
    return NO_TELLTALE;
}
