/* The rules about what a chart means. */
#include "chart/entry.h"
#include "chart/events.h"
#include "chart/reach.h"
#include "chart/tag.h"
#include "lint/linter.h"

#include <libxml/tree.h>

static uint32_t attribute_at(const Chart *chart, uint32_t tag, const char *name) {
    return tag_attribute_offset(chart->source->text, tag, name);
}

static uint32_t target_at(const Chart *chart, const Transition *transition) {
    return attribute_at(chart, transition->target_tag, spelling_name(transition->spelling));
}

static void check_state(Linter *linter, const Reach *reach, uint32_t s) {
    const Chart *chart = linter->chart;
    const State *state = state_at(chart, s);
    if (!reach->reachable[s] && reach->reachable[state->parent])
        lint_warning(linter, "unreachable-state", state->extent.start, "'%s' can never be entered",
                     state_name(chart, s));
    if (state->id && xmlValidateNCName(BAD_CAST atom_string(chart->atoms, state->id), 0) != 0)
        lint_error(linter, "invalid-id", attribute_at(chart, state->extent.start, "id"),
                   "'%s' is not an XML name: it must start with a letter or '_', and go on with those, "
                   "digits, '-' or '.'",
                   state_name(chart, s));
    if (starts_with_history(chart, s))
        lint_warning(
            linter, "odd-initial", state_at(chart, s + 1)->extent.start,
            "Qt and SCION start '%s' in this <history>, and other engines in '%s'; name the initial state",
            state_name(chart, s), state_name(chart, first_substate(chart, s)));
    const uint32_t width = linter->options.width && is_compound(state) ? count_substates(chart, s) : 0;
    if (width > linter->options.width)
        lint_warning(linter, "too-wide", state->extent.start, "%s has %u substates, more than %u",
                     s == ROOT ? "the root" : arena_printf(linter->scratch, "'%s'", state_name(chart, s)),
                     width, linter->options.width);
}

static void check_targets(Linter *linter, const Transition *transition) {
    enum { MOST_COMPARED = 256 };
    const Chart *chart = linter->chart;
    const uint32_t *targets = targets_of(chart, transition);
    for (uint32_t i = 1; i < MIN(transition->target_count, MOST_COMPARED); i++) {
        for (uint32_t j = 0; j < i; j++) {
            const uint32_t meeting = common_ancestor(chart, targets[i], targets[j]);
            if (meeting != targets[i] && meeting != targets[j] &&
                state_at(chart, meeting)->kind == STATE_PARALLEL)
                continue;
            lint_error(
                linter, "illegal-targets", target_at(chart, transition),
                "'%s' and '%s' cannot both be targets: they are not in different regions of a <parallel>",
                state_name(chart, targets[j]), state_name(chart, targets[i]));
            return;
        }
    }
}

/* For the transition of an <initial> or a <history>, or an `initial` attribute. */
static void check_default(Linter *linter, const Transition *transition) {
    const Chart *chart = linter->chart;
    const State *source = state_at(chart, transition->source);
    const bool is_history = transition->role == ROLE_HISTORY;
    const char *rule = is_history ? "faulty-history" : "faulty-initial";
    const uint32_t owner = is_history ? source->parent : transition->source;
    if (transition->flags & TRANSITION_HAS_EVENT || transition->guard)
        lint_error(linter, rule, transition->extent.start,
                   "the transition of an <initial> or a <history> cannot have an event or a guard");
    if (!transition->target_text)
        lint_error(linter, rule, transition->extent.start,
                   "the transition of an <initial> or a <history> needs a target");
    for (uint32_t i = 0; i < transition->target_count; i++) {
        const uint32_t target = targets_of(chart, transition)[i];
        if (!is_inside(chart, target, owner) || target == transition->source)
            lint_error(linter, rule, target_at(chart, transition), "'%s' is not a substate of '%s'",
                       state_name(chart, target), state_name(chart, owner));
        else if (is_history && state_at(chart, target)->kind == STATE_HISTORY &&
                 state_at(chart, target)->parent == owner)
            lint_error(linter, rule, target_at(chart, transition),
                       "the default of a history cannot be another history of '%s'",
                       state_name(chart, owner));
        else if (is_history && !(source->flags & STATE_DEEP) && state_at(chart, target)->parent != owner)
            lint_error(linter, rule, target_at(chart, transition),
                       "the default of a shallow history must be a child of '%s'", state_name(chart, owner));
    }
}

static void check_histories(Linter *linter) {
    const Chart *chart = linter->chart;
    FOR_EACH (const State, state, chart->states) {
        if (state->kind != STATE_HISTORY)
            continue;
        if (state->first_transition == NONE || transition_at(chart, state->first_transition)->next != NONE)
            lint_error(linter, "faulty-history", state->extent.start,
                       "a <history> needs exactly one transition, to its default");
        else if (!(state_at(chart, state->parent)->flags & (STATE_HAS_CHILDREN | STATE_OPAQUE)))
            lint_error(linter, "faulty-history", state->extent.start, "'%s' has no substates to remember",
                       state_name(chart, state->parent));
    }
}

static void check_initial_elements(Linter *linter) {
    const Chart *chart = linter->chart;
    bool *has_default = NEW(linter->scratch, bool, chart->states.count);
    uint32_t t = 0;
    FOR_EACH (const InitialElement, initial, chart->initial_elements) {
        uint32_t count = 0;
        for (; t < chart->transitions.count && transition_at(chart, t)->extent.start < initial->extent.end;
             t++) {
            count += transition_at(chart, t)->extent.start > initial->extent.start;
            has_default[transition_at(chart, t)->source] |=
                transition_at(chart, t)->role == ROLE_INITIAL_ATTRIBUTE;
        }
        if (count != 1)
            lint_error(linter, "faulty-initial", initial->extent.start,
                       "an <initial> needs exactly one transition");
        else if (has_default[initial->state])
            lint_error(linter, "faulty-initial", initial->extent.start, "'%s' names its initial state twice",
                       state_name(chart, initial->state));
        has_default[initial->state] = true;
    }
}

/* Ids may have dots, and a descriptor matches by tokens. */
static bool some_id_starts_with(const Chart *chart, Slice tokens) {
    if (chart_find_state(chart, atom_find(chart->atoms, tokens)) != NONE)
        return true;
    FOR_EACH (const State, state, chart->states) {
        const Slice id = atom_slice(chart->atoms, state->id);
        if (id.length > tokens.length && id.at[tokens.length] == '.' && slice_starts_with(id, tokens))
            return true;
    }
    return false;
}

static const char *how_engines_differ(Slice descriptor) {
    if (slice_contains(descriptor, "("))
        return "Qt also ends a word of an event's name at '(', and others do not; use a name without "
               "brackets";
    if (slice_is(descriptor_stem(descriptor), "*"))
        return "by the standard it matches every event, but on Qt and SCION it does not; write '*'";
    if (slice_contains(descriptor_stem(descriptor), "*"))
        return "some take a '*' inside a name as a pattern, and others as a letter; list the events instead";
    return "the standard ignores a dot at the end, but SCION then matches nothing; leave the dot out";
}

static void check_descriptors(Linter *linter, const Transition *transition) {
    const Chart *chart = linter->chart;
    const Slice done = slice_of("done.state.");
    Slice rest = atom_slice(chart->atoms, transition->event);
    if (transition->flags & TRANSITION_HAS_EVENT && rest.length == 0)
        lint_warning(linter, "odd-descriptor", attribute_at(chart, transition->extent.start, "event"),
                     "some engines take a transition with an empty event at once, and SCION never does; name "
                     "an event, or leave the attribute out");
    for (Slice descriptor; (descriptor = slice_next_token(&rest)).length;) {
        const uint32_t offset = attribute_at(chart, transition->extent.start, "event");
        if (descriptor_is_odd(descriptor)) {
            lint_warning(linter, "odd-descriptor", offset, "engines differ on what '%.*s' matches: %s",
                         SHOW(descriptor), how_engines_differ(descriptor));
            continue;
        }
        descriptor = descriptor_stem(descriptor);
        if (!chart->has_opaque && slice_starts_with(descriptor, done) &&
            !some_id_starts_with(chart, slice_from(descriptor, done.length)))
            lint_warning(linter, "unknown-state", offset, "'%.*s' names no state", SHOW(descriptor));
    }
}

static void check_in_uses(Linter *linter) {
    const Chart *chart = linter->chart;
    if (chart->has_opaque || chart->inclusion != INCLUDED_NOWHERE)
        return;
    FOR_EACH (const Use, use, chart_questions(chart)->uses) {
        const bool is_bare =
            use->name && !strchr("'\"`", use->text.at > use->value->text.at ? use->text.at[-1] : '(');
        const bool is_method_or_text = value_is_code(use->value) && use->certainty != USE_CERTAIN && !is_bare;
        const bool may_be_variable = is_bare && (!value_is_guard(use->value) || chart->datamodels.count);
        if (use->name && !use->is_inert && !is_method_or_text && !may_be_variable &&
            chart_find_state(chart, atom_find(chart->atoms, use->text)) == NONE)
            lint_warning(linter, "unknown-state", use->offset, "In('%.*s') names no state", SHOW(use->text));
    }
}

/* The eventless transition that an active state takes at once, whatever the guards say; or NONE. */
static uint32_t forced_transition(const Chart *chart, uint32_t state) {
    for (; state != NONE; state = state_at(chart, state)->parent) {
        if (!(state_at(chart, state)->flags & STATE_HAS_EVENTLESS))
            continue;
        FOR_TRANSITIONS (t, chart, state) {
            const Transition *own = transition_at(chart, t);
            if (!(own->flags & (TRANSITION_HAS_EVENT | TRANSITION_FOREIGN)))
                return is_conditional(own) || own->flags & TRANSITION_UNRESOLVED ? NONE : t;
        }
    }
    return NONE;
}

static uint32_t forced_successor(Entry *entry, uint32_t atomic) {
    const Chart *chart = entry->chart;
    const uint32_t t = forced_transition(chart, atomic);
    if (t == NONE || transition_at(chart, t)->target_count == 0)
        return t == NONE ? NONE : atomic;
    const Transition *transition = transition_at(chart, t);
    entry_compute(entry, transition_domain(chart, transition), targets_of(chart, transition),
                  transition->target_count);
    FOR_EACH (const Entered, entered, entry->entered)
        if (is_atomic(state_at(chart, entered->state)) && forced_transition(chart, entered->state) != NONE)
            return entered->state;
    return NONE;
}

/* Whether an eventless transition of another region could leave the <parallel> that `s` is in. */
static bool may_be_interrupted(const Chart *chart, uint32_t s) {
    for (uint32_t region = s; region != ROOT; region = state_at(chart, region)->parent) {
        const uint32_t parallel = state_at(chart, region)->parent;
        for (uint32_t other = parallel + 1;
             state_at(chart, parallel)->kind == STATE_PARALLEL && other <= state_at(chart, parallel)->last;
             other++) {
            FOR_TRANSITIONS (t, chart, other) {
                const Transition *transition = transition_at(chart, t);
                if (!is_at_or_inside(chart, other, region) && !transition->event &&
                    transition->target_count &&
                    !is_inside(chart, transition_domain(chart, transition), parallel))
                    return true;
            }
        }
    }
    return false;
}

static void check_eventless_cycles(Linter *linter) {
    const Chart *chart = linter->chart;
    Entry entry = entry_new(linter->scratch, chart);
    uint32_t *walk = NEW(linter->scratch, uint32_t, chart->states.count);
    bool *is_reported = NEW(linter->scratch, bool, chart->transitions.count);
    for (uint32_t first = 1; first < chart->states.count; first++) {
        uint32_t s = is_atomic(state_at(chart, first)) ? first : NONE;
        for (; s != NONE && !walk[s]; s = forced_successor(&entry, s))
            walk[s] = first;
        const uint32_t t = s != NONE && walk[s] == first ? forced_transition(chart, s) : NONE;
        if (t == NONE || is_reported[t])
            continue;
        is_reported[t] = true;
        if (!may_be_interrupted(chart, s))
            lint_error(linter, "eventless-cycle", transition_at(chart, t)->extent.start,
                       "from '%s', transitions with no event and no guard go round for ever",
                       state_name(chart, s));
    }
}

void lint_meaning(Linter *linter) {
    const Chart *chart = linter->chart;
    const Reach reach = chart_reach(linter->scratch, chart, linter->options.engine, 0);
    for (uint32_t s = 0; s < chart->states.count; s++)
        check_state(linter, &reach, s);
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        if (transition->flags & TRANSITION_FOREIGN)
            continue;
        check_targets(linter, transition);
        if (transition->role == ROLE_NORMAL)
            check_descriptors(linter, transition);
        else
            check_default(linter, transition);
        if (reach.shadowed[t])
            lint_warning(linter, "dead-transition", transition->extent.start,
                         "this transition can never fire: an earlier one, or one in each substate, takes all "
                         "its events");
    }
    check_histories(linter);
    check_initial_elements(linter);
    check_in_uses(linter);
    check_eventless_cycles(linter);
    lint_likely_bugs(linter, &reach);
}
