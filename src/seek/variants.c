#include "seek/variants.h"

enum { MOST_VARIANTS = 256 };

void variants_begin(Variants *v, const Move *move) {
    v->moves.count = 0;
    v->flips = NULL;
    PUSH(v->arena, v->moves, *move);
}

static int by_guard(const void *a, const void *b) {
    return slice_compare(((const Assumption *)a)->guard, ((const Assumption *)b)->guard);
}

static bool are_new(const Variants *v, const Assumptions *flips) {
    Text key = {.arena = v->arena};
    FOR_EACH (const Assumption, flip, *flips) {
        text_add(&key, flip->guard);
        text_char(&key, (char)flip->truth);
    }
    return atom_add(v->flips, text_slice(&key));
}

static void add_variant(Variants *v, const Move *tried, const Meeting *meeting, bool truth) {
    if (v->moves.count == MOST_VARIANTS) {
        v->is_cut_short = true;
        return;
    }
    Move move = *tried;
    move.assumptions = (Assumptions){0};
    assumptions_copy(v->arena, &tried->assumptions, &move.assumptions);
    PUSH(v->arena, move.assumptions, (Assumption){meeting->guard, truth});
    SORT(move.assumptions, by_guard);
    move.overrides += meeting->truth == TRUTH_EITHER;
    if (are_new(v, &move.assumptions))
        PUSH(v->arena, v->moves, move);
}

static bool is_new_place(const Variants *v, const Meeting *meeting) {
    const uintptr_t place[] = {(uintptr_t)meeting->chart, meeting->offset};
    return atom_add(v->places, (Slice){(const char *)place, sizeof place});
}

void variants_follow_up(Variants *v, const Walker *walker, const Move *tried) {
    FOR_EACH (const Meeting, meeting, walker->meetings) {
        v->flips = v->flips ? v->flips : atoms_new(v->arena);
        v->places = v->places ? v->places : atoms_new(v->arena);
        const bool is_promising = is_new_place(v, meeting) || meeting->is_in_loop;
        if (assumptions_find(&tried->assumptions, meeting->guard))
            continue;
        if (meeting->truth == TRUTH_EITHER && !v->may_override) {
            v->has_missed_override = true;
        } else if (!is_promising && !v->combines_all) {
            v->has_missed_combination = true;
        } else {
            if (meeting->truth != TRUTH_TRUE)
                add_variant(v, tried, meeting, true);
            if (meeting->truth != TRUTH_FALSE)
                add_variant(v, tried, meeting, false);
        }
    }
}
