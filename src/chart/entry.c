/* What a transition enters. The paths to its targets are marked, and a walk down from the domain fills in
 * defaults and regions. In `parallel p { r1 { a b }  r2 { c d } }`, the target b enters p, r1, b, r2 and c.
 */
#include "chart/entry.h"

#include <assert.h>

Entry entry_new(Arena *arena, const Chart *chart) {
    return (Entry){.arena = arena, .chart = chart, .marks = NEW(arena, EntryMark, chart->states.count)};
}

static bool is_marked(const Entry *entry, uint32_t state) {
    return entry->marks[state].stamp == entry->stamp;
}

static void mark(const Entry *entry, uint32_t state) {
    if (!is_marked(entry, state))
        entry->marks[state] = (EntryMark){entry->stamp, NONE, NONE};
}

static void mark_path(const Entry *entry, uint32_t top, uint32_t target) {
    assert(is_marked(entry, top)); /* that ends the climb */
    if (!is_inside(entry->chart, target, top) || is_marked(entry, target))
        return;
    mark(entry, target);
    for (bool joined = false; !joined;) {
        const uint32_t parent = state_at(entry->chart, target)->parent;
        joined = is_marked(entry, parent);
        mark(entry, parent);
        entry->marks[target].next_sibling = entry->marks[parent].first_child;
        entry->marks[parent].first_child = target;
        target = parent;
    }
}

static void mark_default(const Entry *entry, uint32_t state) {
    const Chart *chart = entry->chart;
    if (state_at(chart, state)->initial != NONE) {
        const Transition *initial = transition_at(chart, state_at(chart, state)->initial);
        for (uint32_t i = 0; i < initial->target_count; i++)
            mark_path(entry, state, targets_of(chart, initial)[i]);
    }
    if (entry->marks[state].first_child == NONE)
        mark_path(entry, state, first_substate(chart, state));
}

static void push_regions(Entry *entry, uint32_t parallel) {
    const uint32_t base = entry->stack.count;
    bool restores = false;
    FOR_CHILDREN (child, entry->chart, parallel)
        restores |= state_at(entry->chart, child)->kind == STATE_HISTORY && is_marked(entry, child);
    FOR_CHILDREN (child, entry->chart, parallel)
        if (is_marked(entry, child) || (!restores && state_at(entry->chart, child)->kind != STATE_HISTORY))
            PUSH(entry->arena, entry->stack, child);
    for (uint32_t low = base, high = entry->stack.count; low + 1 < high; low++) {
        const uint32_t region = entry->stack.at[--high];
        entry->stack.at[high] = entry->stack.at[low];
        entry->stack.at[low] = region;
    }
}

/* True if the state's default was taken. */
static bool push_children(Entry *entry, uint32_t state) {
    mark(entry, state);
    if (state_at(entry->chart, state)->kind == STATE_PARALLEL) {
        push_regions(entry, state);
        return false;
    }
    const bool by_default =
        entry->marks[state].first_child == NONE && is_compound(state_at(entry->chart, state));
    if (by_default)
        mark_default(entry, state);
    for (uint32_t child = entry->marks[state].first_child; child != NONE;
         child = entry->marks[child].next_sibling)
        PUSH(entry->arena, entry->stack, child);
    return by_default;
}

void entry_compute(Entry *entry, uint32_t domain, const uint32_t *targets, uint32_t count) {
    entry->entered.count = 0;
    if (count == 1 && state_at(entry->chart, *targets)->parent == domain &&
        state_at(entry->chart, *targets)->last == *targets &&
        state_at(entry->chart, domain)->kind != STATE_PARALLEL) {
        PUSH(entry->arena, entry->entered, (Entered){*targets, false});
        return;
    }
    entry->stamp++;
    mark(entry, domain);
    for (uint32_t i = 0; i < count; i++)
        mark_path(entry, domain, targets[i]);
    push_children(entry, domain);
    while (entry->stack.count) {
        const uint32_t state = POP(entry->stack);
        const bool by_default = push_children(entry, state);
        PUSH(entry->arena, entry->entered, (Entered){state, by_default});
    }
}
