/* What the standard allows, but is most likely a slip. */
#include "base/guess.h"
#include "chart/events.h"
#include "chart/tag.h"
#include "chart/tokens.h"
#include "explore/guards.h"
#include "lint/linter.h"

enum { MOST_HINTS = 50, MOST_SLIPS = 2, LONGEST_TWIN_WORD = 4 };

static bool is_near_in_length(Slice a, Slice b) {
    return MAX(a.length, b.length) - MIN(a.length, b.length) <= MOST_SLIPS;
}

static Slice last_word(Slice event) {
    size_t start = event.length;
    while (start > 0 && !strchr("._-:", event.at[start - 1]))
        start--;
    return slice_from(event, start);
}

/* Whether each letter of `a` is in `b`, as when two were swapped or one was left out. */
static bool has_letters_of(Slice a, Slice b) {
    for (size_t i = 0; i < a.length; i++)
        if (!memchr(b.at, a.at[i], b.length))
            return false;
    return true;
}

/* A command to the host and its reply often have near names: `open` and `opened`, or `ping` and `pong`. */
static bool may_be_reply(Slice event, Slice other) {
    const Slice shorter = event.length < other.length ? event : other;
    const Slice longer = event.length < other.length ? other : event;
    if (slice_starts_with(longer, shorter))
        return word_in_list(slice_from(longer, shorter.length), "d ed n en ok Ok OK");
    if (slice_ends_with(longer, shorter))
        return longer.length > shorter.length + 1;
    /* One letter makes another word of a short one. */
    const Slice own = last_word(event);
    return own.length <= LONGEST_TWIN_WORD && last_word(other).length <= LONGEST_TWIN_WORD &&
           slice_starts_with(other, (Slice){event.at, event.length - own.length}) &&
           !has_letters_of(own, last_word(other));
}

static const char *near_descriptor(const Linter *linter, const Names *events, Slice event, bool is_sent) {
    Guess guess = {.wrong = event};
    for (Atom stem = 1; stem < atoms_count(events->spellings); stem++) {
        const Slice taken = atom_slice(events->spellings, stem);
        if (is_near_in_length(event, taken) && names_first(events, stem, USE_TAKEN) &&
            !differ_in_digits(event, taken) && !(is_sent && may_be_reply(event, taken)))
            guess_consider(&guess, taken.at);
    }
    return guess.distance <= MOST_SLIPS ? guess_hint(linter->scratch, &guess, "'", "'") : "";
}

static bool is_delayed(const Chart *chart, const Use *use) {
    return action_value(chart, use->value->action, "delay") ||
           action_value(chart, use->value->action, "delayexpr");
}

static bool has_data(const Chart *chart, const Use *use) {
    const uint32_t send = use->value->action;
    return action_value(chart, send, "namelist") || action_at(chart, send)->last > send;
}

/* A host can listen to any event, so a plain <send> is a common way to tell it something. A chart for Qt is
 * taken to do that, and so is one that has several such sends that it does not take, or one with data. */
static bool talks_to_host(const Chart *chart, const Names *events) {
    uint32_t untaken = 0;
    FOR_EACH (const Use, use, events->uses)
        if (use->role == USE_SENT_TO_ITSELF && !is_delayed(chart, use) &&
            !names_descriptor_for(events, use_name(events, use)))
            untaken += has_data(chart, use) ? 2 : 1;
    return untaken > 1 || slice_contains(chart->source->text, "http://www.qt.io/") ||
           chart_language(chart) == LANGUAGE_CPP;
}

/* Early SCXML has an expression for the name of a sent event. */
static void check_own_events(Linter *linter) {
    if (!linter->chart->raises_events ||
        chart_first_forwarder(linter->chart) != NONE) /* a child may take them */
        return;
    const Names *events = chart_names(linter->chart, NAME_EVENT);
    const bool has_listener = talks_to_host(linter->chart, events);
    uint32_t count = 0;
    FOR_EACH (const Use, use, events->uses) {
        const Slice name = use_name(events, use);
        const bool is_sent = use->role == USE_SENT_TO_ITSELF && !linter->dialect;
        if ((use->role != USE_RAISED && !is_sent) || !use->name || !lint_is_event_name(name) ||
            names_descriptor_for(events, name))
            continue;
        const char *hint = count++ < MOST_HINTS ? near_descriptor(linter, events, name, is_sent) : "";
        if (!is_sent || is_delayed(linter->chart, use) || *hint || !has_listener)
            lint_warning(linter, "unhandled-event", use->offset, "'%.*s' is %s, but no transition takes it%s",
                         SHOW(name), is_sent ? "sent to the chart itself" : "raised", hint);
    }
}

bool lint_has_end(const Chart *chart) {
    FOR_CHILDREN (child, chart, ROOT)
        if (state_at(chart, child)->kind == STATE_FINAL)
            return true;
    return false;
}

/* For a chart that cannot be explored. A region may rest while the others go on, and an unknown element may
 * be a way out. */
static void check_dead_ends(Linter *linter, const Reach *reach) {
    const Chart *chart = linter->chart;
    const char *rule = lint_has_end(chart) ? "dead-end" : "trap";
    bool *may_leave = NEW(linter->scratch, bool, chart->states.count);
    for (uint32_t s = 0; s < chart->states.count && chart->states.count > 2; s++) {
        const State *state = state_at(chart, s);
        may_leave[s] = state->kind == STATE_PARALLEL || state->first_transition != NONE ||
                       (s != ROOT && (state->behaviour.other || may_leave[state->parent]));
        if (!may_leave[s] && state->kind == STATE_PLAIN && is_atomic(state) && reach->reachable[s])
            lint_warning(linter, rule, state->extent.start, "'%s' has no way out, and is not a <final>",
                         state_name(chart, s));
    }
}

static void check_repeated_guards(Linter *linter, const Reach *reach) {
    const Chart *chart = linter->chart;
    Atoms *keys = atoms_new(linter->scratch);
    uint32_t *firsts = NEW(linter->scratch, uint32_t, chart->transitions.count + 1); /* offsets, by key */
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *own = transition_at(chart, t);
        if (!own->guard || own->unknown || !is_counted(own) || reach->shadowed[t])
            continue;
        const Atom key = atom_of_numbers(keys, (uint32_t[]){own->source, own->event, own->guard}, 3);
        if (firsts[key] == 0)
            firsts[key] = own->extent.start;
        else if (code_is_steady(chart, atom_slice(chart->atoms, own->guard)))
            lint_warning(linter, "repeated-guard",
                         tag_attribute_offset(chart->source->text, own->extent.start, "cond"),
                         "this transition can never fire: the one on line %s has the same event and guard",
                         source_line_name(chart->source, firsts[key]));
    }
}

void lint_likely_bugs(Linter *linter, const Reach *reach) {
    check_repeated_guards(linter, reach);
    if (linter->chart->has_opaque || linter->chart->inclusion != INCLUDED_NOWHERE) {
        linter->depth = LINT_UNEXPLORABLE;
        return;
    }
    check_own_events(linter);
    if (!linter->dialect)
        lint_invocations(linter);
    if (!lint_stuck(linter, reach))
        check_dead_ends(linter, reach);
}
