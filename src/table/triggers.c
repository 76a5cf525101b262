#include "table/triggers.h"

#include "chart/content.h"

/* A chart that only Commons reads has its events matched as Commons does it. */
static Dialect dialect_of(const Chart *chart) {
    return chart->needs_commons ? DIALECT_COMMONS : DIALECT_STANDARD;
}

/* `<ros_topic_callback name="door" target="a"/>` waits for "«ros_topic_callback» door". */
static const char *foreign_name(Arena *arena, const Chart *chart, const Transition *transition) {
    Slice content = atom_slice(chart->atoms, transition->unknown);
    const Slice element = content_local_name(content_next(&content).text);
    Slice subject = atom_slice(chart->atoms, transition->event);
    for (ContentWalk walk = {.rest = content}; !subject.length && content_next_value(&walk);)
        if (slice_is(walk.attribute, "name") || slice_is(walk.attribute, "id"))
            subject = walk.value;
    return arena_printf(arena, "\u00AB%.*s\u00BB%s%.*s", SHOW(element), subject.length ? " " : "",
                        SHOW(subject));
}

/* `stems` gets the chart's own atom for each new trigger, or NO_ATOM. */
static void add_named(Arena *arena, Triggers *triggers, uint32_t t, Ids *stems) {
    const Chart *chart = triggers->chart;
    const Transition *transition = transition_at(chart, t);
    const bool is_foreign = transition->flags & TRANSITION_FOREIGN;
    Ids own = {0};
    if (is_foreign)
        PUSH(arena, own, NO_ATOM);
    else
        transition_stems(arena, chart, transition, dialect_of(chart), &own);
    FOR_EACH (const Atom, stem, own) {
        const Trigger trigger =
            atom_intern(triggers->names, is_foreign ? slice_of(foreign_name(arena, chart, transition))
                                                    : atom_slice(chart->atoms, *stem));
        if (trigger == stems->count)
            PUSH(arena, *stems, *stem);
        if (!ids_contain(&triggers->named_by[t], trigger))
            PUSH(arena, triggers->named_by[t], trigger);
    }
}

static Trigger find_wider(const Triggers *triggers, Atom stem) {
    const Chart *chart = triggers->chart;
    while ((stem = stem_parent(chart, stem, dialect_of(chart))) != NONE) {
        const Trigger wider = atom_find(triggers->names, atom_slice(chart->atoms, stem));
        if (wider != NO_ATOM)
            return wider;
    }
    return NONE;
}

Triggers triggers_of(Arena *arena, const Chart *chart) {
    Triggers triggers = {.chart = chart,
                         .names = chart_atoms_new(arena),
                         .named_by = NEW(arena, Ids, chart->transitions.count),
                         .regions = chart_regions(arena, chart)};
    Ids stems = {0}; /* by trigger */
    PUSH(arena, stems, STEM_EVENTLESS);
    PUSH(arena, stems, STEM_WILDCARD);
    for (uint32_t t = 0; t < chart->transitions.count; t++)
        if (transition_at(chart, t)->role == ROLE_NORMAL)
            add_named(arena, &triggers, t, &stems);

    triggers.wider = NEW(arena, Trigger, stems.count);
    for (Trigger trigger = 0; trigger < stems.count; trigger++)
        triggers.wider[trigger] = find_wider(&triggers, stems.at[trigger]);
    triggers.transitions = NEW(arena, Ids, stems.count);
    for (uint32_t t = 0; t < chart->transitions.count; t++)
        FOR_EACH (const Trigger, trigger, triggers.named_by[t])
            PUSH(arena, triggers.transitions[*trigger], t);
    return triggers;
}

bool trigger_covers(const Triggers *triggers, Trigger wide, Trigger narrow) {
    while (narrow != NONE && narrow != wide)
        narrow = triggers->wider[narrow];
    return narrow != NONE;
}

Trigger trigger_matched_as(const Triggers *triggers, Trigger trigger, uint32_t transition) {
    while (trigger != NONE && !ids_contain(&triggers->named_by[transition], trigger))
        trigger = triggers->wider[trigger];
    return trigger;
}

Trigger trigger_for_event(const Triggers *triggers, Slice event) {
    for (size_t length = event.length; length > 0; length--) {
        const bool ends_token = length == event.length || event.at[length] == '.';
        const Trigger trigger = ends_token ? atom_find(triggers->names, (Slice){event.at, length}) : NO_ATOM;
        if (trigger != NO_ATOM)
            return trigger;
    }
    return TRIGGER_ANY;
}
