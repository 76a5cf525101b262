/* Writing a transition once on an existing state, where each of its children has a copy or shadows it.
 *
 *     p { a { quit -> x }  b { quit -> x } }     becomes     p { quit -> x  a  b } */
#include "base/rule.h"
#include "chart/events.h"
#include "level/level.h"
#include "refactor/passes.h"
#include "safety/pins.h"

#include <assert.h>

static bool may_give_up_moves(const Outline *outline, uint32_t owner) {
    FOR_BUCKET (child, outline->children, owner) {
        const Node *node = node_at(outline->draft, *child);
        if (node->kind != STATE_HISTORY &&
            (bucket_size(outline->moves, *child) == 0 || pin_holds_transitions(node->pin)))
            return false;
    }
    return true;
}

/* How many of the move's targets lie below `owner`; NONE if a history makes that uncertain. */
static uint32_t targets_below(const Outline *outline, uint32_t owner, uint32_t move) {
    const Draft *draft = outline->draft;
    uint32_t count = 0;
    for (uint32_t i = 0; i < move_origin(draft, move)->target_count; i++) {
        const uint32_t target = move_targets(draft, move)[i];
        const Node *node = node_at(draft, target);
        if (node->kind == STATE_HISTORY && refactor_rule("history-domain") &&
            (outline_holds(outline, owner, target) || outline_holds(outline, node->parent, owner)))
            return NONE;
        count += target != owner && outline_holds(outline, owner, target);
    }
    return count;
}

/* A transition among the children must not exit their parent, so it becomes internal. Commons 0.9 and the
 * early versions of SCXML lack that. */
static bool may_rise(const Outline *outline, uint32_t owner, uint32_t move) {
    const Draft *draft = outline->draft;
    const Transition *origin = move_origin(draft, move);
    const uint32_t below = targets_below(outline, owner, move);
    if (node_at(draft, owner)->holds_parallel && is_conditional(origin) &&
        refactor_rule("guard-above-parallel"))
        return false;
    const bool lacks_internal = draft->chart->is_prestandard ||
                                (draft->engine == ENGINE_COMMONS && refactor_rule("commons-internal"));
    return below == 0 || (below == origin->target_count && !lacks_internal);
}

/* Whether `own`, a move of the owner, does what `move` would do there, if an event takes it. */
static bool acts_alike(const Outline *outline, uint32_t owner, uint32_t own, uint32_t move) {
    const Draft *draft = outline->draft;
    const Transition *a = move_origin(draft, own);
    const Transition *b = move_origin(draft, move);
    if (!is_counted(a) || a->unknown || a->flags & TRANSITION_UNRESOLVED || a->guard != b->guard ||
        a->bindings != b->bindings || a->action != b->action || a->target_count != b->target_count)
        return false;
    for (uint32_t i = 0; i < a->target_count; i++)
        if (move_targets(draft, own)[i] != move_targets(draft, move)[i])
            return false;
    return move_at(draft, own)->is_internal || targets_below(outline, owner, move) == 0;
}

/* A guard that fails is tried in the child and again in the owner. So the two cannot become one, and side by
 * side they would look like a mistake. */
static bool would_repeat_guard(const Outline *outline, uint32_t owner, uint32_t move) {
    const Transition *origin = move_origin(outline->draft, move);
    FOR_BUCKET (own, outline->moves, owner)
        if (origin->guard && move_origin(outline->draft, *own)->event == origin->event &&
            acts_alike(outline, owner, *own, move))
            return true;
    return false;
}

/* By label: the members that lack this exit but shadow it with an arc that stays on the level, as those of a
 * module do. Exits that compete with others are left out. */
static uint32_t *count_shadows(Arena *arena, const Machine *machine) {
    uint32_t *shadows = NEW(arena, uint32_t, machine->arcs.count);
    Atoms *symbols = atoms_new(arena);
    uint32_t *staying = NEW(arena, uint32_t, machine->arcs.count + 1);
    FOR_EACH (const Arc, arc, machine->arcs)
        if (arc->target != OUTSIDE)
            staying[atom_of_numbers(symbols, &arc->symbol, 1)]++;
    FOR_EACH (const Arc, arc, machine->arcs)
        if (arc->target == OUTSIDE)
            shadows[arc->label] = staying[atom_of_numbers(symbols, &arc->symbol, 1)];
    FOR_EACH (const Precedence, precedence, machine->precedences)
        shadows[machine->arcs.at[precedence->arc].label] =
            shadows[machine->arcs.at[precedence->follower].label] = 0;
    return shadows;
}

/* By label: whether it moves up. */
static bool *choose_labels(Arena *arena, const Outline *outline, const Level *level) {
    const Machine *machine = &level->machine;
    const uint32_t *shadows = count_shadows(arena, machine);
    uint32_t *copies = NEW(arena, uint32_t, machine->arcs.count);
    bool *rises = NEW(arena, bool, machine->arcs.count);
    for (uint32_t a = 0; a < machine->arcs.count; a++) {
        const uint32_t label = machine->arcs.at[a].label;
        rises[label] = ++copies[label] > 1 && copies[label] + shadows[label] == machine->state_count &&
                       may_rise(outline, level->owner, level->moves.at[a]) &&
                       !would_repeat_guard(outline, level->owner, level->moves.at[a]);
    }
    for (uint32_t i = machine->precedences.count; i-- > 0;) {
        const Precedence *precedence = &machine->precedences.at[i];
        rises[machine->arcs.at[precedence->arc].label] &= rises[machine->arcs.at[precedence->follower].label];
    }
    return rises;
}

/* The hoisting on one level. */
typedef struct {
    Arena *arena;
    Draft *draft;
    const Outline *outline;
    uint32_t owner;
    Ids rising; /* the first copy of each label that moves up */
} Hoist;

static bool has_stem_above(const Chart *chart, const Ids *stems, const Ids *wider, Dialect dialect) {
    FOR_EACH (const Atom, stem, *stems)
        for (Atom above = *stem; above != NONE; above = stem_parent(chart, above, dialect))
            if (ids_contain(wider, above))
                return true;
    return false;
}

/* Whether one event could take either, on some engine. */
static bool are_rivals(const Hoist *h, uint32_t one, uint32_t other) {
    const Chart *chart = h->draft->chart;
    const Dialect dialect = overlap_dialect(h->draft->engine);
    Ids a = {0};
    Ids b = {0};
    transition_stems(h->arena, chart, move_origin(h->draft, one), dialect, &a);
    transition_stems(h->arena, chart, move_origin(h->draft, other), dialect, &b);
    return has_stem_above(chart, &a, &b, dialect) || has_stem_above(chart, &b, &a, dialect);
}

static bool takes_all_events_of(const Hoist *h, uint32_t own, uint32_t move) {
    Shadow shadow = shadow_new(h->arena, h->draft->chart, h->draft->engine);
    shadow_reset(&shadow);
    shadow_add(&shadow, move_origin(h->draft, own));
    return shadow_covers(&shadow, move_origin(h->draft, move));
}

/* Whether the children can leave the move's events to `own`, with nothing in between to take them. */
static bool is_next_in_line(const Hoist *h, uint32_t own, uint32_t move) {
    FOR_EACH (const uint32_t, other, h->rising)
        if (*other != move && are_rivals(h, *other, move))
            return false;
    FOR_BUCKET (earlier, h->outline->moves, h->owner)
        if (*earlier < own && are_rivals(h, *earlier, move))
            return false;
    return true;
}

/* Returns the move of the owner that stands for `move` from now on. The owner never gets a transition twice:
 * either the one that it has serves where it stands, or that gives way to the new one. */
static uint32_t rise(const Hoist *h, uint32_t move) {
    uint32_t twin = NONE;
    FOR_BUCKET (own, h->outline->moves, h->owner) {
        if (move_at(h->draft, *own)->owner == NONE || !acts_alike(h->outline, h->owner, *own, move))
            continue;
        const bool is_twin = move_origin(h->draft, *own)->event == move_origin(h->draft, move)->event;
        assert(!is_twin || !move_origin(h->draft, move)->guard); /* see would_repeat_guard */
        if ((is_twin || takes_all_events_of(h, *own, move)) && is_next_in_line(h, *own, move))
            return *own;
        twin = is_twin ? MIN(twin, *own) : twin;
    }
    const uint32_t copy = draft_copy_move(h->draft, move, h->owner);
    move_at(h->draft, copy)->is_internal |= targets_below(h->outline, h->owner, move) > 0;
    if (twin != NONE)
        draft_retire_move(h->draft, twin, copy);
    return copy;
}

static bool hoist_level(Draft *draft, const Outline *outline, const Level *level, Arena *arena) {
    assert(level->owner != ROOT); /* it can hold no transition */
    const bool *rises = choose_labels(arena, outline, level);
    Hoist h = {arena, draft, outline, level->owner, {0}};
    uint32_t *rank = ids_filled(arena, level->moves.count, NONE); /* by label: its place in `rising` */
    for (uint32_t a = 0; a < level->moves.count; a++) {
        const uint32_t label = level->machine.arcs.at[a].label;
        if (rises[label] && rank[label] == NONE) {
            rank[label] = h.rising.count;
            PUSH(arena, h.rising, level->moves.at[a]);
        }
    }
    if (h.rising.count == 0)
        return false;

    uint32_t *risen = NEW(arena, uint32_t, h.rising.count);
    for (uint32_t i = 0; i < h.rising.count; i++)
        risen[i] = rise(&h, h.rising.at[i]);
    for (uint32_t a = 0; a < level->moves.count; a++)
        if (rises[level->machine.arcs.at[a].label])
            draft_retire_move(draft, level->moves.at[a], risen[rank[level->machine.arcs.at[a].label]]);
    /* What the owner had comes after what has risen. */
    FOR_BUCKET (move, outline->moves, level->owner)
        if (move_at(draft, *move)->owner != NONE)
            draft_retire_move(draft, *move, draft_copy_move(draft, *move, level->owner));
    return true;
}

bool pass_hoist(Draft *draft) {
    if (!draft_has_unknown(draft, KNOWN_HOISTED))
        return false;
    Arena arena = {0};
    Levels levels = levels_without_entrances(&arena, draft);
    const Outline *outline = &levels.outline;
    bool *is_stale = NEW(&arena, bool, draft->nodes.count); /* a child has moves that the outline lacks */
    bool any = false;
    for (uint32_t i = outline->order.count; i-- > 1;) {
        const uint32_t owner = outline->order.at[i];
        Node *node = node_at(draft, owner);
        if (is_stale[owner] || node->known & KNOWN_HOISTED)
            continue;
        node->known |= KNOWN_HOISTED;
        if (outline_width(outline, owner) < 2 || !may_give_up_moves(outline, owner))
            continue;
        Arena scratch = {0};
        const Level level = level_build(&scratch, &levels, owner);
        if (hoist_level(draft, outline, &level, &scratch)) {
            any = is_stale[node->parent] = true;
            node->known = node_at(draft, node->parent)->known = 0;
        }
        arena_free(&scratch);
    }
    arena_free(&arena);
    return any;
}
