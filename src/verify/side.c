/* Telling significant states from brackets. */
#include "verify/side.h"

#include "base/rule.h"
#include "chart/content.h"
#include "verify/code.h"

bool side_has_odd_start(const Side *side, uint32_t s) {
    const State *state = state_at(side->chart, s);
    if (!(state->flags & (STATE_OPAQUE | STATE_HAS_CHILDREN | STATE_ODD_INITIAL)))
        return false;
    if (state->flags & STATE_OPAQUE)
        return proof_rule("opaque");
    if (state->initial == NONE && is_compound(state) && state_at(side->chart, s + 1)->kind == STATE_HISTORY)
        return proof_rule("history-first");
    return state->flags & STATE_ODD_INITIAL && proof_rule("odd-initial");
}

static bool is_significant(const Side *side, uint32_t s) {
    const State *state = state_at(side->chart, s);
    if (state->kind != STATE_PLAIN || !is_compound(state))
        return true;
    const bool has_loose_actions =
        side->has_loose_entry && side->has_loose_entry[s] && side->has_loose_exit[s];
    const bool has_actions = state->behaviour.on_entry || state->behaviour.on_exit;
    return (has_actions && !has_loose_actions) || state->behaviour.other || side->questions[s] ||
           state->flags & STATE_HAS_HISTORY || side_has_odd_start(side, s) ||
           side_has_odd_start(side, state->parent) ||
           (state->initial != NONE && transition_at(side->chart, state->initial)->action);
}

static void find_context(Arena *arena, Side *side, Engine engine, uint32_t s, Atom content) {
    for (ContentWalk walk = {.rest = atom_slice(side->chart->atoms, content)};
         s != ROOT && content_next_value(&walk);) {
        const bool is_base =
            slice_is(walk.attribute, CONTENT_XML_BASE) && !walk.element.length && proof_rule("xml-base");
        const bool is_variable = (slice_is(walk.attribute, "id") || slice_is(walk.attribute, "name")) &&
                                 word_in_list(content_local_name(walk.element), "var data") &&
                                 engine != ENGINE_W3C && proof_rule("local-data");
        if (!is_base && !is_variable)
            continue;
        if (!side->contexts)
            side->contexts = NEW(arena, Context, side->chart->states.count);
        side->contexts[s].has_base |= is_base;
        if (is_variable)
            PUSH(arena, side->contexts[s].variables, walk.value);
    }
}

static void number_regions(Arena *arena, Side *side) {
    const Chart *chart = side->chart;
    side->regions = chart_regions(arena, chart);
    side->region_number = NEW(arena, uint32_t, chart->states.count);
    uint32_t *counts = NEW(arena, uint32_t, chart->states.count);
    for (uint32_t s = 1; s < chart->states.count; s++)
        if (side->regions[s] == s)
            side->region_number[s] = counts[state_at(chart, s)->parent]++;
}

Side side_new(Arena *arena, const Chart *chart, Engine engine) {
    Side side = {.chart = chart,
                 .states = NEW(arena, SideState, chart->states.count),
                 .is_significant = NEW(arena, bool, chart->states.count),
                 .questions = NEW(arena, uint8_t, chart->states.count),
                 .entry = entry_new(arena, chart)};
    if (chart->has_parallel)
        number_regions(arena, &side);
    for (uint32_t s = 1; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        if (!has_behaviour(state))
            continue;
        find_context(arena, &side, engine, s, state->behaviour.on_entry);
        find_context(arena, &side, engine, s, state->behaviour.on_exit);
        find_context(arena, &side, engine, s, state->behaviour.other);
    }
    FOR_EACH (const Transition, transition, chart->transitions)
        if (transition->action)
            find_context(arena, &side, engine, transition->source, transition->action);
    return side;
}

static bool holds_opaque(const Chart *chart, uint32_t state) {
    for (uint32_t s = state; chart->has_opaque && s <= state_at(chart, state)->last; s++)
        if (state_at(chart, s)->flags & STATE_OPAQUE)
            return true;
    return false;
}

/* Below a history, one step does not show all that is entered. Below a parallel, it does not show all that is
 * exited. A file that is not opened may enter any state, and exit those around and inside its own. */
static void find_loose_actions(Arena *arena, Side *side) {
    const Chart *chart = side->chart;
    const uint32_t count = chart->states.count;
    bool *is_remembered = NEW(arena, bool, count);
    bool *is_in_line = NEW(arena, bool, count); /* each step that enters or exits it shows all that it runs */
    side->has_loose_entry = NEW(arena, bool, count);
    side->has_loose_exit = NEW(arena, bool, count);
    is_in_line[ROOT] = !(state_at(chart, ROOT)->flags & STATE_OPAQUE);
    for (uint32_t s = 1; s < count; s++) {
        const State *state = state_at(chart, s);
        is_remembered[s] =
            (is_remembered[state->parent] || state_at(chart, state->parent)->flags & STATE_HAS_HISTORY) &&
            proof_rule("fold-history");
        is_in_line[s] = is_in_line[state->parent] && !is_remembered[s] && state->kind == STATE_PLAIN &&
                        !(state->flags & STATE_OPAQUE) &&
                        !(state->flags & STATE_HAS_HISTORY && proof_rule("fold-history"));
        const bool is_leaf =
            is_atomic(state) && state->kind != STATE_PARALLEL && state->id && !is_remembered[s];
        side->has_loose_entry[s] = (is_in_line[s] || is_leaf) && !chart->has_opaque;
        side->has_loose_exit[s] = is_in_line[s] && !holds_opaque(chart, s);
    }
}

void side_classify(Arena *arena, Side *side, bool loosens, bool all_are_significant) {
    const Chart *chart = side->chart;
    if (loosens)
        find_loose_actions(arena, side);
    for (uint32_t s = 0; s < chart->states.count; s++) {
        const uint32_t parent = state_at(chart, s)->parent;
        side->is_significant[s] = all_are_significant || is_significant(side, s);
        side->states[s] =
            (SideState){side->is_significant[s] ? (Locus){s, NONE} : side_place(side, s), NONE, NONE};
        if (s != ROOT)
            side->states[s].handler =
                state_at(chart, parent)->first_transition != NONE ? parent : side->states[parent].handler;
    }
}

uint32_t side_context_at(const Side *side, uint32_t state, Slice guard, Slice action) {
    if (!side->contexts || guard.length + action.length == 0)
        return ROOT;
    for (uint32_t s = state; s != ROOT; s = state_at(side->chart, s)->parent) {
        if (side->contexts[s].has_base && action.length)
            return s;
        FOR_EACH (const Slice, name, side->contexts[s].variables)
            if (code_has_word(guard, *name) || code_has_word(action, *name))
                return s;
    }
    return ROOT;
}

Locus side_place(const Side *side, uint32_t state) {
    if (side->regions && side->regions[state] == state)
        return side_region(side, state);
    return side->states[state_at(side->chart, state)->parent].inside;
}

Locus side_region(const Side *side, uint32_t state) {
    const uint32_t region = side->regions ? side->regions[state] : NONE;
    return region == NONE ? (Locus){ROOT, NONE}
                          : (Locus){state_at(side->chart, region)->parent, side->region_number[region]};
}

uint32_t side_parallels_above(const Side *side, uint32_t state) {
    uint32_t count = 0;
    for (; side->regions && side->regions[state] == state; state = state_at(side->chart, state)->parent)
        count++;
    return count;
}
