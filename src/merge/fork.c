#include "merge/fork.h"

#include "chart/encoding.h"
#include "chart/events.h"
#include "chart/reach.h"
#include "chart/read.h"
#include "verify/renaming.h"

const Chart *fork_renamed(const Fork *fork, const Chart *chart, Renames renames) {
    if (!renames.count)
        return chart;
    Telltale refusal;
    const Chart *renamed =
        chart_renamed(fork->arena, chart, renames, chart_engine(chart, fork->engine), &refusal);
    Diagnostics unheard = {.arena = fork->arena};
    return renamed ? chart_read_successor(fork->arena, chart,
                                          source_encode(fork->arena, chart->source, renamed->source->text),
                                          &unheard)
                   : NULL;
}

/* NULL if the chart lacks the name, or could tell that it has changed. */
static const Chart *with_rename(const Fork *fork, const Chart *chart, Rename rename) {
    return rename_old_use(chart, &rename) ? fork_renamed(fork, chart, only_rename(&rename)) : NULL;
}

/* All at one go if that can be done, and else those of each half. `budget` counts the states still to read.
 */
static const Chart *with_most_ids(const Fork *fork, const Chart *chart, Renames renames, int64_t *budget) {
    *budget -= chart->states.count;
    const Chart *renamed = fork_renamed(fork, chart, renames);
    if (renamed || renames.count == 1 || *budget < 0)
        return renamed ? renamed : chart;
    const uint32_t half = renames.count / 2;
    chart = with_most_ids(fork, chart, (Renames){renames.at, half, 0}, budget);
    return with_most_ids(fork, chart, (Renames){renames.at + half, renames.count - half, 0}, budget);
}

const Chart *fork_with_new_ids(const Fork *fork, const Chart *chart) {
    for (Role side = OURS; side < ROLES; side++) {
        Renames due = {0};
        FOR_EACH (const Rename, rename, fork->changes[side].renames)
            if (chart_find_state(chart, rename->older) != NONE &&
                chart_find_state(chart, rename->newer) == NONE)
                PUSH(fork->arena, due, *rename);
        chart = with_most_ids(fork, chart, due, &(int64_t){MOST_STATES_REPLAYED});
    }
    return chart;
}

/* Renaming `door` takes `door.open` along, which is wrong if the side has kept that. */
static bool keeps_event_below(const Chart *chart, const Rename *rename) {
    const Atoms *events = chart_names(chart, NAME_EVENT)->spellings;
    for (Atom event = 1; rename->kind == RENAME_EVENT && event < atoms_count(events); event++)
        if (event_is_at_or_below(atom_slice(events, event), atom_slice(chart->atoms, rename->older)))
            return true;
    return false;
}

/* On both other versions or on neither, or the other side would seem to have undone the rename. */
static void replay_names(Fork *fork, Role side) {
    const Chart **base = &fork->charts[BASE];
    const Chart **other = &fork->charts[other_side(side)];
    const uint64_t size = (uint64_t)(*base)->states.count + (*base)->actions.count;
    if (fork->renames[side].count * size > MOST_STATES_REPLAYED)
        return;
    FOR_EACH (const SeemingRename, seeming, fork->renames[side]) {
        if (!seeming->is_sure || keeps_event_below(fork->charts[side], &seeming->rename))
            continue;
        const Chart *new_other = with_rename(fork, *other, seeming->rename);
        const Chart *new_base = new_other ? with_rename(fork, *base, seeming->rename) : NULL;
        if (new_base) {
            *base = new_base;
            *other = new_other;
        }
    }
}

static void compare_sides(Fork *fork) {
    for (Role side = OURS; side < ROLES; side++)
        fork->changes[side] =
            changes_between(fork->arena, fork->charts[BASE], fork->charts[side], fork->engine);
}

static bool is_superficial(const Change *change) {
    return change->kind == CHANGE_RENAMED ||
           word_in_list(slice_of(change->what), "comment layout formatting");
}

/* Whether the side edits a state that nothing entered, and to which the other side adds a way. The proof has
 * passed over that state. */
static bool edits_woken_state(const Fork *fork, Role side) {
    const Chart *base = fork->charts[BASE];
    const Role other = other_side(side);
    const bool *was_reached = chart_reach(fork->arena, base, fork->engine, 0).reachable;
    const bool *is_reached = chart_reach(fork->arena, fork->charts[other], fork->engine, 0).reachable;
    bool *is_woken = NEW(fork->arena, bool, fork->charts[side]->states.count);
    for (uint32_t s = 1; s < base->states.count; s++) {
        const uint32_t own = fork->changes[side].successor[s];
        const uint32_t twin = fork->changes[other].successor[s];
        if (own != NONE && twin != NONE)
            is_woken[own] = !was_reached[s] && is_reached[twin];
    }
    FOR_EACH (const Change, change, fork->changes[side].items) {
        const uint32_t state = change->older.state == NONE
                                   ? change->newer.state
                                   : fork->changes[side].successor[change->older.state];
        const uint32_t parent = state == NONE ? NONE : state_at(fork->charts[side], state)->parent;
        if (parent != NONE && (is_woken[state] || is_woken[parent]) && change->kind != CHANGE_REGROUPED &&
            !is_superficial(change))
            return true;
    }
    return false;
}

Fork fork_new(Arena *arena, const Chart *const charts[ROLES], Engine engine) {
    Fork fork = {.arena = arena, .engine = engine, .charts = {charts[BASE], charts[OURS], charts[THEIRS]}};
    compare_sides(&fork);
    for (Role side = OURS; side < ROLES; side++)
        fork.renames[side] = renames_guess(&fork.changes[side]);
    for (Role side = OURS; side < ROLES; side++)
        replay_names(&fork, side);
    if (fork.charts[BASE] != charts[BASE])
        compare_sides(&fork);
    for (Role side = OURS; side < ROLES; side++)
        fork.refactors[side] =
            fork.changes[side].proof.verdict == VERDICT_ALIKE && !edits_woken_state(&fork, side);
    return fork;
}

static bool gives_new_parent(const Changes *changes) {
    for (uint32_t s = 1; s < changes->older->states.count; s++) {
        const uint32_t twin = changes->successor[s];
        if (twin != NONE &&
            state_at(changes->newer, twin)->parent != changes->successor[state_at(changes->older, s)->parent])
            return true;
    }
    return false;
}

/* An action that is removed here and added there has moved, if the chart behaves as before. */
bool fork_rearranges(const Fork *fork, Role side) {
    FOR_EACH (const Change, change, fork->changes[side].items) {
        if (change->kind == CHANGE_REGROUPED || (fork_refactors(fork, side) && !is_superficial(change)))
            return true;
    }
    return gives_new_parent(&fork->changes[side]);
}
