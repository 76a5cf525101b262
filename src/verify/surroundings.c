/* Only an action that has moved can notice, and only what it has moved past.
 *
 *     old:  a { go -> b / log In('b') }     b                            'b' is not active yet
 *     new:  a { go -> b }                   b { on entry: log In('b') }  it is
 *
 * With In('c') in its place the two are alike, as they are whatever other actions ask. */
#include "verify/surroundings.h"

#include "base/rule.h"
#include "verify/asking.h"
#include "verify/shifts.h"

/* An action, and where one chart runs it. */
typedef struct {
    const Side *side;
    const Part *part;
    uint32_t holder; /* the state in which it is written */
    uint32_t active; /* the innermost state that is active around it */
} Spot;

static Spot spot_of(const Side *side, HalfStep step, const Part *part) {
    if (part->sink != SINK_ACTION)
        return (Spot){side, part, part->owner, part->owner};
    const uint32_t source = transition_at(side->chart, part->owner)->source;
    if (part->owner != step.transition) /* it is in an <initial> */
        return (Spot){side, part, source, source};
    return (Spot){side, part, source, step.domain == NONE ? step.atomic : step.domain};
}

static bool is_active_at(Spot spot, Atom id) {
    const uint32_t state = chart_find_state(spot.side->chart, id);
    return state != NONE && is_at_or_inside(spot.side->chart, spot.active, state);
}

static Pair offsets_of(const Spot spots[SIDES]) {
    return (Pair){part_offset(spots[OLD].side->chart, spots[OLD].part),
                  part_offset(spots[NEW_SIDE].side->chart, spots[NEW_SIDE].part)};
}

/* The question that the action may put about a state of its chart; or NULL. Bare text is no action. */
static const Use *question_of(const Prover *prover, Spot spot, Slice id) {
    const Chart *chart = spot.side->chart;
    const uint32_t action = part_action(chart, spot.part);
    return action == NONE ? NULL : action_question(chart, action, id, prover->sides[OLD].chart->trusts_code);
}

/* The state is active around the action in the chart of this side alone. */
static bool compare_questions(Prover *prover, const Spot spots[SIDES], uint32_t side, Atom state) {
    const Slice id = atom_slice(spots[side].side->chart->atoms, state);
    const Use *uses[SIDES] = {question_of(prover, spots[OLD], id), question_of(prover, spots[NEW_SIDE], id)};
    if ((!uses[OLD] && !uses[NEW_SIDE]) || !proof_rule("moved-question"))
        return true;
    const Pair actions = offsets_of(spots);
    const Pair offsets = {uses[OLD] ? uses[OLD]->offset : actions.older,
                          uses[NEW_SIDE] ? uses[NEW_SIDE]->offset : actions.newer};
    const bool is_unseen = question_is_in_other_file(uses[OLD] ? uses[OLD] : uses[NEW_SIDE]);
    return prover_doubt(prover, offsets,
                        arena_printf(prover->arena, "that action runs while '%.*s' is %s", SHOW(id),
                                     side == OLD ? "active" : "not active"),
                        arena_printf(prover->arena,
                                     "%s runs while '%.*s' is %s, and may ask about that through %s",
                                     part_description(prover->arena, spots[OLD].part), SHOW(id),
                                     side == OLD ? "not active" : "active",
                                     is_unseen ? "this file, which is not opened" : "this code"));
}

static bool compare_active_states(Prover *prover, const Spot spots[SIDES]) {
    for (uint32_t side = 0; side < SIDES; side++) {
        const Chart *chart = spots[side].side->chart;
        for (uint32_t s = spots[side].active; s != ROOT; s = state_at(chart, s)->parent) {
            const Atom id = state_at(chart, s)->id;
            if (id && !is_active_at(spots[SIDES - 1 - side], id) &&
                !compare_questions(prover, spots, side, id))
                return false;
        }
    }
    return true;
}

static bool compare_contexts(Prover *prover, const Spot spots[SIDES]) {
    uint32_t owners[SIDES];
    for (uint32_t side = 0; side < SIDES; side++)
        owners[side] =
            side_context_at(spots[side].side, spots[side].holder, slice_of(""), spots[side].part->content);
    if (contexts_match(prover, (Pair){owners[OLD], owners[NEW_SIDE]}) || !proof_rule("moved-data"))
        return true;
    const uint32_t side = owners[OLD] != ROOT ? OLD : NEW_SIDE;
    return prover_doubt(
        prover, offsets_of(spots), "this action stands elsewhere",
        arena_printf(prover->arena, "this action stands %s '%s', whose own %s",
                     side == OLD ? "outside" : "inside", state_name(spots[side].side->chart, owners[side]),
                     spots[side].side->contexts[owners[side]].has_base
                         ? "xml:base it may use"
                         : "data it names; on Commons only a state and its substates see that data"));
}

static const Part *next_action(const Parts *parts, uint32_t *position) {
    while (*position < parts->count)
        if (parts->at[(*position)++].kind != PART_BLOCK_END)
            return &parts->at[*position - 1];
    return NULL;
}

bool compare_surroundings(Prover *prover, const HalfStep steps[SIDES], const Parts wholes[SIDES]) {
    if (!prover->sides[OLD].has_loose_entry)
        return true;
    for (uint32_t old_at = 0, new_at = 0;;) {
        const Part *older = next_action(&wholes[OLD], &old_at);
        const Part *newer = next_action(&wholes[NEW_SIDE], &new_at);
        if (!older || !newer)
            return true;
        const Spot spots[SIDES] = {spot_of(&prover->sides[OLD], steps[OLD], older),
                                   spot_of(&prover->sides[NEW_SIDE], steps[NEW_SIDE], newer)};
        if (!compare_active_states(prover, spots) || !compare_contexts(prover, spots))
            return false;
    }
}
