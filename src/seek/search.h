/* One search for a way: from a spot to some states, or to any of some transitions. */
#pragma once

#include "seek/menu.h"

/* What a way may do that a real host would not. */
typedef struct {
    bool may_override; /* assume a guard that could be run */
    bool may_fake;     /* send one of the chart's own events, which is the smaller liberty */
} Liberties;

enum { LIBERTY_LEVELS = 4 };

/* From none to all. Each is tried only where those before it have found nothing. */
static inline Liberties liberties_at(uint32_t level) {
    return (Liberties){.may_override = level >= 2, .may_fake = level % 2 == 1};
}

typedef struct {
    const Spot *from;
    Ids states; /* that are all to be active */
    const bool
        *is_wanted; /* by transition, or NULL. Any of these is the goal, and `states` only lead there */
    Liberties liberties;
    bool goes_by_length; /* shorter ways come first, rather than those to something new */
    bool combines_all;   /* see Variants */
    /* If not 0, only a way with fewer steps is wanted. It may freely send the chart's events, but not the
     * engine's. */
    uint32_t length_to_beat;
    int64_t work; /* the most that it may take */
} Quest;

typedef struct {
    bool is_found;
    Moves way;
    uint32_t length;       /* in steps. If it went by length, waits in a row are one step */
    bool is_cut_short;     /* it has run out of work, or of variants */
    uint32_t least_length; /* if it went by length: there is no way with fewer steps */
    Liberties missed;      /* those that would have given it further moves */
    bool has_missed_combination;
    bool has_guessed_data;
} Catch;

/* The way lasts as long as the walker. */
Catch search_way(const Menu *menu, const Quest *quest);

/* Whether a search with these liberties could find more than those before it, which have missed `missed`. */
static inline bool liberties_add_anything(Liberties liberties, Liberties missed) {
    return (!liberties.may_override || missed.may_override) && (!liberties.may_fake || missed.may_fake);
}

static inline Liberties liberties_join(Liberties a, Liberties b) {
    return (Liberties){a.may_override || b.may_override, a.may_fake || b.may_fake};
}
