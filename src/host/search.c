/* Which files are the host's, and reading them. */
#include "chart/encoding.h"
#include "git/git.h"
#include "host/host.h"
#include "project/inputs.h"

#include <errno.h>

static void add_file(Host *host, const char *path, FileStatus status, bool is_tracked) {
    /* During a merge, git lists a file once for each side. */
    if (host->files.count && strcmp(LAST(host->files).path, path) == 0)
        return;
    PUSH(host->arena, host->files, (HostFile){.path = path, .status = status, .is_tracked = is_tracked});
    if (is_chart_name(path))
        atom_intern(host->chart_stems, slice_without_ending(slice_of(path_name(path)), ".scxml"));
}

/* Each name comes after a letter and a space. The letter is `?` if the file is not tracked. */
static const char *add_from_git(Host *host, bool wants_ignored) {
    const char *arguments[] = {"ls-files",
                               "-zt",
                               "--others",
                               "--exclude-standard",
                               wants_ignored ? "--ignored" : "--cached",
                               wants_ignored ? "--directory" : NULL,
                               NULL};
    Slice names = {"", 0};
    const char *fault = git_run(host->arena, (WorkTree){host->folder, NULL}, arguments, &names);
    while (!fault && names.length) {
        const char *entry = git_next_field(&names);
        if (strlen(entry) > 2)
            add_file(host, arena_printf(host->arena, "%s%s", host->folder, entry + 2),
                     wants_ignored ? FILE_IGNORED : FILE_UNREAD, entry[0] != '?');
    }
    return fault;
}

static void add_from_disk(Host *host) {
    Diagnostics faults = {.arena = host->arena};
    Paths paths = {0};
    folder_list(host->folder, NONE, host->excludes, &paths, &faults);
    FOR_EACH (const char *const, path, paths)
        add_file(host, *path, FILE_UNREAD, false);
    FOR_EACH (const Diagnostic, fault, faults.items)
        add_file(host, fault->source->path, FILE_UNREADABLE, false);
}

static Host *host_in(Hosts *hosts, Slice folder, bool is_work_tree) {
    FOR_EACH (Host *, known, hosts->all)
        if (slice_is(folder, (*known)->folder))
            return *known;
    Arena *arena = hosts->excludes->arena;
    Host *host = NEW(arena, Host, 1);
    *host = (Host){.arena = arena,
                   .excludes = hosts->excludes,
                   .folder = arena_printf(arena, "%.*s", SHOW(folder)),
                   .chart_stems = atoms_new(arena),
                   .texts = atoms_new(arena)};
    host->no_git = is_work_tree ? add_from_git(host, false) : "this is no git work tree";
    PUSH(arena, hosts->all, host);
    return host;
}

/* --host needs more than git's list: the files themselves if there is no git, and else what git ignores. */
static void complete_list(Host *host) {
    if (host->is_complete)
        return;
    host->is_complete = true;
    if (host->no_git)
        add_from_disk(host);
    else
        add_from_git(host, true);
}

FileStatus host_read(Arena *arena, const char *path, Slice *bytes) {
    struct stat status;
    if (lstat(path, &status) != 0)
        return errno == ENOENT || errno == ENOTDIR ? FILE_ABSENT : FILE_UNREADABLE;
    if (!S_ISREG(status.st_mode))
        return FILE_IRREGULAR;
    const int error = file_read(arena, path, LARGEST_HOST_FILE, bytes);
    return error == EFBIG ? FILE_HUGE : error ? FILE_UNREADABLE : FILE_SEARCHED;
}

bool host_folder_is_real(Arena *arena, const char *path) {
    return strcmp(path_absolute(arena, path), path) == 0;
}

static FileStatus read_source(const char *path, Source *source) {
    const FileStatus status = host_read(source->arena, path, &source->bytes);
    if (status != FILE_SEARCHED || source->bytes.length == 0)
        return status == FILE_SEARCHED ? FILE_ABSENT : status;
    Diagnostics ignored = {.arena = source->arena};
    const bool is_text = source_decode(source, &ignored) && !memchr(source->text.at, 0, source->text.length);
    return is_text ? FILE_SEARCHED : FILE_BINARY;
}

/* What is the same for all files of a folder, and slow to find out. */
typedef struct {
    Slice path;
    const Config *config;
    bool is_real;
} Folder;

static void search_file(HostView *view, Arena *scratch, uint32_t number, Folder *folder, const char *here) {
    Host *host = view->host;
    HostFile *file = &host->files.at[number];
    const Language language = language_of(file->path);
    const bool is_named = hosts_match(host->excludes, view->config, here, file->path);
    if (is_chart_name(file->path) || !(is_named || (file->is_tracked && language < LANGUAGE_UNKNOWN)))
        return;
    if (!slice_equal(folder->path, path_folder(file->path)))
        *folder = (Folder){path_folder(file->path), config_for(host->excludes->configs, file->path),
                           host_folder_is_real(scratch, file->path)};
    if (excludes_match_in(host->excludes, folder->config, here, file->path))
        return;
    view->is_named[number] = is_named;
    if (file->status != FILE_UNREAD)
        return;
    Source *source = source_named(scratch, file->path);
    file->status = folder->is_real ? read_source(file->path, source) : FILE_IRREGULAR;
    /* A part of a chart may have any name. */
    if (file->status == FILE_SEARCHED && language >= LANGUAGE_UNKNOWN &&
        (slice_contains(source->text, "<scxml") || slice_contains(source->text, "/2005/07/scxml")))
        file->status = FILE_ABSENT;
    /* Scenarios follow a rename by themselves. */
    if (file->status == FILE_SEARCHED &&
        (language == LANGUAGE_UNKNOWN || may_be_scion_script(source->text)) &&
        file_has_scenarios(file->path) && chart_of_scenarios(scratch, host->excludes, file->path))
        file->status = FILE_ABSENT;
    if (file->status == FILE_SEARCHED)
        host_index(host, scratch, number, source->text);
}

static void search(HostView *view) {
    Host *host = view->host;
    const char *here = path_absolute(host->arena, ".");
    Folder folder = {{"", 0}, NULL, false};
    view->is_named = NEW(host->arena, bool, host->files.count);
    view->file_count = host->files.count;
    for (uint32_t number = 0; number < host->files.count; number++) {
        Arena scratch = {0};
        search_file(view, &scratch, number, &folder, here);
        arena_free(&scratch);
    }
}

/* Outside git, the project is where the globs were given, if the chart is there too. */
static Slice folder_without_git(const Excludes *excludes, const Config *config, Slice own) {
    const Slice here = slice_of(path_absolute(excludes->arena, "."));
    const Slice settled = config ? slice_of(config->folder) : own;
    return excludes->given_hosts->count && slice_starts_with(settled, here) ? here : settled;
}

HostView *hosts_view(Hosts *hosts, const char *chart_path, Paths calls) {
    const Excludes *excludes = hosts->excludes;
    Arena *arena = excludes->arena;
    const Config *config = config_for(excludes->configs, chart_path);
    const bool has_globs = excludes->given_hosts->count || (config && config->hosts.count);
    const Slice own = path_folder(path_absolute(arena, chart_path));
    const Slice top = git_top_of(arena, own);
    if (!top.length && !has_globs)
        return NULL;
    Host *host = host_in(hosts, top.length ? top : folder_without_git(excludes, config, own), top.length);
    FOR_EACH (HostView *, known, hosts->views)
        if ((*known)->host == host && (*known)->config == config)
            return *known;
    host->has_includes |= excludes->given_includes->count || (config && config->included.count);
    if (has_globs)
        complete_list(host);
    HostView *view = NEW(arena, HostView, 1);
    *view = (HostView){.host = host, .config = config, .has_globs = has_globs, .calls = calls};
    search(view);
    PUSH(arena, hosts->views, view);
    return view;
}

HostRole host_role(const HostView *view, const HostUse *use) {
    if (use->role != HOST_STRING || !use->callee)
        return use->role;
    /* `Door::send` and `door.send` both mean `send`. */
    const Slice callee = atom_slice(view->host->texts, use->callee);
    FOR_EACH (const char *const, call, view->calls) {
        const Slice name = slice_without_ending(slice_of(*call), "()");
        if (slice_ends_with(name, callee) &&
            (name.length == callee.length || !is_word_byte(name.at[name.length - callee.length - 1])))
            return HOST_OWN_CALL;
    }
    return HOST_STRING;
}

const char *host_shown_path(Arena *arena, const char *path) {
    return path_from(arena, path_absolute(arena, "."), path);
}

Source *host_source(Host *host, const HostUse *use) {
    HostFile *file = &host->files.at[use->file];
    if (!file->source) {
        file->source = source_named(host->arena, host_shown_path(host->arena, file->path));
        if (read_source(file->path, file->source) != FILE_SEARCHED)
            source_set_text(file->source, slice_of(""));
        file->written = file->source->bytes;
    }
    const Slice text = file->source->text;
    return use->offset < text.length && slice_starts_with(slice_from(text, use->offset), host_text(host, use))
               ? file->source
               : NULL;
}
