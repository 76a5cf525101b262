#include "views/moves.h"

#include "page/page.h"
#include "table/reactions.h"

uint32_t state_entered_with(const Chart *chart, uint32_t state) {
    for (;;) {
        if (state_at(chart, state)->kind == STATE_HISTORY)
            return state_at(chart, state)->parent;
        const uint32_t inner = page_default_of(chart, state);
        if (inner == NONE || !is_inside(chart, inner, state))
            return state;
        state = inner;
    }
}

/* Those that the state may take, in the order tried. */
static Ids candidates(Arena *arena, const Triggers *triggers, uint32_t state, Trigger trigger) {
    const Reactions reactions = reactions_of(arena, triggers, state);
    Ids found = {0};
    for (; trigger != NONE && found.count == 0; trigger = triggers->wider[trigger])
        FOR_EACH (const Reaction, reaction, reactions)
            if (reaction->trigger == trigger && reaction->hidden_by == NONE)
                PUSH(arena, found, reaction->transition);
    return found;
}

/* A transition that the search has come to. */
typedef struct {
    uint32_t state, transition;
    uint32_t after; /* an earlier visit, or NONE */
} Visit;

static Moves moves_up_to(Arena *arena, const Visit *visits, uint32_t last) {
    Moves moves = {0};
    for (uint32_t v = last; v != NONE; v = visits[v].after)
        PUSH(arena, moves, (PageMove){0});
    for (uint32_t v = last, place = moves.count; v != NONE; v = visits[v].after) {
        PageMove *move = &moves.at[--place];
        move->state = visits[v].state;
        PUSH(arena, move->transitions, visits[v].transition);
    }
    return moves;
}

Moves moves_toward(Arena *arena, const Triggers *triggers, uint32_t state, const char *event, uint32_t goal) {
    const Chart *chart = triggers->chart;
    const Ids first = candidates(arena, triggers, state,
                                 event ? trigger_for_event(triggers, slice_of(event)) : TRIGGER_EVENTLESS);
    VEC(Visit) visits = {0};
    FOR_EACH (const uint32_t, t, first)
        PUSH(arena, visits, (Visit){state, *t, NONE});
    Ids passed = {0};
    for (uint32_t v = 0; goal != NONE && v < visits.count; v++) {
        const Transition *transition = transition_at(chart, visits.at[v].transition);
        for (uint32_t i = 0; i < MAX(transition->target_count, 1); i++) {
            const uint32_t landing = transition->target_count
                                         ? state_entered_with(chart, targets_of(chart, transition)[i])
                                         : visits.at[v].state;
            if (states_are_nested(chart, landing, goal))
                return moves_up_to(arena, visits.at, v);
            if (ids_contain(&passed, landing))
                continue;
            PUSH(arena, passed, landing);
            const Ids next = candidates(arena, triggers, landing, TRIGGER_EVENTLESS);
            FOR_EACH (const uint32_t, t, next)
                PUSH(arena, visits, (Visit){landing, *t, v});
        }
    }
    Moves moves = {0};
    if (first.count)
        PUSH(arena, moves, (PageMove){state, first});
    return moves;
}
