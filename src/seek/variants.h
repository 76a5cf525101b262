/* The ways in which the guards of one move can go. The first variant changes no assumption. Each guard that a
 * variant meets gives a further one, in which that guard is flipped too. So few flips come before many. */
#pragma once

#include "seek/walker.h"

typedef struct {
    Arena *arena;
    bool may_override;
    /* Otherwise a guard is flipped only where it is first met, in any of the moves, and where it is in a
     * loop. That keeps guards and events that have nothing to do with each other from multiplying. */
    bool combines_all;
    Moves moves;
    Atoms *flips, *places; /* that were seen; NULL until a guard is met */
    bool has_missed_override, has_missed_combination, is_cut_short;
} Variants;

/* Start with the arena and the two choices, once for all moves from one spot. The caller goes through `moves`
 * while they grow. */
void variants_begin(Variants *variants, const Move *move);
/* The walker has just tried this one. */
void variants_follow_up(Variants *variants, const Walker *walker, const Move *tried);
