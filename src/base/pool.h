/* Memory of a fixed size in one piece, in which blocks are freed one by one. Whatever lives wholly in a pool
 * can be saved and put back by copying the pool's bytes. */
#pragma once

#include "base/text.h"

typedef struct Pool Pool;

Pool *pool_new(size_t limit);
void pool_destroy(Pool *pool);

/* Not zeroed, and aligned to 8 bytes. NULL if the pool is full. */
void *pool_alloc(Pool *pool, size_t size);
/* As realloc, but a size of 0 gives a block too. */
void *pool_resize(Pool *pool, void *block, size_t size);
/* `block` may be NULL. */
void pool_free(Pool *pool, void *block);

/* Replaces the contents of `copy`, which is good only for this pool. */
void pool_save(const Pool *pool, Text *copy);
void pool_restore(Pool *pool, const Text *copy);
