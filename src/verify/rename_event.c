/* The host is taken to follow the rename: it says `press.x` for `btn.x`, and said no `press` before. Within
 * the chart, the name follows only in descriptors, and where it is plainly raised or sent. So nothing else
 * may make the name, read it or pass it on: not the engine, not code, and not another chart. */
#include "verify/rename_event.h"

#include "base/rule.h"
#include "chart/content.h"
#include "verify/code.h"
#include "verify/matching.h"
#include "verify/questions.h"
#include "verify/rename_code.h"

typedef struct {
    Arena *arena;
    const Chart *chart;
    Engine engine;
    Slice older, newer;
    bool evaluates_sends; /* on Commons, the `event` of a <send> is an expression */
    bool uses_strings;    /* a string that is only stored may still become an event */
} EventRename;

static bool is_at_or_below(Slice name, Slice stem) {
    return name.at && slice_starts_with(name, stem) &&
           (name.length == stem.length || name.at[stem.length] == '.');
}

static bool is_affected(const EventRename *r, Slice name) {
    return is_at_or_below(name, r->older) || is_at_or_below(name, r->newer);
}

static Slice renamed_name(const EventRename *r, Slice name) {
    return is_at_or_below(name, r->older) ? slice_of(arena_printf(r->arena, "%.*s%.*s", SHOW(r->newer),
                                                                  SHOW(slice_from(name, r->older.length))))
                                          : name;
}

static bool names_sent_event(const Values *v) {
    return word_in_list(v->element, "raise send") && word_in_list(v->attribute, "event eventexpr");
}

/* The name in such a value; `at` is NULL if it is computed. */
static Slice literal_event(const EventRename *r, const Values *v) {
    const Slice value = slice_trim(v->value);
    if (code_is_string(value))
        return (Slice){value.at + 1, value.length - 2};
    const bool is_expression = slice_is(v->attribute, "eventexpr") ||
                               (r->evaluates_sends && slice_is(v->element, "send")) ||
                               slice_contains(value, "${");
    return is_expression ? (Slice){NULL, 0} : value;
}

static Slice renamed_value(const void *context, const Values *v) {
    const EventRename *r = context;
    Text out = {.arena = r->arena};
    if (slice_is(v->element, "transition") && slice_is(v->attribute, "event") && v->role == HELD_NAME) {
        for (Slice rest = v->value; rest.length;) {
            text_put(&out, out.length ? " " : "");
            text_add(&out, renamed_name(r, slice_next_token(&rest)));
        }
        return text_slice(&out);
    }
    const Slice name = names_sent_event(v) && !v->held_depth ? literal_event(r, v) : (Slice){NULL, 0};
    if (!name.at)
        return v->value;
    text_add(&out, (Slice){v->value.at, (size_t)(name.at - v->value.at)});
    text_add(&out, renamed_name(r, name));
    text_add(&out, slice_from(v->value, (size_t)(name.at - v->value.at) + name.length));
    return text_slice(&out);
}

static bool takes(const Chart *chart, const Transition *transition, Slice event) {
    for (Slice rest = atom_slice(chart->atoms, transition->event); rest.length;)
        if (descriptor_matches(READING_STANDARD, slice_next_token(&rest), event))
            return true;
    return false;
}

static bool takes_affected(const EventRename *r, const Transition *transition) {
    bool is_taken = takes(r->chart, transition, r->older) || takes(r->chart, transition, r->newer);
    for (Slice rest = atom_slice(r->chart->atoms, transition->event); rest.length;)
        is_taken |= is_affected(r, slice_next_token(&rest));
    return is_taken;
}

static bool is_taken_already(const EventRename *r, Slice name) {
    return is_at_or_below(name, r->newer) && !is_at_or_below(name, r->older);
}

/* Only a descriptor that is shorter than a name can come to match otherwise, so it is enough to try the name
 * itself. */
static const char *descriptor_fault(const EventRename *r, const Transition *before, const Transition *after) {
    for (Slice rest = atom_slice(r->chart->atoms, before->event); rest.length;) {
        const Slice descriptor = slice_next_token(&rest);
        const Slice stem = slice_without_ending(slice_without_ending(descriptor, ".*"), ".");
        const bool is_odd = !slice_is(stem, "*") && (slice_contains(stem, "*") || slice_contains(stem, "("));
        const Slice head = {stem.at, strcspn(stem.at, "*(")};
        if (is_taken_already(r, stem) && proof_rule("event-in-use"))
            return "this transition takes the new name already, so two events would become one";
        if ((is_odd ? slice_starts_with(r->older, head) || slice_starts_with(r->newer, head) ||
                          is_affected(r, head)
                    : before->unknown && is_affected(r, stem)) &&
            proof_rule("event-odd"))
            return "engines may differ on whether this transition takes the event";
    }
    const bool took = takes(r->chart, before, r->older);
    if (took == takes(r->chart, after, r->newer) || !proof_rule("event-prefix"))
        return NULL;
    return took ? "this transition takes the event by a shorter name, and would no longer"
                : "this transition would begin to take the event, by a shorter name";
}

static bool can_finish(const Chart *chart) {
    FOR_EACH (const State, state, chart->states)
        if ((state->kind == STATE_FINAL && state->parent != ROOT) || state->flags & STATE_HAS_INVOKE)
            return true;
    return false;
}

/* Commons names its events after states and variables. */
static bool may_be_of_engine(const EventRename *r, Slice name) {
    static const char *const own[] = {"error.execution", "error.communication", "error.platform",
                                      "error.send",      "done.state",          "done.invoke"};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (is_at_or_below(name, slice_of(own[i])) ||
            (is_at_or_below(slice_of(own[i]), name) && (name.at[0] == 'e' || can_finish(r->chart))))
            return true;
    if (r->engine != ENGINE_COMMONS)
        return false;
    const char *dot = slice_find_last(name, '.');
    bool is_own =
        slice_starts_with(name, slice_of("error")) || slice_contains(name, ".invoke") ||
        (dot && word_in_list(slice_from(name, (size_t)(dot - name.at)), ".entry .exit .done .change"));
    FOR_EACH (const Transition, transition, r->chart->transitions) {
        const Slice event = atom_slice(r->chart->atoms, transition->event);
        is_own |= is_at_or_below(event, name) && !slice_equal(event, name) && may_be_of_engine(r, event);
    }
    return is_own;
}

static bool sends_new_name(void *context, const Visit *visit) {
    const Values *v = &visit->values;
    return names_sent_event(v) && !v->held_depth && is_taken_already(context, literal_event(context, v));
}

/* `rest` follows the bracket of a call: `'go')` and `{name: 'go', ...` name the event in full. */
static bool starts_with_literal(Slice rest) {
    static const char *const openers[] = {"{", "name", "'name'", "\"name\"", ":"};
    for (size_t i = 0; i < COUNT_OF(openers); i++)
        if (slice_starts_with(slice_trim(rest), slice_of(openers[i])))
            rest = slice_from(slice_trim(rest), strlen(openers[i]));
    size_t length = 0;
    while (length < rest.length && !strchr(",})", rest.at[length]))
        length++;
    return code_is_string(slice_trim((Slice){rest.at, length}));
}

/* Scripts can send by these calls on SCION and Qt. Any other function is host code. */
static bool computes_name(void *context, const Visit *visit) {
    static const char *const calls[] = {".send(", ".raise(", ".gen(", "submitEvent("};
    const Values *v = &visit->values;
    for (size_t i = 0; v->role == HELD_CODE && !v->inline_depth && i < COUNT_OF(calls); i++) {
        Slice rest = v->value;
        for (const char *call; (call = slice_find(rest, slice_of(calls[i])));)
            if (!starts_with_literal(rest = slice_from(rest, (size_t)(call - rest.at) + strlen(calls[i]))))
                return true;
    }
    return names_sent_event(v) && !v->held_depth && !literal_event(context, v).at;
}

static bool may_use_strings(void *context, const Visit *visit) {
    const Values *v = &visit->values;
    return computes_name(context, visit) || is_unseen_script(context, visit) ||
           reads_event_name(((EventRename *)context)->arena, ((EventRename *)context)->chart, v) ||
           (v->role != HELD_NAME && v->role != HELD_PAYLOAD && slice_contains(v->value, "(") &&
            !slice_starts_with(v->value, slice_of("In(")));
}

/* An event stays current through the steps without one, and a function may be called at any time. */
static bool reads_name(void *context, const Visit *visit) {
    const EventRename *r = context;
    const Transition *transition = visit->transition;
    const Slice value = visit->values.value;
    const bool may_run = !transition || !transition->event || takes_affected(r, transition) ||
                         slice_contains(value, "function") || slice_contains(value, "=>");
    return may_run && (reads_event_name(r->arena, r->chart, &visit->values) ||
                       (visit->values.role == HELD_CODE && code_has_word(value, slice_of("eval"))));
}

static bool has_name_at(ReadCode code, size_t at, Slice name) {
    const Slice before = slice_trim((Slice){code.text.at, at ? at - 1 : 0});
    return code.kinds[at] != BYTE_CODE && slice_starts_with(slice_from(code.text, at), name) &&
           code_names_at(code, at, at + name.length, true) && !slice_ends_with(before, slice_of("In("));
}

static bool holds_name(void *context, const Visit *visit) {
    const EventRename *r = context;
    const Values *v = &visit->values;
    const bool is_literal =
        word_in_list(v->element, "send invoke data") && word_in_list(v->attribute, "src target type");
    const bool is_passive = (v->role != HELD_UNKNOWN || (v->held_depth && !v->attribute.length)) &&
                            !r->uses_strings && !slice_contains(v->value, "(") &&
                            !slice_contains(v->value, "_event");
    if (v->inline_depth || v->role == HELD_NAME || v->role == HELD_PAYLOAD || names_sent_event(v) ||
        is_literal || is_passive)
        return false;
    const ReadCode code = value_read(r->arena, r->chart, v);
    for (size_t at = 0; at < code.text.length; at++)
        if (has_name_at(code, at, r->older) || has_name_at(code, at, r->newer))
            return true;
    return false;
}

/* The `target` of the <send> whose event this is. Attributes are sorted, so it follows. */
static Slice target_of(Values v) {
    while (v.rest.length && v.rest.at[0] == MARK_ATTRIBUTE && values_next(&v))
        if (slice_is(v.attribute, "target"))
            return v.value;
    return slice_of("");
}

static bool is_sent_to_chart(void *context, const Visit *visit) {
    const EventRename *r = context;
    const Values *v = &visit->values;
    if (!names_sent_event(v) || (v->held_depth && !v->inline_depth))
        return false;
    const Slice target = target_of(*v);
    const Slice name = literal_event(r, v);
    if (v->inline_depth)
        return slice_is(v->element, "send") && (!name.at || is_affected(r, name));
    return name.at && is_affected(r, name) && slice_contains(target, "#_") &&
           !slice_contains(target, "#_internal");
}

static bool may_be_active_with(const Chart *chart, uint32_t a, uint32_t b) {
    const uint32_t meeting = common_ancestor(chart, a, b);
    return meeting == a || meeting == b || state_at(chart, meeting)->kind == STATE_PARALLEL;
}

/* A service of another type is host code. An inline chart can be seen, and was. */
static bool meets_invoked_chart(void *context, const Visit *visit) {
    const EventRename *r = context;
    const Part *part = visit->part;
    if (!part || !slice_is(part->name, "invoke"))
        return false;
    const Slice type = part_value(part, part_value(part, "type").at ? "type" : "targettype");
    if (type.length && !slice_contains(type, "scxml"))
        return false;
    const bool is_inline = slice_contains(part->content, (char[]){MARK_OPEN, 's', 'c', 'x', 'm', 'l', 0});
    bool meets = slice_is(part_value(part, "autoforward"), "true") &&
                 (!is_inline || slice_find(part->content, r->older) || slice_find(part->content, r->newer) ||
                  slice_contains(part->content, "_event") || slice_contains(part->content, "*") ||
                  slice_contains(r->older, ".") || slice_contains(r->newer, "."));
    FOR_EACH (const Transition, transition, r->chart->transitions)
        meets |= !is_inline && takes_affected(r, transition) &&
                 may_be_active_with(r->chart, transition->source,
                                    visit->transition ? visit->transition->source : part->owner);
    return meets;
}

Telltale rename_event(Arena *arena, const Chart *chart, Rename rename, Engine engine, const Chart **renamed) {
    EventRename r = {
        arena, chart, engine, atom_slice(chart->atoms, rename.older), atom_slice(chart->atoms, rename.newer),
        false, false};
    /* In its EL, which shows by `${`, all else is plain text. */
    r.evaluates_sends = engine == ENGINE_COMMONS && !slice_contains(chart->source->text, "${");
    r.uses_strings = values_visit(chart, may_use_strings, &r) != NONE;
    if ((may_be_of_engine(&r, r.older) || may_be_of_engine(&r, r.newer)) && proof_rule("event-of-engine"))
        return (Telltale){NONE, "the engine raises events of that name, or below it, by itself"};
    *renamed = chart_substituted(chart, (Substitution){arena, &r, r.older, renamed_value});
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const char *fault = descriptor_fault(&r, transition_at(chart, t), transition_at(*renamed, t));
        if (fault)
            return (Telltale){transition_at(chart, t)->extent.start, fault};
    }
    const TelltaleSearch searches[] = {
        {proof_rule("event-sent-already"), sends_new_name,
         "this sends the new name already, so two events would become one"},
        {proof_rule("event-to-chart"), is_sent_to_chart,
         "the event goes to or comes from another chart, which would keep the old name"},
        {proof_rule("event-of-invoked"), meets_invoked_chart,
         "the chart that is invoked here may send or take the event, and would keep the old name"},
        {!chart->trusts_code && proof_rule("event-computed"), computes_name,
         "this computes the name of an event, which may be either of the two"},
        {!chart->trusts_code && proof_rule("event-read"), reads_name, "code here may read the event's name"},
        {proof_rule("event-in-code"), holds_name,
         "code or a custom element here has one of the two names, and may send it or ask for it"},
        {!chart->trusts_code && proof_rule("event-unseen"), is_unseen_script,
         "this script cannot be seen, and may send the event or read its name"},
    };
    return first_telltale(chart, searches, COUNT_OF(searches), &r);
}
