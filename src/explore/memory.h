/* What the histories remember, in a form that can be interned, so that a search knows where it has been. */
#pragma once

#include "base/atoms.h"

typedef struct {
    Arena *arena;
    Atoms *lists;
    Ids pairs;    /* in order: a history, and the list of the states that it restores */
    Ids recalled; /* a buffer */
} Memory;

void memory_remember(Memory *memory, uint32_t history, const Ids *states);
/* NULL if the history remembers nothing yet. */
const Ids *memory_recall(Memory *memory, uint32_t history);

/* NO_ATOM for no numbers. */
Atom numbers_intern(Atoms *atoms, const Ids *numbers);
/* Replaces `numbers` by those of the atom. */
void numbers_of(Arena *arena, const Atoms *atoms, Atom atom, Ids *numbers);
