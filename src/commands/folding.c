/* The ways in and out are found by the standard's rules. What else could enter or leave the state is named,
 * if the proof then fails. */
#include "commands/folding.h"

#include "chart/encoding.h"
#include "chart/entry.h"
#include "chart/parts.h"
#include "verify/shifts.h"

const char *read_folded_state(const Workpiece *work, Slice value, Operands *operands) {
    return operand_take_state(work, &value, '\0', operands);
}

/* Where the chart shows that another invokes it; or NONE. */
static uint32_t parent_mention(const Chart *chart) {
    const char *found = slice_find(chart->source->text, slice_of("#_parent"));
    return found ? (uint32_t)(found - chart->source->text.at) : NONE;
}

/* A chart that is invoked is stopped whenever its parent leaves the state, so there stopping is no exception.
 */
void claim_folding(const Workpiece *work, const Operands *operands, Claim *claim) {
    (void)operands;
    claim->ignores_stop = parent_mention(work->chart) == NONE;
}

static bool enters(Entry *entry, uint32_t domain, const Transition *transition, uint32_t state) {
    entry_compute(entry, domain, transition ? targets_of(entry->chart, transition) : NULL,
                  transition ? transition->target_count : 0);
    FOR_EACH (const Entered, entered, entry->entered)
        if (entered->state == state)
            return true;
    return false;
}

Half half_of(const Workpiece *work, uint32_t state, Sink sink) {
    const Chart *chart = work->chart;
    Half half = {work, state, sink, {0}};
    Entry entry = entry_new(work->arena, chart);
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        const uint32_t domain = is_counted(transition) ? transition_domain(chart, transition) : NONE;
        if (domain != NONE && is_inside(chart, state, domain) &&
            (sink == SINK_ENTRY ? enters(&entry, domain, transition, state)
                                : is_at_or_inside(chart, transition->source, state)))
            PUSH(work->arena, half.ways, t);
    }
    return half;
}

Ids actions_of(const ActionEditor *editor, uint32_t owner, Sink sink) {
    Parts parts = {0};
    Ids actions = {0};
    parts_add(editor->patch.arena, editor->chart, owner, sink, &parts);
    FOR_EACH (const Part, part, parts) {
        if (part->kind == PART_BLOCK_END)
            continue;
        const uint32_t element =
            part->kind == PART_ELEMENT ? element_at(editor, part_offset(editor->chart, part)) : NONE;
        if (element == NONE)
            return (Ids){0};
        PUSH(editor->patch.arena, actions, element);
    }
    return actions;
}

uint32_t count_shared_actions(const Half *half) {
    Parts first = {0};
    uint32_t count = 0;
    FOR_EACH (const uint32_t, way, half->ways) {
        Parts own = {0};
        parts_add(half->work->arena, half->work->chart, *way, SINK_ACTION, &own);
        first = way == half->ways.at ? own : first;
        const uint32_t most = way == half->ways.at ? own.count : MIN(count, own.count);
        const bool from_end = half->sink == SINK_ENTRY;
        for (count = 0;
             count < most && slice_equal(own.at[from_end ? own.count - 1 - count : count].content,
                                         first.at[from_end ? first.count - 1 - count : count].content);)
            count++;
    }
    return count;
}

static Attempted engine_obstacle(const Half *half) {
    const Chart *chart = half->work->chart;
    if (chart->flat_engine)
        return refused(arena_printf(half->work->arena,
                                    "the chart is for %s, on which no action is known to be free to move",
                                    chart->flat_engine),
                       chart->flat_engine_offset);
    if (chart_engine(chart, half->work->engine) == ENGINE_COMMONS)
        return refused("the chart is for Commons, on which no action is known to be free to move",
                       state_at(chart, ROOT)->extent.start);
    return (Attempted){0};
}

/* A file that is not opened may enter any state, and leave those around and inside its own. */
static Attempted unseen_way(const Half *half) {
    const Chart *chart = half->work->chart;
    for (uint32_t s = 0; s < chart->states.count; s++) {
        const bool is_near = is_at_or_inside(chart, s, half->state) || is_inside(chart, half->state, s);
        if (!(state_at(chart, s)->flags & STATE_OPAQUE) || (half->sink == SINK_EXIT && !is_near))
            continue;
        uint32_t offset = state_at(chart, s)->extent.start;
        FOR_EACH (const Include, include, chart->includes)
            offset = include->state == s && include->offset != NONE ? include->offset : offset;
        return refused(arena_printf(half->work->arena,
                                    "this brings in text that is not opened, and that may %s the state too",
                                    half->sink == SINK_ENTRY ? "enter" : "leave"),
                       offset);
    }
    return (Attempted){0};
}

static Attempted other_way_in(const Half *half) {
    const Chart *chart = half->work->chart;
    const State *state = state_at(chart, half->state);
    Entry entry = entry_new(half->work->arena, chart);
    if (enters(&entry, ROOT, NULL, half->state))
        return refused("the state is also entered at the start", state->extent.start);
    for (uint32_t s = half->state; s != NONE; s = state_at(chart, s)->parent) {
        const State *above = state_at(chart, s);
        if (above->flags & STATE_HAS_HISTORY)
            return refused("a history of this state may enter it too", above->extent.start);
        if (above->kind == STATE_PARALLEL && !is_atomic(state))
            return refused(
                "of this <parallel> and the states in it, only atomic ones can take or give up entry actions",
                above->extent.start);
    }
    return (Attempted){0};
}

static Attempted other_way_out(const Half *half) {
    const Chart *chart = half->work->chart;
    for (uint32_t s = half->state; s != NONE; s = state_at(chart, s)->parent) {
        const State *above = state_at(chart, s);
        if (above->flags & STATE_HAS_HISTORY)
            return refused("what a transition exits may depend on the history of this state",
                           above->extent.start);
        if (above->kind == STATE_PARALLEL)
            return refused("the state may be exited together with the regions of this <parallel>",
                           above->extent.start);
        FOR_TRANSITIONS (t, chart, s)
            if (s != half->state && transition_at(chart, t)->target_count)
                return refused("this transition leaves the state too, and belongs to others as well",
                               transition_at(chart, t)->extent.start);
    }
    return (Attempted){0};
}

/* A chart that stops runs its exit actions, and takes no transition. */
static Attempted stopping_obstacle(const Half *half) {
    const Chart *chart = half->work->chart;
    for (uint32_t s = half->state; s <= state_at(chart, half->state)->last; s++) {
        const uint32_t offset = state_at(chart, s)->extent.start;
        if (state_at(chart, s)->kind == STATE_PARALLEL)
            return refused("the state is exited together with the regions of this <parallel>", offset);
        if (scion_may_stop_in(chart, s, half->work->engine))
            return refused("SCION stops in this <final>, and then exits the state without a transition",
                           offset);
    }
    if (parent_mention(chart) == NONE)
        return (Attempted){0};
    return refused(
        "this shows that the chart is invoked, and its parent may cancel it, which exits the state "
        "without a transition",
        parent_mention(chart));
}

/* What the proof has stumbled over, in the author's terms; its `refusal` is NULL if nothing is seen. */
static Attempted obstacle_to(const Half *half) {
    const bool is_exit = half->sink == SINK_EXIT;
    const Attempted obstacles[] = {engine_obstacle(half), unseen_way(half),
                                   is_exit ? other_way_out(half) : other_way_in(half),
                                   is_exit ? stopping_obstacle(half) : (Attempted){0}};
    for (size_t i = 0; i < COUNT_OF(obstacles); i++)
        if (obstacles[i].refusal)
            return obstacles[i];
    return (Attempted){0};
}

/* Sets `result` if some variant is proved. Otherwise it returns why the first was not; nothing if there is
 * none. */
static Attempted try_half(const Half *half, HalfWriter *write, const Chart **result) {
    const Workpiece *work = half->work;
    Claim claim = {.engine = work->engine, .takes_any_id = work->takes_any_id};
    claim_folding(work, NULL, &claim);
    Attempted failure = {0};
    Slice text;
    for (uint32_t variant = 0; (text = write(half, variant)).at; variant++) {
        const Chart *chart = chart_read_successor(work->arena, work->chart,
                                                  source_encode(work->arena, work->chart->source, text),
                                                  &(Diagnostics){.arena = work->arena});
        const Proof proof = chart
                                ? verify_charts(work->arena, work->chart, chart, claim)
                                : (Proof){VERDICT_UNPROVED, NONE, .new_says = "the text is not well-formed"};
        if (proof.verdict == VERDICT_ALIKE) {
            *result = chart;
            return (Attempted){0};
        }
        failure = variant ? failure : obstacle_to(half);
        if (!failure.refusal)
            failure = refused(arena_printf(work->arena,
                                           "this cannot be proved to keep the behaviour: afterwards, %s",
                                           proof.new_says),
                              proof.old_offset);
    }
    return failure;
}

/* Whether the two charts run other actions when they are stopped. */
static bool shows_on_stop(const Workpiece *work, const Chart *older, const Chart *newer) {
    const Claim claim = {.engine = work->engine, .takes_any_id = work->takes_any_id};
    return verify_charts(work->arena, older, newer, claim).verdict != VERDICT_ALIKE;
}

Attempted attempt_halves(const Workpiece *work, uint32_t state, HalfWriter *write,
                         const char *nothing_to_do) {
    Workpiece entered = *work;
    const Half way_in = half_of(work, state, SINK_ENTRY);
    const Attempted on_entry = try_half(&way_in, write, &entered.chart);
    const Chart *result = entered.chart;
    const Half way_out = half_of(&entered, state, SINK_EXIT);
    Attempted on_exit = try_half(&way_out, write, &result);
    if (result == work->chart && !on_entry.refusal && !on_exit.refusal)
        return refused(nothing_to_do, state_at(work->chart, state)->extent.start);
    if (result == work->chart)
        return on_entry.refusal ? on_entry : on_exit;

    if (on_exit.refusal) {
        /* The place has to be one in the input. */
        const Half in_input = half_of(work, state, SINK_EXIT);
        const Chart *unused = NULL;
        const Attempted alone = try_half(&in_input, write, &unused);
        on_exit =
            alone.refusal ? alone : refused(on_exit.refusal, state_at(work->chart, state)->extent.start);
    }
    const Attempted left = on_entry.refusal ? on_entry : on_exit;
    Text warning = {.arena = work->arena};
    if (left.refusal)
        text_printf(&warning, "the %s actions stay where they are: %s", on_entry.refusal ? "entry" : "exit",
                    left.refusal);
    if (result != entered.chart && shows_on_stop(work, entered.chart, result))
        text_printf(&warning,
                    "%sif the host cancels the chart while '%s' is active, its <onexit> runs but no "
                    "transition does, so other actions run then than before",
                    warning.length ? "; and " : "", state_name(work->chart, state));
    return (Attempted){.text = result->source->text,
                       .offset = left.offset,
                       .warning_name = "moved-actions",
                       .warning = warning.length ? text_string(&warning) : NULL,
                       .warns_at_offset = left.refusal != NULL};
}
