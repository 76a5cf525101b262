/* The new chart with what was added and changed marked, and with ghosts of what was removed. */
#include "views/views.h"

#include <assert.h>

static Site site_in(const void *chart, uint32_t offset) {
    return (Site){((const Chart *)chart)->source, offset};
}

Subject plain_subject(Arena *arena, const Chart *chart, const DrawOptions *options) {
    assert(chart);
    const uint32_t focus =
        options->focus ? chart_find_state(chart, atom_find(chart->atoms, slice_of(options->focus))) : ROOT;
    return (Subject){chart,   focus, options->depth, NEW(arena, uint16_t, chart->states.count),
                     site_in, chart, NULL,           options->detail};
}

/* Then its old arrow stays as a ghost. */
static bool is_retargeted(const Changes *changes, const Change *change) {
    if (change->kind != CHANGE_CHANGED || change->older.transition == NONE)
        return false;
    const Transition *was = transition_at(changes->older, change->older.transition);
    const Transition *now = transition_at(changes->newer, change->newer.transition);
    if (was->target_count == 0 || now->target_count == 0)
        return was->target_count != 0;
    const uint32_t old_end = changes->successor[targets_of(changes->older, was)[0]];
    const uint32_t new_end = targets_of(changes->newer, now)[0];
    return old_end == NONE || !is_at_or_inside(changes->newer, old_end, new_end);
}

/* A transition may stay, and only no longer apply to states that have left its source. */
static bool still_stands(const Changes *changes, uint32_t older) {
    const Transition *was = transition_at(changes->older, older);
    const uint32_t source = changes->successor[was->source];
    if (source == NONE)
        return false;
    FOR_TRANSITIONS (t, changes->newer, source) {
        const Transition *now = transition_at(changes->newer, t);
        if (now->event == was->event && now->guard == was->guard && now->target_text == was->target_text &&
            now->action == was->action)
            return true;
    }
    return false;
}

static void mark_changes(const Changes *changes, Subject *subject) {
    Arena *arena = changes->arena;
    uint16_t *states = NEW(arena, uint16_t, changes->newer->states.count);
    uint16_t *transitions = NEW(arena, uint16_t, changes->newer->transitions.count);
    Comparison *comparison = NEW(arena, Comparison, 1);
    *comparison = (Comparison){transitions, changes->older, changes->successor, {0}};
    FOR_EACH (const Change, change, changes->items) {
        const bool is_of_state = strcmp(change->what, "state") == 0;
        if (change->newer.transition != NONE) {
            if (is_retargeted(changes, change))
                PUSH(arena, comparison->removed_transitions, change->older.transition);
            transitions[change->newer.transition] = change->kind == CHANGE_ADDED ? MARK_ADDED
                                                    : change->kind == CHANGE_CHANGED
                                                        ? MARK_CHANGED
                                                        : transitions[change->newer.transition];
        } else if (change->older.transition != NONE) {
            if (!still_stands(changes, change->older.transition))
                PUSH(arena, comparison->removed_transitions, change->older.transition);
        } else if (is_of_state && change->older.state == NONE) {
            states[change->newer.state] = change->kind == CHANGE_ADDED ? MARK_ADDED : MARK_NEW;
            FOR_TRANSITIONS (t, changes->newer, change->newer.state)
                transitions[t] |= change->kind == CHANGE_ADDED ? MARK_ADDED : 0;
        } else if (is_of_state && change->kind == CHANGE_REMOVED) {
            FOR_TRANSITIONS (t, changes->older, change->older.state)
                PUSH(arena, comparison->removed_transitions, t);
        } else if (change->newer.state != NONE && change->newer.state != ROOT &&
                   (change->affects_behaviour || change->kind != CHANGE_REGROUPED)) {
            states[change->newer.state] = MARK_CHANGED;
        }
    }
    FOR_EACH (const ChangedFinding, changed, changes->findings) {
        const uint32_t state =
            changed->is_new ? chart_state_around(changes->newer, changed->finding->offset) : ROOT;
        states[state] |= state == ROOT ? 0 : MARK_FINDING;
    }
    subject->marks = states;
    subject->comparison = comparison;
}

bool changes_order(const Changes *changes, const DrawOptions *options, SheetOrder *order,
                   Diagnostics *diagnostics) {
    Arena *arena = changes->arena;
    Subject subject = plain_subject(arena, changes->newer ? changes->newer : changes->older, options);
    if (subject.focus == NONE) {
        diag_error(diagnostics, "focus", subject.chart->source, NONE, "--focus: no state has the id '%s'",
                   options->focus);
        return false;
    }
    if (changes->older && changes->newer)
        mark_changes(changes, &subject);
    const char *verdict = changes_verdict(changes);
    const char *note = arena_printf(arena, "%u change%s. %.*s", changes->items.count,
                                    plural(changes->items.count), (int)strcspn(verdict, ":."), verdict);
    *order = (SheetOrder){subject, picture_title(arena, changes->name), note, NULL, options->direction, 100};
    return true;
}

bool changes_figure(const Changes *changes, const DrawOptions *options, Figure *figure,
                    Diagnostics *diagnostics) {
    SheetOrder order;
    if (!changes_order(changes, options, &order, diagnostics))
        return false;
    *figure = (Figure){.count = 1, .direction = order.direction, .source = order.subject.chart->source};
    figure->scenes[0] = scene_new(changes->arena, order.title, order.note);
    draw_chart(figure->scenes, &order.subject);
    return true;
}
