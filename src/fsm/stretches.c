/* Each round cuts the nodes that are left into as few stretches as the width allows, all of about one length.
 * So the hierarchy is as shallow as any can be, whatever the arcs are. For width 3:
 *
 *     a b c d e f g h i j      {a b} {c d e} {f g} {h i j}      {{a b} {c d e}} {{f g} {h i j}} */
#include "fsm/stretches.h"

#include <assert.h>

typedef struct {
    Arena *arena, *scratch;
    Nesting nesting;
    Ids room;       /* by node */
    Ids free;       /* the top nodes that have room, in order */
    uint32_t stuck; /* how many top nodes have none */
} Cutter;

uint32_t few_levels(uint32_t count, uint32_t width) {
    enum { SPARE_LEVELS = 2 };
    assert(width >= 2);
    uint32_t levels = SPARE_LEVELS;
    for (uint64_t reach = width; reach < count; reach *= width)
        levels++;
    return levels;
}

static void put_on_top(Cutter *cutter, uint32_t node) {
    if (cutter->room.at[node])
        PUSH(cutter->scratch, cutter->free, node);
    else
        cutter->stuck++;
}

static uint32_t add_stretch(Cutter *cutter, const Ids *children) {
    uint32_t room = NONE;
    FOR_EACH (const uint32_t, child, *children)
        room = MIN(room, cutter->room.at[*child]);
    assert(room > 0 && children->count >= 2);
    PUSH(cutter->scratch, cutter->room, room - 1);
    return nesting_add_group(cutter->arena, &cutter->nesting, children, children->at[0]);
}

static void cut_once(Cutter *cutter, uint32_t width) {
    const Ids nodes = cutter->free;
    const uint64_t stretches = (nodes.count + width - 1) / width;
    cutter->free = (Ids){0};
    for (uint64_t i = 0; i < stretches; i++) {
        const uint32_t first = (uint32_t)(i * nodes.count / stretches);
        const uint32_t end = (uint32_t)((i + 1) * nodes.count / stretches);
        const Ids children = {.at = &nodes.at[first], .count = end - first};
        put_on_top(cutter, children.count == 1 ? children.at[0] : add_stretch(cutter, &children));
    }
}

Grouping group_stretches(Arena *arena, const Machine *machine, const uint32_t *room, uint32_t width) {
    assert(width >= 2);
    Arena scratch = {0};
    Cutter cutter = {
        .arena = arena, .scratch = &scratch, .nesting = nesting_flat(arena, machine->state_count)};
    for (uint32_t state = 0; state < machine->state_count; state++) {
        PUSH(&scratch, cutter.room, machine->flags[state] & FSM_PINNED ? 0 : room[state]);
        put_on_top(&cutter, state);
    }
    while (cutter.free.count >= 2 && cutter.free.count + cutter.stuck > width)
        cut_once(&cutter, width);
    Grouping grouping = grouping_in_place(arena, machine, cutter.nesting);
    grouping_choose_entrances(&scratch, machine, ENTRANCE_EARLIEST, &grouping);
    arena_free(&scratch);
    return grouping;
}
