/* How much is new about a place that a search has come to. A *fact* is an active atomic state, or the value
 * of a variable that some guard reads. A search that goes first where a state is new, and then where a pair
 * of facts is, sees each region's states long before their product. */
#pragma once

#include "seek/walker.h"

typedef enum { NEW_STATE, NEW_PAIR, NEW_NOTHING } Novelty;

/* A set in which each member has the least cost at which it was seen. */
typedef struct {
    Atoms *members;
    Ids costs;
} Sightings;

Sightings sightings_new(Arena *arena);
/* Whether it is new, or cheaper than before. */
bool sightings_add(Sightings *sightings, Slice member, uint32_t cost);

typedef struct {
    Arena *arena;
    Walker *walker;
    Atoms *settings; /* each a variable and its value */
    Sightings pairs;
    Ids before, now; /* facts */
} Novelties;

Novelties novelties_new(Arena *arena, Walker *walker);
/* The walker stands where the next moves start. */
void novelties_set_out(Novelties *novelties);
/* Of where the walker stands. Each `stage` of a search has a memory of its own. */
Novelty novelties_judge(Novelties *novelties, uint32_t stage, uint32_t cost);
