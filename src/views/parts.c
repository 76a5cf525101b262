/* A hub stays outside, since every part leads to it. What hangs together without the hubs is a branch, and
 * stays together if it fits a sheet. A larger one is cut along its arrows. Branches then fill the parts in
 * turn.
 *
 *     idle  (a1 a2 a3)  b  (c1 c2)  (d1 d2 d3)     ->     idle  [a1 a2 a3 b]  [c1 c2 d1 d2 d3] */
#include "views/parts.h"

#include <math.h>

enum { FEWEST_TO_SPLIT = 4, FEWEST_SPOKES = 6, MOST_HUBS = 3 };

/* The rest of a part's sheet goes to the states outside it, and to the ways in. */
static const double share_of_members = 0.62;

typedef struct {
    Ids nodes;
    double load;
} Bundle;

typedef VEC(Bundle) Bundles;

static bool *find_hubs(Arena *arena, const Member *members, uint32_t count) {
    bool *is_hub = NEW(arena, bool, count);
    uint32_t ends = 0;
    for (uint32_t i = 0; i < count; i++)
        ends += members[i].neighbours.count;
    for (uint32_t i = 0, hubs = 0; i < count; i++) {
        const uint32_t own = members[i].neighbours.count;
        is_hub[i] = own >= FEWEST_SPOKES && own * count >= 3 * ends && hubs++ < MOST_HUBS;
    }
    return is_hub;
}

/* The members that hang together with `first`, depth first. They become taken. */
static Ids take_branch(Arena *arena, const Member *members, uint32_t first, bool *is_taken) {
    Ids branch = {0};
    Ids waiting = {0};
    PUSH(arena, waiting, first);
    while (waiting.count) {
        const uint32_t next = waiting.at[--waiting.count];
        if (is_taken[next])
            continue;
        is_taken[next] = true;
        PUSH(arena, branch, next);
        for (uint32_t i = members[next].neighbours.count; i-- > 0;)
            PUSH(arena, waiting, members[next].neighbours.at[i]);
    }
    return branch;
}

/* One bundle for each branch that stays within the limit, and one for each member of the others. */
static Bundles bundles_of(Arena *arena, const Member *members, uint32_t count, bool *is_taken, double limit) {
    Bundles bundles = {0};
    for (uint32_t first = 0; first < count; first++) {
        const Ids branch = take_branch(arena, members, first, is_taken);
        double load = 0;
        FOR_EACH (const uint32_t, member, branch)
            load += members[*member].load;
        for (uint32_t i = 0; i < branch.count; i++) {
            if (i == 0 || load > limit)
                PUSH(arena, bundles, (Bundle){{0}, 0});
            PUSH(arena, LAST(bundles).nodes, members[branch.at[i]].node);
            LAST(bundles).load += members[branch.at[i]].load;
        }
    }
    return bundles;
}

bool split_into_parts(Tree *tree, const Member *members, uint32_t count, double capacity) {
    if (count < FEWEST_TO_SPLIT)
        return false;
    bool *is_hub = find_hubs(tree->arena, members, count);
    double total = 0;
    for (uint32_t i = 0; i < count; i++)
        total += is_hub[i] ? 0 : members[i].load;
    /* The parts are to be of about one size, and at least two. */
    const double even = total / MAX(ceil(total / (share_of_members * capacity)), 2);
    const double limit = MIN(1.25 * even, share_of_members * capacity);
    const Bundles bundles = bundles_of(tree->arena, members, count, is_hub, limit);

    bool has_split = false;
    for (uint32_t next = 0; next < bundles.count;) {
        Bundle part = {{0}, 0};
        for (; next < bundles.count &&
               (part.nodes.count == 0 || (part.load < even && part.load + bundles.at[next].load <= limit));
             next++) {
            FOR_EACH (const uint32_t, node, bundles.at[next].nodes)
                PUSH(tree->arena, part.nodes, *node);
            part.load += bundles.at[next].load;
        }
        if (part.nodes.count > 1 && part.nodes.count < count) {
            tree_add_part(tree, &part.nodes);
            has_split = true;
        }
    }
    return has_split;
}
