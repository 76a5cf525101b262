/* The states and transitions are copied, and all else is shared. */
#include "verify/substitution.h"

static Atom substituted_content(const Chart *chart, const Substitution *s, Atom atom) {
    const Slice content = atom_slice(chart->atoms, atom);
    if (!slice_find(content, s->old_name))
        return atom;
    Text out = {.arena = s->arena};
    const char *copied = content.at;
    for (Values v = {.rest = content}; values_next(&v);) {
        text_add(&out, (Slice){copied, (size_t)(v.value.at - copied)});
        text_add(&out, slice_find(v.value, s->old_name) ? s->value(s->context, &v) : v.value);
        copied = v.rest.at;
    }
    text_add(&out, slice_from(content, (size_t)(copied - content.at)));
    return atom_intern(chart->atoms, text_slice(&out));
}

static Transition substituted_transition(const Chart *chart, const Substitution *s, Transition transition) {
    const Slice element = slice_of("transition");
    const Values event = {.element = element,
                          .attribute = slice_of("event"),
                          .value = atom_slice(chart->atoms, transition.event),
                          .role = HELD_NAME};
    const Values guard = {.element = element,
                          .attribute = slice_of("cond"),
                          .value = atom_slice(chart->atoms, transition.guard),
                          .role = HELD_CODE};
    if (slice_find(event.value, s->old_name))
        transition.event = atom_intern(chart->atoms, s->value(s->context, &event));
    if (slice_find(guard.value, s->old_name))
        transition.guard = atom_intern(chart->atoms, s->value(s->context, &guard));
    transition.action = substituted_content(chart, s, transition.action);
    return transition;
}

Chart *chart_substituted(const Chart *older, Substitution substitution) {
    const Substitution *s = &substitution;
    Chart *chart = NEW(s->arena, Chart, 1);
    *chart = *older;
    RESERVE(s->arena, chart->states, older->states.count);
    RESERVE(s->arena, chart->transitions, older->transitions.count);
    RESERVE(s->arena, chart->datamodels, older->datamodels.count);
    for (uint32_t i = 0; i < older->states.count; i++) {
        const Behaviour own = state_at(older, i)->behaviour;
        chart->states.at[i] = *state_at(older, i);
        chart->states.at[i].behaviour =
            (Behaviour){substituted_content(chart, s, own.on_entry),
                        substituted_content(chart, s, own.on_exit), substituted_content(chart, s, own.other)};
    }
    for (uint32_t t = 0; t < older->transitions.count; t++)
        chart->transitions.at[t] = substituted_transition(chart, s, *transition_at(older, t));
    for (uint32_t i = 0; i < older->datamodels.count; i++) {
        chart->datamodels.at[i] = older->datamodels.at[i];
        chart->datamodels.at[i].content = substituted_content(chart, s, older->datamodels.at[i].content);
    }
    return chart;
}

Telltale first_telltale(const Chart *chart, const TelltaleSearch *searches, size_t count, void *context) {
    for (const TelltaleSearch *search = searches; search < searches + count; search++) {
        const uint32_t offset = search->applies ? values_visit(chart, search->visitor, context) : NONE;
        if (offset != NONE)
            return (Telltale){offset, search->reason};
    }
    return NO_TELLTALE;
}

bool is_unseen_script(void *context, const Visit *visit) {
    (void)context;
    const Values *v = &visit->values;
    return !v->inline_depth && slice_is(v->element, "script") && slice_is(v->attribute, "src");
}
