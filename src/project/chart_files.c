/* Only the start of a file is parsed. */
#include "project/chart_files.h"

#include "chart/chart.h"
#include "chart/encoding.h"
#include "chart/xml.h"

#include <dirent.h>
#include <strings.h>

bool is_chart_name(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, ".scxml") == 0;
}

static bool note_root(void *is_chart, const XmlElement *element) {
    *(bool *)is_chart = strcmp(element->name, "scxml") == 0;
    return false;
}

/* A chart that is faulty before its root still has to be reported, so there the text decides. */
bool bytes_are_chart(Slice bytes) {
    Arena scratch = {0};
    Diagnostics faults = {.arena = &scratch};
    Source *source = source_named(&scratch, "");
    source->bytes = bytes;
    bool is_chart = false;
    if (bytes.length && source_decode(source, &faults))
        xml_scan(source, &(XmlHandlers){.open = note_root}, &is_chart, &faults);
    is_chart |= diag_has_errors(&faults) && slice_contains(bytes, "<scxml");
    arena_free(&scratch);
    return is_chart;
}

bool file_is_chart(const char *path) {
    Arena scratch = {0};
    Slice bytes;
    const bool is_chart =
        file_read_regular(&scratch, path, INPUT_SIZE_LIMIT, &bytes) && bytes_are_chart(bytes);
    arena_free(&scratch);
    return is_chart;
}

static const char *with_extension(Arena *arena, const char *path, const char *extension) {
    const char *name = path_name(path);
    const char *dot = strrchr(name, '.');
    return arena_printf(arena, "%.*s%s", (int)(dot && dot > name ? (size_t)(dot - path) : strlen(path)), path,
                        extension);
}

const char *scenario_path(Arena *arena, const char *chart_path) {
    return with_extension(arena, chart_path, SCENARIO_EXTENSION);
}

const char *scion_script_path(Arena *arena, const char *chart_path) {
    return with_extension(arena, chart_path, SCION_EXTENSION);
}

bool may_be_scion_script(Slice text) {
    return slice_contains(text, "\"initialConfiguration\"");
}

bool file_has_scenarios(const char *path) {
    if (!slice_ends_with(slice_of(path), slice_of(SCION_EXTENSION)))
        return slice_ends_with(slice_of(path), slice_of(SCENARIO_EXTENSION));
    Arena scratch = {0};
    Source *source = source_named(&scratch, path);
    const bool is_script = file_read_regular(&scratch, path, INPUT_SIZE_LIMIT, &source->bytes) &&
                           source_decode(source, &(Diagnostics){.arena = &scratch}) &&
                           may_be_scion_script(source->text);
    arena_free(&scratch);
    return is_script;
}

/* A backup such as `door.bak` is a chart too, and must not stand in for `door.xml`. 0 is no claim at all. */
static uint32_t claim_to_scenarios(const Excludes *excludes, const char *path) {
    if (file_has_scenarios(path) || !file_is_chart(path))
        return 0;
    const char *dot = strrchr(path, '.');
    const bool is_taken = is_chart_name(path) || includes_match(excludes, path);
    return (is_taken ? 2U : 0U) + (dot && strcasecmp(dot, ".xml") == 0 ? 1U : 0U);
}

const char *chart_of_scenarios(Arena *arena, const Excludes *excludes, const char *path) {
    const char *usual = with_extension(arena, path, ".scxml");
    if (path_exists(usual))
        return usual;
    const Slice folder = path_folder(path);
    const char *stem = with_extension(arena, path_name(path), "");
    const char *best = NULL;
    uint32_t best_claim = 0;
    DIR *stream = opendir(arena_printf(arena, "%.*s.", SHOW(folder)));
    for (const struct dirent *entry; stream && (entry = readdir(stream));) {
        if (strncmp(entry->d_name, stem, strlen(stem)) != 0 ||
            strcmp(with_extension(arena, entry->d_name, ""), stem) != 0)
            continue;
        const char *other = arena_printf(arena, "%.*s%s", SHOW(folder), entry->d_name);
        const uint32_t claim = claim_to_scenarios(excludes, other);
        if (claim > best_claim || (best && claim == best_claim && strcmp(other, best) < 0)) {
            best = other;
            best_claim = claim;
        }
    }
    if (stream)
        closedir(stream);
    return best;
}
