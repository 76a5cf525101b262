/* A use is always judged by its text before the run. So it is edited once, however many charts share its
 * name, and two names can be swapped. */
#include "host/upshots.h"

#include "base/patch.h"
#include "chart/encoding.h"
#include "chart/events.h"
#include "host/readings.h"

#include <assert.h>

/* Who listens to `door.*` no longer hears `door.open` once that is `opened`. */
static const Departure *departure_from_below(const HostChart *chart, Slice stem) {
    FOR_EACH (const Departure, departure, chart->departures)
        if (departure->kind == NAME_EVENT && departure->newer.length &&
            event_is_at_or_below(departure->older, stem) && !event_is_at_or_below(departure->newer, stem))
            return departure;
    return NULL;
}

static bool is_ascii(Slice text) {
    for (size_t i = 0; i < text.length; i++)
        if ((unsigned char)text.at[i] >= 0x80)
            return false;
    return true;
}

/* Whether the text needs no escape there, and the file's encoding has its characters. */
static bool can_be_written(Arena *arena, const Source *source, HostRole role, Slice text) {
    for (size_t i = 0; i < text.length; i++)
        if (!is_word_byte(text.at[i]) && (role == HOST_WORD || !strchr(".-:*", text.at[i])))
            return false;
    return !slice_contains(source_encode(arena, source, text), "&#");
}

/* `changed` are the charts that have departures. False if the use is not concerned. */
static bool find_departure(Arena *arena, const Host *host, const Ids *changed, const Readings *readings,
                           Upshot *upshot) {
    FOR_EACH (const uint32_t, number, *changed) {
        const HostChart *chart = &host->charts.at[*number];
        for (const Reading *reading = readings->at; reading < readings->at + readings->count; reading++) {
            const Slice newer = host_name_after(arena, chart, reading->kind, reading->name);
            if (slice_equal(newer, reading->name))
                continue;
            upshot->departure = (Departure){reading->kind, reading->name, newer};
            upshot->replacement = newer.length ? reading_respelt(arena, reading, newer) : newer;
            return true;
        }
        const Departure *below = upshot->role == HOST_LISTENS && readings->count
                                     ? departure_from_below(chart, readings->at[0].name)
                                     : NULL;
        if (below) {
            upshot->departure = *below;
            return true;
        }
    }
    return false;
}

static bool was_in_a_chart(const Host *host, const Reading *reading) {
    FOR_EACH (const HostChart, chart, host->charts)
        if (host_chart_has(chart, reading->kind, reading->name))
            return true;
    return false;
}

/* A call that had nothing to do with a name may meet it under its new one: `submitEvent("start")` after
 * `go=start`, or `connectToEvent("door.*")` after `go=door.go`. */
static bool find_arrival(Arena *arena, const Host *host, const Ids *changed, const Readings *readings,
                         Upshot *upshot) {
    FOR_EACH (const uint32_t, number, *changed) {
        const HostChart *chart = &host->charts.at[*number];
        FOR_EACH (const Departure, step, chart->departures) {
            for (const Reading *reading = readings->at; reading < readings->at + readings->count; reading++) {
                if (step->kind != reading->kind || !step->newer.length)
                    continue;
                const Departure whole = {step->kind, step->older,
                                         host_name_after(arena, chart, step->kind, step->older)};
                const bool is_heard = upshot->role == HOST_LISTENS &&
                                      event_is_at_or_below(whole.newer, reading->name) &&
                                      !event_is_at_or_below(whole.older, reading->name);
                const bool is_named = departure_takes_along(
                    &(Departure){whole.kind, whole.newer, whole.newer}, whole.kind, reading->name);
                if (whole.newer.length && !slice_equal(whole.older, whole.newer) &&
                    (is_heard || (is_named && !was_in_a_chart(host, reading)))) {
                    upshot->departure = whole;
                    upshot->is_arrival = true;
                    return true;
                }
            }
        }
    }
    return false;
}

/* An inline chart has ids of its own, which no rename of the outer chart touches. */
static bool has_inline_state(const HostChart *chart, const Reading *reading) {
    return chart->whole && reading->kind == NAME_STATE &&
           names_find(chart_names(chart->whole, NAME_STATE)->inner, reading->name, USE_DECLARED);
}

static const HostChart *find_rival(Arena *arena, const Host *host, const Readings *readings,
                                   const Upshot *upshot) {
    FOR_EACH (const HostChart, chart, host->charts)
        for (const Reading *reading = readings->at; reading < readings->at + readings->count; reading++)
            if (!chart->is_excluded &&
                (has_inline_state(chart, reading) ||
                 (host_chart_has(chart, reading->kind, reading->name) &&
                  !slice_equal(host_name_after(arena, chart, reading->kind, reading->name),
                               upshot->departure.newer))))
                return chart;
    return NULL;
}

Upshots host_upshots(Arena *arena, const HostView *view) {
    Host *host = view->host;
    Ids changed = {0};
    for (uint32_t number = 0; number < host->charts.count; number++)
        if (host->charts.at[number].departures.count)
            PUSH(arena, changed, number);
    Upshots upshots = {0};
    uint8_t *unconcerned = NEW(arena, uint8_t, atoms_count(host->texts)); /* by text, a bit for each role */
    for (HostUse *use = host->uses.at; changed.count && use < host->uses.at + host->uses.count; use++) {
        Upshot upshot = {.use = use, .role = host_role(view, use), .replacement = {"", 0}};
        if (use->replacement || unconcerned[use->text] & 1U << upshot.role)
            continue;
        const Readings readings = readings_of(arena, host_text(host, use), upshot.role);
        if (!find_departure(arena, host, &changed, &readings, &upshot) &&
            !(is_call(upshot.role) && find_arrival(arena, host, &changed, &readings, &upshot))) {
            unconcerned[use->text] |= (uint8_t)(1U << upshot.role);
            continue;
        }
        const Source *source = host_source(host, use);
        if (!source)
            continue;
        upshot.rival = upshot.replacement.length || !upshot.departure.newer.length
                           ? find_rival(arena, host, &readings, &upshot)
                           : NULL;
        if (!can_be_written(arena, source, upshot.role, upshot.replacement))
            upshot.replacement.length = 0;
        /* Only the old name can show how the compiler reads other bytes than ASCII. */
        upshot.is_certain = is_call(upshot.role) && !upshot.rival && upshot.replacement.length &&
                            (is_ascii(upshot.replacement) || !is_ascii(host_text(host, use)));
        PUSH(arena, upshots, upshot);
    }
    return upshots;
}

const char *upshot_words(Arena *arena, const Upshot *upshot) {
    const Departure *departure = &upshot->departure;
    if (upshot->is_arrival)
        return arena_printf(arena,
                            "this call will now also mean the %s that was '%.*s', since that becomes '%.*s'",
                            kind_word(departure->kind), SHOW(departure->older), SHOW(departure->newer));
    Text words = {.arena = arena};
    text_printf(&words, "%s the %s '%.*s', which ",
                is_call(upshot->role)       ? "this call names"
                : upshot->role == HOST_WORD ? "this may be derived from"
                                            : "this string may mean",
                kind_word(departure->kind), SHOW(departure->older));
    if (departure->newer.length)
        text_printf(&words, "becomes '%.*s'", SHOW(departure->newer));
    else
        text_put(&words, "is removed");
    if (upshot->rival)
        text_printf(&words, "; but %s still has that name", host_shown_path(arena, upshot->rival->path));
    return text_string(&words);
}

Slice host_edited(Host *host, uint32_t file) {
    const Source *source = host->files.at[file].source;
    assert(source);
    Patch patch = {.arena = host->arena};
    for (const HostUse *use = host->uses.at + host->files.at[file].first_use;
         use < host->uses.at + host->files.at[file].uses_end; use++)
        if (use->replacement)
            patch_add(&patch, (Span){use->offset, use->offset + (uint32_t)host_text(host, use).length},
                      atom_slice(host->texts, use->replacement));
    return source_encode(host->arena, source, patch_apply(host->arena, &patch, source->text));
}
