/* A remark that holds for many charts of a run is printed for the first, and counted for the others. */
#pragma once

#include "base/atoms.h"
#include "base/diag.h"

typedef struct {
    const char *name;
    const char *first_path;
    uint32_t count; /* of the other charts */
} Remark;

/* Start with `Repeats repeats = {.arena = arena}`. */
typedef struct {
    Arena *arena;
    Atoms *messages;
    VEC(Remark) all; /* in the order of their messages */
} Repeats;

/* To standard error, as the next function. */
void repeats_print_new(Repeats *repeats, const Diagnostics *diagnostics);
void repeats_print_counts(const Repeats *repeats);
