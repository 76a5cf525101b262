/* Questions about a chart's tree. */
#include "chart/chart.h"

#include "base/guess.h"

const char *state_name(const Chart *chart, uint32_t state) {
    const State *named = state_at(chart, state);
    if (named->id)
        return atom_string(chart->atoms, named->id);
    if (state == ROOT)
        return "(root)";
    return arena_printf(chart->arena, "(line %s)", source_line_name(chart->source, named->extent.start));
}

const char *transition_phrase(Arena *arena, const Chart *chart, const Transition *transition) {
    enum { LONGEST_GUARD = 100 };
    Text phrase = {.arena = arena};
    text_put(&phrase, transition->event ? atom_string(chart->atoms, transition->event) : "(no event)");
    if (transition->guard)
        text_printf(&phrase, " [%s]",
                    text_excerpt(arena, atom_slice(chart->atoms, transition->guard), LONGEST_GUARD));
    if (transition->target_text)
        text_printf(&phrase, " -> %s", atom_string(chart->atoms, transition->target_text));
    return text_string(&phrase);
}

uint32_t first_substate(const Chart *chart, uint32_t state) {
    FOR_CHILDREN (child, chart, state)
        if (state_at(chart, child)->kind != STATE_HISTORY)
            return child;
    return NONE;
}

uint32_t count_substates(const Chart *chart, uint32_t state) {
    uint32_t count = 0;
    FOR_CHILDREN (child, chart, state)
        count += state_at(chart, child)->kind != STATE_HISTORY;
    return count;
}

uint32_t common_ancestor(const Chart *chart, uint32_t a, uint32_t b) {
    while (!is_at_or_inside(chart, b, a))
        a = state_at(chart, a)->parent;
    return a;
}

static bool holds_all_targets(const Chart *chart, const Transition *transition, uint32_t state) {
    for (uint32_t i = 0; i < transition->target_count; i++)
        if (!is_inside(chart, targets_of(chart, transition)[i], state))
            return false;
    return true;
}

uint32_t transition_domain(const Chart *chart, const Transition *transition) {
    if (transition->target_count == 0)
        return NONE;
    uint32_t domain = transition->source;
    if (domain != ROOT && !(transition->flags & TRANSITION_INTERNAL))
        domain = state_at(chart, domain)->parent;
    while (domain != ROOT &&
           !(is_compound(state_at(chart, domain)) && holds_all_targets(chart, transition, domain)))
        domain = state_at(chart, domain)->parent;
    return domain;
}

uint32_t *chart_regions(Arena *arena, const Chart *chart) {
    uint32_t *region = ids_filled(arena, chart->states.count, NONE);
    for (uint32_t s = 1; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        const bool is_region =
            state_at(chart, state->parent)->kind == STATE_PARALLEL && state->kind != STATE_HISTORY;
        region[s] = is_region ? s : region[state->parent];
    }
    return region;
}

const char *engine_description(Engine engine) {
    static const char *const descriptions[] = {"the standard, Qt and SCION", "the standard",
                                               "the standard, Qt, SCION and Commons 0.9"};
    return descriptions[engine];
}

const char *spelling_name(TargetSpelling spelling) {
    static const char *const names[] = {"target", "next", "initial", "initialstate", "next"};
    return names[spelling];
}

static bool crosses(const Chart *chart, const Transition *transition) {
    for (uint32_t i = 0; i < transition->target_count; i++)
        if (state_at(chart, targets_of(chart, transition)[i])->parent !=
            state_at(chart, transition->source)->parent)
            return true;
    return false;
}

Figures chart_measure(const Chart *chart) {
    Figures figures = {0};
    for (uint32_t s = 0; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        if (state->kind == STATE_HISTORY)
            continue;
        figures.states += s != ROOT;
        figures.compounds += s != ROOT && is_compound(state);
        figures.depth = MAX(figures.depth, state->depth);
        const uint32_t width = is_compound(state) ? count_substates(chart, s) : 0;
        figures.width = MAX(figures.width, width);
    }
    FOR_EACH (const Transition, transition, chart->transitions) {
        if (!is_in_figures(transition))
            continue;
        figures.transitions++;
        figures.crossings += crosses(chart, transition);
    }
    return figures;
}

const char *nearest_id_hint(const Chart *chart, Slice id) {
    Guess guess = {.wrong = id};
    FOR_EACH (const State, state, chart->states)
        guess_consider(&guess, atom_string(chart->atoms, state->id));
    return guess_hint(chart->arena, &guess, "'", "'");
}

uint32_t chart_first_unopened(const Chart *chart) {
    FOR_EACH (const Action, action, chart->actions)
        if (action->kind == ACTION_INCLUDE)
            return action->extent.start;
    FOR_EACH (const State, state, chart->states)
        if (state->flags & STATE_OPAQUE)
            return state->extent.start;
    FOR_EACH (const Transition, transition, chart->transitions)
        if (transition->flags & TRANSITION_UNRESOLVED)
            return transition->extent.start;
    return state_at(chart, ROOT)->extent.start;
}

uint32_t chart_state_around(const Chart *chart, uint32_t offset) {
    uint32_t s = offset == NONE ? ROOT : MAX(FIRST_FROM(chart->states, extent.start, offset + 1), 1) - 1;
    while (s != ROOT && state_at(chart, s)->extent.end <= offset)
        s = state_at(chart, s)->parent;
    return s;
}
