/* An open-addressing hash table of strings. */
#include "base/atoms.h"

enum { FIRST_SLOTS = 64, LARGE_TABLE = 1 << 18, STORE_BLOCK = 2048 };

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 32U);
}

/* Most ids and events are short. For one length, equal words mean equal strings. */
static uint64_t short_word(Slice string) {
    const unsigned char *bytes = (const unsigned char *)string.at;
    if (string.length < 4)
        return string.length ? bytes[0] | (uint64_t)bytes[string.length / 2] << 8U |
                                   (uint64_t)bytes[string.length - 1] << 16U
                             : 0;
    uint32_t head = 0;
    uint32_t tail = 0;
    memcpy(&head, bytes, 4);
    memcpy(&tail, bytes + string.length - 4, 4);
    return (uint64_t)tail << 32U | head;
}

static bool are_equal(Slice a, Slice b) {
    return a.length == b.length && (a.length <= 8 ? short_word(a) == short_word(b) : slice_equal(a, b));
}

static uint32_t hash_of(Slice string) {
    uint64_t hash = string.length;
    for (; string.length > 8; string = slice_from(string, 8))
        hash = mix(hash, short_word((Slice){string.at, 8}));
    return (uint32_t)mix(mix(hash << 56U ^ hash, short_word(string)), 0);
}

Atoms *atoms_new(Arena *arena) {
    Atoms *atoms = NEW(arena, Atoms, 1);
    *atoms = (Atoms){.arena = arena, .slots = NEW(arena, AtomSlot, FIRST_SLOTS), .slot_count = FIRST_SLOTS};
    PUSH(arena, atoms->entries, (AtomEntry){"", 0});
    return atoms;
}

static AtomSlot *probe(const Atoms *atoms, Slice string, uint32_t hash) {
    for (uint32_t i = hash;; i++) {
        AtomSlot *slot = &atoms->slots[i & (atoms->slot_count - 1)];
        if (slot->atom == NO_ATOM || (slot->hash == hash && are_equal(atom_slice(atoms, slot->atom), string)))
            return slot;
    }
}

static void enlarge(Atoms *atoms) {
    const uint32_t count = atoms->slot_count * (atoms->slot_count < LARGE_TABLE ? 4 : 2);
    AtomSlot *slots = NEW(atoms->arena, AtomSlot, count);
    for (const AtomSlot *old = atoms->slots; old < atoms->slots + atoms->slot_count; old++) {
        if (old->atom == NO_ATOM)
            continue;
        uint32_t i = old->hash;
        while (slots[i & (count - 1)].atom != NO_ATOM)
            i++;
        slots[i & (count - 1)] = *old;
    }
    atoms->slots = slots;
    atoms->slot_count = count;
}

static const char *keep(Atoms *atoms, Slice string) {
    if (string.length >= atoms->store_left) {
        atoms->store_left = MAX(string.length + 1, STORE_BLOCK);
        atoms->store = NEW(atoms->arena, char, atoms->store_left);
    }
    const char *copy = memcpy(atoms->store, string.at, string.length);
    atoms->store += string.length + 1;
    atoms->store_left -= string.length + 1;
    return copy;
}

Atom atom_intern(Atoms *atoms, Slice string) {
    if (string.length == 0)
        return NO_ATOM;
    const uint32_t hash = hash_of(string);
    AtomSlot *slot = probe(atoms, string, hash);
    if (slot->atom != NO_ATOM)
        return slot->atom;
    const Atom atom = atoms->entries.count;
    *slot = (AtomSlot){hash, atom};
    PUSH(atoms->arena, atoms->entries, (AtomEntry){keep(atoms, string), (uint32_t)string.length});
    if (atoms->entries.count > atoms->slot_count / 8 * 5)
        enlarge(atoms);
    return atom;
}

Atom atom_find(const Atoms *atoms, Slice string) {
    return string.length ? probe(atoms, string, hash_of(string))->atom : NO_ATOM;
}
