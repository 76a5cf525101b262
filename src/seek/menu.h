/* The moves that are worth trying where a walker stands, as yet without assumptions. */
#pragma once

#include "seek/walker.h"

typedef struct {
    Walker *walker;
    Atoms *events;         /* keeps the names for as long as the walker lasts */
    const Slice *data;     /* from event_data_guess; NULL if no code is run */
    const char **why_dead; /* from never_taken */
    Slice nudge;           /* an event that no transition names */
} Menu;

Menu menu_new(Walker *walker, const char **why_dead);
Moves menu_moves(Arena *arena, const Menu *menu);
