/* A binary heap in a VEC. Inline, so that the compiler can specialise it for each type and order. */
#pragma once

#include "base/vec.h"

#include <string.h>

typedef bool ComesFirst(const void *a, const void *b);

/* `item` is a variable. */
#define HEAP_PUSH(arena, vec, item, comes_first)                                                             \
    do {                                                                                                     \
        PUSH(arena, vec, item);                                                                              \
        heap_rise((char *)(vec).at, (vec).count - 1, &(item), sizeof(item), (comes_first));                  \
    } while (0)

/* Removes the item at 0. */
#define HEAP_DROP_FIRST(vec, comes_first)                                                                    \
    heap_sink((char *)(vec).at, --(vec).count, sizeof *(vec).at, (comes_first))

static inline void heap_rise(char *items, size_t slot, const void *item, size_t size,
                             ComesFirst *comes_first) {
    for (; slot > 0 && comes_first(item, items + (slot - 1) / 2 * size); slot = (slot - 1) / 2)
        memcpy(items + slot * size, items + (slot - 1) / 2 * size, size);
    memcpy(items + slot * size, item, size);
}

/* The item just past `count` finds its place, from the top down. */
static inline void heap_sink(char *items, size_t count, size_t size, ComesFirst *comes_first) {
    const char *last = items + count * size;
    size_t slot = 0;
    for (size_t child; (child = 2 * slot + 1) < count; slot = child) {
        child += child + 1 < count && comes_first(items + (child + 1) * size, items + child * size);
        if (!comes_first(items + child * size, last))
            break;
        memcpy(items + slot * size, items + child * size, size);
    }
    memmove(items + slot * size, last, size);
}
