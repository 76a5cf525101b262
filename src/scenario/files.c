/* Finding and reading the scenarios of a chart. */
#include "scenario/files.h"

#include "base/file.h"
#include "chart/chart.h"
#include "chart/encoding.h"

#include <errno.h>

void scenario_file_read(ScenarioFile *file, Diagnostics *faults) {
    Source *source = file->source;
    Arena *arena = source->arena;
    const Slice text = source->text;
    for (Span line = {0, 0}; line.start < text.length; line.start = ++line.end) {
        while (line.end < text.length && text.at[line.end] != '\n' && text.at[line.end] != '\r')
            line.end++;
        Cue cue;
        if (cue_read(source, line, false, &cue, faults) != LINE_CUE)
            continue;
        const bool is_title = cue.kind == CUE_SCENARIO;
        if (is_title || !file->scenarios.count)
            PUSH(arena, file->scenarios,
                 (Scenario){
                     .source = source, .title = is_title ? cue.text : slice_of(""), .offset = cue.offset});
        if (!is_title)
            PUSH(arena, LAST(file->scenarios).cues, cue);
    }
}

/* NULL if there is no such file, and after an error. */
static Source *load_text(Arena *arena, const char *path, Diagnostics *faults) {
    struct stat status;
    if (lstat(path, &status) != 0 && (errno == ENOENT || errno == ENAMETOOLONG))
        return NULL;
    Source *source = source_named(arena, path);
    const bool is_irregular = stat(path, &status) == 0 && !S_ISREG(status.st_mode); /* a pipe might block */
    const int error = is_irregular ? 0 : file_read(arena, path, INPUT_SIZE_LIMIT, &source->bytes);
    if (is_irregular || error) {
        diag_error(faults, "io", source, NONE, "cannot read: %s",
                   is_irregular ? "it is no regular file" : strerror(error));
        return NULL;
    }
    if (!source_decode(source, faults))
        return NULL;
    if (!memchr(source->text.at, '\0', source->text.length))
        return source;
    diag_error(faults, "scenario", source, NONE, "this is no text file; save it as UTF-8");
    return NULL;
}

ScenarioFiles scenario_files_load(Arena *arena, const char *chart_path, Diagnostics *faults) {
    ScenarioFiles files = {0};
    ScenarioFile own = {.source = load_text(arena, scenario_path(arena, chart_path), faults)};
    if (own.source) {
        scenario_file_read(&own, faults);
        PUSH(arena, files, own);
    }
    /* What is wrong with a NAME.json is our business only if it is SCION's. */
    Diagnostics unheard = {.arena = arena};
    ScenarioFile script = {.source = load_text(arena, scion_script_path(arena, chart_path), &unheard),
                           .is_scions = true};
    if (script.source && scion_script_read(&script, faults))
        PUSH(arena, files, script);
    FOR_EACH (const Diagnostic, fault, unheard.items)
        if (strcmp(fault->name, "io") == 0)
            diag_warning(faults, "io", fault->source, NONE, "%s; if it is a script of SCION's, it is skipped",
                         fault->message);
    return files;
}

Scenarios scenarios_load(Arena *arena, const char *chart_path, Diagnostics *faults) {
    const ScenarioFiles files = scenario_files_load(arena, chart_path, faults);
    Scenarios all = {0};
    FOR_EACH (const ScenarioFile, file, files)
        FOR_EACH (const Scenario, scenario, file->scenarios)
            PUSH(arena, all, *scenario);
    return all;
}
