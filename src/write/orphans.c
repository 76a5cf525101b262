/* Each comment belongs to the innermost piece that holds it, and is an orphan if that piece is gone. An
 * orphan goes to whatever stands for its piece: when two copies of `quit` become one on a group, the comment
 * on the second is written above that one, unless the first has the same comment. */
#include "write/orphans.h"

#include "chart/vocabulary.h"
#include "write/piece.h"

#include <assert.h>

static void paint(const Chart *chart, Extent extent, uint32_t *owners, uint32_t owner) {
    const Piece piece = piece_of(chart, extent);
    for (uint32_t i = first_comment_from(chart, piece.start);
         i < chart->comments.count && chart->comments.at[i].start < piece.end; i++)
        owners[i] = owner;
}

static Orphan home_for_state(const Draft *draft, uint32_t state, uint32_t comment) {
    assert(node_at(draft, state)->fate != FATE_KEPT);
    const Chart *chart = draft->chart;
    if (node_at(draft, state)->fate == FATE_DISSOLVED) {
        uint32_t next = FIRST_FROM(chart->states, extent.start, chart->comments.at[comment].start);
        while (next <= state_at(chart, state)->last && node_at(draft, next)->fate != FATE_KEPT)
            next++;
        if (next <= state_at(chart, state)->last)
            return (Orphan){HOME_ABOVE_STATE, next, comment};
    }
    while (node_at(draft, state_at(chart, state)->parent)->fate != FATE_KEPT)
        state = state_at(chart, state)->parent;
    return (Orphan){HOME_AT_STATE, state, comment};
}

static Orphan home_for_transition(const Draft *draft, uint32_t transition, uint32_t comment) {
    uint32_t move = transition;
    while (move != NONE && move_at(draft, move)->owner == NONE)
        move = move_at(draft, move)->successor;
    if (move != NONE)
        return (Orphan){HOME_ABOVE_MOVE, move, comment};
    const uint32_t source = transition_at(draft->chart, transition)->source;
    return node_at(draft, source)->fate == FATE_KEPT ? (Orphan){HOME_AT_TRANSITION, transition, comment}
                                                     : home_for_state(draft, source, comment);
}

static int by_home(const void *a, const void *b) {
    const Orphan *x = a;
    const Orphan *y = b;
    if (x->home != y->home)
        return compare_ids(x->home, y->home);
    return x->kind != y->kind ? compare_ids(x->kind, y->kind) : compare_ids(x->comment, y->comment);
}

/* Whether another copy has brought the same words to `move` already. `first` maps a move and a text to the
 * first transition that did. One transition may well repeat itself, as with two rules round a title. */
static bool is_said(Atoms *keys, Ids *first, Arena *arena, uint32_t move, Slice text, uint32_t transition) {
    const uint32_t key = atom_intern(keys, slice_of(arena_printf(arena, "%u %.*s", move, SHOW(text)))) - 1;
    if (key == first->count)
        PUSH(arena, *first, transition);
    assert(key < first->count);
    return first->at[key] != transition;
}

/* `transitions` gives, by comment, the transition that it belongs to, or NONE. */
static void drop_repeats(const Chart *chart, const uint32_t *transitions, Orphans *orphans) {
    Arena scratch = {0};
    Atoms *keys = atoms_new(&scratch);
    Ids first = {0};
    for (uint32_t i = 0; i < chart->comments.count; i++)
        if (transitions[i] != NONE && orphans->carrier[transitions[i]] != NONE)
            is_said(keys, &first, &scratch, orphans->carrier[transitions[i]],
                    source_slice(chart->source, chart->comments.at[i]), transitions[i]);
    uint32_t kept = 0;
    FOR_EACH (const Orphan, orphan, orphans->list)
        if (orphan->kind != HOME_ABOVE_MOVE ||
            !is_said(keys, &first, &scratch, orphan->home,
                     source_slice(chart->source, chart->comments.at[orphan->comment]),
                     transitions[orphan->comment]))
            orphans->list.at[kept++] = *orphan;
    orphans->list.count = kept;
    arena_free(&scratch);
}

Orphans orphans_find(Arena *arena, const Draft *draft) {
    const Chart *chart = draft->chart;
    Orphans orphans = {.carrier = ids_filled(arena, chart->transitions.count, NONE)};
    for (uint32_t move = draft->moves.count; move-- > 0;)
        if (move_at(draft, move)->owner != NONE)
            orphans.carrier[move_at(draft, move)->origin] = move;
    if (chart->comments.count == 0)
        return orphans;
    uint32_t *states = NEW(arena, uint32_t, chart->comments.count);
    uint32_t *transitions = ids_filled(arena, chart->comments.count, NONE);
    for (uint32_t s = 1; s < chart->states.count; s++)
        paint(chart, state_at(chart, s)->extent, states, s);
    for (uint32_t t = 0; t < chart->transitions.count; t++)
        if (transition_at(chart, t)->role == ROLE_NORMAL)
            paint(chart, transition_at(chart, t)->extent, transitions, t);
    for (uint32_t i = 0; i < chart->comments.count; i++) {
        const CommentKind kind = comment_kind(source_slice(chart->source, chart->comments.at[i]));
        if (kind == COMMENT_BOX || kind == COMMENT_ROUTE)
            continue; /* it describes what is gone */
        if (transitions[i] != NONE && orphans.carrier[transitions[i]] == NONE)
            PUSH(arena, orphans.list, home_for_transition(draft, transitions[i], i));
        else if (transitions[i] == NONE && node_at(draft, states[i])->fate != FATE_KEPT)
            PUSH(arena, orphans.list, home_for_state(draft, states[i], i));
    }
    drop_repeats(chart, transitions, &orphans);
    SORT(orphans.list, by_home);
    return orphans;
}

const Orphan *orphans_at(const Orphans *orphans, HomeKind kind, uint32_t home, uint32_t *count) {
    uint32_t low = FIRST_FROM(orphans->list, home, home);
    while (low < orphans->list.count && orphans->list.at[low].home == home &&
           orphans->list.at[low].kind < kind)
        low++;
    for (*count = 0; low + *count < orphans->list.count; ++*count)
        if (orphans->list.at[low + *count].kind != kind || orphans->list.at[low + *count].home != home)
            break;
    return *count ? &orphans->list.at[low] : NULL;
}
