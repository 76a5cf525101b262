/* The list explains, and the proof decides. Where the two disagree, the list gives way. */
#include "changes/comparer.h"
#include "verify/renaming.h"

/* Each attempt at some renames reads the chart again. */
enum { MOST_STATES_READ = 400000 };

static Version version_of(Arena *arena, const Chart *chart) {
    const uint32_t count = chart->states.count;
    return (Version){.chart = chart,
                     .twin = ids_filled(arena, count, NONE),
                     .landing = NEW(arena, uint32_t, count),
                     .default_leaf = default_leaves(arena, chart),
                     .holds_twin = NEW(arena, bool, count)};
}

/* The old chart with the new ids, as far as it cannot tell the difference. */
static const Chart *with_new_ids(const Comparer *c) {
    const Chart *chart = c->older.chart;
    Renames all = {0};
    for (uint32_t s = 1; s < chart->states.count; s++) {
        const Atom id = c->older.twin[s] == NONE ? NO_ATOM : state_at(c->newer.chart, c->older.twin[s])->id;
        if (id && state_at(chart, s)->id && id != state_at(chart, s)->id)
            PUSH(c->arena, all, (Rename){state_at(chart, s)->id, id, RENAME_STATE, NULL});
    }
    /* All at one go if that can be done, and else those of each half. */
    uint64_t read = 0;
    for (uint32_t start = 0, count = all.count; start < all.count && read <= MOST_STATES_READ;) {
        Telltale refusal;
        const Renames some = {all.at + start, MIN(count, all.count - start), 0};
        const Chart *renamed = chart_renamed(c->arena, chart, some, c->changes->engine, &refusal);
        read += chart->states.count;
        chart = renamed ? renamed : chart;
        for (uint32_t i = 0; renamed && i < some.count; i++)
            PUSH(c->arena, c->changes->renames, some.at[i]);
        start += renamed || some.count == 1 ? some.count : 0;
        count = renamed ? 2 * some.count : MAX(some.count / 2, 1);
    }
    return chart;
}

static Proof prove(const Comparer *c, Claim claim) {
    const Changes *changes = c->changes;
    const Claim given = claim;
    claim.renames = changes->renames;
    const Proof proof = verify_charts(c->arena, changes->older, changes->newer, claim);
    if (proof.verdict == VERDICT_ALIKE || changes->renames.count == given.renames.count)
        return proof;
    /* What looked like a rename of a group may be one group gone and another made. */
    const Proof plain = verify_charts(c->arena, changes->older, changes->newer, given);
    return plain.verdict == VERDICT_ALIKE ? plain : proof;
}

static void agree_with_proof(const Comparer *c) {
    const Proof *proof = &c->changes->proof;
    bool is_explained = false;
    FOR_EACH (Change, change, c->changes->items) {
        change->affects_behaviour &= proof->verdict != VERDICT_ALIKE;
        is_explained |= change->affects_behaviour;
    }
    if (proof->verdict != VERDICT_ALIKE && !is_explained)
        add_change(c,
                   (Change){CHANGE_CHANGED,
                            "step",
                            {chart_state_around(c->older.chart, proof->old_offset), NONE, proof->old_offset},
                            {chart_state_around(c->newer.chart, proof->new_offset), NONE, proof->new_offset},
                            true,
                            proof->new_says ? arena_printf(c->arena, "%s; in the old chart %s",
                                                           proof->new_says, proof->old_says)
                                            : proof->old_says});
}

typedef struct {
    uint32_t offset; /* in the new chart, also for what is gone */
    uint32_t number;
    Change change;
} Placed;

static int by_place(const void *one, const void *other) {
    const Placed *a = one;
    const Placed *b = other;
    if (a->change.affects_behaviour != b->change.affects_behaviour)
        return b->change.affects_behaviour - a->change.affects_behaviour;
    return a->offset != b->offset ? compare_ids(a->offset, b->offset) : compare_ids(a->number, b->number);
}

static void put_in_order(const Comparer *c) {
    VEC(Placed) placed = {0};
    FOR_EACH (const Change, change, c->changes->items) {
        uint32_t before = change->older.state;
        while (change->newer.offset == NONE && before != NONE && c->older.twin[before] == NONE)
            before--;
        const uint32_t offset = change->newer.offset != NONE || before == NONE
                                    ? change->newer.offset
                                    : state_at(c->newer.chart, c->older.twin[before])->extent.start;
        PUSH(c->arena, placed, (Placed){offset, placed.count, *change});
    }
    SORT(placed, by_place);
    for (uint32_t i = 0; i < placed.count; i++)
        c->changes->items.at[i] = placed.at[i].change;
}

static void add_whole_chart(Changes *changes) {
    const Chart *chart = changes->newer ? changes->newer : changes->older;
    const Figures figures = chart->figures;
    changes->proof.verdict = VERDICT_DIFFERENT;
    PUSH(changes->arena, changes->items,
         (Change){changes->newer ? CHANGE_ADDED : CHANGE_REMOVED, "chart", NOWHERE, NOWHERE, true,
                  arena_printf(changes->arena, "%s the chart, with %u state%s and %u transition%s",
                               changes->newer ? "added" : "removed", figures.states, plural(figures.states),
                               figures.transitions, plural(figures.transitions))});
}

static Changes compare(Arena *arena, const Chart *older, const Chart *newer, Claim claim,
                       bool is_for_review) {
    Changes changes = {.arena = arena,
                       .older = older,
                       .newer = newer,
                       .engine = chart_engine(older ? older : newer, claim.engine),
                       .name = (newer ? newer : older)->source->path};
    if (!older || !newer) {
        add_whole_chart(&changes);
        return changes;
    }
    Comparer c = {arena, &changes, version_of(arena, older), version_of(arena, newer)};
    FOR_EACH (const Rename, rename, claim.renames) {
        PUSH(arena, changes.renames, *rename);
        apply_rename(&c, *rename, false);
    }
    match_states(&c);
    c.older.chart = with_new_ids(&c);
    changes.successor = c.older.twin;
    changes.proof = prove(&c, claim);
    if (is_for_review && changes.proof.verdict != VERDICT_ALIKE) {
        find_true_events(&c);
        guess_renames(&c);
    }

    find_landings(&c);
    compare_states(&c);
    compare_transitions(&c);
    compare_looks(&c);
    c.older.chart = older; /* the proof gives its places */
    agree_with_proof(&c);
    put_in_order(&c);
    return changes;
}

uint32_t *changes_successors(Arena *arena, const Chart *older, const Chart *newer) {
    const Comparer c = {arena, NULL, version_of(arena, older), version_of(arena, newer)};
    match_states(&c);
    return c.older.twin;
}

Changes changes_between(Arena *arena, const Chart *older, const Chart *newer, Engine engine) {
    return compare(arena, older, newer, (Claim){.engine = engine}, false);
}

Changes changes_for_review(Arena *arena, const Chart *older, const Chart *newer, Claim claim) {
    return compare(arena, older, newer, claim, true);
}

void changes_add_move(Changes *changes, const char *old_path) {
    PUSH(changes->arena, changes->items,
         (Change){CHANGE_RENAMED, "chart", NOWHERE, NOWHERE, false,
                  arena_printf(changes->arena, "the file was moved here from %s", old_path)});
}
