/* It goes by what a reader sees: transitions with one event, guard and target are copies. Then it asks, in
 * turn, for each thing that level/labels.c and fsm/overrides.c demand of them.
 *
 *     a: stop -> off     b: stop -> off     c: go -> a       `stop` stays, since c would gain it. */
#include "refactor/unlifted.h"

#include "level/level.h"
#include "safety/pins.h"

typedef struct {
    Arena *arena;
    const Draft *draft;
    const Outline *outline;
    const Level *level;
    const Ids *members;
    Ids copies; /* the arcs of the members */
} Inquiry;

static const Arc *arc_at(const Inquiry *q, uint32_t arc) {
    return &q->level->machine.arcs.at[arc];
}

static const Transition *origin_of(const Inquiry *q, uint32_t arc) {
    return move_origin(q->draft, q->level->moves.at[arc]);
}

static const char *owner_of(const Inquiry *q, uint32_t arc) {
    return state_name(q->draft->chart, origin_of(q, arc)->source);
}

static const char *why_stuck(const Inquiry *q) {
    FOR_EACH (const uint32_t, arc, q->copies) {
        const char *reason = move_stuck_reason(q->draft, q->level->moves.at[*arc]);
        if (reason)
            return arena_printf(q->arena, "the copy in '%s' cannot move: %s", owner_of(q, *arc), reason);
    }
    return NULL;
}

static const char *why_different(const Inquiry *q) {
    const uint32_t first = q->copies.at[0];
    FOR_EACH (const uint32_t, arc, q->copies) {
        const Transition *a = origin_of(q, first);
        const Transition *b = origin_of(q, *arc);
        const bool is_same_type = move_at(q->draft, q->level->moves.at[first])->is_internal ==
                                  move_at(q->draft, q->level->moves.at[*arc])->is_internal;
        const char *what = a->action != b->action       ? "their actions"
                           : !is_same_type              ? "their type"
                           : a->bindings != b->bindings ? "the namespaces of their guards"
                           : a->spelling != b->spelling ? "how they spell their target"
                                                        : NULL;
        if (what)
            return arena_printf(q->arena, "the copies in '%s' and '%s' differ in %s", owner_of(q, first),
                                owner_of(q, *arc), what);
    }
    return NULL;
}

/* Whether the member has a copy, or takes the same events itself. */
static bool handles(const Inquiry *q, uint32_t rank) {
    FOR_EACH (const uint32_t, arc, q->copies)
        if (arc_at(q, *arc)->source == rank)
            return true;
    FOR_EACH (const Arc, arc, q->level->machine.arcs)
        if (arc->source == rank && arc->symbol == arc_at(q, q->copies.at[0])->symbol)
            return true;
    return false;
}

static const char *why_gained(const Inquiry *q) {
    FOR_EACH (const uint32_t, member, *q->members) {
        const uint32_t rank = q->outline->places[*member].rank;
        if (handles(q, rank) || q->level->machine.flags[rank] & FSM_PASSING)
            continue;
        return arena_printf(q->arena, "'%s' does not have it, and would gain it%s",
                            state_name(q->draft->chart, *member),
                            is_left_at_once(q->outline, *member)
                                ? " (Commons SCXML would offer it even to a state that is left at once)"
                                : "");
    }
    return NULL;
}

/* On the group it would be tried after all that stay. */
static const char *why_overtaken(const Inquiry *q, const Draft *after) {
    FOR_EACH (const Precedence, precedence, q->level->machine.precedences) {
        if (!ids_contain(&q->copies, precedence->arc) ||
            move_at(after, q->level->moves.at[precedence->follower])->owner == NONE)
            continue;
        return arena_printf(q->arena,
                            "in '%s', the later '%s' may take the same event%s, and would then come first",
                            owner_of(q, precedence->arc),
                            transition_phrase(q->arena, q->draft->chart, origin_of(q, precedence->follower)),
                            q->draft->engine == ENGINE_COMMONS ? " by the rules of Commons SCXML" : "");
    }
    return NULL;
}

static const char *why_else(const Inquiry *q) {
    FOR_EACH (const uint32_t, arc, q->copies) {
        if (move_at(q->draft, q->level->moves.at[*arc])->is_internal &&
            arc_at(q, *arc)->source == arc_at(q, *arc)->target && origin_of(q, *arc)->target_count)
            return arena_printf(q->arena,
                                "it is internal to '%s', and on the group it would leave that state",
                                owner_of(q, *arc));
    }
    FOR_EACH (const Precedence, precedence, q->level->machine.precedences) {
        if (ids_contain(&q->copies, precedence->arc) || ids_contain(&q->copies, precedence->follower))
            return arena_printf(
                q->arena,
                "in '%s' it competes with another transition for its event, and then it moves only "
                "if every member has both, and none holds a <parallel>",
                owner_of(q, precedence->arc));
    }
    return "no more than half of the members have it, and the others handle its event differently";
}

static const char *why_unlifted(const Inquiry *q, const Draft *after) {
    const char *why = why_stuck(q);
    why = why ? why : why_gained(q);
    why = why ? why : why_different(q);
    why = why ? why : why_overtaken(q, after);
    return why ? why : why_else(q);
}

AllUnlifted find_unlifted(Arena *arena, const Draft *before, const Draft *after, const Ids *members) {
    Arena scratch = {0};
    Levels levels = levels_without_entrances(&scratch, before);
    Level level = level_build(&scratch, &levels, node_at(before, members->at[0])->parent);
    level_mark_passing(&levels.outline, &level);
    const Buckets copies = level_copies(&scratch, before, &level, COPIES_BY_HEAD);
    bool *is_member = NEW(&scratch, bool, level.members.count);
    FOR_EACH (const uint32_t, member, *members)
        is_member[levels.outline.places[*member].rank] = true;

    AllUnlifted all = {0};
    for (uint32_t first = 0; first < level.moves.count; first++) {
        Inquiry q = {arena, before, &levels.outline, &level, members, {0}};
        bool has_moved = false;
        FOR_BUCKET (arc, copies, first) {
            const uint32_t source = arc_at(&q, *arc)->source;
            if (!is_member[source] || (q.copies.count && arc_at(&q, LAST(q.copies))->source == source))
                continue;
            PUSH(&scratch, q.copies, *arc);
            has_moved |= move_at(after, level.moves.at[*arc])->owner == NONE;
        }
        if (!has_moved && q.copies.count > 1 && 2 * q.copies.count >= members->count)
            PUSH(
                arena, all,
                (Unlifted){move_at(before, level.moves.at[q.copies.at[0]])->origin, why_unlifted(&q, after)});
    }
    arena_free(&scratch);
    return all;
}
