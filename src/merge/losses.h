/* What a merge has dropped of the changes that its sides made. */
#pragma once

#include "merge/hunks.h"
#include "merge/inventory.h"

enum { MERGED = ROLES, INVENTORIES };

typedef enum {
    LOSS_OF_ITEM,    /* the merge lacks it */
    LOSS_OF_REMOVAL, /* the merge has it still */
    LOSS_OF_ORDER,   /* the merge has it in its old place among its neighbours */
    LOSS_OF_EFFECT,  /* the merge behaves as the base does there; `side` is not known */
} LossKind;

typedef struct {
    LossKind kind;
    Role side; /* whose change it was; BASE if the sides agree */
    const char *description;
    uint32_t offset; /* in the merge */
    /* The other side changed the same thing, or whoever merged wrote something in its place. */
    bool is_decided;
} Loss;

typedef VEC(Loss) Losses;

/* `hunks` are the merge of the lines. What goes with a state is not listed apart from that state. */
Losses losses_find(const Inventory inventories[INVENTORIES], const Atoms *keys, const Hunks *hunks);
