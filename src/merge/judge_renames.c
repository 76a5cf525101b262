/* A rename that could not be made again on the other side, because of what that side wrote:
 *
 *     ours renames the event `stop` to `halt`     theirs adds a `halt` of its own, which would be captured
 *     ours renames the state `run` to `busy`      theirs adds `s = 'run'; In(s)`, which would be left behind
 */
#include "merge/judge.h"

#include "chart/events.h"
#include "verify/renaming.h"

static int64_t count_uses(const Chart *chart, RenameKind kind, Atom name) {
    const Names *names = chart_names(chart, kind == RENAME_EVENT ? NAME_EVENT : NAME_DATA);
    const Slice spelling = atom_slice(chart->atoms, name);
    int64_t count = 0;
    FOR_EACH (const Use, use, names->uses)
        count += use->certainty <= USE_DOUBTFUL && event_is_at_or_below(use_name(names, use), spelling);
    return count;
}

/* Where the result has a use of the new name in a state in which the other side has one. */
static uint32_t place_of_rival(const Chart *other, const Rename *rename, const Chart *result) {
    const Use *rival = rename_old_use(other, &(Rename){.older = rename->newer, .kind = rename->kind});
    const Atom holder = rival ? state_at(other, value_state(other, rival->value))->id : NO_ATOM;
    const Names *names = chart_names(result, rename->kind == RENAME_EVENT ? NAME_EVENT : NAME_DATA);
    FOR_EACH (const Use, use, names->uses)
        if (rival && use->value->role == rival->value->role &&
            slice_equal(use->value->text, rival->value->text) &&
            state_at(result, value_state(result, use->value))->id == holder)
            return use->offset;
    return 0;
}

/* The result has the new name more often than the rename accounts for. */
static Clash check_capture(const Fork *fork, Role side, const Rename *rename, const Chart *result) {
    const Chart *base = fork->charts[BASE];
    const Chart *other = fork->charts[other_side(side)];
    const RenameKind kind = rename->kind;
    const int64_t followers = count_uses(other, kind, rename->older) - count_uses(base, kind, rename->older);
    if (count_uses(other, kind, rename->newer) <= count_uses(base, kind, rename->newer) ||
        count_uses(result, kind, rename->newer) <=
            count_uses(fork->charts[side], kind, rename->newer) + followers)
        return (Clash){0};
    return (Clash){
        arena_printf(fork->arena,
                     "one side seems to rename the %s '%s' to '%s', and the other has its own '%s'",
                     kind == RENAME_EVENT ? "event" : "variable", atom_string(base->atoms, rename->older),
                     atom_string(base->atoms, rename->newer), atom_string(base->atoms, rename->newer)),
        place_of_rival(other, rename, result)};
}

/* Code that merely might work out a name is no evidence against a merge, so it is trusted. */
static Telltale refusal_of(const Fork *fork, const Chart *chart, Renames renames) {
    Chart *trusted = NEW(fork->arena, Chart, 1);
    *trusted = *chart;
    trusted->trusts_code = true;
    Telltale refusal = NO_TELLTALE;
    chart_renamed(fork->arena, trusted, renames, chart_engine(chart, fork->engine), &refusal);
    return refusal;
}

static bool mentions_old_name(const Chart *chart, const Value *value, Renames renames) {
    FOR_EACH (const Rename, rename, renames)
        if (code_mentions(value->text, atom_slice(chart->atoms, rename->older)))
            return true;
    return false;
}

static Clash check_leftover(const Fork *fork, Role side, Renames renames, const Chart *result) {
    const Chart *other = fork->charts[other_side(side)];
    const Telltale refusal = refusal_of(fork, other, renames);
    if (!refusal.reason || refusal_of(fork, fork->charts[BASE], renames).reason)
        return (Clash){0};
    FOR_EACH (const Value, value, other->values) {
        if (refusal.offset < value->place.start || refusal.offset >= value->place.end ||
            !mentions_old_name(other, value, renames))
            continue;
        FOR_EACH (const Value, kept, result->values)
            if (slice_equal(kept->text, value->text))
                return (Clash){arena_printf(fork->arena,
                                            "one side seems to rename what the other's new text names: %s",
                                            refusal.reason),
                               kept->place.start};
    }
    return (Clash){0};
}

/* The states that the side has renamed, where the other side knows only the old id. */
static Renames ids_to_follow(const Fork *fork, Role side) {
    const Chart *base = fork->charts[BASE];
    const Chart *other = fork->charts[other_side(side)];
    Renames renames = {0};
    for (uint32_t s = 1; s < base->states.count; s++) {
        const uint32_t twin = fork->changes[side].successor[s];
        const Atom older = state_at(base, s)->id;
        const Atom newer = twin == NONE ? NO_ATOM : state_at(fork->charts[side], twin)->id;
        if (older && newer && chart_find_state(other, older) != NONE &&
            chart_find_state(other, newer) == NONE)
            PUSH(fork->arena, renames, (Rename){older, newer, RENAME_STATE, NULL});
    }
    return renames;
}

static Clash check_side(const Fork *fork, Role side, const Chart *result) {
    const Chart *other = fork->charts[other_side(side)];
    const Renames ids = ids_to_follow(fork, side);
    Clash clash = ids.count ? check_leftover(fork, side, ids, result) : (Clash){0};
    int64_t budget = MOST_STATES_REPLAYED;
    FOR_EACH (SeemingRename, seeming, fork->renames[side]) {
        if (clash.sentence || budget < 0 || !seeming->is_sure || !rename_old_use(other, &seeming->rename))
            continue;
        budget -= (int64_t)other->states.count + other->actions.count;
        clash = check_capture(fork, side, &seeming->rename, result);
        if (!clash.sentence)
            clash = check_leftover(fork, side, only_rename(&seeming->rename), result);
    }
    return clash;
}

Clash judge_renames(const Fork *fork, const Chart *result) {
    const Clash of_ours = check_side(fork, OURS, result);
    return of_ours.sentence ? of_ours : check_side(fork, THEIRS, result);
}
