/* Excluded and faulty charts are read too, since the host may run them all the same. */
#include "host/charts.h"

#include "chart/events.h"
#include "chart/read.h"
#include "project/included.h"

static HostChart chart_of(const Host *host, const char *path, Slice bytes, History *history) {
    Diagnostics ignored = {.arena = host->arena};
    const Chart *alone = chart_read(host->arena, chart_atoms_new(host->arena), path, bytes, &ignored);
    const Whereabouts where = {host->excludes->configs, history, path, false};
    return (HostChart){path,
                       bytes,
                       alone ? included_read(alone, where, &ignored).whole : NULL,
                       {0},
                       excludes_match(host->excludes, path) != NULL};
}

static bool may_be_chart(const Host *host, const HostFile *file) {
    return file->status != FILE_IGNORED &&
           (is_chart_name(file->path) || slice_ends_with(slice_of(file->path), slice_of(".xml")) ||
            (host->has_includes && includes_match(host->excludes, file->path)));
}

HostCharts *host_charts(Host *host) {
    for (; host->files_tried_as_charts < host->files.count; host->files_tried_as_charts++) {
        const HostFile *file = &host->files.at[host->files_tried_as_charts];
        Arena scratch = {0};
        Slice bytes;
        if (may_be_chart(host, file) && host_folder_is_real(&scratch, file->path) &&
            host_read(&scratch, file->path, &bytes) == FILE_SEARCHED &&
            (is_chart_name(file->path) || bytes_are_chart(bytes))) {
            Text kept = {.arena = host->arena};
            text_add(&kept, bytes);
            text_string(&kept);
            PUSH(host->arena, host->charts, chart_of(host, file->path, text_slice(&kept), NULL));
        }
        arena_free(&scratch);
    }
    return &host->charts;
}

HostChart *host_chart_at(Host *host, const char *path, Slice bytes) {
    const char *real = path_real(host->arena, path);
    const HostCharts *all = host_charts(host);
    FOR_EACH (HostChart, chart, *all)
        if (strcmp(chart->path, real) == 0)
            return chart;
    if (!bytes.at)
        return NULL;
    Text kept = {.arena = host->arena};
    text_add(&kept, bytes);
    text_string(&kept);
    PUSH(host->arena, host->charts, chart_of(host, real, text_slice(&kept), NULL));
    return &LAST(host->charts);
}

HostCharts host_charts_then(Host *host, History *history) {
    const HostCharts *now = host_charts(host);
    Inputs inputs = {0};
    FOR_EACH (const HostChart, chart, *now)
        PUSH(host->arena, inputs, (Input){.path = chart->path});
    Excludes excludes = *host->excludes;
    history_complete(history, &(Paths){&host->folder, 1, 1}, &excludes, &inputs);
    HostCharts then = {0};
    FOR_EACH (const Input, input, inputs) {
        Slice bytes = {NULL, 0};
        if (!history_read(history, host->arena, input, &bytes) && bytes.at)
            PUSH(host->arena, then,
                 chart_of(host, input->old_path ? input->old_path : input->path, bytes, history));
    }
    return then;
}

bool chart_takes(const Chart *chart, Slice event) {
    for (const Names *events = chart_names(chart, NAME_EVENT); events; events = events->inner)
        if (names_descriptor_for(events, event))
            return true;
    return false;
}

bool host_chart_takes(const HostChart *chart, Slice event) {
    return chart->whole ? chart_takes(chart->whole, event) : code_mentions(chart->bytes, event);
}

/* Only Qt has listeners, and there a script file cannot send. */
bool host_chart_may_compute(const HostChart *chart, Slice stem) {
    for (const Names *events = chart->whole ? chart_names(chart->whole, NAME_EVENT) : NULL; events;
         events = events->inner)
        FOR_USES (use, events, NO_ATOM)
            if (use_sends(use) && use->certainty == USE_COMPUTED &&
                (!use->has_sure_start || slice_starts_with(stem, use->text) ||
                 slice_starts_with(use->text, stem)))
                return true;
    return false;
}

bool role_fits(HostRole role, NameKind kind) {
    switch (role) {
    case HOST_SENDS:
    case HOST_LISTENS:
        return kind == NAME_EVENT;
    case HOST_WORD:
    case HOST_ASKS:
        return kind == NAME_STATE;
    case HOST_ACCESSES:
        return kind == NAME_DATA;
    case HOST_OWN_CALL:
        return kind == NAME_STATE || kind == NAME_EVENT;
    default:
        return kind != NAME_INVOCATION;
    }
}
