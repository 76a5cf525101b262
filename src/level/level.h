/* One level of a draft as a machine: its states are the children of one node, whatever is inside them. */
#pragma once

#include "draft/outline.h"
#include "fsm/grouping.h"
#include "fsm/minimise.h"

typedef struct {
    uint32_t owner;
    Ids members; /* nodes, by state of the machine */
    Machine machine;
    Ids moves; /* by arc */
} Level;

/* An arc that starts inside a member, or is a further target of a transition. */
typedef struct {
    uint32_t source, target, move;
} InnerArc;

/* What all levels of one outline need. Groupings may be applied while other levels are still to be built. */
typedef struct {
    Arena *arena;
    Outline outline;
    uint32_t *entered_by; /* by node: a move from another level that enters it, BY_DEFAULT, or NONE */
    VEC(InnerArc) inner_arcs;
    Buckets inner_arcs_by_level;
    uint32_t *stem_seen, *event_seen; /* by atom: an arc, counted over all levels built so far */
    uint32_t arcs_built;
} Levels;

#define BY_DEFAULT (NONE - 1)

Levels levels_new(Arena *arena, const Draft *draft);
/* Cheaper, for a pass that makes no group: its machines have only their members' own arcs, and no entrance.
 */
Levels levels_without_entrances(Arena *arena, const Draft *draft);

/* The machine need not be accessible. */
Level level_build(Arena *arena, Levels *levels, uint32_t owner);

/* Whether the node has an eventless transition with no guard, and no transition on an event. */
bool is_left_at_once(const Outline *outline, uint32_t node);
/* Flags such members, unless the engine may offer them an event all the same. */
void level_mark_passing(const Outline *outline, Level *level);

/* Transitions that a reader takes for copies have one event, guard and target. Whole copies also have the
 * same actions. Unlike arcs with one label, they may be unable to move. */
typedef enum { COPIES_BY_HEAD, COPIES_WHOLE } CopyKind;

/* The members' own arcs, each filed under its first copy. */
Buckets level_copies(Arena *arena, const Draft *draft, const Level *level, CopyKind kind);

/* Makes the machine accessible, and nests its thin modules until every part is prime. */
MaximalNesting level_nest_fully(Arena *arena, Level *level);

/* Gives the arcs of one member, from `first` on, their precedences, labels and symbols. */
typedef struct Labeller Labeller;
Labeller *labeller_new(Arena *scratch, Arena *arena, Levels *levels, Level *level);
void labeller_run(Labeller *labeller, uint32_t first);

/* Makes the groups in the draft, moves transitions up to them, and points entering ones at them. */
void level_apply(Draft *draft, const Outline *outline, const Level *level, const Grouping *grouping,
                 Purpose purpose);
/* How many levels will lie below the level's owner with this nesting, given that for each member, by node. */
uint32_t level_height_after(Arena *scratch, const Level *level, const Nesting *nesting,
                            const uint32_t *heights);
