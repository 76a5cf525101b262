/* Nesting thin modules on every level, to one width for the whole chart. */
#include "fsm/shape.h"
#include "refactor/level.h"
#include "refactor/passes.h"

/* Levels up to this size are read by people, and worth a second search for fewer groups. */
enum { HUMAN_LEVEL = 500 };

typedef struct {
    Level level;
    MaximalNesting maximal;
    Shaper shaper;
    uint32_t *heights; /* by member */
} Task;

typedef struct {
    Arena *arena;
    Draft *draft;
    Levels levels;
    Task **tasks;     /* by node; NULL where there is no module */
    uint32_t *height; /* by node */
    uint32_t widest;
} Nester;

static bool is_plain(const Machine *machine) {
    uint32_t entered = 0;
    for (uint32_t state = 0; state < machine->state_count; state++)
        entered += (machine->flags[state] & FSM_ENTERED) != 0;
    return entered == 1 && machine->precedences.count == 0 &&
           (machine->arcs.count == 0 || LAST(machine->arcs).symbol != ENTRY_ONLY);
}

static bool has_copies(const Machine *machine) {
    for (uint32_t a = 0; a < machine->arcs.count; a++)
        if (machine->arcs.at[a].label != a)
            return true;
    return false;
}

/* Returns the level's least width, or its width where that is narrow enough. */
static uint32_t prepare(Nester *nester, uint32_t owner, ModuleGoal goal, ModuleOutcome *outcome) {
    const uint32_t width = outline_width(&nester->levels.outline, owner);
    nester->widest = MAX(nester->widest, width);
    if (width < 3)
        return width;
    Task *task = NEW(nester->arena, Task, 1);
    task->level = level_build(nester->arena, &nester->levels, owner);
    if (!goal.maximal && width <= goal.width && !has_copies(&task->level.machine))
        return width;
    task->maximal = level_nest_fully(nester->arena, &task->level, 2);
    outcome->is_plain &= is_plain(&task->level.machine);
    if (nesting_group_count(&task->maximal.nesting) == 0)
        return width;
    task->shaper = shaper_new(nester->arena, &task->maximal);
    task->heights = NEW(nester->arena, uint32_t, width);
    nester->tasks[owner] = task;
    return nesting_width(&task->maximal.nesting);
}

/* Shapes every level, the inner ones first. False if the chart would be too deep. */
static bool shape_all(const Nester *nester, ShapeGoal goal) {
    const Outline *outline = &nester->levels.outline;
    for (uint32_t i = outline->order.count; i-- > 0;) {
        const uint32_t node = outline->order.at[i];
        const Task *task = nester->tasks[node];
        nester->height[node] = 0;
        FOR_BUCKET (child, outline->children, node) {
            if (node_at(nester->draft, *child)->kind == STATE_HISTORY)
                continue;
            nester->height[node] = MAX(nester->height[node], nester->height[*child] + 1);
            if (task)
                task->heights[outline->places[*child].rank] = nester->height[*child];
        }
        goal.heights = task ? task->heights : NULL;
        if (task)
            nester->height[node] = shape_shallowest(&task->shaper, goal) + 1;
    }
    return nester->height[ROOT] <= nester->draft->depth_limit;
}

/* The narrowest goal that fits, given that `goal` does not. With no group at all the chart fits. */
static ShapeGoal relax(const Nester *nester, ShapeGoal goal) {
    uint32_t too_narrow = goal.width;
    goal.width = nester->widest;
    if (!shape_all(nester, goal)) {
        goal.keep_sharing = false;
        too_narrow--;
    }
    while (goal.width > too_narrow + 1) {
        const ShapeGoal trial = {too_narrow + (goal.width - too_narrow) / 2, goal.keep_sharing, NULL};
        *(shape_all(nester, trial) ? &goal.width : &too_narrow) = trial.width;
    }
    shape_all(nester, goal);
    return goal;
}

/* Along a line of states, runs as long as the width allows need fewer groups than a balanced tree does. */
static Nesting with_fewer_groups(const Nester *nester, Task *task, ShapeGoal goal, Nesting balanced) {
    const MaximalNesting batched = level_nest_fully(nester->arena, &task->level, goal.width);
    const Shaper shaper = shaper_new(nester->arena, &batched);
    goal.heights = task->heights;
    if (shape_shallowest(&shaper, goal) >= nester->height[task->level.owner])
        return balanced;
    shape_drop_needless(&shaper, goal);
    const Nesting nesting = nesting_filter(nester->arena, &batched.nesting, shaper.kept);
    const bool is_better = nesting.nodes.count < balanced.nodes.count &&
                           nesting_width(&nesting) <= MAX(goal.width, nesting_width(&balanced));
    return is_better ? nesting : balanced;
}

static Nesting chosen_nesting(const Nester *nester, Task *task, ShapeGoal goal) {
    const bool any_for_width = shape_drop_needless(&task->shaper, goal);
    const Nesting nesting = nesting_filter(nester->arena, &task->maximal.nesting, task->shaper.kept);
    const bool is_worth_more = any_for_width && goal.width > 2 && task->level.members.count <= HUMAN_LEVEL;
    return is_worth_more ? with_fewer_groups(nester, task, goal, nesting) : nesting;
}

ModuleOutcome pass_modules(Draft *draft, ModuleGoal wanted) {
    Arena arena = {0};
    const uint32_t count = draft->nodes.count;
    Nester nester = {
        &arena, draft, levels_new(&arena, draft), NEW(&arena, Task *, count), NEW(&arena, uint32_t, count),
        0};
    ModuleOutcome outcome = {.is_plain = true};
    FOR_EACH (const uint32_t, node, nester.levels.outline.order) {
        const uint32_t width = prepare(&nester, *node, wanted, &outcome);
        outcome.least_width = MAX(outcome.least_width, width);
    }
    /* No group can be opened into a level of width 1, so that goal keeps them all. */
    ShapeGoal goal = {wanted.maximal ? 1
                      : wanted.width ? wanted.width
                                     : MAX(outcome.least_width, 1),
                      true, NULL};
    outcome.hit_depth_limit = !shape_all(&nester, goal);
    if (outcome.hit_depth_limit)
        goal = relax(&nester, goal);
    outcome.width = goal.width;
    FOR_EACH (const uint32_t, node, nester.levels.outline.order) {
        Task *task = nester.tasks[*node];
        if (!task)
            continue;
        const Grouping grouping =
            grouping_hoist_exits(&arena, &task->level.machine, chosen_nesting(&nester, task, goal));
        level_apply(draft, &nester.levels.outline, &task->level, &grouping, PURPOSE_MODULE);
    }
    outcome.is_changed = draft->nodes.count > count;
    arena_free(&arena);
    return outcome;
}
