#include "seek/own_events.h"

#include "chart/events.h"
#include "chart/names.h"

static void add_chart(OwnEvents *own, const Chart *chart, bool is_child) {
    const Names *events = chart_names(chart, NAME_EVENT);
    FOR_EACH (const Use, use, events->uses) {
        if (!use_sends(use) || use->is_inert || (use->role == USE_SENT_OUT && !is_child))
            continue;
        if (use->certainty == USE_CERTAIN)
            atom_intern(own->names, use_name(events, use));
        else if (use->certainty == USE_COMPUTED && use->has_sure_start)
            PUSH(own->arena, own->beginnings, use->text);
    }
}

OwnEvents own_events_new(Arena *arena, const Chart *chart) {
    OwnEvents own = {.arena = arena, .names = atoms_new(arena), .invocations = atoms_new(arena)};
    add_chart(&own, chart, false);
    return own;
}

void own_events_add_child(OwnEvents *own, Venue venue) {
    if (atom_add(own->invocations, slice_of(venue.invocation))) {
        atom_intern(own->names, slice_of("done.invoke"));
        atom_intern(own->names, slice_of(arena_printf(own->arena, "done.invoke.%s", venue.invocation)));
    }
    for (uint32_t i = 0; i < own->children.count; i++)
        if (own->children.at[i] == venue.chart)
            return;
    PUSH(own->arena, own->children, venue.chart);
    add_chart(own, venue.chart, true);
}

bool own_events_have(const OwnEvents *own, Slice event) {
    FOR_EACH (const Slice, beginning, own->beginnings)
        if (slice_starts_with(event, *beginning))
            return true;
    return atom_find(own->names, event) || event_is_at_or_below(event, slice_of("done.state")) ||
           event_is_at_or_below(event, slice_of("error"));
}
