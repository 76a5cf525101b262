/* Links to folders are not followed, so the walk cannot go round. */
#include "project/inputs.h"

#include "base/file.h"

#include <dirent.h>
#include <errno.h>
#include <sys/stat.h>

const char *folder_prefix(Arena *arena, const char *folder) {
    if (strcmp(folder, ".") == 0)
        return "";
    return arena_printf(arena, slice_ends_with(slice_of(folder), slice_of("/")) ? "%s" : "%s/", folder);
}

static int by_bytes(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static void report_unread(const char *path, int error, Diagnostics *diagnostics) {
    diag_error(diagnostics, "io", source_named(diagnostics->arena, path), NONE, "cannot read: %s",
               strerror(error));
}

static Paths entries_of(const char *folder, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    Paths entries = {0};
    DIR *stream = opendir(folder);
    if (!stream) {
        report_unread(folder, errno, diagnostics);
        return entries;
    }
    const char *prefix = folder_prefix(arena, folder);
    for (const struct dirent *entry; (entry = readdir(stream));)
        if (!word_in_list(slice_of(entry->d_name), ". .. .git"))
            PUSH(arena, entries, arena_printf(arena, "%s%s", prefix, entry->d_name));
    closedir(stream);
    SORT(entries, by_bytes);
    return entries;
}

void folder_list(const char *folder, uint32_t levels, const Excludes *excludes, Paths *files,
                 Diagnostics *diagnostics) {
    const Paths entries = entries_of(folder, diagnostics);
    FOR_EACH (const char *const, path, entries) {
        struct stat status;
        if (lstat(*path, &status) != 0) {
            /* Another program may have removed a file of its own since the folder was read. */
            const int error = errno;
            if ((error != ENOENT || is_chart_name(*path)) && !excludes_match(excludes, *path))
                report_unread(*path, error, diagnostics);
            continue;
        }
        if (!S_ISDIR(status.st_mode))
            PUSH(diagnostics->arena, *files, *path);
        else if (levels > 1 && !excludes_match(excludes, folder_prefix(diagnostics->arena, *path)))
            folder_list(*path, levels - 1, excludes, files, diagnostics);
    }
}

/* Emacs locks a file with `.#NAME`, and macOS keeps its attributes in `._NAME`. */
static bool is_companion(const char *path) {
    const char *name = path + path_folder(path).length;
    return name[0] == '.' && (name[1] == '#' || name[1] == '_');
}

static void warn_of_no_charts(const char *folder, const Paths *files, const Excludes *excludes,
                              Diagnostics *diagnostics) {
    Source *source = source_named(diagnostics->arena, folder);
    FOR_EACH (const char *const, path, *files) {
        const char *ending = strrchr(*path, '.');
        if (ending && word_in_list(slice_of(ending), ".xml .XML") && !excludes_match(excludes, *path) &&
            !is_companion(*path) && file_is_chart(*path)) {
            diag_warning(diagnostics, "no-charts", source, NONE,
                         "this folder holds no *.scxml, but '%s' is a chart; to take such files, give "
                         "--include '*%s', or put that in " CONFIG_NAME,
                         *path, ending);
            return;
        }
    }
    diag_warning(diagnostics, "no-charts", source, NONE,
                 "this folder holds no *.scxml, or all of them are excluded");
}

/* They would silently never run. */
static void warn_of_stray_scenarios(const Paths *files, const Excludes *excludes, Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    FOR_EACH (const char *const, path, *files) {
        if (!slice_ends_with(slice_of(*path), slice_of(SCENARIO_EXTENSION)) || is_companion(*path) ||
            excludes_match(excludes, *path))
            continue;
        const char *chart = chart_of_scenarios(arena, excludes, *path);
        if (!chart)
            diag_warning(diagnostics, "no-charts", source_named(arena, *path), NONE,
                         "these scenarios are not run, since no chart of this name is beside them");
        else if (!is_chart_name(chart) && !includes_match(excludes, chart) &&
                 !excludes_match(excludes, chart))
            diag_warning(diagnostics, "no-charts", source_named(arena, *path), NONE,
                         "these scenarios are not run, since no --include takes '%s'", chart);
    }
}

/* A link that leads nowhere is taken, so that it is reported. */
static void add_folder(const char *folder, const Excludes *excludes, bool is_for_tests, Inputs *inputs,
                       Diagnostics *diagnostics) {
    const uint32_t count = inputs->count;
    Paths files = {0};
    if (!excludes_match(excludes, folder_prefix(diagnostics->arena, folder)))
        folder_list(folder, NONE, excludes, &files, diagnostics);
    FOR_EACH (const char *const, path, files) {
        struct stat status;
        if (!(is_chart_name(*path) || (includes_match(excludes, *path) && file_is_chart(*path))) ||
            (stat(*path, &status) == 0 && !S_ISREG(status.st_mode)) || excludes_match(excludes, *path))
            continue;
        if (is_companion(*path))
            diag_add(diagnostics, SEVERITY_NOTE, "skipped", source_named(diagnostics->arena, *path), NONE,
                     "this is skipped, since editors and systems use such names for files of their own");
        else
            PUSH(diagnostics->arena, *inputs, (Input){.path = *path});
    }
    if (inputs->count == count)
        warn_of_no_charts(folder, &files, excludes, diagnostics);
    if (is_for_tests)
        warn_of_stray_scenarios(&files, excludes, diagnostics);
}

/* A file that is missing or excluded stands for itself, so that its job says so. NULL after an error. */
static const char *chart_to_test(const char *path, const Excludes *excludes, Diagnostics *diagnostics) {
    if (!path_exists(path) || !file_has_scenarios(path) || excludes_match(excludes, path))
        return path;
    const char *chart = chart_of_scenarios(diagnostics->arena, excludes, path);
    if (!chart)
        diag_error(diagnostics, "no-charts", source_named(diagnostics->arena, path), NONE,
                   "these scenarios cannot be run, since no chart of this name is beside them");
    return chart;
}

/* `--test door.scxml door.scenario` is one chart. */
static void drop_repeats(Arena *arena, Inputs *inputs) {
    Atoms *seen = atoms_new(arena);
    uint32_t kept = 0;
    FOR_EACH (const Input, input, *inputs)
        if (atom_add(seen, slice_of(path_beside(arena, "", input->path))))
            inputs->at[kept++] = *input;
    inputs->count = kept;
}

Inputs inputs_find(const Paths *named, const Excludes *excludes, bool is_for_tests,
                   Diagnostics *diagnostics) {
    Inputs inputs = {0};
    FOR_EACH (const char *const, path, *named) {
        struct stat status;
        if (strcmp(*path, "-") != 0 && stat(*path, &status) == 0 && S_ISDIR(status.st_mode)) {
            add_folder(*path, excludes, is_for_tests, &inputs, diagnostics);
            continue;
        }
        const char *chart = is_for_tests ? chart_to_test(*path, excludes, diagnostics) : *path;
        if (chart)
            PUSH(diagnostics->arena, inputs, (Input){.path = chart, .is_named = true});
    }
    if (is_for_tests)
        drop_repeats(diagnostics->arena, &inputs);
    return inputs;
}
