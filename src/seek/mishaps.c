#include "seek/mishaps.h"

#include "chart/actions.h"

static bool has_to_do_with_events(Venue venue) {
    const uint32_t action = action_starting_at(venue.chart, venue.offset);
    return action != NONE && action_touches_events(venue.chart, action);
}

void mishaps_observe(Mishaps *mishaps, const Happening *happening) {
    const Venue venue = {happening->venue.chart, happening->venue.offset, NULL};
    if (happening->kind == HAPPENED_UNHEARD && mishaps->error_count++ == 0)
        mishaps->first_error = venue;
    if (happening->kind == HAPPENED_SKIP && !mishaps->first_skip.chart && has_to_do_with_events(venue))
        mishaps->first_skip = venue;
}

static const char *line_of(Arena *arena, Venue venue, const Chart *top) {
    return arena_printf(arena, "line %s%s", source_line_name(venue.chart->source, venue.offset),
                        venue.chart == top ? "" : " of an invoked chart");
}

void mishaps_tell(Arena *arena, const Mishaps *mishaps, const Chart *chart, Text *out) {
    if (mishaps->error_count)
        text_add_line(out, "# This way meets %u error%s that no state takes, %sat %s.", mishaps->error_count,
                      plural(mishaps->error_count), mishaps->error_count > 1 ? "first " : "",
                      line_of(arena, mishaps->first_error, chart));
    if (mishaps->first_skip.chart)
        text_add_line(out, "# This way skips an action at %s, which may raise, send or cancel events.",
                      line_of(arena, mishaps->first_skip, chart));
}
