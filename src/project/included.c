/* An include is opened only if it is a regular file inside the chart's project, once links are resolved. */
#include "project/included.h"

#include "base/file.h"
#include "chart/encoding.h"
#include "project/mentions.h"

#include <errno.h>
#include <sys/stat.h>

#define OUTSIDE "it lies outside the chart's project"

typedef struct {
    const char *project; /* NULL for a chart without a name */
    History *history;
} Bounds;

static bool is_in_project(const char *project, const char *absolute) {
    return slice_starts_with(slice_of(absolute), slice_of(project)) &&
           !strstr(absolute + strlen(project) - 1, "/.git/");
}

static Opened open_present(Arena *arena, const char *real) {
    Opened opened = {.identity = real};
    struct stat status;
    int error = stat(real, &status) == 0 ? 0 : errno;
    if (!error && !S_ISREG(status.st_mode))
        return (Opened){.obstacle = "it is not a regular file"};
    error = error ? error : file_read(arena, real, INPUT_SIZE_LIMIT, &opened.bytes);
    opened.is_missing = error == ENOENT || error == ENOTDIR;
    opened.obstacle = opened.is_missing ? "it does not exist"
                      : error           ? arena_printf(arena, "it cannot be read: %s", strerror(error))
                                        : NULL;
    return opened;
}

static Opened open_past(const Bounds *bounds, Arena *arena, const char *path) {
    Opened opened = {.identity = history_resolve(bounds->history, path)};
    if (!is_in_project(bounds->project, opened.identity))
        return (Opened){.obstacle = OUTSIDE};
    opened.obstacle = history_read(bounds->history, arena, &(Input){.path = path}, &opened.bytes);
    opened.is_missing = !opened.obstacle && !opened.bytes.at;
    opened.obstacle = opened.is_missing ? "it did not exist" : opened.obstacle;
    return opened;
}

static Opened open_within(void *context, Arena *arena, const char *path) {
    const Bounds *bounds = context;
    if (!bounds->project)
        return (Opened){.obstacle = "standard input has no folder; --stdin-filename gives it one"};
    const char *real = path_real(arena, path);
    if (!is_in_project(bounds->project, real))
        return (Opened){.obstacle = OUTSIDE};
    return bounds->history ? open_past(bounds, arena, path) : open_present(arena, real);
}

static Opener opener_within(Arena *arena, Whereabouts where, bool needs_project) {
    const char *place = where.place;
    Bounds *bounds = NEW(arena, Bounds, 1);
    *bounds =
        (Bounds){place && needs_project ? project_to_open(arena, where.configs, place) : NULL, where.history};
    return (Opener){where.opens_nothing ? NULL : open_within, bounds, place ? place : "-",
                    where.history ? arena_printf(arena, "%s:", where.history->revision) : ""};
}

Opener included_opener(Arena *arena, Whereabouts where) {
    return opener_within(arena, where, true);
}

/* Most charts include nothing, and then their project need not be sought. */
static Opener opener_for(const Chart *alone, Whereabouts where) {
    return opener_within(alone->arena, where, alone->includes.count > 0);
}

/* How its bytes were read is not found again in the whole. */
static void replace_faults(const Chart *alone, const Diagnostics *of_whole, Diagnostics *diagnostics) {
    uint32_t kept = 0;
    FOR_EACH (const Diagnostic, fault, diagnostics->items)
        if (fault->source != alone->source || (fault->name && strcmp(fault->name, "encoding") == 0))
            diagnostics->items.at[kept++] = *fault;
    diagnostics->items.count = kept;
    FOR_EACH (const Diagnostic, fault, of_whole->items)
        PUSH(diagnostics->arena, diagnostics->items, *fault);
}

Assembly included_read(const Chart *alone, Whereabouts where, Diagnostics *diagnostics) {
    Diagnostics of_whole = {.arena = diagnostics->arena};
    const Assembly assembly = assemble(alone, opener_for(alone, where), ASSEMBLE_PLAIN, &of_whole);
    if (assembly.whole != alone)
        replace_faults(alone, &of_whole, diagnostics);
    return assembly;
}

/* A file that a revision lacks was really missing then. */
static bool opens_what_is_left(const Assembly *one, const Assembly *other) {
    FOR_EACH (const LeftInclude, left, other->left)
        FOR_EACH (const Inset, inset, one->insets)
            if (!*other->opener.prefix && !*one->opener.prefix && *left->address &&
                slice_contains(inset->tag, left->address))
                return true;
    return false;
}

bool included_read_pair(const Chart *charts[2], const Whereabouts where[2], Diagnostics *diagnostics) {
    Assembly assemblies[2] = {{0}, {0}};
    Diagnostics faults[2] = {{.arena = diagnostics->arena}, {.arena = diagnostics->arena}};
    for (uint32_t i = 0; i < 2; i++)
        if (charts[i])
            assemblies[i] = assemble(charts[i], opener_for(charts[i], where[i]), ASSEMBLE_PLAIN, &faults[i]);
    const bool is_uneven = opens_what_is_left(&assemblies[0], &assemblies[1]) ||
                           opens_what_is_left(&assemblies[1], &assemblies[0]);
    for (uint32_t i = 0; i < 2; i++) {
        if (!charts[i])
            continue;
        if (is_uneven && assemblies[i].insets.count) {
            diag_add(diagnostics, SEVERITY_NOTE, "include", charts[i]->source, NONE,
                     "its includes are not opened, since those of the other version cannot be");
            continue;
        }
        if (assemblies[i].whole != charts[i])
            replace_faults(charts[i], &faults[i], diagnostics);
        included_note_left(&assemblies[i], false, diagnostics);
        charts[i] = assemblies[i].whole;
    }
    return assemblies[0].left.count + assemblies[1].left.count == 0;
}

void included_note_left(const Assembly *assembly, bool skips_missing, Diagnostics *diagnostics) {
    FOR_EACH (const LeftInclude, left, assembly->left)
        if (assembly->whole && !(skips_missing && left->is_missing))
            diag_add(diagnostics, SEVERITY_NOTE, "include", assembly->whole->source, left->offset,
                     "'%s' is not opened, since %s", left->address, left->reason);
}

Atoms *included_files(Arena *arena, const Assembly *assembly) {
    Atoms *files = atoms_new(arena);
    FOR_EACH (const Inset, inset, assembly->insets)
        atom_intern(files, slice_of(path_real(arena, inset->path)));
    if (assembly->opener.place)
        atom_intern(files, slice_of(path_real(arena, assembly->opener.place)));
    return files;
}

static const char *other_includer(Arena *arena, Project *project, const Assembly *assembly,
                                  const Atoms *files, uint32_t inset) {
    for (uint32_t i = inset; i != NONE; i = assembly->insets.at[i].host) {
        const Paths holders = mentions_of(arena, project, assembly->insets.at[i].path);
        FOR_EACH (const char *const, holder, holders)
            if (!atom_find(files, slice_of(path_real(arena, *holder))))
                return path_from(arena, path_absolute(arena, "."), *holder);
    }
    return NULL;
}

const char *included_check_edit(Arena *arena, Project *project, const Assembly *assembly, const Atoms *files,
                                const FileEdit *edit, const char *path, const char *chart) {
    if (edit->older.at) {
        const char *other = other_includer(arena, project, assembly, files, edit->inset);
        return other ? arena_printf(arena, "'%s' would change, but is also part of '%s'", path, other) : NULL;
    }
    if (!is_in_project(project_to_open(arena, project->excludes->configs, chart), path_real(arena, path)))
        return arena_printf(arena, "'%s' would lie outside the chart's project, where no include is opened",
                            path);
    return path_exists(path)
               ? arena_printf(arena, "'%s' exists already, and --extract overwrites nothing", path)
               : NULL;
}
