#include "seek/own_events.h"

#include "chart/events.h"
#include "chart/names.h"

void own_events_add(OwnEvents *own, Slice event) {
    if (!atom_add(own->names, event))
        return;
    for (size_t i = 1; i < event.length; i++)
        if (event.at[i] == '.')
            atom_intern(own->names, (Slice){event.at, i});
}

static void add_chart(OwnEvents *own, const Chart *chart, bool is_child) {
    const Names *events = chart_names(chart, NAME_EVENT);
    FOR_EACH (const Use, use, events->uses) {
        if (!use_sends(use) || use->is_inert || (use->role == USE_SENT_OUT && !is_child))
            continue;
        if (use->value && strcmp(use->value->attribute, "event") == 0)
            own_events_add(own, use->value->text); /* even one that looks like code */
        else if (use->certainty == USE_CERTAIN)
            own_events_add(own, use_name(events, use));
        else if (use->certainty == USE_COMPUTED && use->has_sure_start)
            PUSH(own->arena, own->beginnings, use->text);
    }
}

OwnEvents own_events_new(Arena *arena, const Chart *chart) {
    OwnEvents own = {.arena = arena, .names = atoms_new(arena), .invocations = atoms_new(arena)};
    add_chart(&own, chart, false);
    FOR_EACH (const State, state, chart->states)
        if (state->kind == STATE_FINAL && state->parent != ROOT)
            own_events_add(&own, slice_of("done.state"));
    return own;
}

void own_events_add_child(OwnEvents *own, Venue venue) {
    if (atom_add(own->invocations, slice_of(venue.invocation)))
        own_events_add(own, slice_of(arena_printf(own->arena, "done.invoke.%s", venue.invocation)));
    for (uint32_t i = 0; i < own->children.count; i++)
        if (own->children.at[i] == venue.chart)
            return;
    PUSH(own->arena, own->children, venue.chart);
    add_chart(own, venue.chart, true);
}

bool event_is_of_engine(Slice event) {
    return event_is_at_or_below(event, slice_of("done.state")) ||
           event_is_at_or_below(event, slice_of("done.invoke")) ||
           event_is_at_or_below(event, slice_of("error"));
}

bool own_events_have(const OwnEvents *own, Slice event) {
    FOR_EACH (const Slice, beginning, own->beginnings)
        if (slice_starts_with(event, *beginning) || event_is_at_or_below(*beginning, event))
            return true;
    return atom_find(own->names, event) || event_is_at_or_below(event, slice_of("done.state")) ||
           event_is_at_or_below(event, slice_of("error"));
}
