/* The program that runs a project's charts: its files, and each place in them that could be a name of a
 * chart. A run reads each file once, and keeps only those places. docs/hosts.md has the rules. */
#pragma once

#include "host/calls.h"
#include "host/departures.h"
#include "project/excludes.h"

enum { LARGEST_HOST_FILE = 4 << 20 };

typedef enum {
    FILE_UNREAD,
    FILE_SEARCHED,
    FILE_ABSENT, /* it is deleted, a submodule, a chart, or its scenarios */
    /* The rest are skipped, and that is said. */
    FILE_BINARY,
    FILE_HUGE,
    FILE_IRREGULAR,
    FILE_UNREADABLE,
    FILE_IGNORED,
    FILE_STATUSES,
} FileStatus;

typedef struct {
    const char *path; /* absolute */
    FileStatus status;
    bool is_tracked;
    uint32_t first_use, uses_end;
    Source *source; /* as it was before the run; NULL until host_source is asked */
    Slice written;  /* what the run has made of it so far */
} HostFile;

typedef struct {
    Atom text;   /* a string without its quotes, or a word */
    Atom callee; /* see Call */
    uint32_t file, offset;
    HostRole role;
    Atom replacement; /* NO_ATOM unless the run edits it */
    bool is_declined; /* by the person who was asked */
    bool is_linted;
} HostUse;

typedef VEC(HostChart) HostCharts;

typedef struct {
    Arena *arena;
    const Excludes *excludes;
    const char *folder;  /* of the project: absolute, with its final slash */
    const char *no_git;  /* NULL, or why git could not list the files */
    bool is_complete;    /* `files` has all that --host needs */
    bool has_includes;   /* --include is in use */
    VEC(HostFile) files; /* in the order of their names, and then the ignored ones */
    Atoms *chart_stems;  /* `door` for `door.scxml` */
    Atoms *texts;
    VEC(HostUse) uses; /* those of one file are together, and in order */
    HostCharts charts; /* see host_charts */
    uint32_t files_tried_as_charts;
} Host;

/* The host as the settings of some charts see it. */
typedef struct {
    Host *host;
    const Config *config;
    bool has_globs;      /* --host is in use */
    bool has_departures; /* a chart with these settings has lost a name */
    bool *is_named;      /* by file; see host_names_file */
    uint32_t file_count;
    Paths calls; /* from --host-call */
} HostView;

/* Start with `Hosts hosts = {.excludes = excludes}`. */
typedef struct {
    const Excludes *excludes;
    VEC(Host *) all;
    VEC(HostView *) views;
} Hosts;

/* Searches the project of this chart, unless that is done. NULL if neither git nor --host says what its
 * source is. */
HostView *hosts_view(Hosts *hosts, const char *chart_path, Paths calls);

/* Whether --host matches it. */
static inline bool host_names_file(const HostView *view, uint32_t file) {
    return file < view->file_count && view->is_named[file];
}

/* Its role, or HOST_OWN_CALL. */
HostRole host_role(const HostView *view, const HostUse *use);

static inline bool is_call(HostRole role) {
    return role >= HOST_SENDS;
}

static inline Slice host_text(const Host *host, const HostUse *use) {
    return atom_slice(host->texts, use->text);
}

/* Reads the file again. NULL if the use is no longer there. */
Source *host_source(Host *host, const HostUse *use);
/* How messages name a file: from the current folder. */
const char *host_shown_path(Arena *arena, const char *path);
/* Whether no link is on the way to the folder of this absolute path. */
bool host_folder_is_real(Arena *arena, const char *path);
/* Opens only a regular file, and follows no link in its place. */
FileStatus host_read(Arena *arena, const char *path, Slice *bytes);
/* Says what was skipped, and warns if --host matches nothing. */
void hosts_tell_gaps(const Hosts *hosts);

/* For search.c: adds the uses of one file. */
void host_index(Host *host, Arena *scratch, uint32_t file, Slice text);
