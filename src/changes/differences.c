/* From differences to entries. */
#include "changes/differences.h"

static uint32_t *item_for(Differences *d, DifferenceKind kind, uint32_t side, uint32_t transition,
                          Atom other) {
    const Atom key = atom_of_numbers(d->seen, (uint32_t[]){kind, side, transition, other}, 4);
    if (key > d->item_of.count)
        PUSH(d->comparer->arena, d->item_of, NONE);
    return &d->item_of.at[key - 1];
}

/* Five copies that became one transition are one difference, and so is one that became five. */
void differences_note(Differences *d, DifferenceKind kind, uint32_t old, uint32_t new, uint32_t state) {
    const bool has_both = kind == DIFFERENCE_EDITED || kind == DIFFERENCE_MOVED;
    const Atom old_key = has_both ? d->old.whole[old] : old;
    const Atom new_key = has_both ? d->new.whole[new] : new;
    uint32_t item = *item_for(d, kind, 0, old, new_key);
    item = item != NONE ? item : *item_for(d, kind, 1, new, old_key);
    if (item == NONE) {
        item = d->items.count;
        PUSH(d->comparer->arena, d->items, (Difference){kind, old, new, {0}});
    }
    *item_for(d, kind, 0, old, new_key) = item;
    *item_for(d, kind, 1, new, old_key) = item;
    Ids *states = &d->items.at[item].states;
    if (states->count == 0 || LAST(*states) != state)
        PUSH(d->comparer->arena, *states, state);
}

static const char *describe_edits(const Differences *d, const Difference *difference) {
    Arena *arena = d->comparer->arena;
    const Atoms *atoms = d->comparer->new.chart->atoms;
    const Transition *old = transition_at(d->comparer->old.chart, difference->old);
    const Transition *new = transition_at(d->comparer->new.chart, difference->new);
    const bool leads_alike = d->old.targets[difference->old] == d->new.targets[difference->new];
    const struct {
        const char *name;
        Atom old, new;
        bool is_content;
    } fields[] = {{"event", old->event, new->event, false},
                  {"guard", old->guard, new->guard, false},
                  {"target", leads_alike ? new->target_text : old->target_text, new->target_text, false},
                  {"action", old->action, new->action, true},
                  {"attribute", old->unknown, new->unknown, true}};
    Text text = {.arena = arena};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (fields[i].old != fields[i].new)
            text_printf(&text, "%sthe %s %s", text.length ? "; " : "", fields[i].name,
                        (fields[i].is_content ? describe_content_edit : describe_edit)(
                            arena, atom_slice(atoms, fields[i].old), atom_slice(atoms, fields[i].new)));
    if (text.length == 0 && !leads_alike)
        text_put(&text, "it leads to other substates");
    if (text.length == 0)
        text_put(&text, new->flags &TRANSITION_INTERNAL ? "it is now internal" : "it is now external");
    return text_string(&text);
}

/* One that others had before, or still have, has only changed its reach. */
static Change one_sided(const Differences *d, const Difference *difference) {
    const Comparer *c = d->comparer;
    const bool is_added = difference->kind == DIFFERENCE_ADDED;
    const Version *v = is_added ? &c->new : &c->old;
    const uint32_t t = is_added ? difference->new : difference->old;
    const uint32_t source = transition_at(v->chart, t)->source;
    const char *holder = holder_name(c->arena, v->chart, source);
    const char *phrase = describe_transition(c->arena, v->chart, t);
    Change change = {is_added ? CHANGE_ADDED : CHANGE_REMOVED,
                     "transition",
                     transition_spot(c->old.chart, difference->old),
                     transition_spot(c->new.chart, difference->new),
                     true,
                     NULL};
    if (!is_added)
        change.new.state = v->twin[source] != NONE         ? v->twin[source]
                           : difference->states.count == 1 ? difference->states.at[0]
                                                           : NONE;
    change.text =
        (is_added ? d->new : d->old).is_kept[t]
            ? arena_printf(c->arena, "%s, of %s, %s to %s", phrase, holder,
                           is_added ? "now applies" : "no longer applies",
                           state_list(c->arena, c->new.chart, &difference->states))
            : arena_printf(c->arena, "in %s, %s %s", holder, is_added ? "added" : "removed", phrase);
    return change;
}

static Change two_sided(const Differences *d, const Difference *difference) {
    const Comparer *c = d->comparer;
    Arena *arena = c->arena;
    const Chart *chart = c->new.chart;
    const Transition *new = transition_at(chart, difference->new);
    const char *holder = holder_name(arena, chart, new->source);
    const char *phrase = transition_phrase(arena, chart, new);
    Change change = {CHANGE_CHANGED, "transition", NOWHERE, transition_spot(chart, difference->new),
                     true,           NULL};
    if (difference->kind == DIFFERENCE_OVERTAKES) {
        change.text = arena_printf(arena, "in %s, %s is now tried before %s", holder, phrase,
                                   transition_phrase(arena, chart, transition_at(chart, difference->old)));
        return change;
    }
    change.old = transition_spot(c->old.chart, difference->old);
    if (difference->kind == DIFFERENCE_EDITED) {
        Transition brief = *new;
        brief.guard =
            new->guard == transition_at(c->old.chart, difference->old)->guard ? new->guard : NO_ATOM;
        change.text = arena_printf(arena, "in %s, %s: %s", holder, transition_phrase(arena, chart, &brief),
                                   describe_edits(d, difference));
        return change;
    }
    change.kind = CHANGE_REGROUPED;
    change.affects_behaviour = false;
    const char *states = state_list(arena, chart, &difference->states);
    change.text = is_atomic(state_at(chart, new->source))
                      ? arena_printf(arena, "%s moved down from %s to %s", phrase,
                                     holder_name(arena, c->old.chart, change.old.state), states)
                      : arena_printf(arena, "%s is now written on %s, for %s", phrase, holder, states);
    return change;
}

void differences_list(const Differences *d) {
    FOR_EACH (const Difference, difference, d->items)
        add_change(d->comparer, difference->kind <= DIFFERENCE_REMOVED ? one_sided(d, difference)
                                                                       : two_sided(d, difference));
}
