/* --cover: the tours as scenarios, and a list of what they leave out. */
#include "seek/never.h"
#include "seek/seek.h"
#include "seek/tale.h"
#include "seek/tours.h"

enum { MOST_NAMES_IN_TITLE = 4 };

typedef struct {
    Arena *arena;
    const Chart *chart;
    Walker *walker;
    const char **why_dead; /* by transition */
    Tours tours;
    uint32_t error_count; /* in the tours that are told, of those that no state takes */
} Coverer;

/* Names what the tour is the first to take, as in "Idle: lift -> Dialling" or "5 transitions of Idle and
 * Busy". */
static const char *title_of(const Coverer *c, const Tour *tour, const Coverage *so_far) {
    Ids fresh = {0};
    Ids sources = {0};
    FOR_EACH (const uint32_t, t, tour->taken) {
        if (so_far->transitions[*t])
            continue;
        PUSH(c->arena, fresh, *t);
        if (!ids_contain(&sources, transition_at(c->chart, *t)->source))
            PUSH(c->arena, sources, transition_at(c->chart, *t)->source);
    }
    const Phrases names = phrases_of_states(c->arena, c->chart, &sources);
    if (fresh.count == 0)
        return "The start";
    if (fresh.count == 1)
        return arena_printf(c->arena, "%s: %s", names.at[0],
                            transition_phrase(c->arena, c->chart, transition_at(c->chart, fresh.at[0])));
    return arena_printf(c->arena, "%u transitions of %s", fresh.count,
                        phrases_listed(c->arena, &names, MOST_NAMES_IN_TITLE, ""));
}

static const char *why_left(const Coverer *c, uint32_t t, const Coverage *coverage) {
    const Transition *transition = transition_at(c->chart, t);
    if (c->why_dead[t])
        return arena_printf(c->arena, "dead: %s", c->why_dead[t]);
    if (c->walker->has_led_to_unrest[t])
        return "not found: the chart did not come to rest after it";
    if (!coverage->states[transition->source])
        return "not found: no scenario enters its state";
    if (transition->event && !c->tours.has_rested_in[transition->source])
        return "not found: the scenarios only pass through its state";
    return c->tours.is_cut_short ? "not found: the chart has too many ways to try them all"
                                 : "not found: no step that was tried takes it";
}

static void tell_rest(const Coverer *c, const Coverage *coverage, Text *out, Diagnostics *diagnostics) {
    Source *source = c->chart->source;
    uint32_t taken = 0;
    uint32_t dead = 0;
    uint32_t lost = 0;
    for (uint32_t t = 0; t < c->chart->transitions.count; t++) {
        const Transition *transition = transition_at(c->chart, t);
        if (!coverage_counts_transition(c->chart, t))
            continue;
        if (coverage->transitions[t]) {
            taken++;
            continue;
        }
        if (dead + lost == 0)
            text_put(out, "\n# No scenario takes these transitions:\n");
        *(c->why_dead[t] ? &dead : &lost) += 1;
        text_add_line(out, "# line %s, %s: %s (%s)", source_line_name(source, transition->extent.start),
                      state_name(c->chart, transition->source),
                      transition_phrase(c->arena, c->chart, transition), why_left(c, t, coverage));
    }
    Text summary = {.arena = c->arena};
    text_printf(&summary, "%u scenario%s %u of %u transition%s", c->tours.all.count,
                c->tours.all.count == 1 ? " takes" : "s take", taken, taken + dead + lost,
                plural(taken + dead + lost));
    if (dead)
        text_printf(&summary, "; the lint calls %u dead", dead);
    if (lost)
        text_printf(&summary, "; no way was found to %u", lost);
    if (dead + lost)
        text_put(&summary, "; the last lines list them");
    if (c->error_count)
        text_printf(&summary, "; the run meets %u error%s that no state takes", c->error_count,
                    plural(c->error_count));
    diag_add(diagnostics, lost ? SEVERITY_WARNING : SEVERITY_NOTE, lost ? "not-found" : NULL, source, NONE,
             "%s", text_string(&summary));
    if (lost)
        walker_blame_code(c->walker, diagnostics);
}

static bool tell_all(Coverer *c, Text *out, Diagnostics *diagnostics) {
    Coverage coverage = coverage_new(c->arena, c->chart);
    FOR_EACH (const Tour, tour, c->tours.all) {
        if (tour != c->tours.all.at)
            text_char(out, '\n');
        const Tale tale = {.title = title_of(c, tour, &coverage), .way = &tour->way};
        if (!tale_play(c->walker, &tale, &coverage, out, diagnostics))
            return false;
        c->error_count += c->walker->mishaps.error_count;
    }
    tell_rest(c, &coverage, out, diagnostics);
    return true;
}

SeekResult seek_cover(Arena *arena, Library *library, Text *out, Diagnostics *diagnostics) {
    const Chart *chart = library_chart(library);
    const Linted linted = linted_new(arena, chart);
    Coverer c = {arena, chart, walker_new(arena, library), .why_dead = never_taken(arena, &linted)};
    c.tours = tours_find(c.walker, c.why_dead);
    const bool is_told = walker_report(c.walker, diagnostics) && tell_all(&c, out, diagnostics);
    walker_free(c.walker);
    return is_told ? SEEK_FOUND : SEEK_UNPLAYABLE;
}
