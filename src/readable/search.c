/* A local search over trees of candidates. A step puts in a seed, alone or with its copies, and drops the
 * groups that it cuts through; or it drops, widens, narrows or joins groups of the tree. Any step that lowers
 * the cost is taken. Where none does, one is forced, the search goes on from there, and the cheaper tree
 * stays.
 *
 *     {a, b} c d e       The seed {b, c, d} cuts through {a, b}, so the trial is a {b, c, d} e.
 *                        From there, widening tries {a, b, c, d} and {b, c, d, e}. */
#include "readable/search.h"

#include "readable/seeds.h"

#include <assert.h>

/* The search stops after about so many looks at a group. That is some 30 ms, and it is the same everywhere.
 */
enum { WORK_LIMIT = 4000000, MOST_RESTARTS = 24 };

typedef struct {
    uint32_t candidate, parent; /* the parent is a position in the tree */
    uint32_t children, height;
    int32_t cost; /* as a group below that parent */
} Group;

/* Larger groups come first, from the whole machine at 0. */
typedef struct {
    uint32_t count;
    int32_t cost;
    Group groups[SET_CAPACITY];
} Tree;

typedef struct {
    Rater rater;
    const uint32_t *next_twin;
    uint32_t seed_count;
    int32_t *level_costs; /* by number of children */
    Tree tree, trial;
    uint64_t work;
} Search;

#define TOO_DEEP (INT32_MAX / 2)

static const Candidate *candidate_of(const Search *s, const Tree *tree, uint32_t group) {
    return &s->rater.candidates.at[tree->groups[group].candidate];
}

static void copy_tree(Tree *to, const Tree *from) {
    memcpy(to, from, offsetof(Tree, groups) + from->count * sizeof(Group));
}

static void set_parent(const Search *s, Tree *tree, uint32_t group, uint32_t parent) {
    tree->groups[group].parent = parent;
    tree->groups[group].cost =
        cost_of_group(&s->rater, tree->groups[group].candidate, tree->groups[parent].candidate);
}

static void drop(Search *s, Tree *tree, uint32_t dropped) {
    const uint32_t parent = tree->groups[dropped].parent;
    tree->count--;
    for (uint32_t g = dropped; g < tree->count; g++) {
        tree->groups[g] = tree->groups[g + 1];
        if (tree->groups[g].parent == dropped)
            set_parent(s, tree, g, parent);
        else
            tree->groups[g].parent -= tree->groups[g].parent > dropped;
    }
}

/* False if the tree has it already. */
static bool insert(Search *s, Tree *tree, uint32_t candidate) {
    const Candidate *added = &s->rater.candidates.at[candidate];
    s->work += tree->count;
    for (uint32_t g = tree->count; g-- > 1;) {
        const StateSet members = candidate_of(s, tree, g)->members;
        if (tree->groups[g].candidate == candidate)
            return false;
        if (sets_meet(members, added->members) && !set_within(members, added->members) &&
            !set_within(added->members, members))
            drop(s, tree, g);
    }

    uint32_t place = 1;
    uint32_t parent = 0;
    for (; place < tree->count && candidate_of(s, tree, place)->size > added->size; place++)
        parent = set_within(added->members, candidate_of(s, tree, place)->members) ? place : parent;
    assert(tree->count < SET_CAPACITY);
    memmove(&tree->groups[place + 1], &tree->groups[place], (tree->count++ - place) * sizeof(Group));
    tree->groups[place].candidate = candidate;
    set_parent(s, tree, place, parent);
    for (uint32_t g = place + 1; g < tree->count; g++) {
        tree->groups[g].parent += tree->groups[g].parent >= place;
        if (tree->groups[g].parent == parent && set_within(candidate_of(s, tree, g)->members, added->members))
            set_parent(s, tree, g, place);
    }
    return true;
}

static void total_up(Search *s, Tree *tree) {
    for (uint32_t g = 0; g < tree->count; g++) {
        tree->groups[g].children = candidate_of(s, tree, g)->size;
        tree->groups[g].height = 1;
    }
    tree->cost = 0;
    bool fits = true;
    for (uint32_t g = tree->count; g-- > 1;) {
        const Group *group = &tree->groups[g];
        Group *parent = &tree->groups[group->parent];
        parent->children -= candidate_of(s, tree, g)->size - 1;
        parent->height = MAX(parent->height, group->height + 1);
        tree->cost += group->cost + s->level_costs[group->children];
        fits &= group->height <= candidate_of(s, tree, g)->room;
    }
    tree->cost = fits ? tree->cost + s->level_costs[tree->groups[0].children] : TOO_DEEP;
    s->work += tree->count;
}

static bool keep_if_cheaper(Search *s) {
    total_up(s, &s->trial);
    if (s->trial.cost >= s->tree.cost)
        return false;
    copy_tree(&s->tree, &s->trial);
    return true;
}

/* Drops a group unless that is 0, and puts in a candidate unless that is NONE. */
static bool try_step(Search *s, uint32_t dropped, uint32_t candidate) {
    copy_tree(&s->trial, &s->tree);
    if (dropped)
        drop(s, &s->trial, dropped);
    if (candidate != NONE && !insert(s, &s->trial, candidate) && !dropped)
        return false;
    return keep_if_cheaper(s);
}

static void insert_with_twins(Search *s, Tree *tree, uint32_t seed) {
    insert(s, tree, seed);
    for (uint32_t twin = s->next_twin[seed]; twin != seed; twin = s->next_twin[twin])
        insert(s, tree, twin);
}

static bool try_seed(Search *s, uint32_t seed) {
    if (s->next_twin[seed] != seed) {
        copy_tree(&s->trial, &s->tree);
        insert_with_twins(s, &s->trial, seed);
        if (keep_if_cheaper(s))
            return true;
    }
    return try_step(s, 0, seed);
}

/* The largest group that holds the state and none of `apart`; or else the state alone. */
static StateSet node_around(const Search *s, uint32_t state, StateSet apart) {
    for (uint32_t g = 1; g < s->tree.count; g++) {
        const StateSet *members = &candidate_of(s, &s->tree, g)->members;
        if (set_has(members, state) && !sets_meet(*members, apart))
            return *members;
    }
    return set_of(state);
}

static StateSet surroundings(const Search *s, StateSet members) {
    StateSet around = {{0}};
    FOR_MEMBERS (state, &members)
        around = set_union(around, s->rater.index.neighbours[state]);
    return set_common(set_minus(around, members), s->rater.index.free);
}

static bool try_set(Search *s, uint32_t dropped, StateSet members) {
    const uint32_t known = s->rater.candidates.count;
    const uint32_t candidate = rater_candidate(&s->rater, members);
    s->work += s->rater.candidates.count > known ? 8 * set_size(members) + s->rater.clues->themes.count : 0;
    return candidate != NONE && try_step(s, dropped, candidate);
}

/* Takes the first step that helps: the group goes, takes in a neighbour, or gives up a member. */
static bool try_reshaping(Search *s, uint32_t group) {
    const StateSet members = candidate_of(s, &s->tree, group)->members;
    if (try_step(s, group, NONE))
        return true;
    const StateSet around = surroundings(s, members);
    FOR_MEMBERS (state, &around) {
        const StateSet joined = set_union(members, node_around(s, state, members));
        if (try_set(s, group, joined) || try_set(s, 0, joined) ||
            try_set(s, group, set_union(members, set_of(state))))
            return true;
    }
    FOR_MEMBERS (state, &members)
        if (try_set(s, group, set_minus(members, set_of(state))))
            return true;
    return false;
}

static bool try_pairs(Search *s) {
    bool has_improved = false;
    FOR_MEMBERS (state, &s->rater.index.free) {
        const StateSet around = surroundings(s, set_of(state));
        for (uint32_t other = set_next(&around, state); other != NONE; other = set_next(&around, other + 1))
            has_improved |= try_set(
                s, 0, set_union(node_around(s, state, set_of(other)), node_around(s, other, set_of(state))));
    }
    return has_improved;
}

static bool try_reshaping_all(Search *s) {
    bool has_improved = false;
    for (uint32_t g = s->tree.count; g-- > 1;)
        while (g < s->tree.count && try_reshaping(s, g))
            has_improved = true;
    return has_improved;
}

static void descend(Search *s, const Ids *seeds) {
    for (bool has_improved = true; has_improved && s->work < 2 * (uint64_t)WORK_LIMIT;) {
        has_improved = false;
        FOR_EACH (const uint32_t, seed, *seeds)
            has_improved |= try_seed(s, *seed);
        has_improved |= try_reshaping_all(s);
        has_improved |= try_pairs(s);
    }
}

typedef struct {
    int32_t cost;
    uint32_t seed;
} RatedSeed;

static int cheapest_first(const void *a, const void *b) {
    const RatedSeed *x = a;
    const RatedSeed *y = b;
    return x->cost != y->cost ? (x->cost > y->cost) - (x->cost < y->cost) : compare_ids(x->seed, y->seed);
}

static Ids seeds_by_promise(Arena *arena, const Search *s) {
    VEC(RatedSeed) rated = {0};
    for (uint32_t seed = 1; seed < s->seed_count; seed++)
        if (cost_of_group(&s->rater, seed, 0) < COST_FORBIDDEN)
            PUSH(arena, rated, (RatedSeed){cost_of_group(&s->rater, seed, 0), seed});
    SORT(rated, cheapest_first);
    Ids seeds = {0};
    FOR_EACH (const RatedSeed, each, rated)
        PUSH(arena, seeds, each->seed);
    return seeds;
}

static void search(Arena *arena, Search *s) {
    const Ids seeds = seeds_by_promise(arena, s);
    if (seeds.count == 0)
        return;
    descend(s, &seeds);
    Tree *best = NEW(arena, Tree, 1);
    for (uint32_t i = 0, restarts = 0; i < seeds.count && restarts < MOST_RESTARTS && s->work < WORK_LIMIT;
         i++) {
        copy_tree(best, &s->tree);
        if (!insert(s, &s->tree, seeds.at[i]))
            continue;
        insert_with_twins(s, &s->tree, seeds.at[i]);
        total_up(s, &s->tree);
        restarts++;

        /* The seeds first get their chance to fit round the forced one, before any step can undo it. */
        const StateSet forced = s->rater.candidates.at[seeds.at[i]].members;
        FOR_EACH (const uint32_t, seed, seeds) {
            const StateSet members = s->rater.candidates.at[*seed].members;
            if (!sets_meet(members, forced) || set_within(members, forced) || set_within(forced, members))
                try_step(s, 0, *seed);
        }
        descend(s, &seeds);
        if (s->tree.cost >= best->cost)
            copy_tree(&s->tree, best);
    }
}

/* Like is treated alike: where one copy of a sub-machine is a group, so is each other that nothing is in the
 * way of. */
static void add_missing_twins(Arena *arena, Search *s) {
    Ids seeds = {0};
    for (uint32_t g = 1; g < s->tree.count; g++)
        if (s->tree.groups[g].candidate < s->seed_count && candidate_of(s, &s->tree, g)->size > 2)
            PUSH(arena, seeds, s->tree.groups[g].candidate);
    FOR_EACH (const uint32_t, seed, seeds) {
        for (uint32_t twin = s->next_twin[*seed]; twin != *seed; twin = s->next_twin[twin]) {
            copy_tree(&s->trial, &s->tree);
            insert(s, &s->trial, twin);
            total_up(s, &s->trial);
            if (s->trial.count > s->tree.count && s->trial.cost < s->tree.cost + COST_FORBIDDEN / 2)
                copy_tree(&s->tree, &s->trial);
        }
    }
}

RatedGroups nest_readably(Arena *arena, const Machine *machine, const Clues *clues) {
    assert(machine->state_count <= SET_CAPACITY);
    Arena scratch = {0};
    Search *s = NEW(&scratch, Search, 1);
    s->rater = rater_new(&scratch, machine, clues);
    s->next_twin = rate_seeds(&s->rater);
    s->seed_count = s->rater.candidates.count;
    s->level_costs = NEW(&scratch, int32_t, machine->state_count + 1);
    for (uint32_t children = 1; children <= machine->state_count; children++)
        s->level_costs[children] = cost_of_level(&s->rater, children);
    s->tree.count = 1;
    total_up(s, &s->tree);
    search(&scratch, s);
    add_missing_twins(&scratch, s);

    RatedGroups result = {0};
    for (uint32_t g = s->tree.count; g-- > 1;) {
        const Candidate *group = candidate_of(s, &s->tree, g);
        const StateSet members = group->members;
        copy_tree(&s->trial, &s->tree);
        drop(s, &s->trial, g);
        total_up(s, &s->trial);
        PUSH(arena, result,
             (RatedGroup){members, MIN(s->trial.cost - s->tree.cost, COST_FORBIDDEN), group->reason,
                          group->about});
    }
    arena_free(&scratch);
    return result;
}

CopiedSets find_copied_sets(Arena *arena, const Machine *machine, const Clues *clues) {
    Arena scratch = {0};
    Rater rater = rater_new(&scratch, machine, clues);
    const uint32_t *next_twin = rate_seeds(&rater);
    CopiedSets found = {0};
    StateSet taken = {{0}};
    for (uint32_t size = machine->state_count / 2; size >= 3; size--) {
        for (uint32_t seed = 1; seed < rater.candidates.count; seed++) {
            if (rater.candidates.at[seed].size != size || next_twin[seed] == seed)
                continue;
            StateSets copies = {0};
            for (uint32_t twin = seed, step = 0; twin != seed || step == 0; twin = next_twin[twin], step++)
                if (rater.candidates.at[twin].reason != REASON_WIDTH &&
                    !sets_meet(rater.candidates.at[twin].members, taken))
                    PUSH(arena, copies, rater.candidates.at[twin].members);
            if (copies.count < 2)
                continue;
            FOR_EACH (const StateSet, copy, copies)
                taken = set_union(taken, *copy);
            PUSH(arena, found, copies);
        }
    }
    arena_free(&scratch);
    return found;
}
