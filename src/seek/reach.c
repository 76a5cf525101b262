/* --reach. Short ways are tried first. Where there are too many of them, the search goes for what is new. */
#include "seek/never.h"
#include "seek/search.h"
#include "seek/seek.h"
#include "seek/tale.h"

enum { WORK_BY_LENGTH = 1500000, WORK_BY_NOVELTY = 1000000 };

typedef struct {
    Catch last;
    bool is_shortest, is_cut_short;
    bool has_spared_events; /* the way was found without trying the chart's own */
} Hunt;

static Hunt hunt(const Menu *menu, const Ids *states) {
    Hunt hunt = {0};
    Liberties missed = {0};
    for (uint32_t level = 0; level < LIBERTY_LEVELS && !hunt.last.is_found; level++) {
        Quest quest = {.from = &menu->walker->origin, .states = *states, .liberties = liberties_at(level)};
        if (!liberties_add_anything(quest.liberties, missed))
            continue;
        quest.goes_by_length = quest.combines_all = true;
        quest.work = level == 0 ? WORK_BY_LENGTH : WORK_BY_LENGTH / LIBERTY_LEVELS;
        const Catch first = hunt.last = search_way(menu, &quest);
        if (!first.is_found && first.is_cut_short) {
            quest.goes_by_length = quest.combines_all = false;
            quest.work = WORK_BY_NOVELTY;
            hunt.last = search_way(menu, &quest);
        }
        hunt.has_spared_events = level == 0 && first.missed.may_fake;
        hunt.is_shortest = !first.is_cut_short || (level == 0 && hunt.last.length <= first.least_length);
        hunt.is_cut_short |= !hunt.last.is_found && hunt.last.is_cut_short;
        missed = liberties_join(missed, liberties_join(first.missed, hunt.last.missed));
    }
    return hunt;
}

static SeekResult say_never(const Chart *chart, const Ids *states, const char *why,
                            Diagnostics *diagnostics) {
    diag_error(diagnostics, "never", chart->source, state_at(chart, states->at[0])->extent.start, "%s", why);
    return SEEK_NONE;
}

static SeekResult say_none(const Walker *walker, const Linted *linted, const Ids *states, bool is_cut_short,
                           Diagnostics *diagnostics) {
    Arena *arena = walker->arena;
    const Chart *chart = walker->chart;
    const char *why = never_by_queue(arena, linted, states);
    if (why)
        return say_never(chart, states, why, diagnostics);
    const Phrases names = phrases_of_states(arena, chart, states);
    diag_error(diagnostics, "not-found", chart->source, state_at(chart, states->at[0])->extent.start,
               "no way to %s was found, though there may be one: %s",
               phrases_listed(arena, &names, NONE, "'"),
               is_cut_short ? "the chart has too many ways to try them all"
                            : "the search has tried every event, but not all data, timings or guards that "
                              "change within a step, and nothing that is not run");
    walker_blame_code(walker, diagnostics);
    return SEEK_NONE;
}

/* A host may well send `reset`, though the chart raises that too. */
static Phrases events_of_shortcut(const Menu *menu, const Hunt *found, const Ids *states) {
    if (!found->has_spared_events)
        return (Phrases){0};
    const Catch shortcut = search_way(menu, &(Quest){.from = &menu->walker->origin,
                                                     .states = *states,
                                                     .liberties = {.may_fake = true},
                                                     .goes_by_length = true,
                                                     .combines_all = true,
                                                     .length_to_beat = found->last.length,
                                                     .work = WORK_BY_LENGTH / LIBERTY_LEVELS});
    return phrases_of_faked(menu->walker, &shortcut.way);
}

/* On how short the way is; or NULL. */
static const char *remark_on(const Menu *menu, const Hunt *found, const Ids *states) {
    enum { START_AND_ONE_STEP = 2 };
    Arena *arena = menu->walker->arena;
    if (!found->is_shortest)
        return "There may be a shorter one: the chart has too many to try them all.";
    if (found->last.length <= START_AND_ONE_STEP)
        return NULL;
    const Phrases events = events_of_shortcut(menu, found, states);
    if (events.count)
        return arena_printf(arena,
                            "There is a shorter one if the host may send %s, which the chart makes itself.",
                            phrases_listed(arena, &events, NONE, "'"));
    return found->last.has_guessed_data ? "There may be a shorter one: the data of events is only guessed."
                                        : NULL;
}

static bool tell(const Menu *menu, const Hunt *found, const Ids *states, Text *out,
                 Diagnostics *diagnostics) {
    Walker *walker = menu->walker;
    const Phrases names = phrases_of_states(walker->arena, walker->chart, states);
    const Tale tale = {
        .title = arena_printf(walker->arena, "A way to %s", phrases_listed(walker->arena, &names, NONE, "")),
        .remark = remark_on(menu, found, states),
        .joins_all_waits = true,
        .way = &found->last.way,
        .ends_in = states};
    return tale_play(walker, &tale, NULL, out, diagnostics);
}

SeekResult seek_reach(Arena *arena, Library *library, const Ids *states, Text *out,
                      Diagnostics *diagnostics) {
    const Chart *chart = library_chart(library);
    const Linted linted = linted_new(arena, chart);
    const char *why = never_by_any_event(arena, &linted, states);
    if (why)
        return say_never(chart, states, why, diagnostics);
    Walker *walker = walker_new(arena, library);
    const Menu menu = menu_new(walker, never_taken(arena, &linted));
    const Hunt found = hunt(&menu, states);
    SeekResult result = SEEK_UNPLAYABLE;
    if (walker_report(walker, diagnostics)) {
        if (!found.last.is_found)
            result = say_none(walker, &linted, states, found.is_cut_short, diagnostics);
        else if (tell(&menu, &found, states, out, diagnostics))
            result = SEEK_FOUND;
    }
    walker_free(walker);
    return result;
}
