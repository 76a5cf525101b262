/* Interned strings: equal strings have equal numbers, counted up from zero. */
#pragma once

#include "base/text.h"

typedef uint32_t Atom;

/* The empty string, which also stands for "absent". */
enum { NO_ATOM = 0 };

typedef struct {
    const char *at;
    uint32_t length;
} AtomEntry;

typedef struct {
    uint64_t key; /* a short string itself, so that finding it reads nothing else; a digest of a longer one */
    uint32_t length;
    Atom atom;
} AtomSlot;

typedef struct {
    Arena *arena;
    VEC(AtomEntry) entries;
    AtomSlot *slots;
    uint32_t slot_count;
    char *store;
    size_t store_left;
} Atoms;

Atoms *atoms_new(Arena *arena);

/* Copies the string if it is new. */
Atom atom_intern(Atoms *atoms, Slice string);

/* For a set of strings: interns it, and returns whether it was new. */
bool atom_add(Atoms *atoms, Slice string);

/* NO_ATOM if the string was never interned. */
Atom atom_find(const Atoms *atoms, Slice string);

static inline Slice atom_slice(const Atoms *atoms, Atom atom) {
    return (Slice){atoms->entries.at[atom].at, atoms->entries.at[atom].length};
}

static inline const char *atom_string(const Atoms *atoms, Atom atom) {
    return atoms->entries.at[atom].at;
}

static inline uint32_t atoms_count(const Atoms *atoms) {
    return atoms->entries.count;
}

/* Interns a row of numbers, to give equal rows one number. */
static inline Atom atom_of_numbers(Atoms *atoms, const uint32_t *numbers, size_t count) {
    return atom_intern(atoms, (Slice){(const char *)numbers, count * sizeof *numbers});
}
