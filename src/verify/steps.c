/* Two transitions match if they run the same content, and observably exit and enter the same. `quit -> x` on
 * a matches `quit -> x` on a new group round a: that exits the group too, but nothing can tell. */
#include "verify/steps.h"

#include "base/rule.h"
#include "verify/pairing.h"
#include "verify/traces.h"

#include <assert.h>

typedef struct {
    const Transition *transition;
    uint32_t domain;
    Locus exits;         /* all that is active inside this */
    Locus scion_exits;   /* SCION also counts a parallel as a domain, and looks at the first target only */
    Locus commons_exits; /* Commons 0.9 does too, and knows no internal transitions */
    Locus least_exits;   /* a history above the source may restore a state that near */
    Atom anchor;         /* of a transition that we do not fully understand: what has to stay as it is */
} Step;

static Locus scion_locus(const Side *side, const Step *step, bool knows_internal) {
    const Chart *chart = side->chart;
    uint32_t domain = step->transition->source;
    if (domain == ROOT || (domain == step->domain && knows_internal))
        return step->exits;
    do
        domain = state_at(chart, domain)->parent;
    while (!is_inside(chart, targets_of(chart, step->transition)[0], domain));
    return side->states[domain].inside;
}

static Locus least_locus(const Side *side, const Step *step) {
    const Chart *chart = side->chart;
    const Transition *transition = step->transition;
    for (uint32_t i = 0; i < transition->target_count; i++) {
        const State *target = state_at(chart, targets_of(chart, transition)[i]);
        if (target->kind != STATE_HISTORY || transition->source == ROOT ||
            !is_at_or_inside(chart, transition->source, target->parent))
            continue;
        const bool stays_inside =
            transition->flags & TRANSITION_INTERNAL && is_compound(state_at(chart, transition->source));
        return stays_inside ? side->states[transition->source].inside : side_place(side, transition->source);
    }
    return step->exits;
}

static Atom anchor_of(const Chart *chart, const Transition *transition) {
    const State *source = state_at(chart, transition->source);
    const bool is_unresolved = transition->flags & TRANSITION_UNRESOLVED && proof_rule("unresolved-target");
    const bool is_unknown = transition->unknown && proof_rule("unknown-transition");
    if (!is_unknown && !is_unresolved && transition->source != ROOT && !(source->flags & STATE_OPAQUE))
        return NO_ATOM;
    const Atom parts[] = {transition->source == ROOT, source->id, transition->event, transition->unknown,
                          is_unresolved ? transition->target_text : NO_ATOM};
    return atom_of_numbers(chart->atoms, parts, COUNT_OF(parts));
}

static Step step_of(const Prover *prover, Side *side, uint32_t t) {
    const Chart *chart = side->chart;
    const Transition *transition = transition_at(chart, t);
    const Locus nowhere = {ROOT, 0};
    Step step = {transition, transition_domain(chart, transition), nowhere, nowhere, nowhere,
                 nowhere,    anchor_of(chart, transition)};
    side->entry.entered.count = 0;
    if (step.domain == NONE)
        return step;
    step.exits = side->states[step.domain].inside;
    step.scion_exits =
        chart->has_parallel && prover->engine != ENGINE_W3C ? scion_locus(side, &step, true) : step.exits;
    step.commons_exits = prover->engine == ENGINE_COMMONS ? scion_locus(side, &step, false) : step.exits;
    step.least_exits = least_locus(side, &step);
    entry_compute(&side->entry, step.domain, targets_of(chart, transition), transition->target_count);
    return step;
}

static const char *describe_exits(const Prover *prover, const Side *side, const Step *step, uint32_t atomic) {
    if (step->domain == NONE)
        return "it exits nothing";
    assert(is_at_or_inside(side->chart, atomic, step->domain));
    uint32_t outermost = atomic;
    for (uint32_t s = atomic; s != step->domain; s = state_at(side->chart, s)->parent)
        outermost = side->is_significant[s] ? s : outermost;
    return arena_printf(prover->arena, "it exits '%s'", state_name(side->chart, outermost));
}

/* Where actions may move, the traces compare them, and what they see. */
static bool traces_compare_actions(const Prover *prover, const Step *older, const Step *newer) {
    return prover->sides[OLD].has_loose_entry && older->domain != NONE && newer->domain != NONE;
}

static uint32_t context_of(const Side *side, const Transition *transition, bool of_guard_alone) {
    return side_context_at(side, transition->source, atom_slice(side->chart->atoms, transition->guard),
                           atom_slice(side->chart->atoms, of_guard_alone ? NO_ATOM : transition->action));
}

static bool see_same_context(const Prover *prover, const Step *older, const Step *newer) {
    const Side *old_side = &prover->sides[OLD];
    const Side *new_side = &prover->sides[NEW_SIDE];
    const bool of_guard_alone = traces_compare_actions(prover, older, newer);
    const Pair holders = {context_of(old_side, older->transition, of_guard_alone),
                          context_of(new_side, newer->transition, of_guard_alone)};
    return contexts_match(prover, holders);
}

/* Why two steps that exit and enter the same by the standard may still differ; or NULL. */
static const char *hidden_difference(Prover *prover, const Step *older, const Step *newer) {
    if (older->anchor != newer->anchor)
        return "one of the two transitions is not standard SCXML, so neither may change or move";
    if (older->transition->spelling != newer->transition->spelling && proof_rule("target-spelling"))
        return "the target is spelt in another way, and each engine reads only some of `target`, `next` and "
               "<target>";
    if (!see_same_context(prover, older, newer))
        return "the transition stands on another state, and so may see other data (on Commons) or another "
               "xml:base";
    if (!loci_match(prover, older->scion_exits, newer->scion_exits) && proof_rule("scion-exits"))
        return "on SCION the transition may exit other regions";
    if (!loci_match(prover, older->commons_exits, newer->commons_exits) && proof_rule("commons-internal"))
        return "on Commons 0.9, which ignores type=\"internal\", the transition exits other states";
    if (!loci_match(prover, older->least_exits, newer->least_exits) && proof_rule("history-domain"))
        return "which states the transition exits now depends on what its history holds";

    const bool is_stray = !loci_match(prover, side_region(&prover->sides[OLD], older->transition->source),
                                      side_region(&prover->sides[NEW_SIDE], newer->transition->source));
    prover->has_strays |= is_stray;
    if (is_stray && (prover->engine != ENGINE_W3C || older->transition->target_text) &&
        proof_rule("other-region"))
        return "the transition belongs to another region, so it may run more or less often, in another "
               "order, or be preempted";
    return NULL;
}

bool compare_steps(Prover *prover, Pair transitions, Pair atomics) {
    Side *old_side = &prover->sides[OLD];
    Side *new_side = &prover->sides[NEW_SIDE];
    const Step older = step_of(prover, old_side, transitions.older);
    const Step newer = step_of(prover, new_side, transitions.newer);
    const Pair offsets = {older.transition->extent.start, newer.transition->extent.start};

    compare_traces(prover, (HalfStep){atomics.older, transitions.older, older.domain, offsets.older},
                   (HalfStep){atomics.newer, transitions.newer, newer.domain, offsets.newer});
    if (!traces_compare_actions(prover, &older, &newer))
        compare_content(prover, transitions, SINK_ACTION, offsets);
    if (!loci_match(prover, older.exits, newer.exits))
        return prover_doubt(prover, offsets, describe_exits(prover, old_side, &older, atomics.older),
                            arena_printf(prover->arena,
                                         "%s, which may show in actions, another region or a history",
                                         describe_exits(prover, new_side, &newer, atomics.newer)));
    const char *difference = hidden_difference(prover, &older, &newer);
    if (difference)
        return prover_doubt(prover, offsets, "this transition is taken", difference);

    if (old_side->regions)
        PUSH(prover->scratch, prover->taken, transitions);
    return pair_entries(prover, offsets);
}

static HalfStep half_step(const Prover *prover, Side *side, uint32_t transition, uint32_t atomic) {
    if (transition == NONE)
        return (HalfStep){atomic, NONE, NONE, state_at(side->chart, atomic)->extent.start};
    const Step step = step_of(prover, side, transition);
    return (HalfStep){atomic, transition, step.domain, step.transition->extent.start};
}

void compare_step_with_none(Prover *prover, Pair transitions, Pair atomics) {
    compare_traces(prover, half_step(prover, &prover->sides[OLD], transitions.older, atomics.older),
                   half_step(prover, &prover->sides[NEW_SIDE], transitions.newer, atomics.newer));
}
