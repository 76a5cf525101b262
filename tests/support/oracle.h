/* The definitions, applied to every subset of a small machine's states. A set is a bit mask. */
#pragma once

#include "fsm/machine.h"

enum { ORACLE_MOST_STATES = 12 };

bool oracle_has_one_entrance(const Machine *machine, uint32_t set);
bool oracle_is_thin_module(const Machine *machine, uint32_t set);

/* In rising order. */
Ids oracle_basis(Arena *arena, const Machine *machine);

uint32_t oracle_least_width(Arena *arena, const Machine *machine);

/* The fewest arcs that groups which each save two can leave. */
uint32_t oracle_fewest_arcs(Arena *arena, const Machine *machine);

/* The fewest crossings with which single-entry groups reach `width`; NONE if they cannot. */
uint32_t oracle_fewest_crossings(Arena *arena, const Machine *machine, uint32_t width);
