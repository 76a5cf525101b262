/* The name that a use stands for, and how it would spell another. */
#pragma once

#include "host/host.h"

/* `onIdleChanged` may be the state `Idle` or the state `idle`, between `on` and `Changed`. */
typedef struct {
    NameKind kind;
    Slice before, name, after;
    bool is_capitalised; /* the text has the name's first letter in upper case */
} Reading;

enum { MOST_READINGS = 4 };

typedef struct {
    Reading at[MOST_READINGS];
    uint32_t count;
} Readings;

/* All that the text could mean in this role, whatever names the charts have. */
Readings readings_of(Arena *arena, Slice text, HostRole role);
Slice reading_respelt(Arena *arena, const Reading *reading, Slice name);
