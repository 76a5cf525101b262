/* From a level's transitions to arcs and entrances. Each child is one state of the machine, whatever it
 * holds. For the level of p in `p { a { a1 } b }  x`:
 *
 *     a -go-> b        an arc
 *     a -quit-> x      an arc to OUTSIDE
 *     a1 -go-> b       an arc that only enters b: it is written too deep to move
 *     x -go-> b        no arc, but b counts as entered */
#include "level/level.h"

#include "base/rule.h"

#include <assert.h>

static uint32_t parent_of(const Levels *levels, uint32_t node) {
    return node_at(levels->outline.draft, node)->parent;
}

/* Marks the nodes on the way down to `target`, as far up as they do not hold `source`. Returns the highest,
 * unmarked; NONE if the target itself holds the source. */
static uint32_t mark_way_in(const Levels *levels, uint32_t source, uint32_t target, uint32_t move) {
    if (outline_holds(&levels->outline, target, source))
        return NONE;
    for (; !outline_holds(&levels->outline, parent_of(levels, target), source);
         target = parent_of(levels, target))
        levels->entered_by[target] = MIN(levels->entered_by[target], move);
    return target;
}

static void note_entrance(Levels *levels, uint32_t source, uint32_t target, uint32_t move, bool has_arc) {
    const uint32_t top = mark_way_in(levels, source, target, move);
    if (top == NONE || node_at(levels->outline.draft, top)->kind == STATE_HISTORY)
        return;
    const uint32_t owner = parent_of(levels, top);
    if (owner == source) {
        levels->entered_by[top] = MIN(levels->entered_by[top], move);
    } else if (!has_arc || parent_of(levels, source) != owner) {
        PUSH(levels->arena, levels->inner_arcs,
             (InnerArc){outline_child_holding(&levels->outline, owner, source), top, move});
    }
}

static void note_move(Levels *levels, uint32_t move) {
    const Draft *draft = levels->outline.draft;
    const Move *moved = move_at(draft, move);
    const Transition *origin = move_origin(draft, move);
    const bool is_normal = origin->role == ROLE_NORMAL;
    if (is_normal && moved->target != NONE &&
        parent_of(levels, moved->target) == parent_of(levels, moved->owner))
        return;
    const uint32_t source = origin->role == ROLE_HISTORY ? parent_of(levels, moved->owner) : moved->owner;
    for (uint32_t i = 0; i < origin->target_count; i++)
        note_entrance(levels, source, move_targets(draft, move)[i], move, is_normal && i == 0);
}

Levels levels_without_entrances(Arena *arena, const Draft *draft) {
    return (Levels){.arena = arena,
                    .outline = outline_new(arena, draft),
                    .entered_by = ids_filled(arena, draft->nodes.count, NONE),
                    .inner_arcs_by_level = buckets_by_key(arena, NULL, 0, draft->nodes.count),
                    .stem_seen = NEW(arena, uint32_t, atoms_count(draft->chart->atoms)),
                    .event_seen = NEW(arena, uint32_t, atoms_count(draft->chart->atoms))};
}

Levels levels_new(Arena *arena, const Draft *draft) {
    Levels levels = levels_without_entrances(arena, draft);
    for (uint32_t i = 0; i < levels.outline.moves.start[draft->nodes.count]; i++)
        note_move(&levels, levels.outline.moves.items[i]);
    FOR_EACH (const uint32_t, node, levels.outline.order)
        if (node_at(draft, *node)->start != NONE)
            note_entrance(&levels, *node, node_at(draft, *node)->start, BY_DEFAULT, false);
    uint32_t *owners = NEW(arena, uint32_t, levels.inner_arcs.count);
    for (uint32_t i = 0; i < levels.inner_arcs.count; i++)
        owners[i] = parent_of(&levels, levels.inner_arcs.at[i].target);
    levels.inner_arcs_by_level = buckets_by_key(arena, owners, levels.inner_arcs.count, draft->nodes.count);
    return levels;
}

/* The member that is or holds `node`; OUTSIDE for none, and for a history of the owner. */
static uint32_t member_holding(const Levels *levels, const Level *level, uint32_t node) {
    const Outline *outline = &levels->outline;
    if (node == NONE || node == level->owner || !outline_holds(outline, level->owner, node))
        return OUTSIDE;
    const uint32_t child = outline_child_holding(outline, level->owner, node);
    return node_at(outline->draft, child)->kind == STATE_HISTORY ? OUTSIDE : outline->places[child].rank;
}

static void add_arc(Arena *arena, const Levels *levels, Level *level, uint32_t member, uint32_t move) {
    const Draft *draft = levels->outline.draft;
    const Transition *origin = move_origin(draft, move);
    Arc arc = {.source = member, .target = origin->target_text ? OUTSIDE : member};
    if (origin->target_count)
        arc.target = member_holding(levels, level, move_targets(draft, move)[0]);
    arc.is_direct = arc.target != OUTSIDE && move_at(draft, move)->target != NONE &&
                    parent_of(levels, move_at(draft, move)->target) == level->owner;
    PUSH(arena, level->machine.arcs, arc);
    PUSH(arena, level->moves, move);
}

static void add_members(Arena *arena, const Levels *levels, Level *level) {
    const Draft *draft = levels->outline.draft;
    Machine *machine = &level->machine;
    machine->state_count = levels->outline.places[level->owner].members;
    machine->flags = NEW(arena, uint8_t, machine->state_count);
    FOR_BUCKET (child, levels->outline.children, level->owner) {
        if (node_at(draft, *child)->kind == STATE_HISTORY)
            continue;
        machine->flags[level->members.count] =
            (uint8_t)((levels->entered_by[*child] != NONE ? FSM_ENTERED : 0) |
                      (node_at(draft, *child)->pin ? FSM_PINNED : 0));
        PUSH(arena, level->members, *child);
    }
    assert(level->members.count == machine->state_count);
    machine->start = member_holding(levels, level, node_at(draft, level->owner)->start);
}

Level level_build(Arena *arena, Levels *levels, uint32_t owner) {
    const Outline *outline = &levels->outline;
    Level level = {.owner = owner};
    add_members(arena, levels, &level);
    uint32_t arc_count = 0;
    FOR_EACH (const uint32_t, member, level.members)
        arc_count += bucket_size(outline->moves, *member);
    RESERVE(arena, level.machine.arcs, arc_count + bucket_size(levels->inner_arcs_by_level, owner));
    RESERVE(arena, level.moves, level.machine.arcs.capacity);
    Arena scratch = {0};
    Labeller *labeller = labeller_new(&scratch, arena, levels, &level);
    for (uint32_t member = 0; member < level.members.count; member++) {
        const uint32_t first = level.moves.count;
        FOR_BUCKET (move, outline->moves, level.members.at[member])
            if (move_origin(outline->draft, *move)->role == ROLE_NORMAL)
                add_arc(arena, levels, &level, member, *move);
        labeller_run(labeller, first);
    }
    levels->arcs_built += level.moves.count;
    arena_free(&scratch);
    FOR_BUCKET (index, levels->inner_arcs_by_level, owner) {
        const InnerArc *inner_arc = &levels->inner_arcs.at[*index];
        PUSH(arena, level.machine.arcs,
             (Arc){outline->places[inner_arc->source].rank, outline->places[inner_arc->target].rank,
                   ENTRY_ONLY, level.moves.count, false});
        PUSH(arena, level.moves, inner_arc->move);
    }
    return level;
}

bool is_left_at_once(const Outline *outline, uint32_t node) {
    bool leaves = false;
    bool waits = false;
    FOR_BUCKET (move, outline->moves, node) {
        const Transition *origin = move_origin(outline->draft, *move);
        waits |= (origin->flags & TRANSITION_HAS_EVENT) != 0;
        leaves |= origin->role == ROLE_NORMAL && origin->target_count &&
                  (!is_conditional(origin) || !refactor_rule("passing-guard"));
    }
    return leaves && !waits;
}

/* Commons 0.9 tries eventless transitions together with those of an event, so there no state is passing. */
void level_mark_passing(const Outline *outline, Level *level) {
    if (outline->draft->engine == ENGINE_COMMONS && refactor_rule("commons-passing"))
        return;
    for (uint32_t member = 0; member < level->members.count; member++)
        level->machine.flags[member] |= is_left_at_once(outline, level->members.at[member]) ? FSM_PASSING : 0;
}

Buckets level_copies(Arena *arena, const Draft *draft, const Level *level, CopyKind kind) {
    const uint32_t count = level->moves.count;
    Atoms *looks = atoms_new(arena);
    uint32_t *first = ids_filled(arena, count + 1, NONE); /* by look */
    uint32_t *keys = ids_filled(arena, count, NONE);
    for (uint32_t arc = 0; arc < count && level->machine.arcs.at[arc].symbol != ENTRY_ONLY; arc++) {
        const uint32_t target = move_at(draft, level->moves.at[arc])->target;
        const Transition *origin = move_origin(draft, level->moves.at[arc]);
        const uint32_t traits[] = {origin->event, origin->guard,
                                   target != NONE ? target : NONE - origin->target_text,
                                   kind == COPIES_WHOLE ? origin->action : NO_ATOM};
        const Atom look = atom_of_numbers(looks, traits, COUNT_OF(traits));
        keys[arc] = first[look] = MIN(first[look], arc);
    }
    return buckets_by_key(arena, keys, count, count);
}

MaximalNesting level_nest_fully(Arena *arena, Level *level) {
    machine_make_accessible(&level->machine);
    return minimise(arena, &level->machine, (MinimiseOptions){2, level->owner != ROOT});
}

uint32_t level_height_after(Arena *scratch, const Level *level, const Nesting *nesting,
                            const uint32_t *heights) {
    uint32_t *depth = NEW(scratch, uint32_t, nesting->nodes.count);
    uint32_t height = 0;
    for (uint32_t node = nesting->nodes.count; node-- > 0;) {
        depth[node] = nesting->nodes.at[node].parent == NONE ? 1 : depth[nesting->nodes.at[node].parent] + 1;
        if (node < level->members.count)
            height = MAX(height, depth[node] + heights[level->members.at[node]]);
    }
    return height;
}
