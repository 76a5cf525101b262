/* A descriptor matches by prefix, and ids may have dots: `done.state.a` also takes the done event of `a.b`.
 * So it is not enough that the descriptors follow the rename. Every event that the engine or the chart raises
 * is tried on every transition, before and after, where either has changed. */
#include "verify/state_events.h"

#include "chart/events.h"
#include "verify/matching.h"

#include <assert.h>

typedef enum { NEEDS_NOTHING, NEEDS_FINISH, NEEDS_INVOCATION, NEEDS_UNNAMED_INVOCATION } Need;

static const struct EventForm {
    const char *before, *after;
    const char *example; /* of what the engine adds to that; NULL if nothing follows */
    Need need;
    Reading reading;
} forms[] = {
    {"done.state.", "", NULL, NEEDS_FINISH, READING_STANDARD},
    {"done.invoke.", "", ".session-1", NEEDS_UNNAMED_INVOCATION, READING_STANDARD},
    {"", ".entry", NULL, NEEDS_NOTHING, READING_COMMONS},
    {"", ".exit", NULL, NEEDS_NOTHING, READING_COMMONS},
    {"", ".done", NULL, NEEDS_FINISH, READING_COMMONS},
    {"", ".invoke", ".done", NEEDS_INVOCATION, READING_COMMONS},
    {"", ".error.illegalalloc", NULL, NEEDS_INVOCATION, READING_COMMONS},
};

#define FOR_FORMS(form) for (const struct EventForm *form = forms; form < forms + COUNT_OF(forms); form++)

bool has_unnamed_invocation(const Chart *chart, uint32_t state) {
    FOR_ACTIONS (a, chart, state_at(chart, state)->first_action) {
        const Value *id = action_value(chart, a, "id");
        if (action_at(chart, a)->kind == ACTION_INVOKE && !(id && id->text.length))
            return true;
    }
    return false;
}

static bool is_raised(const Renamer *r, const struct EventForm *form, uint32_t s) {
    const State *state = state_at(r->chart, s);
    if (form->reading == READING_COMMONS && r->engine != ENGINE_COMMONS)
        return false;
    if (form->need != NEEDS_FINISH)
        return form->need == NEEDS_NOTHING ||
               (state->flags & STATE_HAS_INVOKE &&
                (form->need == NEEDS_INVOCATION || has_unnamed_invocation(r->chart, s)));
    FOR_CHILDREN (child, r->chart, s)
        if (state_at(r->chart, child)->kind == STATE_FINAL ||
            (state_at(r->chart, child)->kind == STATE_PARALLEL && form->reading == READING_COMMONS))
            return true;
    return state->kind == STATE_PARALLEL;
}

/* The standard keeps `done.state.ID` for the state, even while that cannot finish. */
static bool is_own(const Renamer *r, const struct EventForm *form, uint32_t state) {
    return form == forms || is_raised(r, form, state);
}

static Slice spelt(const Renamer *r, const struct EventForm *form, Slice id, const char *rest) {
    return slice_of(
        arena_printf(r->arena, "%s%.*s%s%s", form->before, SHOW(id), form->after, rest ? rest : ""));
}

/* `rest` follows the id. */
static bool ends_as(const struct EventForm *form, Slice rest) {
    if (!slice_starts_with(rest, slice_of(form->after)))
        return false;
    rest = slice_from(rest, strlen(form->after));
    return !rest.length || (form->example ? rest.at[0] == '.' : form == forms && slice_is(rest, ".*"));
}

IdInEvent find_id_in_event(const Renamer *r, Slice event) {
    FOR_FORMS (form) {
        const Slice rest = slice_from(
            event, slice_starts_with(event, slice_of(form->before)) ? strlen(form->before) : event.length);
        for (Slice id = {rest.at, 1}; id.length <= rest.length; id.length++) {
            const uint32_t state = ends_as(form, slice_from(rest, id.length))
                                       ? chart_find_state(r->chart, atom_find(r->chart->atoms, id))
                                       : NONE;
            if (state != NONE && r->new_ids[state] && is_own(r, form, state))
                return (IdInEvent){state, id};
        }
    }
    return NO_ID_IN_EVENT;
}

bool use_follows_state(const Chart *chart, const Use *event) {
    return event->certainty == USE_CERTAIN && event->value->scope == NONE &&
           slice_contains(event->text, ".") &&
           (event->role == USE_TAKEN || event->role == USE_ASKED ||
            (event->value->role == VALUE_EVENT &&
             action_at(chart, event->value->action)->kind == ACTION_RAISE));
}

static bool names_renamed_state(const Renamer *r, Slice descriptors) {
    while (descriptors.length)
        if (find_id_in_event(r, slice_next_token(&descriptors)).state != NONE)
            return true;
    return false;
}

static bool matches(const Chart *chart, const Transition *transition, Reading reading, Slice event) {
    Slice descriptors = atom_slice(chart->atoms, transition->event);
    if (reading == READING_COMMONS)
        return descriptor_matches(reading, descriptors, event);
    while (descriptors.length)
        if (descriptor_matches(reading, slice_next_token(&descriptors), event))
            return true;
    return false;
}

bool takes_event_of_state(const Renamer *r, const Transition *transition) {
    FOR_EACH (const Rename, rename, r->renames)
        FOR_FORMS (form)
            if (is_raised(r, form, chart_find_state(r->chart, rename->older)) &&
                matches(r->chart, transition, form->reading,
                        spelt(r, form, atom_slice(r->chart->atoms, rename->older), form->example)))
                return true;
    return names_renamed_state(r, atom_slice(r->chart->atoms, transition->event));
}

bool states_have_events(const Renamer *r) {
    FOR_EACH (const Rename, rename, r->renames)
        FOR_FORMS (form)
            if (is_raised(r, form, chart_find_state(r->chart, rename->older)))
                return true;
    return false;
}

/* One event, under its names before and after the rename. */
typedef struct {
    Slice older, newer;
    Reading reading;
} Occurrence;

typedef struct {
    const Renamer *r;
    Atoms *descriptors; /* of both charts: each that has a dot, without its `.*` */
    VEC(Occurrence) all;
} Occurrences;

/* A descriptor without a dot takes `done.state.ID` whatever the id is, so only the others can tell. */
static bool may_meet_descriptor(const Occurrences *o, Slice event) {
    for (Slice stem = {event.at, 1}; stem.length <= event.length; stem.length++)
        if ((stem.length == event.length || strchr(".(", event.at[stem.length])) &&
            atom_find(o->descriptors, stem))
            return true;
    return false;
}

static void add_occurrence(Occurrences *o, Occurrence occurrence) {
    if (may_meet_descriptor(o, occurrence.older) || may_meet_descriptor(o, occurrence.newer))
        PUSH(o->r->arena, o->all, occurrence);
}

static void add_events_of_engine(Occurrences *o) {
    const Renamer *r = o->r;
    for (uint32_t s = 1; s < r->chart->states.count; s++) {
        const Slice id = atom_slice(r->chart->atoms, state_at(r->chart, s)->id);
        const Slice new_id = r->new_ids[s] ? atom_slice(r->chart->atoms, r->new_ids[s]) : id;
        FOR_FORMS (form)
            if (is_own(r, form, s))
                add_occurrence(o, (Occurrence){spelt(r, form, id, form->example),
                                               spelt(r, form, new_id, form->example), form->reading});
    }
    FOR_EACH (const Use, use, chart_names(r->chart, NAME_INVOCATION)->uses) {
        const Slice done = spelt(r, &forms[1], use->text, NULL);
        if (use->role == USE_DECLARED)
            add_occurrence(o, (Occurrence){done, done, READING_STANDARD});
    }
}

/* The two lists have the same uses. An inline chart may send to this one. */
static void add_events_of_chart(Occurrences *o, const Names *older, const Names *newer) {
    assert(older->uses.count == newer->uses.count);
    for (uint32_t i = 0; i < older->uses.count; i++)
        if (use_sends(&older->uses.at[i]) && older->uses.at[i].name)
            add_occurrence(o, (Occurrence){older->uses.at[i].text, newer->uses.at[i].text, READING_STANDARD});
}

static void add_descriptors(Occurrences *o, const Chart *chart) {
    FOR_EACH (const Use, use, chart_names(chart, NAME_EVENT)->uses)
        if (use->role == USE_TAKEN && slice_contains(use->text, "."))
            atom_intern(o->descriptors, descriptor_stem(use->text));
}

Telltale find_changed_match(const Renamer *r, const Chart *after) {
    const Chart *chart = r->chart;
    Occurrences o = {.r = r, .descriptors = atoms_new(r->arena)};
    add_descriptors(&o, chart);
    add_descriptors(&o, after);
    if (atoms_count(o.descriptors) == 1)
        return NO_TELLTALE;
    add_events_of_engine(&o);
    add_events_of_chart(&o, chart_names(chart, NAME_EVENT), chart_names(after, NAME_EVENT));
    add_events_of_chart(&o, chart_names(chart, NAME_EVENT)->inner, chart_names(after, NAME_EVENT)->inner);
    Renamer back = *r;
    back.chart = after;

    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        const Slice descriptors = atom_slice(chart->atoms, transition->event);
        if (!slice_contains(descriptors, "."))
            continue;
        /* One that waits for an event of the new id would begin to take the state's. */
        bool differs = names_renamed_state(&back, descriptors);
        const bool is_edited = transition->event != transition_at(after, t)->event;
        FOR_EACH (const Occurrence, event, o.all)
            differs |= (is_edited || !slice_equal(event->older, event->newer)) &&
                       matches(chart, transition, event->reading, event->older) !=
                           matches(after, transition_at(after, t), event->reading, event->newer);
        if (differs)
            return (Telltale){transition->extent.start,
                              "this transition would take the events of other states than before, or other "
                              "events that the chart sends"};
    }
    return NO_TELLTALE;
}
