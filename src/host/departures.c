#include "host/departures.h"

#include "chart/events.h"

static bool has_event(const Names *events, Slice name) {
    const Atom descriptor = names_descriptor_for(events, name);
    if (descriptor && !slice_is(atom_slice(events->spellings, descriptor), "*"))
        return true;
    FOR_EACH (const Use, use, events->uses)
        if (use->name && use->certainty < USE_FAINT && event_is_at_or_below(use_name(events, use), name))
            return true;
    return false;
}

bool chart_has_name(const Chart *chart, NameKind kind, Slice name) {
    for (const Names *names = chart_names(chart, kind); names && name.length; names = names->inner)
        if (kind == NAME_EVENT ? has_event(names, name) : names_find(names, name, USE_DECLARED) != NULL)
            return true;
    return false;
}

bool host_chart_has(const HostChart *chart, NameKind kind, Slice name) {
    return chart->whole ? chart_has_name(chart->whole, kind, name)
                        : name.length && code_mentions(chart->bytes, name);
}

bool departure_takes_along(const Departure *departure, NameKind kind, Slice name) {
    return departure->kind == kind && (kind == NAME_EVENT ? event_is_at_or_below(name, departure->older)
                                                          : slice_equal(name, departure->older));
}

Slice host_name_after(Arena *arena, const HostChart *chart, NameKind kind, Slice name) {
    bool has_moved = false;
    FOR_EACH (const Departure, departure, chart->departures) {
        if (!departure_takes_along(departure, kind, name) ||
            !(has_moved || host_chart_has(chart, kind, departure->older)))
            continue;
        if (!departure->newer.length)
            return departure->newer;
        name = slice_of(arena_printf(arena, "%.*s%.*s", SHOW(departure->newer),
                                     SHOW(slice_from(name, departure->older.length))));
        has_moved = true;
    }
    return name;
}

const char *kind_word(NameKind kind) {
    return kind == NAME_STATE ? "state" : kind == NAME_EVENT ? "event" : "variable";
}
