#include "explore/stems.h"

bool stem_is_of_done(const Chart *chart, Atom stem) {
    return event_is_at_or_below(atom_slice(chart->atoms, stem), slice_of("done.state"));
}

bool stem_is_of_error(const Chart *chart, Atom stem) {
    return stem == STEM_WILDCARD || event_is_at_or_below(atom_slice(chart->atoms, stem), slice_of("error"));
}

Atom stem_of_event(const Stems *stems, Slice name) {
    for (const char *end = name.at + name.length; end; end = slice_find_last(name, '.')) {
        name.length = (size_t)(end - name.at);
        const Atom stem = atom_find(stems->chart->atoms, name);
        if (stem != NO_ATOM && stems->is_used[stem])
            return stem;
    }
    return stems->is_used[STEM_WILDCARD] ? STEM_WILDCARD : NO_ATOM;
}

bool stems_take(const Stems *stems, uint32_t transition, Atom event) {
    FOR_EACH (const Atom, stem, stems->by_transition[transition])
        for (Atom wider = event; wider != NONE; wider = stem_parent(stems->chart, wider, DIALECT_STANDARD))
            if (wider == *stem)
                return true;
    return false;
}

Stems stems_read(Arena *arena, const Chart *chart) {
    Stems stems = {.chart = chart,
                   .by_transition = NEW(arena, Ids, chart->transitions.count),
                   .is_used = NEW(arena, bool, atoms_count(chart->atoms)),
                   .of_done = NEW(arena, Atom, chart->states.count)};
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        if (transition_at(chart, t)->role == ROLE_NORMAL)
            transition_stems(arena, chart, transition_at(chart, t), DIALECT_STANDARD,
                             &stems.by_transition[t]);
        FOR_EACH (const Atom, stem, stems.by_transition[t]) {
            stems.names_done |= chart->has_dotted_events && stem_is_of_done(chart, *stem);
            stems.is_used[*stem] = true;
        }
    }
    for (uint32_t s = 1; s < chart->states.count; s++)
        if (state_at(chart, s)->flags & STATE_HAS_CHILDREN)
            stems.of_done[s] = stem_of_event(
                &stems, slice_of(arena_printf(arena, "done.state.%s",
                                              atom_string(chart->atoms, state_at(chart, s)->id))));
    return stems;
}
