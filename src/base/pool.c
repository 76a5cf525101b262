/* New blocks are cut from the front of the unused part. A freed block waits on the list of its size class,
 * and is never joined or split. Each block starts with a word that has its class. */
#include "base/pool.h"

#include <assert.h>
#include <stdlib.h>

enum { WORD = sizeof(uint64_t), STEPS = 4, CLASS_COUNT = 128 };

struct Pool {
    size_t limit, used; /* counted from the start of this struct */
    void *freed[CLASS_COUNT];
};

/* In words 1, 2, 3, 4, and then four steps to each doubling: 5, 6, 7, 8, 10, 12, 14, 16, 20. */
static uint64_t class_size(uint32_t class) {
    const uint64_t step = class % STEPS + 1;
    return WORD * (class < STEPS ? step : (STEPS + step) << (class / STEPS - 1));
}

static uint32_t class_for(size_t size) {
    const uint64_t words_less_one = size ? (size - 1) / WORD : 0;
    if (words_less_one < STEPS)
        return (uint32_t)words_less_one;
    const uint32_t doublings = bits_highest(words_less_one / STEPS);
    return STEPS * doublings + (uint32_t)(words_less_one >> doublings);
}

static uint32_t class_of(const void *block) {
    return (uint32_t)((const uint64_t *)block)[-1];
}

Pool *pool_new(size_t limit) {
    static_assert(sizeof(Pool) % WORD == 0, "blocks are aligned");
    assert(limit >= sizeof(Pool) && limit <= class_size(CLASS_COUNT - 1));
    Pool *pool = malloc(limit);
    if (!pool)
        die_out_of_memory();
    *pool = (Pool){.limit = limit, .used = sizeof(Pool)};
    return pool;
}

void pool_destroy(Pool *pool) {
    free(pool);
}

static void *take_freed(Pool *pool, uint32_t class) {
    void *block = pool->freed[class];
    pool->freed[class] = *(void **)block;
    return block;
}

void *pool_alloc(Pool *pool, size_t size) {
    if (size > pool->limit)
        return NULL;
    uint32_t class = class_for(size);
    if (!pool->freed[class] && WORD + class_size(class) <= pool->limit - pool->used) {
        uint64_t *start = (uint64_t *)((char *)pool + pool->used);
        pool->used += WORD + (size_t)class_size(class);
        *start = class;
        return start + 1;
    }
    while (class < CLASS_COUNT && !pool->freed[class])
        class += 1;
    return class < CLASS_COUNT ? take_freed(pool, class) : NULL;
}

void *pool_resize(Pool *pool, void *block, size_t size) {
    if (!block)
        return pool_alloc(pool, size);
    const size_t room = (size_t)class_size(class_of(block));
    if (size <= room && size >= room / 2)
        return block;
    void *moved = pool_alloc(pool, size);
    if (!moved)
        return size <= room ? block : NULL;
    memcpy(moved, block, MIN(size, room));
    pool_free(pool, block);
    return moved;
}

void pool_free(Pool *pool, void *block) {
    if (!block)
        return;
    assert((char *)block > (char *)pool && (char *)block < (char *)pool + pool->used);
    *(void **)block = pool->freed[class_of(block)];
    pool->freed[class_of(block)] = block;
}

void pool_save(const Pool *pool, Text *copy) {
    copy->length = 0;
    text_add(copy, (Slice){(const char *)pool, pool->used});
}

void pool_restore(Pool *pool, const Text *copy) {
    assert(copy->length >= sizeof(Pool) && copy->length <= pool->limit);
    memcpy(pool, copy->at, copy->length);
}
