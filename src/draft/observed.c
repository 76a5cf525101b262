/* Code is taken to ask about each state whose id occurs in it, and code that may compute an id about them
 * all. Code that the author vouches for asks only by a whole id: `'busy'` still counts, but `state_busy`,
 * `'so busy'` and comments do not. */
#include "draft/observed.h"

#include "base/rule.h"
#include "chart/names.h"

static void note_asked(Observations found, uint32_t state, uint8_t flags, uint32_t offset) {
    if (!found.asked[state])
        found.asked_at[state] = offset;
    found.asked[state] |= flags;
}

/* Commons raises `ID.entry` and `ID.exit`. */
static void note_events_of_commons(const Chart *chart, Observations found) {
    size_t longest = 0;
    FOR_EACH (const State, state, chart->states)
        longest = MAX(longest, atom_slice(chart->atoms, state->id).length);
    FOR_EACH (const Transition, transition, chart->transitions) {
        const Slice event = atom_slice(chart->atoms, transition->event);
        for (size_t start = 0; slice_contains(event, ".") && start < event.length; start++) {
            for (Slice id = {event.at + start, 1}; id.length <= MIN(longest, event.length - start);
                 id.length++) {
                const uint32_t state = chart_find_state(chart, atom_find(chart->atoms, id));
                if (state != NONE && code_mentions(event, id))
                    note_asked(found, state, ASKED_IN_GUARD, transition->extent.start);
            }
        }
    }
}

Observations observed_states(Arena *arena, const Chart *chart, Engine engine) {
    const Observations found = {NEW(arena, uint8_t, chart->states.count),
                                NEW(arena, uint32_t, chart->states.count)};
    const Names *questions = chart_questions(chart);
    uint8_t asks_all = 0;
    uint32_t asks_all_at = NONE;
    FOR_EACH (const Use, use, questions->uses) {
        if (chart->trusts_code && use->certainty > USE_DOUBTFUL)
            continue;
        const uint8_t flag =
            value_is_guard(use->value) && !use->is_handed_on ? ASKED_IN_GUARD : ASKED_IN_ACTION;
        const uint32_t state = chart_find_state(chart, atom_find(chart->atoms, use_name(questions, use)));
        if (!use->name) {
            asks_all |= flag;
            asks_all_at = MIN(asks_all_at, use->offset);
        } else if (state != NONE) {
            note_asked(found, state, flag, use->offset);
        }
    }
    if (engine == ENGINE_COMMONS && refactor_rule("commons-state-events"))
        note_events_of_commons(chart, found);
    for (uint32_t s = 1; asks_all && s < chart->states.count; s++)
        if (state_at(chart, s)->id)
            note_asked(found, s, asks_all, asks_all_at);
    return found;
}
