/* Each side is compared with the base. Changes that overlap or touch there make one hunk:
 *
 *     base:    a b c d e        ours changes b, and theirs changes c and e.
 *     hunks:   a | b c | d | e  Both changed `b c`. Only theirs changed `e`. */
#include "merge/hunks.h"

#include "base/differ.h"

typedef struct {
    Slice rest;
    Ids pieces;
    uint32_t taken; /* of the pieces */
    Stretches changes;
    uint32_t next_change;
} Cursor;

static Slice take_pieces(const Atoms *atoms, Cursor *cursor, uint32_t end) {
    Slice taken = {cursor->rest.at, 0};
    for (; cursor->taken < end; cursor->taken++)
        taken.length += atom_slice(atoms, cursor->pieces.at[cursor->taken]).length;
    cursor->rest = slice_from(cursor->rest, taken.length);
    return taken;
}

static uint32_t next_start(const Cursor *cursor) {
    return cursor->next_change < cursor->changes.count ? cursor->changes.at[cursor->next_change].old_start
                                                       : NONE;
}

/* Up to this piece of the base, and over the changes that the cursors have passed. */
static Hunk take_hunk(const Atoms *atoms, Cursor *cursors, uint32_t end) {
    Hunk hunk = {0};
    for (Role role = BASE; role < ROLES; role++) {
        Cursor *cursor = &cursors[role];
        const Stretch *last = cursor->next_change ? &cursor->changes.at[cursor->next_change - 1] : NULL;
        hunk.texts[role] = take_pieces(atoms, cursor, last ? last->new_end + (end - last->old_end) : end);
    }
    const bool is_ours_unchanged = slice_equal(hunk.texts[OURS], hunk.texts[BASE]);
    hunk.merged = hunk.texts[is_ours_unchanged ? THEIRS : OURS];
    hunk.is_conflict =
        !slice_equal(hunk.merged, hunk.texts[THEIRS]) && !slice_equal(hunk.texts[THEIRS], hunk.texts[BASE]);
    return hunk;
}

/* Moves each plain insertion or deletion as far down as it can go, as git does. That parts it from a change
 * just above, and makes it start with a whole element:
 *
 *     + </state>                  </state>
 *     + <state id="new">   ->   + <state id="new">
 *       </state>                + </state> */
static void slide_down(const Ids *base, const Cursor *side) {
    for (uint32_t i = side->changes.count; i-- > 0;) {
        Stretch *s = &side->changes.at[i];
        const uint32_t limit = i + 1 < side->changes.count ? s[1].old_start : base->count;
        if (s->old_start != s->old_end && s->new_start != s->new_end)
            continue;
        while (s->old_end < limit && base->at[s->old_start] == side->pieces.at[s->new_start])
            *s = (Stretch){s->old_start + 1, s->old_end + 1, s->new_start + 1, s->new_end + 1, 0};
    }
}

Hunks hunks_merge_pieces(Arena *arena, const Slice texts[ROLES], Slice (*take)(Slice *rest)) {
    Atoms *atoms = atoms_new(arena);
    Cursor cursors[ROLES];
    for (Role role = BASE; role < ROLES; role++)
        cursors[role] = (Cursor){.rest = texts[role], .pieces = split_text(arena, atoms, texts[role], take)};
    for (Role side = OURS; side < ROLES; side++) {
        cursors[side].changes = stretches_between(arena, atoms, cursors[BASE].pieces, cursors[side].pieces);
        slide_down(&cursors[BASE].pieces, &cursors[side]);
    }
    Hunks hunks = {0};
    for (;;) {
        uint32_t end = MIN(next_start(&cursors[OURS]), next_start(&cursors[THEIRS]));
        PUSH(arena, hunks, take_hunk(atoms, cursors, MIN(end, cursors[BASE].pieces.count)));
        if (end == NONE)
            return hunks;
        while (MIN(next_start(&cursors[OURS]), next_start(&cursors[THEIRS])) <= end) {
            Cursor *side = &cursors[next_start(&cursors[OURS]) <= end ? OURS : THEIRS];
            const uint32_t old_end = side->changes.at[side->next_change++].old_end;
            end = MAX(end, old_end);
        }
        PUSH(arena, hunks, take_hunk(atoms, cursors, end));
    }
}

Hunks hunks_merge(Arena *arena, const Slice texts[ROLES]) {
    return hunks_merge_pieces(arena, texts, slice_next_line);
}

const Hunk *hunks_conflict(const Hunks *hunks) {
    FOR_EACH (const Hunk, hunk, *hunks)
        if (hunk->is_conflict)
            return hunk;
    return NULL;
}

void hunks_dispute(const Hunks *hunks, uint32_t offset) {
    Hunk *nearest = NULL;
    size_t least = SIZE_MAX;
    size_t start = 0;
    FOR_EACH (Hunk, hunk, *hunks) {
        const size_t end = start + hunk->merged.length;
        const size_t distance = offset < start ? start - offset : offset < end ? 0 : offset - end + 1;
        if (distance < least && !slice_equal(hunk->texts[OURS], hunk->texts[THEIRS])) {
            nearest = hunk;
            least = distance;
        }
        start = end;
    }
    if (nearest)
        nearest->is_conflict = true;
}

Slice hunks_text(Arena *arena, const Hunks *hunks) {
    Text out = {.arena = arena};
    FOR_EACH (const Hunk, hunk, *hunks)
        text_add(&out, hunk->merged);
    return text_slice(&out);
}
