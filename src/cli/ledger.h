/* The files that one run reads and writes, however their names are spelt, so that no output lands on another.
 */
#pragma once

#include "base/atoms.h"

typedef enum { USE_NONE, USE_INPUT, USE_OUTPUT, USE_STANDARD_OUTPUT } FileUse;

typedef struct {
    FileUse use;
    const char *path; /* as the user spelt it */
} LedgerEntry;

typedef struct {
    Arena *arena;
    Atoms *keys;
    VEC(LedgerEntry) by_key;
} Ledger;

/* Starts with the file that standard output goes to, if it is one. */
Ledger ledger_new(Arena *arena);
/* "-" is standard input. An earlier entry stays. */
void ledger_add(Ledger *ledger, const char *path, FileUse use);
LedgerEntry ledger_find(const Ledger *ledger, const char *path);
/* Whether two names are, or would be, one regular file. */
bool paths_are_one_file(Arena *arena, const char *a, const char *b);
