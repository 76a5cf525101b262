#include "cli/console_view.h"

#include "chart/events.h"
#include "scenario/json_tree.h"

enum { LONGEST_GUARD = 60, MOST_TIMERS = 5 };

void view_outcome(Slice transcript, bool shows_comments) {
    for (Slice line; (line = slice_trim(slice_next_line(&transcript))).length || transcript.length;)
        if ((shows_comments &&
             (slice_starts_with(line, slice_of("#")) || slice_starts_with(line, slice_of("sent ")))) ||
            slice_starts_with(line, slice_of("in ")))
            print_line(stderr, "%.*s", SHOW(line));
}

/* A list under a heading, with each entry once. */
typedef struct {
    Text text;
    Atoms *entries;
} Listing;

static Listing listing_new(Arena *arena) {
    return (Listing){{.arena = arena}, atoms_new(arena)};
}

static void add_entry(Listing *listing, const char *entry) {
    if (atom_add(listing->entries, slice_of(entry)))
        text_printf(&listing->text, "%s%s", listing->text.length ? ", " : "", entry);
}

static void print_listing(const char *heading, Listing *listing) {
    if (listing->text.length)
        print_line(stderr, "  %-9s %s", heading, text_string(&listing->text));
}

/* No host sends these. */
static bool is_engines_own(const char *event) {
    return event_is_at_or_below(slice_of(event), slice_of("done.state")) ||
           word_in_list(slice_of(event), "error.execution error.communication");
}

static void view_events(Arena *arena, const Chart *chart, Playback *playback) {
    Listing taken = listing_new(arena);
    Listing held = listing_new(arena);
    const Forecasts forecasts = playback_forecasts(arena, playback);
    FOR_EACH (const Forecast, forecast, forecasts) {
        const Opening opening = forecast->opening;
        const Atom guard =
            opening.transition == NONE ? NO_ATOM : transition_at(chart, opening.transition)->guard;
        if (is_engines_own(opening.event))
            continue;
        if (forecast->takes_anything != TRUTH_FALSE)
            add_entry(&taken, arena_printf(arena, "%s%s", opening.event,
                                           forecast->takes_anything == TRUTH_EITHER ? " (asks)" : ""));
        else if (guard)
            add_entry(&held,
                      arena_printf(arena, "%s [%s]", opening.event,
                                   text_excerpt(arena, atom_slice(chart->atoms, guard), LONGEST_GUARD)));
    }
    if (taken.text.length == 0)
        add_entry(&taken, "none");
    print_listing("events:", &taken);
    print_listing("not now:", &held);
}

static void view_timers(Arena *arena, const Sim *sim) {
    Listing listing = listing_new(arena);
    const Timers timers = sim_timers(arena, sim);
    for (uint32_t i = 0; i < MIN(timers.count, MOST_TIMERS); i++) {
        Text entry = {.arena = arena};
        text_printf(&entry, "%s in ", timers.at[i].event);
        text_add_duration(&entry, timers.at[i].left);
        add_entry(&listing, text_string(&entry));
    }
    if (timers.count > MOST_TIMERS)
        add_entry(&listing, arena_printf(arena, "and %u more", timers.count - MOST_TIMERS));
    print_listing("timers:", &listing);
}

static void view_assumptions(Arena *arena, const Playback *playback) {
    Listing listing = listing_new(arena);
    const Cues assumptions = playback_assumptions(playback);
    FOR_EACH (const Cue, cue, assumptions)
        add_entry(&listing, arena_printf(arena, "%s %s", cue->truth ? "true" : "false",
                                         text_excerpt(arena, cue->text, LONGEST_GUARD)));
    print_listing("assumed:", &listing);
}

void view_choices(const Library *library, Playback *playback) {
    Arena scratch = {0};
    view_events(&scratch, library_chart(library), playback);
    view_timers(&scratch, playback_sim(playback));
    view_assumptions(&scratch, playback);
    arena_free(&scratch);
}

void view_doubt(const Doubt *doubt) {
    const Site site = source_site(doubt->venue.chart->source, doubt->venue.offset);
    print_line(stderr, "%s:%u has the guard %.*s (%s).", site.source->path,
               source_line_number(site.source, site.offset), SHOW(doubt->guard), doubt->cause);
}

void view_data(const Playback *playback) {
    Arena scratch = {0};
    const Slice json = sim_variables(playback_sim(playback));
    const JsonTree tree = json_tree_read(&scratch, &(Source){.text = json}, (Span){0, (uint32_t)json.length});
    if (tree.fault || tree.nodes.count == 1)
        print_line(stderr, json.length ? "The chart has no data."
                                       : "The chart's code is not run, so it has no data.");
    FOR_JSON_ITEMS (variable, &tree, tree.fault ? NULL : tree.nodes.at)
        print_line(stderr, "%.*s = %.*s", SHOW(variable->key), SHOW(variable->string));
    arena_free(&scratch);
}

void view_help(void) {
    fputs("EVENT [JSON]             send this event\n"
          "wait 30s                 let time pass\n"
          "assume true|false GUARD  give a guard this value from now on\n"
          "script CODE              run this\n"
          "in ID, sent EVENT, check EXPRESSION\n"
          "                         expect this, here and in each later test\n"
          "scenario TITLE           start afresh, as a further scenario\n"
          ":back                    take back the last step\n"
          ":data                    show the variables\n"
          ":quit, Ctrl-D or Ctrl-C  stop, and print the scenario\n",
          stderr);
}
