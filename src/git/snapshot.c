/* A few calls of git list everything, and after that only contents are asked for. */
#include "git/snapshot.h"

#include "base/file.h"

enum { MOST_LINKS = 40 };

static Atom add_name(Snapshot *snapshot, const char *name) {
    const Atom atom = atom_intern(snapshot->names, slice_of(name));
    while (snapshot->entries.count <= atom)
        PUSH(snapshot->arena, snapshot->entries, (SnapshotEntry){0});
    return atom;
}

/* Each entry reads `MODE TYPE HASH\tNAME`. */
static const char *list_revision(Snapshot *snapshot, const char *hash) {
    Slice list = {"", 0};
    const char *fault =
        git_run(snapshot->arena, snapshot->tree, (const char *[]){"ls-tree", "-r", "-z", hash, NULL}, &list);
    while (!fault && list.length) {
        Slice entry = slice_of(git_next_field(&list));
        const Slice mode = slice_next_token(&entry);
        slice_next_token(&entry);
        const Slice object = slice_next_token(&entry);
        const Atom name = add_name(snapshot, entry.at + (entry.length > 0));
        snapshot->entries.at[name].hash = arena_printf(snapshot->arena, "%.*s", SHOW(object));
        snapshot->entries.at[name].kind = slice_is(mode, "120000")   ? ENTRY_LINK
                                          : slice_is(mode, "160000") ? ENTRY_SUBMODULE
                                                                     : ENTRY_FILE;
    }
    return fault;
}

/* Each move reads `SCORE OLD NEW`. */
static const char *list_moves(Snapshot *snapshot, const char *hash, bool in_index) {
    Slice list = {"", 0};
    const char *const arguments[] = {
        "diff-index", "-z", "-M", "--name-status", "--diff-filter=R", in_index ? "--cached" : "-r",
        hash,         "--", NULL};
    const char *fault = git_run(snapshot->arena, snapshot->tree, arguments, &list);
    while (!fault && list.length) {
        git_next_field(&list);
        const Atom older = add_name(snapshot, git_next_field(&list));
        const Atom newer = add_name(snapshot, git_next_field(&list));
        if (!snapshot->entries.at[older].moved && !snapshot->entries.at[newer].moved) {
            snapshot->entries.at[older].moved = newer;
            snapshot->entries.at[newer].moved = older;
        }
    }
    return fault;
}

static const char *list_present(Snapshot *snapshot) {
    Slice list = {"", 0};
    const char *fault = git_list_files(snapshot->arena, snapshot->tree, &list);
    while (!fault && list.length) {
        const Atom name = add_name(snapshot, git_next_field(&list));
        snapshot->entries.at[name].is_present = true;
    }
    return fault;
}

/* A file that was moved and then much edited is still like its old self in the index. */
static const char *list_all(Snapshot *snapshot, const char *revision) {
    Arena *arena = snapshot->arena;
    Slice resolved = {"", 0};
    const char *fault =
        git_run(arena, snapshot->tree,
                (const char *[]){"rev-parse", "--verify", "--end-of-options", revision, NULL}, &resolved);
    /* Before the first commit, every file is new. */
    if (fault && strcmp(revision, "HEAD") == 0 &&
        !git_run(arena, snapshot->tree, (const char *[]){"symbolic-ref", "--quiet", "HEAD", NULL}, &resolved))
        return NULL;
    if (fault)
        return arena_printf(arena, "there is no revision '%s'; %s", revision, fault);
    const char *hash = arena_printf(arena, "%.*s", SHOW(slice_trim(resolved)));
    fault = list_revision(snapshot, hash);
    fault = fault ? fault : list_moves(snapshot, hash, true);
    return fault ? fault : list_moves(snapshot, hash, false);
}

Snapshot *snapshot_of_nothing(Arena *arena, const char *fault) {
    Snapshot *snapshot = NEW(arena, Snapshot, 1);
    *snapshot = (Snapshot){.arena = arena, .tree = {"/", NULL}, .fault = fault, .names = atoms_new(arena)};
    add_name(snapshot, "");
    return snapshot;
}

Snapshot *snapshot_take(Arena *arena, WorkTree tree, const char *revision) {
    Snapshot *snapshot = snapshot_of_nothing(arena, NULL);
    snapshot->tree = tree;
    snapshot->fault = list_present(snapshot);
    if (revision && !snapshot->fault)
        snapshot->fault = list_all(snapshot, revision);
    return snapshot;
}

SnapshotEntry snapshot_find(const Snapshot *snapshot, Slice name) {
    return snapshot->entries.at[atom_find(snapshot->names, name)];
}

/* Walks along `path` one name at a time, as the system would have at that revision. Afterwards `walked` is
 * the name of what it leads to; or an absolute path, if that lies outside the repository. */
static const char *follow_links(Arena *arena, const Snapshot *snapshot, const char *path, Text *walked) {
    for (uint32_t links = 0; *path;) {
        const Slice name = {path, strcspn(path, "/")};
        if (name.length == 0 || (slice_is(name, "..") && walked->length == 0)) {
            walked->length = 0;
            text_printf(walked, "%s%s", name.length ? snapshot->tree.top : "", path);
            return NULL;
        }
        path += name.length + strspn(path + name.length, "/");
        const size_t folder = walked->length;
        if (slice_is(name, ".."))
            walked->length = path_above(text_slice(walked)).length;
        if (word_in_list(name, ". .."))
            continue;
        text_add(walked, name);
        const SnapshotEntry entry = snapshot_find(snapshot, text_slice(walked));
        if (entry.kind != ENTRY_LINK) {
            text_put(walked, *path ? "/" : "");
            continue;
        }
        Slice target = {"", 0};
        const char *fault =
            git_run(arena, snapshot->tree, (const char *[]){"cat-file", "blob", entry.hash, NULL}, &target);
        if (fault || ++links > MOST_LINKS)
            return fault ? fault : "its links went round in a circle at that revision";
        walked->length = folder;
        path = arena_printf(arena, "%s%s%s", target.at, *path ? "/" : "", path);
    }
    return NULL;
}

const char *snapshot_resolve(Arena *arena, const Snapshot *snapshot, const char *name) {
    Text walked = {.arena = arena};
    return snapshot->fault || follow_links(arena, snapshot, name, &walked) ? name : text_string(&walked);
}

const char *snapshot_read(Arena *arena, const Snapshot *snapshot, const char *name, const char *current,
                          size_t limit, Slice *bytes) {
    Text walked = {.arena = arena};
    const char *fault = snapshot->fault ? snapshot->fault : follow_links(arena, snapshot, name, &walked);
    *bytes = (Slice){NULL, 0};
    name = text_string(&walked);
    if (!fault && name[0] == '/')
        return file_read(arena, name, limit, bytes)
                   ? "it was a link to a file outside the repository, which cannot be read"
                   : NULL;
    const SnapshotEntry entry = snapshot_find(snapshot, slice_of(name));
    if (fault || entry.kind != ENTRY_FILE)
        return fault;

    const char *path_option = arena_printf(arena, "--path=%s", name);
    Slice hash = {"", 0};
    if (!git_run(arena, snapshot->tree, (const char *[]){"hash-object", path_option, "--", current, NULL},
                 &hash) &&
        slice_is(slice_trim(hash), entry.hash) && file_read(arena, current, limit, bytes) == 0)
        return NULL;
    fault = git_run(arena, snapshot->tree,
                    (const char *[]){"cat-file", "--filters", path_option, entry.hash, NULL}, bytes);
    return fault || bytes->length <= limit ? fault : "at that revision it is larger than the limit";
}
