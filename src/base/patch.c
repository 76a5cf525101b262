/* The edits are sorted through their numbers, since qsort is not stable. */
#include "base/patch.h"

#include <assert.h>

typedef struct {
    Span span;
    uint32_t number;
} Turn;

void patch_add(Patch *patch, Span span, Slice text) {
    PUSH(patch->arena, patch->edits, (Edit){span, text});
}

static int by_place(const void *a, const void *b) {
    const Turn *x = a;
    const Turn *y = b;
    if (x->span.start != y->span.start)
        return compare_ids(x->span.start, y->span.start);
    return x->span.end != y->span.end ? compare_ids(x->span.end, y->span.end)
                                      : compare_ids(x->number, y->number);
}

Slice patch_apply(Arena *arena, const Patch *patch, Slice text) {
    VEC(Turn) turns = {0};
    for (uint32_t i = 0; i < patch->edits.count; i++)
        PUSH(patch->arena, turns, (Turn){patch->edits.at[i].span, i});
    SORT(turns, by_place);

    Text out = {.arena = arena};
    uint32_t copied = 0;
    FOR_EACH (const Turn, turn, turns) {
        assert(turn->span.start >= copied);
        text_add(&out, (Slice){text.at + copied, turn->span.start - copied});
        text_add(&out, patch->edits.at[turn->number].text);
        copied = turn->span.end;
    }
    text_add(&out, slice_from(text, copied));
    text_string(&out);
    return text_slice(&out);
}
