/* Plays a chart by the standard, one event of the host at a time. No action fails, and the caller says which
 * undecided guards hold. */
#pragma once

#include "explore/explore.h"
#include "explore/memory.h"

typedef struct {
    Atom guard;
    bool holds;
} Answer;

/* A player adds each undecided guard that it meets, as one that does not hold. */
typedef VEC(Answer) Answers;

/* Goes on to the next answers that can give another outcome. False, with none left, once all were tried. */
bool answers_next(Answers *answers);

typedef struct {
    Arena *arena;
    Terrain terrain;
    Stepper stepper;
    Memory memory;
    Answers *answers;
    Ids queue;
    Atom event; /* the stem of the present one */
    uint64_t work;

    /* What to look out for: an event, or none, that comes while a state is active. */
    uint32_t watched_state;
    const char *watched_event;

    /* Of the last play. */
    Ids actions;     /* as canonical content, in order */
    uint32_t taker;  /* an atomic state that took the event, or any if none did */
    bool has_seen;   /* what is watched came about */
    bool is_endless; /* the play was given up */
} Player;

Player *player_new(Arena *arena, const Chart *chart, Answers *answers);

/* Each plays until the chart rests or ends, and returns that position. */
Atom player_start(Player *player);
Atom player_play(Player *player, Atom position, Slice event);

void player_go_to(Player *player, Atom position);
