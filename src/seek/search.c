/* A copy of a simulation is large, so a node keeps only its last move. To expand it, the search plays the way
 * there again, saves one copy, and tries each move from that. */
#include "seek/search.h"

#include "base/heap.h"
#include "seek/novelty.h"
#include "seek/variants.h"

enum {
    KEY_BYTES_PER_WORK = 16,
    WAITS_IN_STEP = 10, /* if any number were one step, a clock that ticks would hold up the search */
    BITS_OF_RANK = 21,
};

/* The node from which the search starts. It has no move. */
enum { FIRST = 0 };

typedef struct {
    Move move;
    uint32_t parent, length;
    uint32_t free_waits; /* how many may follow as part of its last step */
    uint32_t liberties;  /* how many its way takes */
    bool is_goal;
} Node;

/* A node that waits. Less comes first, field by field. `length` is the least that a way through it can have.
 */
typedef struct {
    uint32_t novelty, liberties, lacking, length, node;
} Turn;

typedef struct {
    Arena *arena;
    const Menu *menu;
    Walker *walker;
    const Quest *quest;
    int64_t work_limit;
    VEC(Node) nodes;
    VEC(Turn) turns; /* a heap */
    Sightings keys;
    Novelties novelties;
    uint32_t goal; /* a node, or NONE */
    Catch result;
    uint32_t node_here;
    Spot here;
    /* Buffers. */
    Ids path;
    Text key;
} Search;

static bool comes_first(const void *one, const void *other) {
    const Turn *a = one;
    const Turn *b = other;
    return a->novelty != b->novelty       ? a->novelty < b->novelty
           : a->liberties != b->liberties ? a->liberties < b->liberties
           : a->lacking != b->lacking     ? a->lacking < b->lacking
           : a->length != b->length       ? a->length < b->length
                                          : a->node < b->node;
}

static bool goes_on(const Search *s) {
    return s->goal == NONE && s->walker->work < s->work_limit;
}

/* How much the last move has left to do: 0 at the goal. */
static uint32_t count_lacking(const Search *s) {
    const bool *is_wanted = s->quest->is_wanted;
    for (uint32_t i = 0; is_wanted && i < s->walker->taken.count; i++)
        if (is_wanted[s->walker->taken.at[i]])
            return 0;
    uint32_t lacking = is_wanted != NULL;
    FOR_EACH (const uint32_t, state, s->quest->states)
        lacking += !walker_is_in(s->walker, *state);
    return lacking;
}

/* Or one that is now reached with fewer liberties; or by a way that is shorter, or lets a wait join it. */
static bool is_new_place(Search *s, const Node *node) {
    const uint32_t rank = s->quest->goes_by_length ? 2 * node->length + !node->free_waits : 0;
    s->key.length = 0;
    sim_add_key(s->walker->sim, &s->key);
    walker_charge_code(s->walker);
    s->walker->work += (int64_t)(s->key.length / KEY_BYTES_PER_WORK);
    return sightings_add(&s->keys, text_slice(&s->key), node->liberties << BITS_OF_RANK | rank);
}

/* For the move that the walker has just made. */
static Node node_after(const Search *s, uint32_t parent, const Move *move) {
    const Node *before = &s->nodes.at[parent];
    const bool is_wait = move->cue.kind == CUE_WAIT && s->quest->goes_by_length;
    const bool joins = is_wait && before->free_waits && s->walker->assumed.count == 0;
    return (Node){.move = *move,
                  .parent = parent,
                  .length = before->length + !joins,
                  .free_waits = joins     ? before->free_waits - 1
                                : is_wait ? WAITS_IN_STEP - 1
                                          : 0,
                  .liberties =
                      before->liberties + move->overrides + (move->is_faked && !s->quest->length_to_beat)};
}

/* A goal waits for its turn if a way with fewer liberties or steps may yet be found. */
static void arrive(Search *s, uint32_t parent, const Move *move) {
    const uint32_t lacking = count_lacking(s);
    Node node = node_after(s, parent, move);
    node.is_goal = lacking == 0;
    const uint32_t least_length = node.length + (!node.is_goal && !node.free_waits);
    if ((s->quest->length_to_beat && least_length >= s->quest->length_to_beat) ||
        (!node.is_goal && !is_new_place(s, &node)))
        return;
    node.move.assumptions = walker_needed(s->arena, s->walker);
    Turn turn = {.liberties = node.liberties, .length = least_length, .node = s->nodes.count};
    if (!s->quest->goes_by_length && !node.is_goal) {
        turn.novelty = novelties_judge(&s->novelties, lacking, node.liberties);
        turn.lacking = lacking;
    }
    PUSH(s->arena, s->nodes, node);
    HEAP_PUSH(s->arena, s->turns, turn, comes_first);
    if (node.is_goal && node.liberties == 0 && node.length <= s->result.least_length)
        s->goal = turn.node;
}

/* If not, another variant does the same with fewer. */
static bool needs_all_flips(const Walker *walker, const Move *move) {
    FOR_EACH (const Assumption, flip, move->assumptions)
        if (!walker_has_met(walker, flip->guard))
            return false;
    return true;
}

static void try_move(Search *s, Variants *variants, uint32_t node, const Move *move) {
    s->result.has_guessed_data |= move->cue.data.length > 0;
    variants_begin(variants, move);
    for (uint32_t i = 0; i < variants->moves.count && goes_on(s); i++) {
        const Move variant = variants->moves.at[i];
        const bool rests = walker_try(s->walker, &s->here, &variant);
        if (!needs_all_flips(s->walker, &variant))
            continue;
        if (rests)
            arrive(s, node, &variant);
        variants_follow_up(variants, s->walker, &variant);
    }
}

/* From the node back to `top`, which is left out. */
static void trace_path(Search *s, uint32_t node, uint32_t top) {
    for (s->path.count = 0; node != top; node = s->nodes.at[node].parent)
        PUSH(s->arena, s->path, node);
}

static void go_to(Search *s, uint32_t node) {
    const bool is_near = node != FIRST && s->nodes.at[node].parent == s->node_here;
    walker_go_to(s->walker, is_near ? &s->here : s->quest->from);
    for (trace_path(s, node, is_near ? s->node_here : FIRST); s->path.count;)
        walker_repeat(s->walker, &s->nodes.at[POP(s->path)].move);
    walker_mark(s->walker, &s->here);
    s->node_here = node;
}

static void expand(Search *s, uint32_t node) {
    go_to(s, node);
    if (!s->quest->goes_by_length)
        novelties_set_out(&s->novelties);
    Arena scratch = {0};
    const Moves moves = menu_moves(&scratch, s->menu);
    Variants variants = {&scratch, s->quest->liberties.may_override, .combines_all = s->quest->combines_all};
    FOR_EACH (const Move, move, moves) {
        if (move->is_faked && !s->quest->liberties.may_fake)
            s->result.missed.may_fake = true;
        else if (!(move->is_faked && s->quest->length_to_beat && event_is_of_engine(move->cue.text)))
            try_move(s, &variants, node, move);
    }
    s->result.missed.may_override |= variants.has_missed_override;
    s->result.has_missed_combination |= variants.has_missed_combination;
    s->result.is_cut_short |= variants.is_cut_short;
    arena_free(&scratch);
}

static void keep_way(Search *s) {
    Arena *arena = s->walker->arena;
    for (trace_path(s, s->goal, FIRST); s->path.count;) {
        Move move = s->nodes.at[POP(s->path)].move;
        const Assumptions own = move.assumptions;
        move.assumptions = (Assumptions){0};
        assumptions_copy(arena, &own, &move.assumptions);
        PUSH(arena, s->result.way, move);
    }
    s->result.length = s->nodes.at[s->goal].length;
    s->result.is_found = true;
}

Catch search_way(const Menu *menu, const Quest *quest) {
    Arena arena = {0};
    Search s = {.arena = &arena,
                .menu = menu,
                .walker = menu->walker,
                .quest = quest,
                .work_limit = menu->walker->work + quest->work,
                .keys = sightings_new(&arena),
                .novelties = novelties_new(&arena, menu->walker),
                .goal = NONE,
                .here = spot_new(&arena),
                .key = {.arena = &arena}};
    PUSH(&arena, s.nodes, (Node){.parent = NONE});
    PUSH(&arena, s.turns, (Turn){.length = 1});
    while (s.turns.count && goes_on(&s)) {
        const Turn turn = s.turns.at[0];
        HEAP_DROP_FIRST(s.turns, comes_first);
        s.result.least_length = turn.length;
        if (s.nodes.at[turn.node].is_goal)
            s.goal = turn.node;
        else
            expand(&s, turn.node);
    }
    s.result.is_cut_short |= s.walker->work >= s.work_limit;
    for (; s.goal == NONE && s.turns.count; HEAP_DROP_FIRST(s.turns, comes_first))
        if (s.nodes.at[s.turns.at[0].node].is_goal)
            s.goal = s.turns.at[0].node;
    if (s.goal != NONE)
        keep_way(&s);
    arena_free(&arena);
    return s.result;
}
