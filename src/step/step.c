/* Exiting states, running the transitions' actions, and entering states. */
#include "step/conflicts.h"

#include <assert.h>

Stepper stepper_new(Arena *arena, const Chart *chart, Runner runner, const StepCallbacks *callbacks,
                    void *context) {
    return (Stepper){.arena = arena,
                     .chart = chart,
                     .traits = engine_traits(runner),
                     .callbacks = callbacks,
                     .context = context,
                     .is_active = NEW(arena, bool, chart->states.count),
                     .entry = entry_new(arena, chart)};
}

void step_restore(Stepper *s, const uint32_t *states, uint32_t count) {
    FOR_EACH (const uint32_t, state, s->active)
        s->is_active[*state] = false;
    s->active.count = 0;
    for (uint32_t i = 0; i < count; i++) {
        PUSH(s->arena, s->active, states[i]);
        s->is_active[states[i]] = true;
    }
}

static bool is_hidden(const Stepper *s, uint32_t state) {
    return s->callbacks->is_hidden && s->callbacks->is_hidden(s->context, state);
}

/* `states` are in the order of the document. They are exited in the reverse of this order. */
static void put_in_entry_order(const Stepper *s, const Ids *states) {
    for (uint32_t i = 1; s->traits->goes_by_depth && i < states->count; i++) {
        const uint32_t own = states->at[i];
        uint32_t place = i;
        for (; place > 0 && state_at(s->chart, states->at[place - 1])->depth > state_at(s->chart, own)->depth;
             place--)
            states->at[place] = states->at[place - 1];
        states->at[place] = own;
    }
}

/* Whether no active state lies inside the one at this place of `active`. */
static bool is_innermost(const Stepper *s, uint32_t place) {
    return place + 1 == s->active.count || !is_inside(s->chart, s->active.at[place + 1], s->active.at[place]);
}

/* A history that saw nothing may yet have something to restore in a hidden region. */
static void add_hidden_state(Stepper *s, uint32_t holder) {
    for (uint32_t state = holder + 1; state <= state_at(s->chart, holder)->last; state++) {
        const State *own = state_at(s->chart, state);
        if (s->is_active[own->parent] && own->kind != STATE_HISTORY && is_hidden(s, state)) {
            PUSH(s->arena, s->states, state);
            return;
        }
    }
}

static void record_history(Stepper *s, uint32_t history) {
    const State *own = state_at(s->chart, history);
    s->states.count = 0;
    for (uint32_t i = ids_last_up_to(&s->active, own->parent) + 1;
         i < s->active.count && is_inside(s->chart, s->active.at[i], own->parent); i++) {
        const State *state = state_at(s->chart, s->active.at[i]);
        const bool is_forgotten = state->kind == STATE_FINAL && s->traits->history_forgets_finals;
        if (own->flags & STATE_DEEP ? is_innermost(s, i) && !is_forgotten : state->parent == own->parent)
            PUSH(s->arena, s->states, s->active.at[i]);
    }
    if (s->states.count == 0)
        add_hidden_state(s, own->parent);
    s->callbacks->remember(s->context, history, &s->states);
}

/* The domains of a step do not overlap. */
static void list_exited(Stepper *s) {
    s->exited.count = 0;
    FOR_EACH (const Taken, taken, s->taken) {
        if (taken->domain == NONE)
            continue;
        const uint32_t last = state_at(s->chart, taken->domain)->last;
        for (uint32_t i = ids_last_up_to(&s->active, taken->domain) + 1;
             i < s->active.count && s->active.at[i] <= last; i++)
            PUSH(s->arena, s->exited, s->active.at[i]);
    }
    if (s->taken.count > 1)
        ids_sort(s->exited.at, s->exited.count);
}

static void drop_inactive(Stepper *s) {
    uint32_t kept = 0;
    FOR_EACH (const uint32_t, state, s->active)
        if (s->is_active[*state])
            s->active.at[kept++] = *state;
    s->active.count = kept;
}

static void exit_states(Stepper *s) {
    list_exited(s);
    if (s->exited.count == 0)
        return;
    FOR_EACH (const uint32_t, state, s->exited) {
        if (state_at(s->chart, *state)->flags & STATE_HAS_HISTORY)
            FOR_CHILDREN (child, s->chart, *state)
                if (state_at(s->chart, child)->kind == STATE_HISTORY)
                    record_history(s, child);
    }
    put_in_entry_order(s, &s->exited);
    for (uint32_t i = s->exited.count; i-- > 0;) {
        s->callbacks->act(s->context, SINK_EXIT, s->exited.at[i]);
        s->is_active[s->exited.at[i]] = false;
    }
    drop_inactive(s);
}

static void plan_history(Stepper *s, uint32_t history, uint32_t depth);

/* Adds to `entered` and `defaults`. A history is put on `entered` only until it is replaced. */
static void plan_entry(Stepper *s, uint32_t domain, const uint32_t *targets, uint32_t count, uint32_t depth) {
    entry_compute(&s->entry, domain, targets, count);
    const uint32_t first = s->entered.count;
    FOR_EACH (const Entered, entered, s->entry.entered) {
        if (is_hidden(s, entered->state))
            continue;
        PUSH(s->arena, s->entered, entered->state);
        if (entered->by_default && state_at(s->chart, entered->state)->initial != NONE)
            PUSH(s->arena, s->defaults, state_at(s->chart, entered->state)->initial);
    }
    for (uint32_t i = s->entered.count; i-- > first;) {
        const uint32_t state = s->entered.at[i];
        if (state_at(s->chart, state)->kind != STATE_HISTORY)
            continue;
        s->entered.at[i] = LAST(s->entered);
        s->entered.count--;
        plan_history(s, state, depth + 1);
    }
}

static void plan_history(Stepper *s, uint32_t history, uint32_t depth) {
    const State *own = state_at(s->chart, history);
    const Ids *remembered = s->callbacks->recall(s->context, history);
    s->is_faulty |= depth == DEEPEST_HISTORY || (!remembered && own->first_transition == NONE);
    if (s->is_faulty)
        return;
    if (!remembered) {
        const Transition *by_default = transition_at(s->chart, own->first_transition);
        PUSH(s->arena, s->defaults, own->first_transition);
        plan_entry(s, own->parent, targets_of(s->chart, by_default), by_default->target_count, depth);
    } else if (remembered->count || !s->traits->history_forgets_finals) {
        plan_entry(s, own->parent, remembered->at, remembered->count, depth);
    } else {
        s->has_empty_history = true;
    }
}

/* A history can lie outside the domain, if the source is near to what it restores. */
static void plan_transition(Stepper *s, Taken taken) {
    const Transition *transition = transition_at(s->chart, taken.transition);
    const uint32_t *targets = targets_of(s->chart, transition);
    bool are_inside = true;
    for (uint32_t i = 0; i < transition->target_count; i++)
        are_inside &= is_inside(s->chart, targets[i], taken.domain);
    s->states.count = 0;
    if (!are_inside || s->traits->history_forgets_finals)
        step_add_effective_targets(s, transition, &s->states);
    if (s->traits->history_forgets_finals && s->states.count == 0)
        s->has_empty_history = true;
    else if (are_inside)
        plan_entry(s, taken.domain, targets, transition->target_count, 0);
    else
        plan_entry(s, taken.domain, s->states.at, s->states.count, 0);
}

static bool is_done(const Stepper *s, uint32_t state) {
    const bool is_parallel = state_at(s->chart, state)->kind == STATE_PARALLEL;
    FOR_CHILDREN (child, s->chart, state) {
        const StateKind kind = state_at(s->chart, child)->kind;
        if (is_parallel && (kind == STATE_HISTORY ? s->traits->history_blocks_done : !is_done(s, child)))
            return false;
        if (!is_parallel && kind == STATE_FINAL && s->is_active[child])
            return true;
    }
    return is_parallel;
}

static void raise_done_events(const Stepper *s, uint32_t entered) {
    const uint32_t parent = state_at(s->chart, entered)->parent;
    if (state_at(s->chart, entered)->kind != STATE_FINAL || parent == ROOT)
        return;
    s->callbacks->raise_done(s->context, parent);
    const uint32_t above = state_at(s->chart, parent)->parent;
    if (state_at(s->chart, above)->kind == STATE_PARALLEL && is_done(s, above))
        s->callbacks->raise_done(s->context, above);
}

/* The actions of an <initial> or a <history> follow the entry actions of its parent. No engine runs those of
 * a history whose parent has stayed active. */
static void run_defaults(const Stepper *s, uint32_t state) {
    FOR_EACH (const uint32_t, t, s->defaults) {
        const Transition *transition = transition_at(s->chart, *t);
        const uint32_t source = transition->source;
        if ((transition->role == ROLE_HISTORY ? state_at(s->chart, source)->parent : source) == state)
            s->callbacks->act(s->context, SINK_ACTION, *t);
    }
}

/* Where a history has entered nothing, the states round it count as inactive too. */
static void drop_emptied(Stepper *s) {
    for (uint32_t i = s->active.count; i-- > 1;) {
        const uint32_t state = s->active.at[i];
        bool is_filled = is_atomic(state_at(s->chart, state));
        FOR_CHILDREN (child, s->chart, state)
            is_filled |= s->is_active[child] || is_hidden(s, child);
        s->is_active[state] = is_filled;
    }
    drop_inactive(s);
}

static void activate(Stepper *s, uint32_t state) {
    if (s->is_active[state])
        return;
    s->is_active[state] = true;
    PUSH(s->arena, s->active, state);
    uint32_t *place = &LAST(s->active);
    for (; place[-1] > state; place--) /* the root comes first */
        *place = place[-1];
    *place = state;
}

static void enter_states(Stepper *s) {
    ids_sort_unique(&s->entered);
    put_in_entry_order(s, &s->entered);
    FOR_EACH (const uint32_t, state, s->entered) {
        activate(s, *state);
        s->callbacks->act(s->context, SINK_ENTRY, *state);
        run_defaults(s, *state);
        if (!s->traits->raises_done_last)
            raise_done_events(s, *state);
    }
    for (uint32_t i = 0; s->traits->raises_done_last && i < s->entered.count; i++)
        raise_done_events(s, s->entered.at[i]);
    if (s->has_empty_history)
        drop_emptied(s);
    s->entered.count = s->defaults.count = 0;
    s->has_empty_history = false;
}

void step_start(Stepper *s) {
    step_restore(s, (uint32_t[]){ROOT}, 1);
    s->taken.count = 0;
    plan_entry(s, ROOT, NULL, 0, 0);
    enter_states(s);
}

void step_take(Stepper *s) {
    assert(s->is_active[ROOT]);
    step_remove_conflicts(s);
    exit_states(s);
    FOR_EACH (const Taken, taken, s->taken)
        s->callbacks->act(s->context, SINK_ACTION, taken->transition);
    FOR_EACH (const Taken, taken, s->taken)
        if (taken->domain != NONE)
            plan_transition(s, *taken);
    enter_states(s);
}

bool step_has_ended(const Stepper *s) {
    return s->active.count > 1 && state_at(s->chart, s->active.at[1])->kind == STATE_FINAL;
}
