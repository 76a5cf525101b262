#include "host/findings.h"

#include "base/guess.h"
#include "chart/encoding.h"
#include "chart/events.h"
#include "host/readings.h"

/* A host can hear the events that it sends itself. */
static bool is_heard_by_host(const Host *host, Slice event) {
    FOR_EACH (const HostUse, use, host->uses)
        if (use->role == HOST_LISTENS &&
            event_is_at_or_below(event, slice_without_ending(host_text(host, use), ".*")))
            return true;
    return false;
}

/* With Commons, a host can build a chart of its own, by `state.setId("idle")`. */
static bool is_made_by_host(const Host *host, Atom id) {
    const Atom maker = atom_find(host->texts, slice_of("setId"));
    FOR_EACH (const HostUse, use, host->uses)
        if (maker && use->callee == maker && use->text == id &&
            language_of(host->files.at[use->file].path) == LANGUAGE_JAVA)
            return true;
    return false;
}

/* An engine makes `error` and `done` events by itself, and a script can make a variable. */
static bool chart_knows(const HostChart *chart, HostRole role, Slice name) {
    const Slice stem = descriptor_stem(name);
    const Slice done = slice_of("done.state.");
    switch (role) {
    case HOST_SENDS:
        return host_chart_takes(chart, name);
    case HOST_ASKS:
        return host_chart_has(chart, NAME_STATE, name);
    case HOST_ACCESSES:
        return code_mentions(chart->whole ? chart->whole->source->text : chart->bytes, name);
    case HOST_LISTENS:
        if (slice_starts_with(stem, done))
            return host_chart_has(chart, NAME_STATE, slice_from(stem, done.length));
        return slice_is(stem, "*") || event_is_at_or_below(stem, slice_of("error")) ||
               event_is_at_or_below(stem, slice_of("done")) || host_chart_has(chart, NAME_EVENT, stem);
    default:
        return host_chart_has(chart, NAME_STATE, name) || host_chart_takes(chart, name) ||
               host_chart_has(chart, NAME_EVENT, stem);
    }
}

static bool is_known(const HostCharts *charts, HostRole role, Slice name) {
    FOR_EACH (const HostChart, chart, *charts)
        if (chart_knows(chart, role, name))
            return true;
    return false;
}

/* It may put the name together, as in `"knob." + id`. */
static bool is_sent_by_host(const HostView *view, Slice stem) {
    FOR_EACH (const HostUse, use, view->host->uses) {
        const HostRole role = host_role(view, use);
        if ((role == HOST_SENDS || role == HOST_OWN_CALL) &&
            event_is_at_or_below(host_text(view->host, use), stem))
            return true;
        const Slice text = host_text(view->host, use);
        if (role == HOST_STRING && slice_ends_with(text, slice_of(".")) && slice_starts_with(stem, text))
            return true;
    }
    return false;
}

/* Whether a call in the file has one of the chart's states or events. */
static bool is_run_from(const HostView *view, const HostChart *chart, uint32_t file) {
    const Host *host = view->host;
    for (uint32_t u = host->files.at[file].first_use; u < host->files.at[file].uses_end; u++) {
        const HostRole role = host_role(view, &host->uses.at[u]);
        const Slice name = descriptor_stem(host_text(host, &host->uses.at[u]));
        if (is_call(role) && host_chart_has(chart, role == HOST_ASKS ? NAME_STATE : NAME_EVENT, name))
            return true;
    }
    return false;
}

/* Only the charts that the listener's file seems to run count, if there are any. */
static bool may_be_computed(const HostView *view, const HostUse *listener, Slice stem) {
    bool runs_some = false;
    bool is_computed = false;
    FOR_EACH (const HostChart, chart, view->host->charts) {
        const bool is_run = is_run_from(view, chart, listener->file);
        const bool computes = host_chart_may_compute(chart, stem);
        if (is_run && computes)
            return true;
        runs_some |= is_run;
        is_computed |= computes;
    }
    return is_computed && !runs_some;
}

/* Whether the host may be right, though no chart has this name. */
static bool is_excused(const HostView *view, const HostUse *use, HostRole role) {
    const Slice name = host_text(view->host, use);
    return role == HOST_LISTENS
               ? is_sent_by_host(view, descriptor_stem(name)) ||
                     may_be_computed(view, use, descriptor_stem(name))
               : role != HOST_ACCESSES && ((role != HOST_ASKS && is_heard_by_host(view->host, name)) ||
                                           (role != HOST_SENDS && is_made_by_host(view->host, use->text)));
}

static const char *hint_for(Arena *arena, const HostCharts *charts, HostRole role, Slice name) {
    Guess guess = {.wrong = name};
    FOR_EACH (const HostChart, chart, *charts)
        for (NameKind kind = NAME_STATE; chart->whole && kind <= NAME_EVENT; kind++) {
            const Names *names = chart_names(chart->whole, kind);
            FOR_EACH (const Use, use, names->uses)
                if (role_fits(role, kind) && use->name &&
                    (kind == NAME_STATE ? use->role == USE_DECLARED
                                        : role == HOST_LISTENS || use->role == USE_TAKEN))
                    guess_consider(&guess, atom_string(names->spellings, use->name));
        }
    return guess_hint(arena, &guess, "'", "'");
}

static uint32_t count_calls(const HostView *view, uint32_t file, Slice name, HostRole role) {
    uint32_t count = 0;
    FOR_EACH (const HostUse, use, view->host->uses)
        count += use->file == file && slice_equal(host_text(view->host, use), name) &&
                 host_role(view, use) == role;
    return count;
}

/* Whether the file had as many such calls in the revision. */
static bool was_called(const HostView *view, History *history, const HostUse *use) {
    Arena scratch = {0};
    HostFile file = view->host->files.at[use->file];
    const Input input = {file.path, history_former_path(history, file.path), true};
    Host then = {.arena = &scratch,
                 .files = {&file, 1, 1},
                 .chart_stems = view->host->chart_stems,
                 .texts = atoms_new(&scratch)};
    Source *source = source_named(&scratch, file.path);
    if (!history_read(history, &scratch, &input, &source->bytes) && source->bytes.length &&
        source_decode(source, &(Diagnostics){.arena = &scratch}))
        host_index(&then, &scratch, 0, slice_of(arena_printf(&scratch, "%.*s", SHOW(source->text))));
    const Slice name = host_text(view->host, use);
    const HostRole role = host_role(view, use);
    const bool was = count_calls(&(HostView){.host = &then, .calls = view->calls}, 0, name, role) >=
                     count_calls(view, use->file, name, role);
    arena_free(&scratch);
    return was;
}

uint32_t host_lint(const HostView *view, History *history, Diagnostics *findings) {
    static const char *const words[HOST_OWN_CALL + 1] = {[HOST_SENDS] = "takes the event",
                                                         [HOST_LISTENS] = "has the event",
                                                         [HOST_ACCESSES] = "has the variable",
                                                         [HOST_ASKS] = "has the state",
                                                         [HOST_OWN_CALL] = "has a state or an event"};
    Host *host = view->host;
    const HostCharts *charts = host_charts(host);
    HostCharts then = {0};
    bool has_then = false;
    uint32_t old = 0;
    FOR_EACH (HostUse, use, host->uses) {
        const HostRole role = host_role(view, use);
        const Slice name = host_text(host, use);
        if (!is_call(role) || use->is_linted || !host_names_file(view, use->file))
            continue;
        use->is_linted = true;
        if (is_known(charts, role, name) || is_excused(view, use, role))
            continue;
        if (history && !has_then)
            then = host_charts_then(host, history);
        has_then = true;
        if (history && !is_known(&then, role, name) && was_called(view, history, use))
            old++;
        else if (host_source(host, use))
            diag_warning(findings, HOST_RULE, host_source(host, use), use->offset,
                         "no chart of the project %s '%.*s'%s", words[role], SHOW(name),
                         hint_for(findings->arena, charts, role, name));
    }
    return old;
}

/* An event that the host sends is gone once it is not taken, though one below it may be. */
static bool serves(const Chart *chart, HostRole role, const Reading *reading) {
    return chart_has_name(chart, reading->kind, reading->name) &&
           (role != HOST_SENDS || reading->kind != NAME_EVENT || chart_takes(chart, reading->name));
}

static bool is_elsewhere(const HostCharts *charts, const char *const real[2], HostRole role,
                         const Reading *reading) {
    FOR_EACH (const HostChart, chart, *charts)
        if (strcmp(chart->path, real[0]) != 0 && strcmp(chart->path, real[1]) != 0 && !chart->is_excluded &&
            (chart->whole ? serves(chart->whole, role, reading)
                          : host_chart_has(chart, reading->kind, reading->name)))
            return true;
    return false;
}

void host_find_stranded(const HostView *view, const Chart *older, const Chart *newer,
                        const char *const paths[2], Diagnostics *findings) {
    Arena *arena = findings->arena;
    Host *host = view->host;
    const char *const real[2] = {path_real(arena, paths[0]), path_real(arena, paths[1])};
    FOR_EACH (const HostUse, use, host->uses) {
        if (!host_names_file(view, use->file))
            continue;
        const HostRole role = host_role(view, use);
        const Readings readings = readings_of(arena, host_text(host, use), role);
        const Reading *gone = NULL;
        bool is_kept = false;
        for (const Reading *r = readings.at; r < readings.at + readings.count && !gone; r++)
            gone = serves(older, role, r) ? r : NULL;
        for (const Reading *r = readings.at; r < readings.at + readings.count && gone; r++)
            is_kept |= (newer && serves(newer, role, r)) || is_elsewhere(host_charts(host), real, role, r);
        if (gone && !is_kept && host_source(host, use))
            diag_add(findings, is_call(role) ? SEVERITY_WARNING : SEVERITY_NOTE, HOST_RULE,
                     host_source(host, use), use->offset, "the %s '%.*s' is gone, but host code %s it",
                     kind_word(gone->kind), SHOW(gone->name), is_call(role) ? "still uses" : "may still use");
    }
}
