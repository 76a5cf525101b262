/* A priority queue for small whole-number keys: one list for each key. */
#pragma once

#include "base/vec.h"

typedef struct {
    uint32_t value, next;
} QueueItem;

typedef struct {
    Arena *arena;
    Ids lists; /* by key: one more than the position of its first item, or 0 */
    VEC(QueueItem) items;
    uint32_t lowest;
} Queue;

static inline void queue_clear(Queue *queue) {
    queue->lists.count = queue->items.count = 0;
    queue->lowest = NONE;
}

static inline void queue_add(Queue *queue, uint32_t key, uint32_t value) {
    while (queue->lists.count <= key)
        PUSH(queue->arena, queue->lists, 0);
    PUSH(queue->arena, queue->items, (QueueItem){value, queue->lists.at[key]});
    queue->lists.at[key] = queue->items.count;
    queue->lowest = MIN(queue->lowest, key);
}

/* NONE if no key is below `limit`. */
static inline uint32_t queue_take(Queue *queue, uint32_t limit) {
    for (; queue->lowest < MIN(queue->lists.count, limit); queue->lowest++) {
        uint32_t *list = &queue->lists.at[queue->lowest];
        if (*list) {
            const QueueItem first = queue->items.at[*list - 1];
            *list = first.next;
            return first.value;
        }
    }
    return NONE;
}
