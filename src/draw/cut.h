/* Which states one picture shows, and which it folds. */
#pragma once

#include "chart/chart.h"

/* The first nodes are the chart's states. The rest are parts: siblings that are folded together for pictures
 * alone. */
typedef struct {
    uint32_t parent;
    Ids children;
    uint32_t states;   /* that it is or holds */
    const char *sheet; /* the name of the sheet on which it is open; or NULL */
} TreeNode;

typedef struct {
    Arena *arena;
    const Chart *chart;
    const uint32_t *rivals; /* by transition, from rival_numbers */
    VEC(TreeNode) nodes;
} Tree;

Tree tree_new(Arena *arena, const Chart *chart);
/* Puts some children of one node into a new part. */
uint32_t tree_add_part(Tree *tree, const Ids *members);

static inline bool tree_is_part(const Tree *tree, uint32_t node) {
    return node >= tree->chart->states.count;
}

/* The node itself if it is a state, and else the state whose children it holds. */
uint32_t tree_owner(const Tree *tree, uint32_t node);
/* A state's id, or as in "Idle and 6 more". */
const char *tree_title(const Tree *tree, uint32_t node);
/* The states that a part holds side by side. */
void tree_add_members(const Tree *tree, uint32_t node, Ids *members);

/* How much text is shown, from the most to the least. */
typedef enum {
    DETAIL_WHOLE,
    DETAIL_USUAL,    /* long guards and actions are cut off */
    DETAIL_BRIEF,    /* actions are cut off sooner */
    DETAIL_GUARDS,   /* actions are marks */
    DETAIL_TRIGGERS, /* so are guards, unless there is no event to show */
    DETAIL_EVENTS,   /* so are all guards */
} Detail;

typedef struct {
    const Tree *tree;
    uint32_t top;
    const bool *is_open; /* by node; it counts where all above are open too */
    Detail detail;
    bool is_sheet;  /* it also shows the ways in, and what it inherits */
    uint32_t crowd; /* a transition that so many states share is a line, and no arrows; 0 for never */
} Cut;

/* The state `focus`, open to `depth` levels below it, or to all for 0. */
Cut cut_at_depth(Arena *arena, const Chart *chart, uint32_t focus, uint32_t depth);
