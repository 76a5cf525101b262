/* From each situation, every event that can come is tried with every outcome of the guards. */
#include "explore/run.h"

/* Beyond this length, a queue takes no second copy of an event. */
enum { LONGEST_QUEUE = 16 };

/* In the queue, this marks an event that may not have been raised after all. */
#define PERHAPS (ANY_EVENT + 1)

typedef enum { FROM_NOWHERE, FROM_QUEUE, FROM_HOST } Origin;

struct Search {
    Explorer *explorer;
    const Terrain *terrain;
    Run *run;
    Stepper stepper;
    Memory memory;
    Ids from, to, queue, stems, leavers;
    Ids parallels;     /* those of `from`, if the run blurs regions */
    Ids unseen_events; /* the stems that blurred regions may raise */
    Atom situation, event;
    bool is_in_from;     /* the stepper and the memory are still as `from` has them */
    bool guards_waver;   /* an undecided guard of this selection may hold next time */
    bool changes_guards; /* an action of this step may change what they read */
};

/* What the stepper asks. */

static bool is_blurred(const Search *s, uint32_t state) {
    const uint32_t region = s->terrain->regions[state];
    return s->run->is_followed && region != NONE && !s->run->is_followed[region];
}

static bool is_hidden(void *context, uint32_t state) {
    const Search *s = context;
    s->explorer->work_left--;
    return is_blurred(s, state);
}

static Truth activity(const void *context, uint32_t state) {
    const Search *s = context;
    if (is_blurred(s, state))
        return s->explorer->found->is_reached[state] ? TRUTH_EITHER : TRUTH_FALSE;
    return s->stepper.is_active[state] ? TRUTH_TRUE : TRUTH_FALSE;
}

/* Whether a transition of a blurred region could be taken in its place. */
static bool may_lose_unseen(const Search *s, uint32_t t) {
    const Chart *chart = s->terrain->chart;
    FOR_EACH (const uint32_t, parallel, s->parallels)
        if (s->terrain->leaves[t] || is_at_or_inside(chart, *parallel, transition_at(chart, t)->source))
            return true;
    return false;
}

static Truth is_enabled(void *context, uint32_t t) {
    Search *s = context;
    const Guards *guards = &s->terrain->guards;
    s->explorer->work_left--;
    if (!stems_take(&s->terrain->stems, t, s->event))
        return TRUTH_FALSE;
    Truth truth = guard_truth(guards, s->explorer->runner, t, activity, s);
    if (truth == TRUTH_TRUE && may_lose_unseen(s, t))
        truth = TRUTH_EITHER;
    s->guards_waver |= truth == TRUTH_EITHER && !guards->by_transition[t].is_steady;
    return truth;
}

static void enqueue(Search *s, Atom event) {
    const bool is_long = s->queue.count >= LONGEST_QUEUE;
    if (is_long && s->explorer->queueing == QUEUE_DONE)
        s->explorer->work_left = -1;
    const bool adds_nothing = is_long || event == (ANY_EVENT | PERHAPS);
    if (!adds_nothing || !ids_contain(&s->queue, event))
        PUSH(s->explorer->arena, s->queue, event);
}

static void act(void *context, Sink sink, uint32_t owner) {
    Search *s = context;
    Explorer *e = s->explorer;
    if (sink != SINK_EXIT) {
        bool *is_seen = sink == SINK_ENTRY ? &e->found->is_reached[owner] : &e->found->is_taken[owner];
        e->has_learnt |= !*is_seen;
        *is_seen = true;
    }
    const Effect *effect = effect_of(&s->terrain->effects, sink, owner);
    s->changes_guards |= effect->may_change_guards;
    for (uint32_t i = 0; e->queueing == QUEUE_ALL && i < effect->raise_count; i++) {
        const Raise *raise = &s->terrain->effects.raises.at[effect->first_raise + i];
        enqueue(s, raise->is_certain ? raise->stem : raise->stem | PERHAPS);
    }
}

static void raise_done(void *context, uint32_t state) {
    Search *s = context;
    const Queueing queueing = s->explorer->queueing;
    const Atom stem = s->terrain->stems.of_done[state];
    if (stem && (queueing == QUEUE_ALL || (queueing == QUEUE_DONE && !s->run->is_followed)))
        enqueue(s, stem);
}

static void remember(void *context, uint32_t history, const Ids *states) {
    memory_remember(&((Search *)context)->memory, history, states);
}

static const Ids *recall(void *context, uint32_t history) {
    return memory_recall(&((Search *)context)->memory, history);
}

Search *search_new(Explorer *explorer) {
    static const StepCallbacks callbacks = {is_enabled, act, raise_done, remember, recall, is_hidden};
    Search *s = NEW(explorer->arena, Search, 1);
    *s = (Search){.explorer = explorer,
                  .terrain = explorer->terrain,
                  .stepper = stepper_new(explorer->arena, explorer->chart, explorer->runner, &callbacks, s),
                  .memory = {.arena = explorer->arena}};
    return s;
}

/* From one situation to the next. */

static void go_back(Search *s) {
    if (s->is_in_from)
        return;
    step_restore(&s->stepper, s->from.at + AT_STATES, s->from.count - AT_STATES);
    numbers_of(s->explorer->arena, s->run->lists, s->from.at[AT_MEMORY], &s->memory.pairs);
    s->is_in_from = true;
}

static Atom present_situation(Search *s) {
    Explorer *e = s->explorer;
    s->to.count = 0;
    PUSH(e->arena, s->to, numbers_intern(s->run->lists, &s->memory.pairs));
    PUSH(e->arena, s->to, numbers_intern(s->run->lists, &s->queue));
    FOR_EACH (const uint32_t, state, s->stepper.active)
        PUSH(e->arena, s->to, *state);
    e->work_left -= s->to.count + s->memory.pairs.count + s->queue.count;
    e->is_faulty |= s->stepper.is_faulty;
    if (e->is_faulty)
        e->work_left = -1;
    s->is_in_from = false;
    return numbers_intern(s->run->situations, &s->to);
}

static void add_edge(Search *s, Origin origin, bool may_be_idle) {
    Stepper *stepper = &s->stepper;
    go_back(s);
    numbers_of(s->explorer->arena, s->run->lists, s->from.at[AT_QUEUE], &s->queue);
    if (origin == FROM_QUEUE)
        memmove(s->queue.at, s->queue.at + 1, --s->queue.count * sizeof(uint32_t));
    const uint32_t queued = s->queue.count;
    s->changes_guards = false;
    step_take(stepper);
    FOR_EACH (const uint32_t, state, stepper->exited)
        s->explorer->found->is_left[*state] |= !stepper->is_active[*state];
    const uint32_t state =
        stepper->taken.count ? transition_at(stepper->chart, stepper->taken.at[0].transition)->source : ROOT;
    const bool is_same = origin != FROM_QUEUE && stepper->exited.count == 0 && s->queue.count == queued;
    s->explorer->work_left -= is_same ? s->from.count : 0;
    const Edge edge = {is_same ? s->situation : present_situation(s), s->event, state, origin == FROM_HOST,
                       may_be_idle && !s->changes_guards && step_choice_is_last(stepper)};
    PUSH(s->run->arena, s->run->edges, edge);
}

static void select_in_blurred_regions(Search *s, uint32_t parallel) {
    const Chart *chart = s->terrain->chart;
    s->leavers.count = 0;
    FOR_EACH (const uint32_t, t, s->terrain->leavers[parallel]) {
        s->explorer->work_left--;
        if (s->explorer->found->is_taken[*t] && is_blurred(s, transition_at(chart, *t)->source) &&
            stems_take(&s->terrain->stems, *t, s->event))
            PUSH(s->explorer->arena, s->leavers, *t);
    }
    s->guards_waver |= s->leavers.count > 0;
    step_select_hidden(&s->stepper, parallel, &s->leavers);
}

/* Returns whether some transition has to be taken. */
static bool select_for(Search *s, Atom event) {
    go_back(s);
    s->event = event;
    s->guards_waver = false;
    const bool is_forced = step_select(&s->stepper);
    FOR_EACH (const uint32_t, parallel, s->parallels)
        select_in_blurred_regions(s, *parallel);
    return is_forced;
}

/* Returns the same. */
static bool try_event(Search *s, Atom event, Origin origin, bool may_be_idle) {
    const bool is_forced = select_for(s, event);
    do {
        if (s->stepper.chosen.count || origin == FROM_QUEUE)
            add_edge(s, origin, may_be_idle && !s->guards_waver);
    } while (s->explorer->work_left > 0 && step_choose_next(&s->stepper));
    return is_forced;
}

/* Which events can come. */

static void add_stems(Search *s, uint32_t t) {
    FOR_EACH (const Atom, stem, s->terrain->stems.by_transition[t])
        if (*stem != STEM_EVENTLESS)
            PUSH(s->explorer->arena, s->stems, *stem);
}

/* Each descriptor that an active state has is an example of all events that act alike. */
static void list_stems(Search *s) {
    s->stems.count = 0;
    for (uint32_t i = AT_STATES + 1; i < s->from.count; i++)
        FOR_TRANSITIONS (t, s->terrain->chart, s->from.at[i])
            add_stems(s, t);
    FOR_EACH (const uint32_t, parallel, s->parallels)
        FOR_EACH (const uint32_t, t, s->terrain->leavers[*parallel])
            add_stems(s, *t);
    ids_sort_unique(&s->stems);
}

/* Whether one of `events` is the event `stem`, or one below it. */
static bool covers_any(const Chart *chart, Atom stem, const Ids *events) {
    FOR_EACH (const Atom, event, *events)
        if (*event == ANY_EVENT || stem == STEM_WILDCARD ||
            event_is_at_or_below(atom_slice(chart->atoms, *event), atom_slice(chart->atoms, stem)))
            return true;
    return false;
}

/* Whether an event may come other than from the queue. Those of the host wait until the queue is empty. */
static bool may_come(const Search *s, Atom stem) {
    const Chart *chart = s->terrain->chart;
    const Effects *effects = &s->terrain->effects;
    const Queueing queueing = s->explorer->queueing;
    const bool is_sent = effects->is_sent[stem];
    if (queueing == QUEUE_NOTHING || (is_sent && queueing == QUEUE_DONE))
        return true;
    if (!s->from.at[AT_QUEUE] && (is_sent || !s->terrain->stems.names_done || !stem_is_of_done(chart, stem)))
        return true;
    return (effects->may_fail && stem_is_of_error(chart, stem)) || covers_any(chart, stem, &s->unseen_events);
}

/* Where regions are blurred, their events are not queued, and may come at any time. */
static void list_unseen_events(Search *s) {
    const Explorer *e = s->explorer;
    s->unseen_events.count = 0;
    if (!s->run->is_followed)
        return;
    FOR_EACH (const Raise, raise, s->terrain->effects.raises)
        if (is_blurred(s, raise->state))
            PUSH(e->arena, s->unseen_events, raise->stem);
    for (uint32_t state = 1; s->terrain->stems.names_done && state < e->chart->states.count; state++) {
        const bool is_queued = e->queueing == QUEUE_ALL && !is_blurred(s, state) &&
                               state_at(e->chart, state)->kind != STATE_PARALLEL;
        if (s->terrain->stems.of_done[state] && !is_queued &&
            reaches_finals(e->chart, e->found->is_reached, state))
            PUSH(e->arena, s->unseen_events, s->terrain->stems.of_done[state]);
    }
    ids_sort_unique(&s->unseen_events);
}

static void try_queue(Search *s, bool may_be_idle) {
    numbers_of(s->explorer->arena, s->run->lists, s->from.at[AT_QUEUE], &s->queue);
    const Atom first = s->queue.at[0];
    const Atom event = first & ~PERHAPS;
    if (first & PERHAPS) {
        s->stepper.chosen.count = 0;
        add_edge(s, FROM_QUEUE, false);
    }
    if (event != ANY_EVENT)
        try_event(s, event, FROM_QUEUE, may_be_idle && !(first & PERHAPS));
    for (uint32_t i = 0; event == ANY_EVENT && i < s->stems.count && s->explorer->work_left > 0; i++)
        try_event(s, s->stems.at[i], FROM_QUEUE, false);
}

/* Whether an error, or an event of a blurred region, could change the course of the queue. */
static bool may_be_diverted(Search *s) {
    const Terrain *terrain = s->terrain;
    FOR_EACH (const Atom, stem, s->stems) {
        if (!may_come(s, *stem))
            continue;
        select_for(s, *stem);
        FOR_EACH (const uint32_t, t, s->stepper.choices)
            if (*t != NONE && (transition_at(terrain->chart, *t)->target_count ||
                               effect_of(&terrain->effects, SINK_ACTION, *t)->raise_count))
                return true;
    }
    return false;
}

static void try_host(Search *s) {
    FOR_EACH (const Atom, stem, s->stems)
        if (s->explorer->work_left > 0 && may_come(s, *stem))
            try_event(s, *stem, FROM_HOST, false);
}

static Stay try_all(Search *s) {
    go_back(s);
    if (step_has_ended(&s->stepper)) {
        s->explorer->found->can_end = true;
        return STAY_OPEN;
    }
    if (try_event(s, NO_ATOM, FROM_NOWHERE, true))
        return STAY_BUSY;
    list_stems(s);
    if (!s->from.at[AT_QUEUE]) {
        try_host(s);
        return STAY_RESTS;
    }
    /* A search for loops need not know where a diversion leads, and the queues would multiply. */
    const bool follows_diversions = s->explorer->queueing != QUEUE_ALL;
    const bool is_diverted = may_be_diverted(s);
    try_queue(s, !s->run->is_followed && !is_diverted);
    if (follows_diversions)
        try_host(s);
    return is_diverted && !follows_diversions ? STAY_OPEN : STAY_BUSY;
}

static void come_to(Search *s, Atom situation) {
    numbers_of(s->explorer->arena, s->run->situations, situation, &s->from);
    s->situation = situation;
    s->is_in_from = false;
    s->parallels.count = 0;
    for (uint32_t i = AT_STATES; s->run->is_followed && i < s->from.count; i++)
        if (state_at(s->terrain->chart, s->from.at[i])->kind == STATE_PARALLEL)
            PUSH(s->explorer->arena, s->parallels, s->from.at[i]);
}

bool run_search(Run *run) {
    const Explorer *e = run->explorer;
    Search *s = e->search;
    s->run = run;
    s->memory.lists = run->lists;
    s->memory.pairs.count = s->queue.count = 0;
    list_unseen_events(s);
    step_start(&s->stepper);
    present_situation(s);
    PUSH(run->arena, run->first_edge, 0);
    PUSH(run->arena, run->stays, STAY_OPEN);
    for (Atom situation = 1; situation < atoms_count(run->situations); situation++) {
        PUSH(run->arena, run->first_edge, run->edges.count);
        Stay stay = STAY_OPEN;
        if (e->work_left > 0) {
            come_to(s, situation);
            stay = try_all(s);
        }
        PUSH(run->arena, run->stays, e->work_left > 0 ? stay : STAY_OPEN);
    }
    PUSH(run->arena, run->first_edge, run->edges.count);
    run->is_complete = e->work_left > 0;
    return run->is_complete;
}

bool run_may_rest_in(const Run *run, const Ids *states) {
    const Chart *chart = run->explorer->chart;
    Ids numbers = {0};
    Ids queue = {0};
    for (Atom situation = 1; situation < atoms_count(run->situations); situation++) {
        numbers_of(run->arena, run->situations, situation, &numbers);
        numbers_of(run->arena, run->lists, numbers.at[AT_QUEUE], &queue);
        const Ids active = {numbers.at + AT_STATES, numbers.count - AT_STATES, 0};
        const bool has_ended = active.count > 1 && state_at(chart, active.at[1])->kind == STATE_FINAL;
        bool has_all = run->stays.at[situation] != STAY_BUSY;
        FOR_EACH (const uint32_t, state, *states)
            has_all = has_all && ids_contain(&active, *state);
        if (has_all || queue.count >= LONGEST_QUEUE || (run->stays.at[situation] == STAY_OPEN && !has_ended))
            return true;
    }
    return false;
}
