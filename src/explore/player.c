#include "explore/player.h"

enum { MOST_STEPS = 200 };

bool answers_next(Answers *answers) {
    while (answers->count && LAST(*answers).holds)
        answers->count--;
    if (answers->count)
        LAST(*answers).holds = true;
    return answers->count > 0;
}

static Truth activity(const void *context, uint32_t state) {
    return ((const Player *)context)->stepper.is_active[state] ? TRUTH_TRUE : TRUTH_FALSE;
}

static Truth is_enabled(void *context, uint32_t t) {
    Player *p = context;
    p->work++;
    if (!stems_take(&p->terrain.stems, t, p->event))
        return TRUTH_FALSE;
    const Truth truth = guard_truth(&p->terrain.guards, RUNNER_STANDARD, t, activity, p);
    if (truth != TRUTH_EITHER)
        return truth;
    const Atom guard = transition_at(p->terrain.chart, t)->guard;
    FOR_EACH (const Answer, answer, *p->answers)
        if (answer->guard == guard)
            return answer->holds ? TRUTH_TRUE : TRUTH_FALSE;
    PUSH(p->arena, *p->answers, (Answer){guard, false});
    return TRUTH_FALSE;
}

static void act(void *context, Sink sink, uint32_t owner) {
    Player *p = context;
    const Chart *chart = p->terrain.chart;
    const Atom content = sink == SINK_ACTION  ? transition_at(chart, owner)->action
                         : sink == SINK_ENTRY ? state_at(chart, owner)->behaviour.on_entry
                                              : state_at(chart, owner)->behaviour.on_exit;
    if (content)
        PUSH(p->arena, p->actions, content);
    const Effect *effect = effect_of(&p->terrain.effects, sink, owner);
    for (uint32_t i = effect->first_raise; i < effect->first_raise + effect->raise_count; i++) {
        const Raise raise = p->terrain.effects.raises.at[i];
        if (raise.is_certain)
            PUSH(p->arena, p->queue, raise.stem);
    }
}

static void raise_done(void *context, uint32_t state) {
    Player *p = context;
    if (p->terrain.stems.of_done[state])
        PUSH(p->arena, p->queue, p->terrain.stems.of_done[state]);
}

static void remember(void *context, uint32_t history, const Ids *states) {
    memory_remember(&((Player *)context)->memory, history, states);
}

static const Ids *recall(void *context, uint32_t history) {
    return memory_recall(&((Player *)context)->memory, history);
}

Player *player_new(Arena *arena, const Chart *chart, Answers *answers) {
    static const StepCallbacks callbacks = {is_enabled, act, raise_done, remember, recall, NULL};
    Player *p = NEW(arena, Player, 1);
    *p = (Player){.arena = arena,
                  .terrain = terrain_read(arena, chart),
                  .stepper = stepper_new(arena, chart, RUNNER_STANDARD, &callbacks, p),
                  .memory = {.arena = arena, .lists = atoms_new(arena)},
                  .answers = answers,
                  .watched_state = NONE};
    return p;
}

static bool is_watched(const Player *p) {
    if (p->watched_state == NONE || !p->stepper.is_active[p->watched_state])
        return false;
    return p->watched_event
               ? p->event && p->event == stem_of_event(&p->terrain.stems, slice_of(p->watched_event))
               : !p->event;
}

/* Returns whether some transition was selected. */
static bool offer(Player *p, Atom event) {
    p->event = event;
    p->has_seen |= is_watched(p);
    p->work += p->stepper.active.count;
    step_select(&p->stepper);
    return p->stepper.chosen.count > 0;
}

/* A position is the active states, and then what the histories remember. */
static Atom settle(Player *p) {
    uint32_t next = 0; /* in the queue */
    for (uint32_t steps = 0; !step_has_ended(&p->stepper) && !p->is_endless; steps++) {
        bool moves = offer(p, NO_ATOM);
        while (!moves && next < p->queue.count)
            moves = offer(p, p->queue.at[next++]);
        if (!moves)
            break;
        step_take(&p->stepper);
        p->is_endless = steps == MOST_STEPS || p->stepper.is_faulty;
    }
    const Atom parts[] = {numbers_intern(p->memory.lists, &p->stepper.active),
                          numbers_intern(p->memory.lists, &p->memory.pairs)};
    return atom_of_numbers(p->memory.lists, parts, COUNT_OF(parts));
}

static void begin_play(Player *p) {
    p->queue.count = p->actions.count = 0;
    p->has_seen = p->is_endless = false;
}

void player_go_to(Player *p, Atom position) {
    Ids *buffer = &p->memory.recalled;
    numbers_of(p->arena, p->memory.lists, position, buffer);
    const Atom active = buffer->at[0];
    numbers_of(p->arena, p->memory.lists, buffer->at[1], &p->memory.pairs);
    numbers_of(p->arena, p->memory.lists, active, buffer);
    step_restore(&p->stepper, buffer->at, buffer->count);
}

Atom player_start(Player *p) {
    begin_play(p);
    p->memory.pairs.count = 0;
    step_start(&p->stepper);
    return settle(p);
}

static uint32_t atomic_within(const Player *p, uint32_t holder) {
    const Chart *chart = p->terrain.chart;
    FOR_EACH (const uint32_t, state, p->stepper.active)
        if (is_at_or_inside(chart, *state, holder) && is_atomic(state_at(chart, *state)))
            return *state;
    return holder;
}

Atom player_play(Player *p, Atom position, Slice event) {
    begin_play(p);
    player_go_to(p, position);
    const Atom stem = stem_of_event(&p->terrain.stems, event);
    const bool moves = stem && !step_has_ended(&p->stepper) && offer(p, stem);
    p->taker =
        atomic_within(p, moves ? transition_at(p->terrain.chart, p->stepper.chosen.at[0])->source : ROOT);
    if (!moves)
        return position;
    step_take(&p->stepper);
    return settle(p);
}
