/* The reactions of all atomic states and the takers of all events, as --table lists them. */
#pragma once

#include "table/reactions.h"
#include "table/takers.h"

typedef struct {
    uint32_t state;
    Reactions reactions;
    Gaps gaps;
} StateEntry;

typedef struct {
    Trigger trigger;
    Ids takers, ignorers;
} EventEntry;

typedef struct {
    Arena *arena;
    const Chart *chart;
    Triggers triggers;
    VEC(StateEntry) states;
    VEC(EventEntry) events;
} Table;

/* For the states at or inside `focus`. A history stands for its parent. */
Table table_of(Arena *arena, const Chart *chart, uint32_t focus);
