#include "host/readings.h"

#include "chart/events.h"
#include "host/charts.h"

#include <assert.h>
#include <stdlib.h>

static const Slice nothing = {"", 0};

static void add(Readings *all, Reading reading) {
    assert(all->count < MOST_READINGS);
    if (reading.name.length)
        all->at[all->count++] = reading;
}

/* qscxmlc writes `door_0x2e_open` for `door.open`. */
static Slice unmangled(Arena *arena, Slice word) {
    if (!slice_contains(word, "_0x"))
        return word;
    Text name = {.arena = arena};
    for (const char *at = arena_printf(arena, "%.*s", SHOW(word)); *at; at++) {
        char *end = NULL;
        const unsigned long character = strncmp(at, "_0x", 3) == 0 ? strtoul(at + 1, &end, 16) : 0;
        if (character && character <= UINT16_MAX && *end == '_') {
            text_add_character(&name, (uint32_t)character);
            at = end;
        } else {
            text_char(&name, *at);
        }
    }
    return text_slice(&name);
}

static void add_derived(Arena *arena, Readings *all, Slice word) {
    const Slice changed = slice_of("Changed");
    const Slice on = slice_of("on");
    add(all, (Reading){NAME_STATE, nothing, unmangled(arena, word), nothing, false});
    if (!slice_ends_with(word, changed))
        return;
    word.length -= changed.length;
    add(all, (Reading){NAME_STATE, nothing, unmangled(arena, word), changed, false});
    if (!slice_starts_with(word, on) || word.length == on.length || !is_upper(word.at[on.length]))
        return;
    word = slice_from(word, on.length);
    const char *lower = arena_printf(arena, "%c%.*s", to_lower(word.at[0]), SHOW(slice_from(word, 1)));
    add(all, (Reading){NAME_STATE, on, word, changed, true});
    add(all, (Reading){NAME_STATE, on, slice_of(lower), changed, true});
}

Readings readings_of(Arena *arena, Slice text, HostRole role) {
    Readings all = {.count = 0};
    if (role == HOST_WORD) {
        add_derived(arena, &all, text);
        return all;
    }
    if (role_fits(role, NAME_STATE))
        add(&all, (Reading){NAME_STATE, nothing, text, nothing, false});
    if (role_fits(role, NAME_EVENT)) {
        const Slice stem = slice_without_ending(text, ".*");
        const Slice done = slice_of("done.state.");
        const Slice rest = slice_from(text, stem.length);
        add(&all, slice_starts_with(stem, done)
                      ? (Reading){NAME_STATE, done, slice_from(stem, done.length), rest, false}
                      : (Reading){NAME_EVENT, nothing, stem, rest, false});
    }
    if (role_fits(role, NAME_DATA))
        add(&all, (Reading){NAME_DATA, nothing, text, nothing, false});
    return all;
}

Slice reading_respelt(Arena *arena, const Reading *reading, Slice name) {
    assert(name.length);
    const int first = reading->is_capitalised && is_lower(name.at[0]) ? name.at[0] - 'a' + 'A' : name.at[0];
    return slice_of(arena_printf(arena, "%.*s%c%.*s%.*s", SHOW(reading->before), first,
                                 SHOW(slice_from(name, 1)), SHOW(reading->after)));
}
