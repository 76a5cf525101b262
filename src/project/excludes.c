/* A glob is relative to where it was given: the settings file's folder, or the current one. It matches a file
 * or a folder above that, by the whole path from there or by any tail of it. So `build` leaves out
 * `a/build/b.scxml`, but not a checkout that lies in `/srv/build`. */
#include "project/excludes.h"

#include "base/file.h"

#include <fnmatch.h>

static bool matches(Arena *arena, Slice glob, const char *path) {
    return fnmatch(arena_printf(arena, "%.*s", SHOW(glob)), path, 0) == 0 ||
           fnmatch(arena_printf(arena, "%.*s/*", SHOW(glob)), path, 0) == 0;
}

/* `base` and `path` are absolute. */
static bool glob_matches(Arena *arena, Slice glob, Slice base, const char *path) {
    glob = slice_from(glob, slice_starts_with(glob, slice_of("./")) ? 2 : 0);
    glob.length -= slice_ends_with(glob, slice_of("/"));
    if (slice_starts_with(glob, slice_of("/")))
        return matches(arena, slice_of(path_absolute(arena, arena_printf(arena, "%.*s", SHOW(glob)))), path);
    for (; slice_starts_with(glob, slice_of("../")) && base.length > 1; base = path_above(base))
        glob = slice_from(glob, strlen("../"));
    while (!slice_starts_with(slice_of(path), base))
        base = path_above(base);
    for (const char *tail = path + base.length; *tail; tail += strcspn(tail, "/"), tail += *tail == '/')
        if (matches(arena, glob, tail))
            return true;
    return false;
}

static const char *first_absolute_match(const Paths *globs, const char *base, const char *path) {
    Arena scratch = {0};
    const char *found = NULL;
    for (uint32_t i = 0; i < globs->count && !found; i++)
        if (glob_matches(&scratch, slice_of(globs->at[i]), slice_of(base), path))
            found = globs->at[i];
    arena_free(&scratch);
    return found;
}

static const char *first_match(const Paths *globs, const char *base, const char *path) {
    Arena scratch = {0};
    const char *found = globs->count ? first_absolute_match(globs, path_absolute(&scratch, base),
                                                            path_absolute(&scratch, path))
                                     : NULL;
    arena_free(&scratch);
    return found;
}

const char *excludes_match(const Excludes *excludes, const char *path) {
    const char *glob = first_match(excludes->given, ".", path);
    if (glob)
        return arena_printf(excludes->arena, "--exclude '%s'", glob);
    const Config *config = config_for(excludes->configs, path);
    glob = config ? first_match(&config->excluded, config->folder, path) : NULL;
    return glob ? arena_printf(excludes->arena, "exclude '%s' in %s" CONFIG_NAME, glob, config->folder)
                : NULL;
}

bool includes_match(const Excludes *excludes, const char *path) {
    const Config *config = config_for(excludes->configs, path);
    return first_match(excludes->given_includes, ".", path) ||
           (config && first_match(&config->included, config->folder, path));
}

bool excludes_match_in(const Excludes *excludes, const Config *config, const char *here, const char *path) {
    return first_absolute_match(excludes->given, here, path) ||
           (config && first_absolute_match(&config->excluded, config->folder, path));
}

/* `.` and `..` are whole folders. */
static bool host_glob_matches(const Paths *globs, const char *base, const char *path) {
    FOR_EACH (const char *const, glob, *globs) {
        if (**glob != '.' || (*glob)[strspn(*glob, "./")])
            continue;
        Slice folder = slice_of(base);
        for (const char *up = *glob; (up = strstr(up, "..")) && folder.length > 1; up += 2)
            folder = path_above(folder);
        if (slice_starts_with(slice_of(path), folder))
            return true;
    }
    return first_absolute_match(globs, base, path);
}

bool hosts_match(const Excludes *excludes, const Config *config, const char *here, const char *path) {
    return host_glob_matches(excludes->given_hosts, here, path) ||
           (config && host_glob_matches(&config->hosts, config->folder, path));
}
