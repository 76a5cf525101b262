/* A project's habit, such as ids that only its own engine takes, is one finding for a whole run. */
#pragma once

#include "base/atoms.h"
#include "base/diag.h"

typedef struct {
    Diagnostics first; /* as many as may be shown one by one */
    uint32_t count, charts;
    uint32_t last_chart;
} Habit;

/* Start with `Habits habits = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    Atoms *keys;
    VEC(Habit) all; /* in the order of their keys */
    uint32_t chart; /* counts the calls of habits_take */
} Habits;

/* Equal for findings that would be one habit; NULL for one that is always a slip of its own. */
const char *habit_key(Arena *arena, const Diagnostic *finding);
/* Whether so many findings with one key, in one chart, are a habit. */
bool is_habit(uint32_t count);

/* Moves those of one chart's findings that may be part of a habit. */
void habits_take(Habits *habits, Diagnostics *findings);
/* Adds each habit as one finding, and the other findings that were taken as they were. */
void habits_give_back(const Habits *habits, Diagnostics *findings);
