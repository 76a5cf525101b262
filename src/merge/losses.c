/* Each item is counted in all four versions:
 *
 *                          base  ours  theirs  merge
 *     <data id="n" 0>        1     1     0       1      their removal is lost
 *     <data id="n" 9>        0     0     1       0      and so is their item
 *     <data id="x" 1>        1     0     0       0
 *     <data id="x" 2>        0     1     0       1
 *     <data id="x" 3>        0     0     1       0      decided, since both sides changed `x`
 *
 * A comment has no name like `x`. So each item that only the merge has accounts for one missing item of its
 * shelf. So does each that both sides removed, but only among the lines that conflict. */
#include "merge/losses.h"

/* All that is known of one atom. It is an item's key, a label, a shelf or the name of a state. */
typedef struct {
    const Item *first[INVENTORIES]; /* of a key */
    int32_t count[INVENTORIES];
    bool is_in_conflict; /* any of its copies */

    bool is_changed[ROLES], sides_differ;          /* of a label */
    bool is_held[INVENTORIES], is_added_to[ROLES]; /* of a transition's label */

    int32_t replaced, written, used[ROLES]; /* of a shelf */

    uint32_t state[INVENTORIES]; /* of a name; ROOT where there is none */
    bool is_wanted[ROLES];       /* this side removed it, and the other changed it or its contents */
} Entry;

typedef struct {
    Arena *arena;
    const Inventory *inventories;
    Entry *entries;
    Ids keys; /* of all items, each once */
    Losses losses;
} Books;

static const Item *any_item(const Entry *entry) {
    uint32_t version = 0;
    while (!entry->first[version])
        version++;
    return entry->first[version];
}

static bool lacks(const Books *b, uint32_t version, Atom name) {
    return name && b->entries[name].state[version] == ROOT;
}

/* The outermost state that the side removed along with this one of the base. */
static Entry *removed_whole(const Books *b, Role side, Atom name) {
    const Inventory *base = &b->inventories[BASE];
    for (uint32_t s = b->entries[name].state[BASE]; lacks(b, side, base->names[s]);
         s = state_at(base->chart, s)->parent)
        name = base->names[s];
    return &b->entries[name];
}

static void count_items(Books *b, uint32_t version) {
    const Inventory *inventory = &b->inventories[version];
    FOR_EACH (const Item, item, inventory->items) {
        Entry *entry = &b->entries[item->key];
        if (entry->count[version]++ == 0)
            entry->first[version] = item;
        b->entries[item->within].is_held[version] = true;
        entry->is_in_conflict |= item->is_in_conflict;
        if (any_item(entry) == item)
            PUSH(b->arena, b->keys, item->key);
    }
    for (uint32_t s = 1; inventory->chart && s < inventory->chart->states.count; s++)
        b->entries[inventory->names[s]].state[version] = s;
}

/* Where both sides added copies of an item, or removed some, those may be the same copies or others. */
static int32_t fewest(const int32_t *n) {
    return MIN(n[OURS], n[THEIRS]) >= n[BASE] ? MAX(n[OURS], n[THEIRS]) : n[OURS] + n[THEIRS] - n[BASE];
}

static int32_t most(const int32_t *n) {
    return MAX(n[OURS], n[THEIRS]) <= n[BASE] ? MIN(n[OURS], n[THEIRS]) : n[OURS] + n[THEIRS] - n[BASE];
}

static void note_addition(const Books *b, Role side, const Item *item) {
    const Role other = side == OURS ? THEIRS : OURS;
    const Atom states[] = {item->owner, item->target};
    b->entries[item->within].is_added_to[side] = true;
    for (size_t i = 0; i < COUNT_OF(states); i++)
        if (lacks(b, other, states[i]) && !lacks(b, BASE, states[i]))
            removed_whole(b, other, states[i])->is_wanted[other] = true;
}

static void note_changes(const Books *b, const Entry *entry) {
    const int32_t *n = entry->count;
    const Item *item = any_item(entry);
    for (Role side = OURS; side < ROLES; side++) {
        b->entries[item->label].is_changed[side] |= n[side] != n[BASE];
        if (n[side] > n[BASE])
            note_addition(b, side, entry->first[side]);
    }
    b->entries[item->label].sides_differ |= n[OURS] != n[THEIRS];
    Entry *shelf = &b->entries[item->shelf];
    if (item->kind != ITEM_STATE && entry->is_in_conflict)
        shelf->replaced += MAX(n[BASE] - MAX(n[OURS], n[THEIRS]), 0);
    if (MIN(n[OURS], n[THEIRS]) >= n[BASE])
        shelf->written += MAX(n[MERGED] - most(n), 0);
}

static bool is_disputed(const Books *b, const Item *item) {
    const Entry *label = &b->entries[item->label];
    return item->label && label->is_changed[OURS] && label->is_changed[THEIRS] && label->sides_differ;
}

/* Whether one side removed its transition, and the other added to that. */
static bool is_in_disputed_transition(const Books *b, const Item *item) {
    const Entry *transition = &b->entries[item->within];
    return item->within && transition->is_held[BASE] &&
           ((!transition->is_held[OURS] && transition->is_added_to[THEIRS]) ||
            (!transition->is_held[THEIRS] && transition->is_added_to[OURS]));
}

static Role side_with_more(const int32_t *n) {
    return n[OURS] == n[THEIRS] ? BASE : n[OURS] > n[THEIRS] ? OURS : THEIRS;
}

static void judge_missing(Books *b, const Entry *entry) {
    const Role side = side_with_more(entry->count);
    const Item *item = entry->first[side == BASE ? OURS : side];
    const Atom holder = item->kind == ITEM_STATE ? item->target : item->owner;
    const Atom gone = lacks(b, MERGED, holder)         ? holder
                      : lacks(b, MERGED, item->target) ? item->target
                                                       : NO_ATOM;
    const bool is_removed_by_side = !lacks(b, BASE, gone) && (lacks(b, OURS, gone) || lacks(b, THEIRS, gone));
    if (gone && (!is_removed_by_side || item->kind == ITEM_PLACE))
        return;
    Entry *shelf = &b->entries[item->shelf];
    const int32_t allowance = MAX(entry->is_in_conflict ? shelf->replaced : 0, shelf->written);
    const bool is_replaced = shelf->used[side] < allowance;
    shelf->used[side] += is_replaced && !gone;
    const Chart *merged = b->inventories[MERGED].chart;
    const uint32_t offset = merged ? state_at(merged, b->entries[holder].state[MERGED])->extent.start : NONE;
    PUSH(b->arena, b->losses,
         (Loss){LOSS_OF_ITEM, side, item->description, offset,
                gone || is_replaced || is_disputed(b, item) ||
                    (entry->is_in_conflict && is_in_disputed_transition(b, item))});
}

static void judge_kept(Books *b, const Entry *entry) {
    const int32_t *n = entry->count;
    const Role side = n[OURS] <= n[THEIRS] ? OURS : THEIRS;
    const Item *item = entry->first[MERGED];
    if (lacks(b, side, item->target) || (item->kind != ITEM_STATE && lacks(b, side, item->owner)))
        return;
    const bool is_wanted = item->kind == ITEM_STATE && b->entries[item->owner].is_wanted[side];
    PUSH(b->arena, b->losses,
         (Loss){LOSS_OF_REMOVAL, n[OURS] == n[THEIRS] ? BASE : side, item->description, item->span.start,
                is_wanted || is_disputed(b, item) || is_in_disputed_transition(b, item)});
}

static bool is_once_in_all(const Entry *entry) {
    const int32_t *n = entry->count;
    return n[BASE] == 1 && n[OURS] == 1 && n[THEIRS] == 1 && n[MERGED] == 1;
}

/* The items of a shelf are listed in the order of the text. */
static void judge_order(Books *b, Role side, uint32_t atom_count) {
    Atom *latest = NEW(b->arena, Atom, atom_count); /* by shelf */
    FOR_EACH (const Item, item, b->inventories[side].items) {
        const Entry *entry = &b->entries[item->key];
        if (!item->has_order || !is_once_in_all(entry))
            continue;
        const Entry *before = &b->entries[latest[item->shelf]];
        if (latest[item->shelf] && before->first[BASE] > entry->first[BASE] &&
            before->first[MERGED] > entry->first[MERGED])
            PUSH(b->arena, b->losses,
                 (Loss){LOSS_OF_ORDER, side, item->description, entry->first[MERGED]->span.start, false});
        latest[item->shelf] = item->key;
    }
}

Losses losses_find(const Inventory inventories[INVENTORIES], const Atoms *keys, const Hunks *hunks) {
    for (Role role = BASE; role < ROLES; role++)
        inventory_mark_conflicts(keys->arena, &inventories[role], hunks, role);
    Books b = {.arena = keys->arena,
               .inventories = inventories,
               .entries = NEW(keys->arena, Entry, atoms_count(keys))};
    for (uint32_t version = 0; version < INVENTORIES; version++)
        count_items(&b, version);
    FOR_EACH (const Atom, key, b.keys)
        note_changes(&b, &b.entries[*key]);
    FOR_EACH (const Atom, key, b.keys) {
        const int32_t *n = b.entries[*key].count;
        if (n[MERGED] < fewest(n))
            judge_missing(&b, &b.entries[*key]);
        else if (n[MERGED] > most(n) && MIN(n[OURS], n[THEIRS]) < n[BASE])
            judge_kept(&b, &b.entries[*key]);
    }
    for (Role side = OURS; side < ROLES; side++)
        judge_order(&b, side, atoms_count(keys));
    return b.losses;
}
