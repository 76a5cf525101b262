#include "explore/effects.h"

#include "chart/actions.h"
#include "chart/tokens.h"

typedef struct {
    Arena *arena;
    const Chart *chart;
    const Stems *stems;
    Effects effects;
    Atoms *guard_words; /* those of the steady guards; NULL if there is none */
    bool code_may_raise, sends_any, sends_any_done;
} Reading;

static Atoms *find_guard_words(Arena *arena, const Guards *guards) {
    const Chart *chart = guards->chart;
    Atoms *words = NULL;
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        if (!guards->by_transition[t].is_steady)
            continue;
        words = words ? words : atoms_new(arena);
        Tokens tokens = {.language = chart_language(chart),
                         .rest = atom_slice(chart->atoms, transition_at(chart, t)->guard)};
        for (Token token; (token = tokens_next_but_comments(&tokens)).kind != TOKEN_END;)
            atom_intern(words, token.text);
    }
    return words;
}

/* Engines let a script raise events, as with SCION's `this.raise` and Qt's `submitEvent`. */
static void look_at_scripts(Reading *r) {
    FOR_EACH (const Value, value, r->chart->values) {
        if (value->action == NONE || action_at(r->chart, value->action)->kind != ACTION_SCRIPT)
            continue;
        r->code_may_raise |= value->role == VALUE_ADDRESS || slice_contains(value->text, "raise") ||
                             slice_contains(value->text, "send") || slice_contains(value->text, "submit");
        r->sends_any_done |= slice_contains(value->text, "done.state");
    }
}

static void mark_sent(const Reading *r, Atom stem) {
    for (; stem != NONE; stem = stem_parent(r->chart, stem, DIALECT_STANDARD))
        r->effects.is_sent[stem] = true;
}

/* A host sends no done event, but an inline chart may, and so may a parent that forwards its own. */
static void look_at_other_charts(Reading *r) {
    r->sends_any_done |= r->chart->is_handed_events;
    FOR_EACH (const Value, value, r->chart->values)
        r->sends_any_done |= value->scope != NONE &&
                             (value->role == VALUE_EVENT_CODE ||
                              (value->role == VALUE_EVENT && slice_contains(value->text, "done.state")));
}

static void add_raise(Reading *r, const Action *action, Atom stem, bool is_certain) {
    Effect *effect = effect_of(&r->effects, action->sink, action->owner);
    const uint32_t state =
        action->sink == SINK_ACTION ? transition_at(r->chart, action->owner)->source : action->owner;
    is_certain &= stem != ANY_EVENT;
    if (effect->raise_count++ == 0)
        effect->first_raise = r->effects.raises.count;
    PUSH(r->arena, r->effects.raises, (Raise){stem, is_certain, state});
    r->sends_any |= stem == ANY_EVENT;
}

/* For a <raise> or a <send>. A computed target may be the chart's own queue. */
static void read_event(Reading *r, uint32_t a, bool is_certain) {
    const Chart *chart = r->chart;
    const Value *event = action_value(chart, a, "event");
    const Value *target = action_value(chart, a, "target");
    const bool is_internal =
        action_at(chart, a)->kind == ACTION_RAISE || (target && slice_is(target->text, "#_internal"));
    if (!is_internal && target && target->text.length &&
        !slice_starts_with(target->text, slice_of("#_scxml_")))
        return;
    const Atom stem = event ? stem_of_event(r->stems, slice_trim(event->text)) : ANY_EVENT;
    if (stem == ANY_EVENT)
        r->sends_any = r->sends_any_done = true;
    else if (stem)
        mark_sent(r, stem);
    const bool is_delayed = action_value(chart, a, "delay") || action_value(chart, a, "delayexpr");
    if (stem && (is_internal || action_value(chart, a, "targetexpr")))
        add_raise(r, action_at(chart, a), stem, is_certain && is_internal && !is_delayed);
}

/* A property may belong to any variable, and `_event` may carry any variable's value. */
static bool guards_may_read(const Reading *r, Slice location) {
    location = slice_trim(location);
    for (size_t i = 0; i < location.length; i++)
        if (!is_word_byte(location.at[i]))
            return true;
    return atom_find(r->guard_words, location) || atom_find(r->guard_words, slice_of("_event"));
}

static bool may_change_guards(const Reading *r, const Value *value) {
    if (value->role == VALUE_LOCATION || value->role == VALUE_LOCAL)
        return guards_may_read(r, value->text);
    const bool may_run = value_is_code(value) || value->role == VALUE_STORED || value->role == VALUE_UNKNOWN;
    return may_run && !code_is_steady(r->chart, value->text);
}

static void read_action(Reading *r, uint32_t a, bool is_certain) {
    const Action *action = action_at(r->chart, a);
    const bool is_unknown = action->kind == ACTION_CUSTOM || action->kind == ACTION_INCLUDE;
    r->effects.may_fail |= action->kind != ACTION_RAISE;
    effect_of(&r->effects, action->sink, action->owner)->may_change_guards |=
        is_unknown || action->kind == ACTION_SCRIPT;
    if (action->kind == ACTION_RAISE || action->kind == ACTION_SEND)
        read_event(r, a, is_certain);
    else if (is_unknown || (action->kind == ACTION_SCRIPT && r->code_may_raise))
        add_raise(r, action, ANY_EVENT, false);
    else if (action->kind == ACTION_IF || action->kind == ACTION_FOREACH)
        FOR_SUBACTIONS (inner, r->chart, a)
            read_action(r, inner, false);
}

static void read_outer_action(Reading *r, uint32_t a) {
    const Action *action = action_at(r->chart, a);
    Effect *effect = effect_of(&r->effects, action->sink, action->owner);
    read_action(r, a, true);
    effect->may_change_guards |= !r->guard_words;
    FOR_VALUES (value, r->chart, action)
        effect->may_change_guards = effect->may_change_guards || may_change_guards(r, value);
}

/* The raises of one effect have to be listed together, so each kind of block has its own turn. */
static void read_blocks(Reading *r, const State *state, ActionKind kind) {
    FOR_ACTIONS (block, r->chart, state->first_action)
        if (action_at(r->chart, block)->kind == kind)
            FOR_SUBACTIONS (a, r->chart, block)
                read_outer_action(r, a);
}

Effects effects_read(Arena *arena, const Stems *stems, const Guards *guards) {
    const Chart *chart = stems->chart;
    Reading r = {.arena = arena,
                 .chart = chart,
                 .stems = stems,
                 .effects = {.of_entry = NEW(arena, Effect, chart->states.count),
                             .of_exit = NEW(arena, Effect, chart->states.count),
                             .of_transition = NEW(arena, Effect, chart->transitions.count),
                             .is_sent = NEW(arena, bool, atoms_count(chart->atoms))},
                 .guard_words = find_guard_words(arena, guards)};
    look_at_scripts(&r);
    look_at_other_charts(&r);
    FOR_EACH (const State, state, chart->states) {
        read_blocks(&r, state, ACTION_ONENTRY);
        read_blocks(&r, state, ACTION_ONEXIT);
        r.effects.may_fail |= state->behaviour.other != NO_ATOM;
    }
    FOR_EACH (const Transition, transition, chart->transitions) {
        FOR_ACTIONS (a, chart, transition->first_action)
            read_outer_action(&r, a);
        r.effects.may_fail |= transition->guard != NO_ATOM;
    }
    for (Atom stem = 1; (r.sends_any || r.sends_any_done) && stem < atoms_count(chart->atoms); stem++)
        r.effects.is_sent[stem] |=
            stems->is_used[stem] && (r.sends_any_done || !stem_is_of_done(chart, stem));
    return r.effects;
}
