/* Two transitions match if they run the same content, and observably exit and enter the same. */
#include "verify/prover.h"

typedef struct {
    const Transition *transition;
    uint32_t domain;
    Scope exits;       /* all that is active inside this */
    Scope scion_exits; /* SCION also counts a parallel as a domain, and looks at the first target only */
    Scope least_exits; /* a history above the source may restore a state that near */
    Atom anchor;       /* of a transition that we do not fully understand: what has to stay as it is */
} Step;

static Scope scion_scope(const Side *side, const Step *step) {
    const Chart *chart = side->chart;
    uint32_t domain = step->transition->source;
    if (domain == step->domain)
        return step->exits;
    do
        domain = state_at(chart, domain)->parent;
    while (!is_inside(chart, targets_of(chart, step->transition)[0], domain));
    return side->states[domain].inside;
}

static Scope least_scope(const Side *side, const Step *step) {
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
    const bool is_unresolved = transition->flags & TRANSITION_UNRESOLVED;
    if (!transition->unknown && !is_unresolved && transition->source != ROOT &&
        !(source->flags & STATE_OPAQUE))
        return NO_ATOM;
    const Atom parts[] = {transition->source == ROOT, source->id, transition->event, transition->unknown,
                          is_unresolved ? transition->target_text : NO_ATOM};
    return atom_of_numbers(chart->atoms, parts, COUNT_OF(parts));
}

static Step step_of(const Prover *prover, Side *side, uint32_t t) {
    const Chart *chart = side->chart;
    const Transition *transition = transition_at(chart, t);
    const Scope nowhere = {ROOT, 0};
    Step step = {transition, transition_domain(chart, transition), nowhere, nowhere,
                 nowhere,    anchor_of(chart, transition)};
    side->entry.entered.count = 0;
    if (step.domain == NONE)
        return step;
    step.exits = side->states[step.domain].inside;
    step.scion_exits =
        chart->has_parallel && prover->engine == ENGINE_PORTABLE ? scion_scope(side, &step) : step.exits;
    step.least_exits = least_scope(side, &step);
    entry_compute(&side->entry, step.domain, targets_of(chart, transition), transition->target_count);
    return step;
}

static const char *describe_exits(const Prover *prover, const Side *side, const Step *step, uint32_t atomic,
                                  Text *actions) {
    if (step->domain == NONE)
        return "it exits nothing";
    uint32_t outermost = atomic;
    for (uint32_t s = atomic; s != step->domain; s = state_at(side->chart, s)->parent) {
        text_add(actions, atom_slice(side->chart->atoms, state_at(side->chart, s)->behaviour.on_exit));
        outermost = side->is_significant[s] ? s : outermost;
    }
    return arena_printf(prover->arena, "it exits '%s'", state_name(side->chart, outermost));
}

static bool fail_on_exits(Prover *prover, const Step *old, const Step *new, Pair atomics) {
    Text old_actions = {.arena = prover->scratch};
    Text new_actions = {.arena = prover->scratch};
    const char *old_says = describe_exits(prover, &prover->sides[OLD], old, atomics.old, &old_actions);
    const char *new_says = describe_exits(prover, &prover->sides[NEW_SIDE], new, atomics.new, &new_actions);
    const bool shows =
        !slice_equal(text_slice(&old_actions), text_slice(&new_actions)) || !entries_look_alike(prover);
    if (!shows)
        new_says =
            arena_printf(prover->arena, "%s, which may show in another region or in a history", new_says);
    return prover_fail(prover, shows ? VERDICT_DIFFERENT : VERDICT_UNPROVED,
                       (Pair){old->transition->extent.start, new->transition->extent.start}, old_says,
                       new_says);
}

bool compare_steps(Prover *prover, Pair transitions, Pair atomics) {
    Side *old_side = &prover->sides[OLD];
    Side *new_side = &prover->sides[NEW_SIDE];
    const Step old = step_of(prover, old_side, transitions.old);
    const Step new = step_of(prover, new_side, transitions.new);
    const Pair offsets = {old.transition->extent.start, new.transition->extent.start};
    const Scope region = side_region(old_side, old.transition->source);
    if (old.transition->action != new.transition->action)
        return prover_fail(prover, VERDICT_DIFFERENT, offsets, "this transition is taken",
                           "a transition with other actions is taken");
    if (old.anchor != new.anchor)
        return prover_fail(
            prover, VERDICT_UNPROVED, offsets, "this is tried",
            "this is tried; one of the two is not standard SCXML, so neither may change or move");
    if (!scopes_match(prover, old.exits, new.exits))
        return fail_on_exits(prover, &old, &new, atomics);
    if (!scopes_match(prover, old.scion_exits, new.scion_exits))
        return prover_fail(prover, VERDICT_UNPROVED, offsets, "this transition is taken",
                           "on SCION the transition may exit other regions");
    if (!scopes_match(prover, old.least_exits, new.least_exits))
        return prover_fail(prover, VERDICT_UNPROVED, offsets, "this transition is taken",
                           "the transition may exit other states, by what its history holds");
    const bool is_stray = !scopes_match(prover, region, side_region(new_side, new.transition->source));
    prover->has_strays |= is_stray;
    if (is_stray && (prover->engine == ENGINE_PORTABLE || old.transition->target_text))
        return prover_fail(prover, VERDICT_UNPROVED, offsets, "this transition is taken",
                           "the transition belongs to another region, so it may run more or less often, in "
                           "another order, or be preempted");
    prover->can_fire[transitions.old] = true;
    if (region.state != ROOT)
        PUSH(prover->scratch, prover->taken, transitions);
    return pair_entries(prover, offsets);
}
