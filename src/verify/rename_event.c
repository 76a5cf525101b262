/* The host is taken to follow the rename: it says `press.x` for `btn.x`, and said no `press` before. Within
 * the chart and its inline charts, each certain use follows. So nothing else may make the name, read it or
 * pass it on: not the engine, not code, and not a chart that does not follow. */
#include "verify/renamer.h"

#include "base/rule.h"
#include "chart/events.h"
#include "verify/matching.h"

static bool is_affected(const Renamer *r, Slice name) {
    return event_is_at_or_below(name, r->older) || event_is_at_or_below(name, r->newer);
}

static bool is_new_name(const Renamer *r, Slice name) {
    return event_is_at_or_below(name, r->newer) && !event_is_at_or_below(name, r->older);
}

/* With `as_renamed`, the descriptors follow the rename first. */
static bool takes(const Renamer *r, Slice descriptors, bool as_renamed, Slice event) {
    for (Slice descriptor; (descriptor = slice_next_token(&descriptors)).length;) {
        if (as_renamed && event_is_at_or_below(descriptor, r->older))
            descriptor = slice_of(arena_printf(r->arena, "%.*s%.*s", SHOW(r->newer),
                                               SHOW(slice_from(descriptor, r->older.length))));
        if (descriptor_matches(READING_STANDARD, descriptor, event))
            return true;
    }
    return false;
}

static bool takes_affected(const Renamer *r, const Transition *transition) {
    Slice rest = atom_slice(r->chart->atoms, transition->event);
    bool is_taken = takes(r, rest, false, r->older) || takes(r, rest, false, r->newer);
    while (rest.length)
        is_taken |= is_affected(r, slice_next_token(&rest));
    return is_taken;
}

/* Only a descriptor that is shorter than a name can come to match otherwise, so it is enough to try the name
 * itself. */
static const char *fault_of_descriptor(const Renamer *r, const Use *use) {
    const Slice stem = slice_without_ending(slice_without_ending(use->text, ".*"), ".");
    const bool is_odd = !slice_is(stem, "*") && (slice_contains(stem, "*") || slice_contains(stem, "("));
    const Slice head = {stem.at, MIN(strcspn(stem.at, "*("), stem.length)};
    const bool has_unknown = use->value->action == NONE && value_transition(r->chart, use->value)->unknown;
    if (is_new_name(r, stem) && proof_rule("event-in-use"))
        return "this transition takes the new name already, so two events would become one";
    if ((is_odd
             ? slice_starts_with(r->older, head) || slice_starts_with(r->newer, head) || is_affected(r, head)
             : has_unknown && is_affected(r, stem)) &&
        proof_rule("event-odd"))
        return "engines may differ on whether this transition takes the event";
    const bool is_shorter = event_is_at_or_below(r->older, stem) || event_is_at_or_below(r->newer, stem);
    const bool took = is_shorter && takes(r, use->value->text, false, r->older);
    if (!is_shorter || took == takes(r, use->value->text, true, r->newer) || !proof_rule("event-prefix"))
        return NULL;
    return took ? "this transition takes the event by a shorter name, and would no longer"
                : "this transition would begin to take the event, by a shorter name";
}

static bool raises_done_events(const Chart *chart) {
    FOR_EACH (const State, state, chart->states)
        if ((state->kind == STATE_FINAL && state->parent != ROOT) || state->flags & STATE_HAS_INVOKE)
            return true;
    return false;
}

/* Commons names its events after states and variables. */
static bool may_be_of_engine(const Renamer *r, Slice name) {
    static const char *const own[] = {"error.execution", "error.communication", "error.platform",
                                      "error.send",      "done.state",          "done.invoke"};
    for (size_t i = 0; i < COUNT_OF(own); i++)
        if (event_is_at_or_below(name, slice_of(own[i])) ||
            (event_is_at_or_below(slice_of(own[i]), name) &&
             (name.at[0] == 'e' || raises_done_events(r->chart))))
            return true;
    if (r->engine != ENGINE_COMMONS)
        return false;
    const char *dot = slice_find_last(name, '.');
    bool is_own =
        slice_starts_with(name, slice_of("error")) || slice_contains(name, ".invoke") ||
        (dot && word_in_list(slice_from(name, (size_t)(dot - name.at)), ".entry .exit .done .change"));
    FOR_EACH (const Transition, transition, r->chart->transitions) {
        const Slice event = atom_slice(r->chart->atoms, transition->event);
        is_own |=
            event_is_at_or_below(event, name) && !slice_equal(event, name) && may_be_of_engine(r, event);
    }
    return is_own;
}

bool is_evaluated_by_commons(const Renamer *r, const Use *use) {
    const Value *value = use->value;
    /* In its EL, which shows by `${`, all else is plain text. */
    return r->engine == ENGINE_COMMONS && value->role == VALUE_EVENT &&
           action_at(r->chart, value->action)->kind == ACTION_SEND &&
           slice_equal(use->text, slice_trim(value->text)) && !slice_contains(r->chart->source->text, "${");
}

/* Rather than in a script's call, which may be of any function. */
static bool is_in_attribute(const Use *use) {
    return use->value->role == VALUE_EVENT || use->value->role == VALUE_EVENT_CODE;
}

/* `'key.' + k` follows a rename of `key`, and has nothing to do with `go`. It may or may not be `key.a`. */
static const char *plan_computed_use(Renamer *r, const Use *use) {
    const Slice start = use->text;
    if (use->certainty == USE_UNSEEN) {
        if (proof_rule("event-unseen"))
            renamer_note_hidden(r, use,
                                "this script cannot be seen, and may send the event or read its name");
    } else if (use->role == USE_ASKED) {
        if (may_run_on_event(r, use->value, takes_affected) && proof_rule("event-read"))
            renamer_note_hidden(r, use, "code here may read the event's name");
    } else if (!use->has_sure_start) {
        if (proof_rule("event-computed"))
            renamer_note_hidden(r, use, "this computes the name of an event, which may be either of the two");
    } else if (is_in_attribute(use) && start.length > r->older.length &&
               event_is_at_or_below(start, r->older)) {
        renamer_change(r, use->value, (Slice){start.at, r->older.length}, r->newer);
    } else if (slice_starts_with(r->older, start) || slice_starts_with(r->newer, start) ||
               is_affected(r, start)) {
        return "this puts a name together that may be the old or the new one";
    }
    return NULL;
}

static const char *plan_use(Renamer *r, const Use *use) {
    if (use->certainty >= USE_COMPUTED)
        return plan_computed_use(r, use);
    if (use->certainty != USE_CERTAIN)
        return NULL; /* the search for leftovers finds it */
    if (is_evaluated_by_commons(r, use)) {
        renamer_note_hidden(r, use, "Commons evaluates this name, which may give either of the two");
        return is_affected(r, use->text) ? "Commons evaluates this name, so it is not known to be the event"
                                         : NULL;
    }
    const char *fault = use->role == USE_TAKEN ? fault_of_descriptor(r, use) : NULL;
    if (!fault && use->role != USE_TAKEN && is_new_name(r, use->text) && proof_rule("event-sent-already"))
        fault = "this has the new name already, so two events would become one";
    if (event_is_at_or_below(use->text, r->older))
        renamer_change(r, use->value, (Slice){use->text.at, r->older.length}, r->newer);
    return fault;
}

/* The invocations whose charts do not follow. */
typedef struct {
    Atoms *ids;
    uint32_t first, first_unnamed; /* actions, or NONE */
} Strangers;

static Strangers find_strangers(const Renamer *r) {
    Strangers strangers = {atoms_new(r->arena), NONE, NONE};
    for (uint32_t a = r->chart->actions.count; a-- > 0;) {
        if (!invokes_stranger(r, a))
            continue;
        const Value *id = action_value(r->chart, a, "id");
        strangers.first = a;
        if (id)
            atom_intern(strangers.ids, id->text);
        else
            strangers.first_unnamed = a;
    }
    return strangers;
}

static bool may_reach_stranger(const Renamer *r, const Strangers *strangers, const Use *use) {
    const Company *company = r->renames.at[0].company;
    const uint32_t send = use->value->action;
    if (use->role != USE_SENT_OUT || action_at(r->chart, send)->kind != ACTION_SEND)
        return false;
    const Value *target = action_value(r->chart, send, "target");
    if (action_value(r->chart, send, "targetexpr"))
        return strangers->first != NONE;
    const char *mark = target ? slice_find(target->text, slice_of("#_")) : NULL;
    if (!mark)
        return false;
    const Slice name = slice_without_ending(slice_of(mark + 2), "'");
    if (slice_is(name, "parent"))
        return use->value->scope == NONE && !(company && company->has_parent);
    return slice_starts_with(name, slice_of("scxml_")) || atom_find(strangers->ids, name) ||
           (strangers->first_unnamed != NONE && !slice_is(name, "internal"));
}

/* A child's event may arrive in any state, also after the invocation has ended. */
static Telltale check_other_charts(Renamer *r, const Names *events, const Strangers *strangers) {
    FOR_EACH (const Use, use, events->uses)
        if (use->certainty != USE_UNSEEN && use->text.length && is_affected(r, use->text) &&
            may_reach_stranger(r, strangers, use) && proof_rule("event-to-chart"))
            return telltale_at(
                r, use, "this sends the event to a chart that is not opened, which would keep the old name");
    if (strangers->first != NONE && !r->unseen.reason && proof_rule("event-of-invoked"))
        r->unseen = (Telltale){action_at(r->chart, strangers->first)->extent.start,
                               "the chart that is invoked here is not opened, or could be one of several, "
                               "and may send or take the event"};
    return NO_TELLTALE;
}

Telltale plan_event_rename(Renamer *r) {
    const Names *outer = chart_names(r->chart, NAME_EVENT);
    const Strangers strangers = find_strangers(r);
    for (const Names *events = outer; events; events = events->inner) {
        FOR_EACH (const Use, use, events->uses) {
            const bool is_first = r->changes.count == 0;
            const char *fault = plan_use(r, use);
            if (is_first && r->changes.count &&
                (may_be_of_engine(r, r->older) || may_be_of_engine(r, r->newer)) &&
                proof_rule("event-of-engine"))
                fault = "the engine raises events of that name, or below it, by itself";
            if (fault)
                return telltale_at(r, use, fault);
        }
        const Telltale found = check_other_charts(r, events, &strangers);
        if (found.reason)
            return found;
    }
    return NO_TELLTALE;
}
