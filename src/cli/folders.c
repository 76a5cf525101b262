/* Links to folders are not followed, so the walk cannot go round. */
#include "cli/folders.h"

#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <strings.h>

bool path_is_excluded(Arena *arena, const char *path, const Paths *globs) {
    FOR_EACH (const char *const, given, *globs) {
        Slice glob =
            slice_from(slice_of(*given), slice_starts_with(slice_of(*given), slice_of("./")) ? 2 : 0);
        glob.length -= slice_ends_with(glob, slice_of("/"));
        const char *itself = arena_printf(arena, "%.*s", SHOW(glob));
        const char *below = arena_printf(arena, "%s/*", itself);
        for (const char *tail = path; *tail; tail += strcspn(tail, "/"), tail += *tail == '/')
            if (fnmatch(itself, tail, 0) == 0 || fnmatch(below, tail, 0) == 0)
                return true;
    }
    return false;
}

static bool is_chart_name(const char *name) {
    const char *dot = strrchr(name, '.');
    return dot && strcasecmp(dot, ".scxml") == 0;
}

static int by_bytes(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static Paths entries_of(const char *folder, Diagnostics *diagnostics) {
    Paths entries = {0};
    DIR *stream = opendir(folder);
    if (!stream) {
        diag_error(diagnostics, "io", source_named(diagnostics->arena, folder), NONE, "cannot read: %s",
                   strerror(errno));
        return entries;
    }
    const char *prefix =
        strcmp(folder, ".") == 0
            ? ""
            : arena_printf(diagnostics->arena,
                           slice_ends_with(slice_of(folder), slice_of("/")) ? "%s" : "%s/", folder);
    for (const struct dirent *entry; (entry = readdir(stream));)
        if (!word_in_list(slice_of(entry->d_name), ". .. .git"))
            PUSH(diagnostics->arena, entries,
                 arena_printf(diagnostics->arena, "%s%s", prefix, entry->d_name));
    closedir(stream);
    SORT(entries, by_bytes);
    return entries;
}

static struct stat file_at(const char *path) {
    struct stat file;
    return stat(path, &file) == 0 ? file : (struct stat){0};
}

static void add_input(Arena *arena, Inputs *inputs, const char *path, const struct stat *file) {
    PUSH(arena, inputs->paths, path);
    PUSH(arena, inputs->files, *file);
}

static void add_folder(const char *folder, const Paths *excluded, Inputs *inputs, Diagnostics *diagnostics) {
    const Paths entries = entries_of(folder, diagnostics);
    for (uint32_t i = 0; i < entries.count; i++) {
        const char *path = entries.at[i];
        struct stat status;
        if (lstat(path, &status) != 0 || path_is_excluded(diagnostics->arena, path, excluded))
            continue;
        if (S_ISDIR(status.st_mode)) {
            add_folder(path, excluded, inputs, diagnostics);
        } else if (is_chart_name(path)) {
            /* A link that leads nowhere is taken, so that it is reported. */
            const struct stat file = S_ISLNK(status.st_mode) ? file_at(path) : status;
            if (file.st_mode == 0 || S_ISREG(file.st_mode))
                add_input(diagnostics->arena, inputs, path, &file);
        }
    }
}

Inputs inputs_find(const Paths *paths, const Paths *excluded, Diagnostics *diagnostics) {
    Inputs inputs = {0};
    FOR_EACH (const char *const, path, *paths) {
        const struct stat file = strcmp(*path, "-") == 0 ? (struct stat){0} : file_at(*path);
        if (!S_ISDIR(file.st_mode)) {
            add_input(diagnostics->arena, &inputs, *path, &file);
            continue;
        }
        const uint32_t before = inputs.paths.count;
        add_folder(*path, excluded, &inputs, diagnostics);
        if (inputs.paths.count == before)
            diag_warning(diagnostics, "no-charts", source_named(diagnostics->arena, *path), NONE,
                         "no *.scxml is taken from this folder");
    }
    return inputs;
}
