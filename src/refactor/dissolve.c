/* Pushing transitions down, and pointing whatever named a dissolved node at its start. A child gets no copy
 * of a transition that it shadows:
 *
 *     go -> p    p { quit -> x  a  b { quit -> y } }
 *     go -> a    a { quit -> x }   b { quit -> y } */
#include "refactor/dissolve.h"

#include <assert.h>

void shadow_of_node(Shadow *shadow, const Outline *outline, uint32_t node) {
    shadow_reset(shadow);
    FOR_BUCKET (move, outline->moves, node)
        if (move_origin(outline->draft, *move)->role == ROLE_NORMAL)
            shadow_add(shadow, move_origin(outline->draft, *move));
}

/* The dissolved state left its children, so the copy is never internal to one. */
static void push_down(Draft *draft, uint32_t move, uint32_t heir) {
    assert(heir != NONE && node_at(draft, heir)->fate != FATE_DISSOLVED);
    const uint32_t copy = draft_copy_move(draft, move, heir);
    move_at(draft, copy)->is_internal &= move_origin(draft, move)->target_count == 0;
    move_at(draft, move)->successor = MIN(move_at(draft, move)->successor, copy);
}

static void inherit(Draft *draft, const Outline *outline, const bool *chosen, Shadow *shadow, uint32_t heir) {
    shadow_of_node(shadow, outline, heir);
    for (uint32_t above = node_at(draft, heir)->parent; chosen[above];
         above = node_at(draft, above)->parent) {
        FOR_BUCKET (move, outline->moves, above) {
            if (shadow_covers(shadow, move_origin(draft, *move)))
                continue;
            shadow_add(shadow, move_origin(draft, *move));
            push_down(draft, *move, heir);
        }
    }
}

static uint32_t entered_instead(const Draft *draft, uint32_t node) {
    while (node != NONE && node_at(draft, node)->fate == FATE_DISSOLVED)
        node = node_at(draft, node)->start;
    return node;
}

/* A transition that every heir shadows is dead, but only --prune may delete it. */
static void retire_moves(Draft *draft, const Outline *outline, uint32_t node) {
    FOR_BUCKET (move, outline->moves, node) {
        if (move_at(draft, *move)->successor == NONE)
            push_down(draft, *move, entered_instead(draft, node));
        draft_retire_move(draft, *move, move_at(draft, *move)->successor);
    }
}

void dissolve_nodes(Draft *draft, const Outline *outline, const bool *chosen) {
    assert(!chosen[ROOT]); /* that ends each climb */
    Arena scratch = {0};
    Shadow shadow = shadow_new(&scratch, draft->chart, draft->engine);
    FOR_EACH (const uint32_t, node, outline->order) {
        if (chosen[*node])
            node_at(draft, *node)->fate = FATE_DISSOLVED;
        else if (*node != ROOT && chosen[node_at(draft, *node)->parent])
            inherit(draft, outline, chosen, &shadow, *node);
        draft->is_changed |= chosen[*node];
    }
    FOR_EACH (const uint32_t, index, outline->order) {
        Node *node = node_at(draft, *index);
        if (chosen[*index])
            retire_moves(draft, outline, *index);
        else
            node->start = entered_instead(draft, node->start);
        if (*index != ROOT && chosen[node->parent]) {
            node->parent = node_at(draft, node->parent)->parent;
            node_at(draft, node->parent)->known = 0;
        }
    }
    FOR_EACH (Move, move, draft->moves)
        if (move->owner != NONE)
            move->target = entered_instead(draft, move->target);
    arena_free(&scratch);
}
