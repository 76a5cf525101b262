/* The words of a table, which its three forms share. */
#pragma once

#include "chart/phrases.h"
#include "table/table.h"

/* Gives a piece of the user's text on one line, in a form that is safe to print. */
typedef const char *Quote(Arena *arena, const char *text);

/* For the terminal, and as a first step for the other forms. */
const char *quote_plainly(Arena *arena, const char *text);

typedef struct {
    const Table *table;
    Quote *quote;
} Wording;

/* Each cell is quoted already, and is empty if there is nothing to say. */
typedef struct {
    const char *guard, *target, *inherited_from, *note;
} Cells;

Cells reaction_cells(Wording wording, uint32_t state, const Reaction *reaction);
/* Not quoted. */
Phrases reaction_actions(const Table *table, const Reaction *reaction);
/* The same for people, quoted, with a line for each action or line of a script. Long ones are cut. */
Phrases reaction_action_lines(Wording wording, const Reaction *reaction);

/* Whether several transitions are listed for its trigger. */
bool reaction_has_rivals(const StateEntry *entry, const Reaction *reaction);

const char *trigger_words(Wording wording, Trigger trigger);
/* As in "7 of 9 states take it". */
const char *gap_words(Wording wording, const Gap *gap);
/* As in "Off, Idle". */
const char *states_words(Wording wording, const Ids *states);
/* As in "Grind, in On > Brewing". */
const char *state_heading(Wording wording, uint32_t state);
/* A sentence on what the state's rows do not show; or empty. */
const char *state_remark(const Table *table, const StateEntry *entry);
