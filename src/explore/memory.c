#include "explore/memory.h"

void numbers_of(Arena *arena, const Atoms *atoms, Atom atom, Ids *numbers) {
    const Slice bytes = atom_slice(atoms, atom);
    numbers->count = 0;
    for (size_t at = 0; at < bytes.length; at += sizeof(uint32_t)) {
        uint32_t number = 0;
        memcpy(&number, bytes.at + at, sizeof number);
        PUSH(arena, *numbers, number);
    }
}

Atom numbers_intern(Atoms *atoms, const Ids *numbers) {
    return numbers->count ? atom_of_numbers(atoms, numbers->at, numbers->count) : NO_ATOM;
}

static uint32_t place_of(const Ids *pairs, uint32_t history) {
    uint32_t place = 0;
    while (place < pairs->count && pairs->at[place] < history)
        place += 2;
    return place;
}

void memory_remember(Memory *memory, uint32_t history, const Ids *states) {
    Ids *pairs = &memory->pairs;
    const uint32_t place = place_of(pairs, history);
    if (place == pairs->count || pairs->at[place] != history) {
        PUSH(memory->arena, *pairs, 0);
        PUSH(memory->arena, *pairs, 0);
        memmove(&pairs->at[place + 2], &pairs->at[place], (pairs->count - 2 - place) * sizeof(uint32_t));
    }
    pairs->at[place] = history;
    pairs->at[place + 1] = numbers_intern(memory->lists, states);
}

const Ids *memory_recall(Memory *memory, uint32_t history) {
    const uint32_t place = place_of(&memory->pairs, history);
    if (place == memory->pairs.count || memory->pairs.at[place] != history)
        return NULL;
    numbers_of(memory->arena, memory->lists, memory->pairs.at[place + 1], &memory->recalled);
    return &memory->recalled;
}
