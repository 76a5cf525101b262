/* Each chart is looked up in the repository that holds it. Seen from a repository around it, a submodule is
 * at the commit that the revision records for it. */
#include "project/history.h"

#include "base/file.h"
#include "chart/chart.h"

#include <sys/stat.h>

static const Snapshot *snapshot_of(History *history, Slice folder);

static const char *revision_of(History *history, WorkTree tree) {
    Arena *arena = history->arena;
    const Slice top = slice_of(tree.top);
    Slice outer = {"", 0};
    if (slice_starts_with(slice_of(path_absolute(arena, ".")), top) ||
        git_run(arena, tree, (const char *[]){"rev-parse", "--show-superproject-working-tree", NULL},
                &outer) ||
        !outer.length)
        return history->revision;
    const Snapshot *around = snapshot_of(history, path_above(top));
    const Slice name = slice_from((Slice){top.at, top.length - 1}, strlen(around->tree.top));
    const SnapshotEntry entry = snapshot_find(around, name);
    return around->fault ? history->revision : entry.kind == ENTRY_SUBMODULE ? entry.hash : NULL;
}

/* `folder` is absolute. */
static const Snapshot *snapshot_of(History *history, Slice folder) {
    WorkTree tree;
    const char *fault = git_find_work_tree(history->arena, folder, &tree);
    if (fault)
        return snapshot_of_nothing(history->arena, fault);
    FOR_EACH (const Snapshot *const, known, history->snapshots)
        if (strcmp((*known)->tree.top, tree.top) == 0)
            return *known;
    const Snapshot *snapshot = snapshot_take(history->arena, tree, revision_of(history, tree));
    PUSH(history->arena, history->snapshots, snapshot);
    return snapshot;
}

typedef struct {
    const Snapshot *snapshot;
    const char *absolute;
    const char *name; /* from the top of the work tree */
} Located;

static Located locate(History *history, const char *path) {
    const char *absolute = path_absolute(history->arena, path);
    const Snapshot *snapshot = snapshot_of(history, path_folder(absolute));
    return (Located){snapshot, absolute, absolute + strlen(snapshot->tree.top)};
}

/* From the current folder, as in `../old/a.scxml`. */
static const char *path_to(Arena *arena, const Snapshot *snapshot, Atom name) {
    const char *absolute =
        arena_printf(arena, "%s%s", snapshot->tree.top, atom_string(snapshot->names, name));
    return path_from(arena, path_absolute(arena, "."), absolute);
}

static bool was_chart_that_is_gone(History *history, const Excludes *excludes, const char *path) {
    Slice bytes;
    if (is_chart_name(path))
        return !path_exists(path);
    return includes_match(excludes, path) && !path_exists(path) &&
           !history_read(history, history->arena, &(Input){.path = path}, &bytes) && bytes.at &&
           bytes_are_chart(bytes);
}

/* `folder` ends with a slash, or is empty. */
static void add_gone(History *history, const char *folder, Excludes *excludes, Inputs *inputs) {
    const Located at = locate(history, folder);
    for (Atom name = 1; name < at.snapshot->entries.count; name++) {
        const EntryKind kind = at.snapshot->entries.at[name].kind;
        const Slice whole = atom_slice(at.snapshot->names, name);
        if (!kind || !slice_starts_with(whole, slice_of(at.name)))
            continue;
        const char *path = arena_printf(history->arena, "%s%s", folder, whole.at + strlen(at.name));
        if (kind == ENTRY_SUBMODULE && path_exists(arena_printf(history->arena, "%s/.git", path)))
            add_gone(history, arena_printf(history->arena, "%s/", path), excludes, inputs);
        else if (kind != ENTRY_SUBMODULE && was_chart_that_is_gone(history, excludes, path) &&
                 !excludes_match(excludes, path))
            PUSH(history->arena, *inputs, (Input){.path = path});
    }
}

/* A folder that is gone looks like a file that is. */
static void add_all_gone(History *history, const Paths *named, Excludes *excludes, Inputs *inputs) {
    FOR_EACH (const char *const, path, *named) {
        struct stat status;
        if (stat(*path, &status) == 0 && !S_ISDIR(status.st_mode))
            continue;
        const uint32_t count = inputs->count;
        add_gone(history, folder_prefix(history->arena, *path), excludes, inputs);
        for (uint32_t i = 0; i < count && inputs->count > count; i++)
            if (inputs->at[i].path == *path)
                inputs->at[i].path = NULL;
    }
}

void history_complete(History *history, const Paths *named, Excludes *excludes, Inputs *inputs) {
    Arena *arena = history->arena;
    add_all_gone(history, named, excludes, inputs);
    Atoms *taken = atoms_new(arena);
    Inputs kept = {0};
    FOR_EACH (Input, input, *inputs) {
        if (!input->path)
            continue;
        const Located at = locate(history, input->path);
        const SnapshotEntry entry = snapshot_find(at.snapshot, slice_of(at.name));
        if (entry.moved && !entry.kind) {
            input->old_path = path_to(arena, at.snapshot, entry.moved);
        } else if (entry.moved && !path_exists(input->path)) {
            input->old_path = input->path;
            input->path = path_to(arena, at.snapshot, entry.moved);
        }
        const bool is_ignored = !input->is_named && !at.snapshot->fault && !entry.kind && !entry.is_present;
        if (!is_ignored && atom_add(taken, slice_of(path_absolute(arena, input->path))))
            PUSH(arena, kept, *input);
    }
    *inputs = kept;
}

static SnapshotEntry entry_at(History *history, const char *path) {
    const Located at = locate(history, path);
    return snapshot_find(at.snapshot, slice_of(at.name));
}

/* The other end of the file's move between that revision and now; or NULL. If any revision has both paths,
 * they are two charts that look alike. */
static const char *other_path(const Histories *all, History *history, const char *path) {
    const Atom moved = entry_at(history, path).moved;
    const char *other = moved ? path_to(history->arena, locate(history, path).snapshot, moved) : NULL;
    FOR_EACH (History, any, *all)
        if (other && entry_at(any, path).kind && entry_at(any, other).kind)
            return NULL;
    return other;
}

const char *histories_path_in(const Histories *all, History *history, const char *path) {
    const char *former = entry_at(history, path).kind ? NULL : other_path(all, history, path);
    return former ? former : path;
}

void histories_complete(const Histories *all, const Paths *named, Excludes *excludes, Inputs *inputs) {
    Arena *arena = all->at[0].arena;
    FOR_EACH (History, history, *all)
        add_all_gone(history, named, excludes, inputs);
    Atoms *taken = atoms_new(arena);
    Inputs kept = {0};
    FOR_EACH (Input, input, *inputs) {
        if (!input->path)
            continue;
        bool is_known = input->is_named;
        FOR_EACH (History, history, *all) {
            const char *present = path_exists(input->path) ? NULL : other_path(all, history, input->path);
            input->path = present ? present : input->path;
            is_known |= locate(history, input->path).snapshot->fault ||
                        entry_at(history, histories_path_in(all, history, input->path)).kind;
        }
        if (is_known && atom_add(taken, slice_of(path_absolute(arena, input->path))))
            PUSH(arena, kept, *input);
    }
    *inputs = kept;
}

const char *history_former_path(History *history, const char *path) {
    const SnapshotEntry entry = entry_at(history, path);
    return entry.moved && !entry.kind ? path_to(history->arena, locate(history, path).snapshot, entry.moved)
                                      : NULL;
}

const char *history_read(History *history, Arena *arena, const Input *input, Slice *bytes) {
    const Located older = locate(history, input->old_path ? input->old_path : input->path);
    return snapshot_read(arena, older.snapshot, older.name, path_absolute(arena, input->path),
                         INPUT_SIZE_LIMIT, bytes);
}

const char *history_resolve(History *history, const char *path) {
    const Located at = locate(history, path);
    return path_beside(history->arena, at.snapshot->tree.top,
                       snapshot_resolve(history->arena, at.snapshot, at.name));
}
