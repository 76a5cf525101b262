/* Making the groups that pay, and finding the others that an author might want. */
#pragma once

#include "draft/draft.h"

/* A wider level is not searched. */
enum { WIDEST_SEARCHED = 256 };

/* Where no width is asked for, a wider level counts as too wide. */
enum { READABLE_WIDTH = 8 };

/* With a `width` of 0, a level that is too wide gets the groups that pay. Else a level that is wider than
 * that gets whatever groups narrow it best. */
void pass_readable(Draft *draft, uint32_t width);

/* How sure a group is; the surest first. */
typedef enum {
    STANDING_MADE,    /* it pays, and --readable makes it unasked */
    STANDING_SAVES,   /* it saves transitions, and has one entrance */
    STANDING_NARROWS, /* it is part of a good nesting of a level that is too wide */
    STANDING_RAGGED,  /* it saves transitions, but has several entrances */
} Standing;

typedef struct {
    Ids members;   /* existing siblings */
    int32_t worth; /* among those of its standing */
    Reason reason;
    Standing standing;
} Suggestion;

typedef VEC(Suggestion) Suggestions;

/* The groups that would narrow each level to `width`, the best first. */
Suggestions suggest_groups(Arena *arena, Draft *draft, uint32_t width);
/* Groups of every standing, the best first. They may overlap or repeat each other. With a `width` of 0, each
 * has a reason other than the width. */
Suggestions find_good_groups(Arena *arena, Draft *draft, uint32_t width);

/* Sets of siblings that are copies of each other, with no state round any of them. */
typedef VEC(Ids) LooseCopies;
typedef VEC(LooseCopies) AllLooseCopies;

AllLooseCopies find_loose_copies(Arena *arena, const Draft *draft);
