/* What one version of a chart holds, as small items that can be counted. States go by the ids that they have
 * in the base, so a renamed state keeps its items. */
#pragma once

#include "chart/chart.h"
#include "merge/hunks.h"

typedef enum {
    ITEM_STATE,
    ITEM_ID,    /* of a state of the base */
    ITEM_PLACE, /* the parent of a state */
    ITEM_TRANSITION,
    ITEM_ACTION, /* its start tag alone */
    ITEM_DATA,
    ITEM_ATTRIBUTE,
    ITEM_LINE, /* of a script, or of other text */
    ITEM_COMMENT,
} ItemKind;

typedef struct {
    ItemKind kind;
    Atom key;            /* equal for items that are the same, in any version */
    Atom shelf;          /* equal for items of which one could replace another */
    Atom label;          /* equal for two forms of one thing, such as a <data>; or NO_ATOM */
    Atom within;         /* the label of the transition that it is, or is part of; or NO_ATOM */
    Atom owner;          /* the state that holds it; NO_ATOM for the root */
    Atom target;         /* the state that it leads to, or a state's parent; or NO_ATOM */
    bool has_order;      /* its place among the others of its shelf can matter */
    bool is_in_conflict; /* by the lines of the merge; false until inventory_mark_conflicts */
    Span span;
    const char *description;
} Item;

typedef struct {
    const Chart *chart; /* NULL for a version that does not exist, or that is only lines */
    VEC(Item) items;
    Atom *names; /* by state: its id in the base, or else its own */
} Inventory;

/* `successor` leads from the states of `base` to those of `chart`; without a base, both are NULL. The atoms
 * of the items are in `keys`. With `ignores_owners`, it does not matter which state holds an item. */
Inventory inventory_take(const Chart *chart, const Chart *base, const uint32_t *successor, Atoms *keys,
                         bool ignores_owners);

/* For a text that is no sound chart. */
Inventory inventory_of_lines(Slice text, Atoms *keys);

/* The inventory is that of `role` in the hunks. */
void inventory_mark_conflicts(Arena *arena, const Inventory *inventory, const Hunks *hunks, Role role);
