/* Includers are sought in a chart's git work tree; or else in the folder of its settings file; or else in its
 * own. */
#include "project/project.h"

#include "base/file.h"
#include "chart/chart.h"
#include "git/git.h"

#include <assert.h>
#include <strings.h>

/* A chart that belongs to no project may lie in a home folder, which is too large to search on every run. */
enum { LEVELS_WITHOUT_PROJECT = 3 };

/* A larger *.xml is data of some kind, and no chart that a person wrote. */
enum { LARGEST_XML = 4 << 20 };

/* Looking for each file's settings takes time, so that is done only where --include is in use. */
static bool is_included(const Project *project, const char *folder, const char *name) {
    Arena scratch = {0};
    const bool is_taken = project->has_includes &&
                          includes_match(project->excludes, arena_printf(&scratch, "%s%s", folder, name));
    arena_free(&scratch);
    return is_taken;
}

static void add_file(Project *project, const char *folder, const char *name) {
    const char *dot = strrchr(name, '.');
    if (is_chart_name(name) || (dot && strcasecmp(dot, ".xml") == 0) || is_included(project, folder, name))
        PUSH(project->arena, project->listed, arena_printf(project->arena, "%s%s", folder, name));
}

/* git knows which folders hold only what a build has left there. False if it cannot be asked. */
static bool add_work_tree(Project *project, Arena *scratch, const char *top) {
    Slice names = {"", 0};
    if (git_list_files(scratch, (WorkTree){top, NULL}, &names))
        return false;
    while (names.length)
        add_file(project, top, git_next_field(&names));
    return true;
}

/* A folder that cannot be read holds no chart that its user could run. */
static void add_folder(Project *project, Arena *scratch, const char *folder, uint32_t levels) {
    Diagnostics ignored = {.arena = scratch};
    Paths files = {0};
    folder_list(folder, levels, project->excludes, &files, &ignored);
    FOR_EACH (const char *const, path, files)
        add_file(project, "", *path);
}

/* `searched` has the folders that are listed already. */
static void list_project_of(Project *project, Atoms *searched, const char *chart_path) {
    Arena scratch = {0};
    const Slice own = path_folder(path_absolute(&scratch, chart_path));
    const Slice top = git_top_of(&scratch, own);
    const Config *config = config_for(project->excludes->configs, chart_path);
    const char *folder = arena_printf(&scratch, "%.*s",
                                      SHOW(top.length ? top
                                           : config   ? slice_of(config->folder)
                                                      : own));
    project->has_includes = project->excludes->given_includes->count || (config && config->included.count);
    if (atom_add(searched, slice_of(folder)) && !(top.length && add_work_tree(project, &scratch, folder)))
        add_folder(project, &scratch, folder, top.length || config ? NONE : LEVELS_WITHOUT_PROJECT);
    arena_free(&scratch);
}

Project *project_find(Arena *arena, const Paths *charts, const Excludes *excludes) {
    Project *project = NEW(arena, Project, 1);
    *project = (Project){.arena = arena, .excludes = excludes, .files = atoms_new(arena)};
    Atoms *searched = atoms_new(arena);
    FOR_EACH (const char *const, chart, *charts) {
        const Atom file = *chart ? atom_intern(project->files, slice_of(path_real(arena, *chart))) : 0;
        PUSH(arena, project->charts, file);
        if (*chart)
            list_project_of(project, searched, *chart);
    }
    project->first_other = atoms_count(project->files);
    FOR_EACH (const char *const, path, project->listed)
        atom_intern(project->files, slice_of(path_real(arena, *path)));
    return project;
}

Atom project_file(const Project *project, const char *path) {
    Arena scratch = {0};
    const Atom file = atom_find(project->files, slice_of(path_real(&scratch, path)));
    arena_free(&scratch);
    return file;
}

bool project_read(Arena *arena, const Project *project, Atom file, Slice *bytes) {
    assert(file && file < atoms_count(project->files));
    const char *path = atom_string(project->files, file);
    const size_t limit = file < project->first_other || is_chart_name(path) ? INPUT_SIZE_LIMIT : LARGEST_XML;
    return file_read_regular(arena, path, limit, bytes);
}

/* `a.scxml` of `charts/a.scxml`, and also of `qrc:a.scxml` and `charts\a.scxml`. */
static const char *last_name_in(const char *address) {
    for (const char *separator; (separator = strpbrk(address, "/:\\"));)
        address = separator + 1;
    return address;
}

const char *project_follow(Arena *arena, const Project *project, const char *holder, const char *address) {
    const char *relative = path_of_address(arena, address);
    const Slice folder = relative[0] == '/' ? slice_of("") : path_folder(holder);
    const char *path = arena_printf(arena, "%.*s%s", SHOW(folder), relative);
    return path_exists(path) || project_file(project, path) ? path : NULL;
}

Ids project_namesakes(Arena *arena, const Project *project, const char *address) {
    const char *name = last_name_in(path_of_address(arena, address));
    Ids files = {0};
    for (Atom file = 1; file < atoms_count(project->files); file++)
        if (strcmp(name, path_name(atom_string(project->files, file))) == 0)
            PUSH(arena, files, file);
    return files;
}

const char *project_to_open(Arena *arena, Configs *configs, const char *chart_path) {
    const Slice own = path_folder(path_absolute(arena, chart_path));
    const Slice top = git_top_of(arena, own);
    const Config *config = config_for(configs, chart_path);
    return config ? config->folder : arena_printf(arena, "%.*s", SHOW(top.length ? top : own));
}

bool project_is_only_folder(Arena *arena, Configs *configs, const char *chart_path) {
    const Slice own = path_folder(path_absolute(arena, chart_path));
    const Slice current = path_folder(path_absolute(arena, "any"));
    return slice_starts_with(own, current) && own.length > current.length && !git_top_of(arena, own).length &&
           !config_for(configs, chart_path);
}
