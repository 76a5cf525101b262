/* Growable arrays in an arena, and helpers for arrays of 32-bit indices. */
#pragma once

#include "base/arena.h"

#include <stdbool.h>
#include <stdint.h>

/* The index of nothing. */
#define NONE UINT32_MAX

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

/* Start with {0}, and always push with the same arena. A push may move the items. */
#define VEC(type)                                                                                            \
    struct {                                                                                                 \
        type *at;                                                                                            \
        uint32_t count, capacity;                                                                            \
    }

#define PUSH(arena, vec, ...)                                                                                \
    do {                                                                                                     \
        if ((vec).count == (vec).capacity)                                                                   \
            (vec).at = vec_grow((arena), (vec).at, &(vec).capacity, sizeof *(vec).at);                       \
        (vec).at[(vec).count] = (__VA_ARGS__);                                                               \
        (vec).count++;                                                                                       \
    } while (0)

/* For a vector that is still empty. */
#define RESERVE(arena, vec, room)                                                                            \
    ((vec).at = arena_grow((arena), NULL, 0, ((vec).capacity = (room)) * sizeof *(vec).at))

#define POP(vec) ((vec).at[--(vec).count])
#define LAST(vec) ((vec).at[(vec).count - 1])

/* Do not push to `vec` inside the loop. */
#define FOR_EACH(type, item, vec) for (type *item = (vec).at; item && item < (vec).at + (vec).count; item++)

#define SORT(vec, compare) vec_sort((vec).at, (vec).count, sizeof *(vec).at, (compare))

/* For a vector in rising order of a uint32_t `field`: the position of the first item that has at least `key`
 * there, or the count. */
#define FIRST_FROM(vec, field, key)                                                                          \
    ((vec).count ? keys_first_from(&(vec).at->field, (vec).count, sizeof *(vec).at, (key)) : 0)

typedef VEC(uint32_t) Ids;

/* The keys lie `stride` bytes apart. */
uint32_t keys_first_from(const uint32_t *keys, uint32_t count, size_t stride, uint32_t key);

void *vec_grow(Arena *arena, void *items, uint32_t *capacity, size_t item_size);
void vec_sort(void *items, size_t count, size_t item_size, int (*compare)(const void *, const void *));

uint32_t *ids_filled(Arena *arena, size_t count, uint32_t value);
uint32_t *ids_identity(Arena *arena, uint32_t count);
void ids_sort(uint32_t *ids, uint32_t count);
void ids_sort_unique(Ids *ids);
bool ids_equal(const Ids *a, const Ids *b);
bool ids_contain(const Ids *ids, uint32_t id);

/* For ids in rising order: the position of the last one up to `id`; 0 if there is none. */
uint32_t ids_last_up_to(const Ids *ids, uint32_t id);

static inline int compare_ids(uint32_t a, uint32_t b) {
    return (a > b) - (a < b);
}

/* The representative of `id` in a union-find forest. */
static inline uint32_t ids_find(uint32_t *leader, uint32_t id) {
    while (leader[id] != id) {
        leader[id] = leader[leader[id]];
        id = leader[id];
    }
    return id;
}

/* Items 0..count-1 grouped by key: those of key k are items[start[k]..start[k + 1]), in rising order. */
typedef struct {
    uint32_t *start;
    uint32_t *items;
} Buckets;

#define FOR_BUCKET(item, buckets, key)                                                                       \
    for (const uint32_t *item = (buckets).items + (buckets).start[key],                                      \
                        *item##_end = (buckets).items + (buckets).start[(key) + 1];                          \
         item < item##_end; item++)

static inline uint32_t bucket_size(Buckets buckets, uint32_t key) {
    return buckets.start[key + 1] - buckets.start[key];
}

/* Items whose key is NONE are left out. */
Buckets buckets_by_key(Arena *arena, const uint32_t *keys, uint32_t count, uint32_t key_count);
