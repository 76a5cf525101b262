/* Where it is in doubt which file an address means, each counts: a link too many is safer than one too few.
 */
#include "project/invocations.h"

#include "chart/actions.h"
#include "chart/events.h"
#include "project/included.h"

/* Files go by their numbers in the project. */
typedef struct {
    Atom invoker, invoked;
} InvokeLink;

struct InvocationTable {
    VEC(InvokeLink) links;
    Ids untold;
};

/* By the standard an address counts from the file that has it, or from an xml:base. Engines that know nothing
 * of those count from the chart. */
static Ids files_meant(Arena *arena, const Project *project, const char *chart_path, Site site,
                       Slice written) {
    const char *address = arena_printf(arena, "%.*s", SHOW(slice_trim(written)));
    const char *const paths[] = {project_follow(arena, project, site.source->path, address),
                                 project_follow(arena, project, path_real(arena, chart_path), address)};
    const bool is_in_doubt = (!paths[0] && !paths[1]) || slice_contains(site.source->text, "xml:base");
    Ids files = is_in_doubt ? project_namesakes(arena, project, address) : (Ids){0};
    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        const Atom file = paths[i] ? project_file(project, paths[i]) : 0;
        if (file)
            PUSH(arena, files, file);
    }
    ids_sort_unique(&files);
    return files;
}

const char *invocation_resolve(const Project *project, const char *chart_path, Site site, Slice address) {
    Arena scratch = {0};
    const Ids files = files_meant(&scratch, project, chart_path, site, address);
    const char *path = files.count == 1 ? atom_string(project->files, files.at[0]) : NULL;
    arena_free(&scratch);
    return path;
}

/* One chart, while its invocations are noted. */
typedef struct {
    const Project *project;
    InvocationTable *table;
    Atom file;
    const Chart *chart;
} Holder;

/* `address` may be NULL. */
static void add_links(const Holder *h, const Value *address) {
    if (!address)
        return;
    const Ids files = files_meant(h->chart->arena, h->project, atom_string(h->project->files, h->file),
                                  source_site(h->chart->source, address->place.start), address->text);
    FOR_EACH (const Atom, invoked, files)
        PUSH(h->project->arena, h->table->links, (InvokeLink){h->file, *invoked});
}

/*     <invoke src="a.scxml"/>
 *     <invoke><content><xi:include href="a.scxml"/></content></invoke> */
static void note_invoke(const Holder *h, uint32_t invoke) {
    const Chart *chart = h->chart;
    bool is_computed = action_value(chart, invoke, "srcexpr") != NULL;
    add_links(h, action_value(chart, invoke, "src"));
    FOR_SUBACTIONS (content, chart, invoke) {
        if (action_at(chart, content)->kind != ACTION_CONTENT)
            continue;
        is_computed |= action_value(chart, content, "expr") != NULL;
        FOR_SUBACTIONS (child, chart, content)
            if (action_at(chart, child)->kind == ACTION_INCLUDE)
                add_links(h, action_value(chart, child, "href"));
    }
    if (is_computed && !ids_contain(&h->table->untold, h->file))
        PUSH(h->project->arena, h->table->untold, h->file);
}

/* Most files need not be parsed. A NUL is the mark of UTF-16. */
static bool may_invoke(Slice bytes) {
    return memchr(bytes.at, 0, bytes.length) || slice_contains(bytes, "invoke") ||
           slice_contains(bytes, "include");
}

/* With what it includes. NULL for a file that is no chart; its faults are left for its own job to report. */
static const Chart *read_whole(Arena *arena, const Project *project, Atom file) {
    const char *path = atom_string(project->files, file);
    Diagnostics ignored = {.arena = arena};
    Slice bytes;
    if (!project_read(arena, project, file, &bytes) || !bytes.length || !may_invoke(bytes))
        return NULL;
    const Chart *alone = chart_read(arena, chart_atoms_new(arena), path, bytes, &ignored);
    const Whereabouts where = {.configs = project->excludes->configs, .place = path};
    const Chart *whole = alone ? included_read(alone, where, &ignored).whole : NULL;
    return whole ? whole : alone;
}

static const InvocationTable *table_of(const Project *project) {
    InvocationTable *table = NEW(project->arena, InvocationTable, 1);
    for (Atom file = 1; file < atoms_count(project->files); file++) {
        Arena scratch = {0};
        const Holder holder = {project, table, file, read_whole(&scratch, project, file)};
        for (uint32_t a = 0; holder.chart && a < holder.chart->actions.count; a++)
            if (action_at(holder.chart, a)->kind == ACTION_INVOKE)
                note_invoke(&holder, a);
        arena_free(&scratch);
    }
    return table;
}

static Paths paths_of(Arena *arena, const Project *project, Ids files) {
    Paths paths = {0};
    FOR_EACH (const Atom, file, files)
        PUSH(arena, paths, atom_string(project->files, *file));
    return paths;
}

Invocations invocations_of(Arena *arena, Project *project, const char *chart_path) {
    if (!project->invocations)
        project->invocations = table_of(project);
    const Atom file = project_file(project, chart_path);
    Ids invokers = {0};
    Ids invoked = {0};
    FOR_EACH (const InvokeLink, link, project->invocations->links) {
        if (link->invoked == file)
            PUSH(arena, invokers, link->invoker);
        if (link->invoker == file)
            PUSH(arena, invoked, link->invoked);
    }
    ids_sort_unique(&invokers);
    ids_sort_unique(&invoked);
    return (Invocations){paths_of(arena, project, invokers), paths_of(arena, project, invoked),
                         paths_of(arena, project, project->invocations->untold)};
}
