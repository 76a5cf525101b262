/* In these two the same happens, since a <raise> cannot fail. With an <assign> in its place it might not.
 *
 *     transition: raise, log                         transition: raise     on entry: log */
#include "verify/shifts.h"

#include "base/rule.h"
#include "chart/actions.h"
#include "verify/code.h"

static bool has_head_within(const EventIndex *index, const Transition *narrow, const Transition *wide) {
    Atom rooms[2][2];
    const Ids narrow_heads = transition_heads(index, narrow, rooms[0]);
    const Ids wide_heads = transition_heads(index, wide, rooms[1]);
    FOR_EACH (const Atom, own, narrow_heads)
        for (Atom head = *own; head != NONE; head = shorter_head(index, head))
            if (ids_contain(&wide_heads, head))
                return true;
    return false;
}

static bool may_fire_together(const EventIndex *index, const Transition *a, const Transition *b) {
    if (a->unknown || b->unknown || !a->event || !b->event)
        return a->unknown || b->unknown || a->event == b->event;
    return has_head_within(index, a, b) || has_head_within(index, b, a);
}

uint32_t step_company(const Prover *prover, const Side *side, HalfStep step) {
    const Chart *chart = side->chart;
    if (step.transition == NONE || !side_in_region(side, step.atomic))
        return NONE;
    const Transition *own = transition_at(chart, step.transition);
    FOR_EACH (const Transition, other, chart->transitions) {
        const uint32_t meeting = common_ancestor(chart, other->source, step.atomic);
        const bool is_beside = state_at(chart, meeting)->kind == STATE_PARALLEL;
        const bool is_above =
            meeting == other->source && !is_at_or_inside(chart, meeting, side->regions[step.atomic]);
        if (other != own && other->role == ROLE_NORMAL && (is_beside || is_above) &&
            may_fire_together(&prover->events, own, other))
            return (uint32_t)(other - chart->transitions.at);
    }
    return NONE;
}

bool step_is_alone(const Prover *prover, const Side *side, HalfStep step) {
    if (!side->has_loose_entry || step.transition == NONE || step.domain == NONE)
        return false;
    return step_company(prover, side, step) == NONE || !proof_rule("fold-regions");
}

bool enters_changed_region(Arena *arena, const Prover *prover, const Side *side) {
    const Chart *newer = prover->sides[NEW_SIDE].chart;
    FOR_EACH (const Entered, entered, side->entry.entered) {
        const uint32_t s = entered->state;
        const uint32_t twin = side->has_loose_entry[s] && side_in_region(side, s)
                                  ? chart_find_state(newer, state_at(side->chart, s)->id)
                                  : NONE;
        if (twin == NONE)
            continue;
        Parts parts[SIDES] = {{0}, {0}};
        parts_add(arena, side->chart, s, SINK_ENTRY, &parts[OLD]);
        parts_add(arena, newer, twin, SINK_ENTRY, &parts[NEW_SIDE]);
        if (!compare_parts(arena, newer, &parts[OLD], &parts[NEW_SIDE]).is_alike)
            return true;
    }
    return false;
}

uint32_t part_action(const Chart *chart, const Part *part) {
    return part->kind == PART_ELEMENT ? action_starting_at(chart, part_offset(chart, part)) : NONE;
}

static bool binds_late(Arena *arena, const Chart *chart) {
    Parts parts = {0};
    parts_add(arena, chart, ROOT, SINK_OTHER, &parts);
    FOR_EACH (const Part, part, parts)
        if (part->kind == PART_ATTRIBUTE && slice_is(part->name, "binding"))
            return !slice_is(part_value(part, ""), "early");
    return false;
}

/* An invocation starts when the whole step is over, but is cancelled as its state is exited. */
static bool is_barrier(Arena *arena, const Chart *chart, const Part *part, Sink sink) {
    if (part->kind != PART_ELEMENT)
        return part->kind != PART_BLOCK_END;
    if (slice_is(part->name, "data"))
        return sink == SINK_ENTRY && binds_late(arena, chart);
    return !slice_is(part->name, "donedata") && !(slice_is(part->name, "invoke") && sink == SINK_ENTRY);
}

uint32_t barrier_offset(Arena *arena, const Chart *chart, uint32_t state, Sink sink) {
    Parts parts = {0};
    parts_add(arena, chart, state, SINK_OTHER, &parts);
    FOR_EACH (const Part, part, parts)
        if (is_barrier(arena, chart, part, sink) && proof_rule("fold-barrier"))
            return part_offset(chart, part);
    return NONE;
}

static bool takes_event(const Chart *chart, const Transition *transition, Slice event) {
    for (Slice descriptors = atom_slice(chart->atoms, transition->event); descriptors.length;)
        if (descriptor_matches(READING_SCION, slice_next_token(&descriptors), event))
            return true;
    return false;
}

/* Whether the done event certainly takes the chart out of the final state. */
static bool is_left_when_done(const Chart *chart, uint32_t final) {
    const uint32_t parent = state_at(chart, final)->parent;
    if (!state_at(chart, parent)->id)
        return false;
    const Slice done = slice_of(arena_printf(chart->arena, "done.state.%s", state_name(chart, parent)));
    for (uint32_t s = parent; s != ROOT; s = state_at(chart, s)->parent)
        FOR_TRANSITIONS (t, chart, s) {
            const Transition *transition = transition_at(chart, t);
            const bool may_stay = transition->target_count == 0 || transition->unknown;
            if (takes_event(chart, transition, done) && (may_stay || !transition->guard))
                return !may_stay;
        }
    return false;
}

bool scion_may_stop_in(const Chart *chart, uint32_t state, Engine engine) {
    return state_at(chart, state)->kind == STATE_FINAL && engine != ENGINE_W3C &&
           !is_left_when_done(chart, state) && proof_rule("fold-final");
}

/* As `12` or `-0.5`, but not `1.0.3` or `08`. */
static bool is_decimal(Slice code) {
    code = slice_from(code, code.length && code.at[0] == '-');
    uint32_t points = 0;
    for (size_t i = 0; i < code.length; i++) {
        const bool is_point = code.at[i] == '.' && i > 0 && i + 1 < code.length;
        if (!is_digit(code.at[i]) && !(is_point && points++ == 0))
            return false;
    }
    return code.length == 1 || (code.length > 1 && !(code.at[0] == '0' && is_digit(code.at[1])));
}

static bool is_on_one_line(Slice code) {
    for (size_t i = 0; i < code.length; i++)
        if ((unsigned char)code.at[i] < ' ')
            return false;
    return !slice_contains(code, "\xE2\x80\xA8") && !slice_contains(code, "\xE2\x80\xA9");
}

/* Qt calls the value's toString, which `null` and `undefined` lack. */
static bool is_safe_to_log(Slice code) {
    code = slice_trim(code);
    return (code_is_string(code) && is_on_one_line(code)) || is_decimal(code) ||
           word_in_list(code, "true false");
}

static bool cannot_fail(const Chart *chart, const Part *part) {
    const uint32_t index = part_action(chart, part);
    const Action *action = index == NONE ? NULL : action_at(chart, index);
    if (!action || action->last != index ||
        (action->kind != ACTION_RAISE && action->kind != ACTION_LOG && action->kind != ACTION_CANCEL))
        return false;
    const bool has_literals = slice_is(atom_slice(chart->atoms, chart->data_model), "ecmascript");
    FOR_VALUES (value, chart, action)
        if (!value_is_name(value) &&
            !(value->role == VALUE_LOGGED && has_literals && is_safe_to_log(value->text)))
            return false;
    return true;
}

/* An action that fails skips the rest of its block, so the end of a block shows only after one that may. */
static Parts with_telling_ends(Arena *arena, const Chart *chart, const Parts *parts) {
    Parts told = {0};
    bool may_have_failed = false;
    FOR_EACH (const Part, part, *parts) {
        const bool is_plain_end = part->kind == PART_BLOCK_END && part->content.length == 1;
        if (!is_plain_end)
            PUSH(arena, told, *part);
        may_have_failed |=
            part->kind != PART_BLOCK_END && !cannot_fail(chart, part) && proof_rule("fold-failure");
        const bool ends = part->kind == PART_BLOCK_END || part == &LAST(*parts) ||
                          part[1].owner != part->owner || part[1].sink != part->sink;
        if (ends && may_have_failed)
            PUSH(arena, told,
                 (Part){PART_BLOCK_END, slice_of(""), slice_of("end"), part->sink, part->owner, 0});
        may_have_failed &= !ends;
    }
    return told;
}

static bool is_mark(const Part *part, const char *content) {
    return part && part->kind == PART_BLOCK_END && slice_is(part->content, content);
}

/* The last action that may fail, up to the part where the charts first differ. */
static uint32_t failure_offset(const Chart *chart, const Parts *told, const Part *differing,
                               uint32_t otherwise) {
    for (const Part *part = differing ? differing : told->at + told->count; part != told->at;)
        if ((--part)->kind != PART_BLOCK_END && !cannot_fail(chart, part))
            return part_offset(chart, part);
    return otherwise;
}

/* Of the first barrier from this part on. */
static uint32_t next_barrier(Arena *arena, const Chart *chart, const Parts *told, const Part *part,
                             uint32_t otherwise) {
    for (; part && part < told->at + told->count; part++)
        if (is_mark(part, BARRIER))
            return barrier_offset(arena, chart, part->owner, part->sink);
    return otherwise;
}

Shift compare_shifted(Prover *prover, Arena *arena, const Parts wholes[SIDES], Pair offsets) {
    const Chart *older = prover->sides[OLD].chart;
    const Chart *newer = prover->sides[NEW_SIDE].chart;
    Parts told[SIDES] = {with_telling_ends(arena, older, &wholes[OLD]),
                         with_telling_ends(arena, newer, &wholes[NEW_SIDE])};
    const Likeness first = compare_parts(arena, older, &told[OLD], &told[NEW_SIDE]);
    if (first.is_alike)
        return SHIFT_PROVED;
    if (is_mark(first.older, "end") || is_mark(first.newer, "end"))
        prover_doubt(prover,
                     (Pair){failure_offset(older, &told[OLD], first.older, offsets.older),
                            failure_offset(newer, &told[NEW_SIDE], first.newer, offsets.newer)},
                     "this action skips the rest of its block if it fails",
                     "this action may fail, and then skips other actions than before");
    else if (is_mark(first.older, BARRIER) || is_mark(first.newer, BARRIER))
        prover_doubt(prover,
                     (Pair){next_barrier(arena, older, &told[OLD], first.older, offsets.older),
                            next_barrier(arena, newer, &told[NEW_SIDE], first.newer, offsets.newer)},
                     "this takes effect among the actions",
                     "this takes effect as its state is entered or exited, and an action runs on the other "
                     "side of it");
    else
        return SHIFT_OTHER_ACTIONS;
    return SHIFT_DOUBTED;
}
