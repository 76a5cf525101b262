/* Sets of states of a machine that is small enough for people to read. */
#pragma once

#include "base/vec.h"

enum { SET_WORDS = 4, SET_CAPACITY = 64 * SET_WORDS };

typedef struct {
    uint64_t bits[SET_WORDS];
} StateSet;

typedef VEC(StateSet) StateSets;

#define FOR_MEMBERS(state, set)                                                                              \
    for (uint32_t state = set_next(set, 0); state != NONE; state = set_next(set, state + 1))

static inline void set_add(StateSet *set, uint32_t state) {
    set->bits[state / 64] |= (uint64_t)1 << state % 64;
}

static inline StateSet set_of(uint32_t state) {
    StateSet set = {{0}};
    set_add(&set, state);
    return set;
}

static inline bool set_has(const StateSet *set, uint32_t state) {
    return state < SET_CAPACITY && set->bits[state / 64] >> state % 64 & 1U;
}

static inline StateSet set_union(StateSet a, StateSet b) {
    for (uint32_t i = 0; i < SET_WORDS; i++)
        a.bits[i] |= b.bits[i];
    return a;
}

static inline StateSet set_common(StateSet a, StateSet b) {
    for (uint32_t i = 0; i < SET_WORDS; i++)
        a.bits[i] &= b.bits[i];
    return a;
}

static inline StateSet set_minus(StateSet a, StateSet b) {
    for (uint32_t i = 0; i < SET_WORDS; i++)
        a.bits[i] &= ~b.bits[i];
    return a;
}

static inline bool set_is_empty(StateSet set) {
    uint64_t any = 0;
    for (uint32_t i = 0; i < SET_WORDS; i++)
        any |= set.bits[i];
    return any == 0;
}

static inline bool set_within(StateSet part, StateSet whole) {
    return set_is_empty(set_minus(part, whole));
}

static inline bool sets_equal(StateSet a, StateSet b) {
    return set_within(a, b) && set_within(b, a);
}

static inline bool sets_meet(StateSet a, StateSet b) {
    return !set_is_empty(set_common(a, b));
}

static inline uint32_t set_size(StateSet set) {
    uint32_t size = 0;
    for (uint32_t i = 0; i < SET_WORDS; i++)
        size += set.bits[i] ? bits_count(set.bits[i]) : 0;
    return size;
}

/* The first member from `state` on, or NONE. */
static inline uint32_t set_next(const StateSet *set, uint32_t state) {
    for (; state < SET_CAPACITY; state = (state / 64 + 1) * 64) {
        const uint64_t rest = set->bits[state / 64] >> state % 64;
        if (rest)
            return state + bits_lowest(rest);
    }
    return NONE;
}

/* All of `within` that can be reached from `start`, where `links` says by state what comes next. */
static inline StateSet set_flood(const StateSet *links, StateSet start, StateSet within) {
    for (StateSet fresh = start; !set_is_empty(fresh);) {
        StateSet next = {{0}};
        FOR_MEMBERS (state, &fresh)
            next = set_union(next, links[state]);
        fresh = set_minus(set_common(next, within), start);
        start = set_union(start, fresh);
    }
    return start;
}
