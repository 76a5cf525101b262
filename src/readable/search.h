/* A good nesting of a machine that is too wide: for --width, for offers and for sheets. cost.c says what
 * counts as good. */
#pragma once

#include "draft/draft.h"
#include "fsm/grouping.h"
#include "readable/state_set.h"

typedef enum {
    THEME_HEADING, /* ids that start alike, or a section of the text */
    THEME_WORD,    /* a word anywhere in the ids */
} ThemeKind;

/* States that have something in common. */
typedef struct {
    StateSet members;
    ThemeKind kind;
    uint32_t signature; /* equal for themes whose ids differ in just that word, as left and right; or 0 */
} Theme;

/* A word as a reader would see it repeated, or the comment above a section. Only such a one is a reason for a
 * group. */
typedef struct {
    StateSet members;
    uint32_t holders; /* atomic states that have it, or lie in a member that has */
    Slice spelling;
    bool is_comment;
} Word;

/* What is known about a machine's states beyond its arcs. States are numbered in the order of the document.
 */
typedef struct {
    VEC(Theme) themes;
    VEC(Word) words;
    const uint32_t *weights; /* by state: the atomic states that it is or holds */
    const uint32_t *roles;   /* by state: equal for those that play one part in copies of a sub-machine */
    const uint32_t *room;    /* by state: how many groups may enclose it */
    uint32_t width;
    bool inherits_exit; /* a state above the level has a transition, which leaves every group */
    bool needs_reasons; /* the width is only a wish, and no group may serve it alone */
} Clues;

/* A group of the best nesting, and how much more the nesting would cost without it. */
typedef struct {
    StateSet members;
    int32_t worth;
    ReasonKind reason;
    uint32_t about; /* a shared arc, a word, or the first state of a copy, as the reason has it */
} RatedGroup;

typedef VEC(RatedGroup) RatedGroups;

/* The machine has at most SET_CAPACITY states, and is accessible. Smaller groups come first. */
RatedGroups nest_readably(Arena *arena, const Machine *machine, const Clues *clues);

typedef VEC(StateSets) CopiedSets;

/* Sets of three or more states that are copies of each other; the largest that do not overlap. */
CopiedSets find_copied_sets(Arena *arena, const Machine *machine, const Clues *clues);
