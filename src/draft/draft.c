/* Starting, copying and measuring a draft. */
#include "draft/draft.h"

#include "base/rule.h"
#include "draft/outline.h"

/* Engines differ on a history with several defaults, or one that is out of its reach. */
static bool is_sound_default(const Chart *chart, const Transition *transition) {
    const State *history = state_at(chart, transition->source);
    return transition_at(chart, history->first_transition)->next == NONE &&
           is_inside(chart, targets_of(chart, transition)[0], history->parent);
}

static uint32_t rewritable_target(const Chart *chart, const Transition *transition) {
    if (transition->target_count != 1 || transition->flags & (TRANSITION_FOREIGN | TRANSITION_UNRESOLVED))
        return NONE;
    return transition->role != ROLE_HISTORY || is_sound_default(chart, transition)
               ? targets_of(chart, transition)[0]
               : NONE;
}

/* A plain initial transition lives on as its state's `start`. */
static uint32_t take_start(Draft *draft, uint32_t s) {
    const State *state = state_at(draft->chart, s);
    if (!is_compound(state) || state->flags & STATE_ODD_INITIAL)
        return NONE;
    if (state->initial == NONE)
        return first_substate(draft->chart, s);
    Move *initial = move_at(draft, state->initial);
    if (initial->target != NONE)
        initial->owner = NONE;
    return initial->target;
}

Draft draft_new(Arena *arena, const Chart *chart, Engine engine) {
    Draft draft = {.arena = arena,
                   .chart = chart,
                   .engine = engine,
                   .scopes = scopes_find(arena, chart, engine),
                   .depth_limit = OUTPUT_DEPTH_LIMIT};
    RESERVE(arena, draft.moves, 2 * chart->transitions.count);
    RESERVE(arena, draft.nodes, 2 * chart->states.count);
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *transition = transition_at(chart, t);
        PUSH(arena, draft.moves,
             (Move){t, transition->source, rewritable_target(chart, transition), NONE,
                    transition->flags & TRANSITION_INTERNAL});
    }
    for (uint32_t s = 0; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        PUSH(arena, draft.nodes,
             (Node){.parent = state->parent,
                    .start = take_start(&draft, s),
                    .id = state->id,
                    .kind = state->kind});
        draft.depth_limit = MAX(draft.depth_limit, state->depth - (state->kind == STATE_HISTORY));
        for (uint32_t above = s;
             state->kind == STATE_PARALLEL && above != NONE && !node_at(&draft, above)->holds_parallel;
             above = node_at(&draft, above)->parent)
            node_at(&draft, above)->holds_parallel = true;
    }
    return draft;
}

Draft draft_copy(Arena *arena, const Draft *draft) {
    Draft copy = {.arena = arena,
                  .chart = draft->chart,
                  .engine = draft->engine,
                  .scopes = draft->scopes,
                  .depth_limit = draft->depth_limit,
                  .keeps_eventless = draft->keeps_eventless,
                  .is_changed = draft->is_changed};
    FOR_EACH (const Node, node, draft->nodes)
        PUSH(arena, copy.nodes, *node);
    FOR_EACH (const Move, move, draft->moves)
        PUSH(arena, copy.moves, *move);
    return copy;
}

uint32_t draft_copy_move(Draft *draft, uint32_t move, uint32_t owner) {
    Move copy = *move_at(draft, move);
    copy.owner = owner;
    copy.successor = NONE;
    PUSH(draft->arena, draft->moves, copy);
    return draft->moves.count - 1;
}

void draft_retire_move(Draft *draft, uint32_t move, uint32_t successor) {
    move_at(draft, move)->owner = NONE;
    move_at(draft, move)->successor = successor;
    draft->is_changed = true;
}

bool node_can_be_named(const Draft *draft, uint32_t node) {
    Slice id = atom_slice(draft->chart->atoms, node_at(draft, node)->id);
    const bool has_id = slice_next_token(&id).length > 0;
    return is_group(draft, node) || (has_id && (id.length == 0 || !refactor_rule("space-in-id")));
}

bool draft_has_unknown(const Draft *draft, Known mark) {
    FOR_EACH (const Node, node, draft->nodes)
        if (node->fate == FATE_KEPT && node->parent != NONE && node->parent != ROOT &&
            !(node_at(draft, node->parent)->known & mark))
            return true;
    return false;
}

static bool move_crosses(const Draft *draft, uint32_t move) {
    const uint32_t level = node_at(draft, move_at(draft, move)->owner)->parent;
    for (uint32_t i = 0; i < move_origin(draft, move)->target_count; i++)
        if (node_at(draft, move_targets(draft, move)[i])->parent != level)
            return true;
    return false;
}

Figures draft_figures(const Draft *draft) {
    Arena scratch = {0};
    const Outline outline = outline_new(&scratch, draft);
    Figures figures = {0};
    FOR_EACH (const uint32_t, node, outline.order) {
        if (node_at(draft, *node)->kind == STATE_HISTORY)
            continue;
        const uint32_t width = outline_width(&outline, *node);
        figures.states += *node != ROOT;
        figures.compounds += *node != ROOT && width;
        figures.width = MAX(figures.width, width);
        figures.depth = MAX(figures.depth, outline.places[*node].depth);
        FOR_BUCKET (move, outline.moves, *node) {
            if (!is_in_figures(move_origin(draft, *move)))
                continue;
            figures.transitions++;
            figures.crossings += move_crosses(draft, *move);
        }
    }
    arena_free(&scratch);
    return figures;
}

Reason group_reason(const Draft *draft, uint32_t group) {
    static const Reason by_purpose[] = {
        [PURPOSE_MODULE] = {REASON_ONE_WAY, "its states have one entrance and the same ways out"},
        [PURPOSE_SHARING] = {REASON_SHARED, "its states share transitions"},
        [PURPOSE_ENTRANCE] = {REASON_WIDTH, ONLY_FOR_WIDTH},
        [PURPOSE_READING] = {REASON_ASKED, "you asked for it"}};
    const Node *node = node_at(draft, group);
    return node->reason ? *node->reason : by_purpose[node->purpose];
}
