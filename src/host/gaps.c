/* Saying what the search has left out. */
#include "host/host.h"

enum { MOST_FILES_NAMED = 3 };

static const char *const reasons[FILE_STATUSES] = {
    [FILE_BINARY] = "binary",
    [FILE_HUGE] = "larger than 4 MiB",
    [FILE_IRREGULAR] = "a link, or no regular file",
    [FILE_UNREADABLE] = "unreadable",
    [FILE_IGNORED] = "ignored by git",
};

/* Any folder that git ignores may hold files that match. */
static bool was_wanted(const Hosts *hosts, const Host *host, uint32_t number) {
    const HostFile *file = &host->files.at[number];
    bool is_wanted = file->status != FILE_IGNORED || slice_ends_with(slice_of(file->path), slice_of("/"));
    FOR_EACH (HostView *const, view, hosts->views)
        is_wanted |= (*view)->host == host && host_names_file(*view, number);
    return is_wanted;
}

static void note_skipped(const Hosts *hosts, const Host *host, FileStatus status) {
    Arena *arena = host->arena;
    Text names = {.arena = arena};
    uint32_t count = 0;
    for (uint32_t number = 0; number < host->files.count; number++)
        if (host->files.at[number].status == status && was_wanted(hosts, host, number) &&
            count++ < MOST_FILES_NAMED)
            text_printf(&names, "%s%s", names.length ? ", " : "",
                        host_shown_path(arena, host->files.at[number].path));
    if (count > MOST_FILES_NAMED)
        text_printf(&names, " and %u more", count - MOST_FILES_NAMED);
    if (count)
        diag_say(SEVERITY_NOTE, "skipped", "the search of host code has skipped what is %s: %s",
                 reasons[status], text_string(&names));
}

static bool has_searched_named_file(const HostView *view) {
    for (uint32_t number = 0; number < view->file_count; number++)
        if (view->is_named[number] && view->host->files.at[number].status == FILE_SEARCHED)
            return true;
    return false;
}

void hosts_tell_gaps(const Hosts *hosts) {
    FOR_EACH (Host *const, host, hosts->all) {
        if ((*host)->no_git && !(*host)->is_complete)
            diag_say(SEVERITY_NOTE, "skipped", "host code is not searched, unless --host names it: %s",
                     (*host)->no_git);
        for (FileStatus status = FILE_BINARY; status < FILE_STATUSES; status++)
            note_skipped(hosts, *host, status);
    }
    FOR_EACH (HostView *const, view, hosts->views)
        if ((*view)->has_globs && !has_searched_named_file(*view))
            diag_say(SEVERITY_WARNING, "no-host", "--host matches no source file in %s",
                     (*view)->host->folder);
}
