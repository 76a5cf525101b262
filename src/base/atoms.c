/* An open-addressing hash table of strings. */
#include "base/atoms.h"

enum { SHORT_STRING = 8, FIRST_SLOTS = 64, LARGE_TABLE = 1 << 18, STORE_BLOCK = 2048 };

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

static uint64_t key_of(Slice string) {
    if (string.length <= SHORT_STRING)
        return short_word(string);
    uint64_t digest = 0;
    for (; string.length > SHORT_STRING; string = slice_from(string, SHORT_STRING))
        digest = mix(digest, short_word((Slice){string.at, SHORT_STRING}));
    return mix(digest, short_word(string));
}

static uint32_t home_of(uint64_t key, size_t length) {
    return (uint32_t)mix(mix((uint64_t)length << 56U, key), 0);
}

Atoms *atoms_new(Arena *arena) {
    Atoms *atoms = NEW(arena, Atoms, 1);
    *atoms = (Atoms){.arena = arena, .slots = NEW(arena, AtomSlot, FIRST_SLOTS), .slot_count = FIRST_SLOTS};
    PUSH(arena, atoms->entries, (AtomEntry){"", 0});
    return atoms;
}

static AtomSlot *probe(const Atoms *atoms, Slice string, uint64_t key) {
    for (uint32_t i = home_of(key, string.length);; i++) {
        AtomSlot *slot = &atoms->slots[i & (atoms->slot_count - 1)];
        if (slot->atom == NO_ATOM ||
            (slot->key == key && slot->length == string.length &&
             (string.length <= SHORT_STRING || slice_equal(atom_slice(atoms, slot->atom), string))))
            return slot;
    }
}

static void enlarge(Atoms *atoms) {
    const uint32_t count = atoms->slot_count * (atoms->slot_count < LARGE_TABLE ? 4 : 2);
    AtomSlot *slots = NEW(atoms->arena, AtomSlot, count);
    for (const AtomSlot *older = atoms->slots; older < atoms->slots + atoms->slot_count; older++) {
        if (older->atom == NO_ATOM)
            continue;
        uint32_t i = home_of(older->key, older->length);
        while (slots[i & (count - 1)].atom != NO_ATOM)
            i++;
        slots[i & (count - 1)] = *older;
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
    const uint64_t key = key_of(string);
    AtomSlot *slot = probe(atoms, string, key);
    if (slot->atom != NO_ATOM)
        return slot->atom;
    const Atom atom = atoms->entries.count;
    *slot = (AtomSlot){key, (uint32_t)string.length, atom};
    PUSH(atoms->arena, atoms->entries, (AtomEntry){keep(atoms, string), (uint32_t)string.length});
    if (atoms->entries.count > atoms->slot_count / 8 * 5)
        enlarge(atoms);
    return atom;
}

bool atom_add(Atoms *atoms, Slice string) {
    const uint32_t count = atoms_count(atoms);
    return atom_intern(atoms, string) == count;
}

Atom atom_find(const Atoms *atoms, Slice string) {
    return string.length ? probe(atoms, string, key_of(string))->atom : NO_ATOM;
}
