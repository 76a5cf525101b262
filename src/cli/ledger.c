/* A file goes by two keys. Its resolved name also serves before it exists and after it is replaced; its inode
 * sees through hard links, and through letter case where the file system does. */
#include "cli/ledger.h"

#include "base/file.h"

#include <sys/stat.h>
#include <unistd.h>

/* Either may be empty. A device or a pipe has neither. */
typedef struct {
    Slice name, inode;
} Keys;

static Slice inode_key(Arena *arena, const struct stat *status) {
    return slice_of(S_ISREG(status->st_mode)
                        ? arena_printf(arena, "%llu:%llu", (unsigned long long)status->st_dev,
                                       (unsigned long long)status->st_ino)
                        : "");
}

static Keys keys_of(Arena *arena, const char *path) {
    Keys keys = {slice_of(""), slice_of("")};
    struct stat status;
    const bool is_standard = strcmp(path, "-") == 0;
    const bool exists = (is_standard ? fstat(STDIN_FILENO, &status) : stat(path, &status)) == 0;
    if (exists)
        keys.inode = inode_key(arena, &status);
    const char *name = is_standard || (exists && !keys.inode.length) ? NULL : path_resolved(arena, path);
    if (name)
        keys.name = slice_of(name);
    return keys;
}

static void enter_key(Ledger *ledger, Slice key, LedgerEntry entry) {
    if (atom_intern(ledger->keys, key) == ledger->by_key.count)
        PUSH(ledger->arena, ledger->by_key, entry);
}

Ledger ledger_new(Arena *arena) {
    Ledger ledger = {.arena = arena, .keys = atoms_new(arena)};
    PUSH(arena, ledger.by_key, (LedgerEntry){USE_NONE, NULL});
    struct stat status;
    if (fstat(STDOUT_FILENO, &status) == 0)
        enter_key(&ledger, inode_key(arena, &status), (LedgerEntry){USE_STANDARD_OUTPUT, "-"});
    return ledger;
}

void ledger_add(Ledger *ledger, const char *path, FileUse use) {
    const Keys keys = keys_of(ledger->arena, path);
    const LedgerEntry entry = {use, arena_printf(ledger->arena, "%s", path)};
    enter_key(ledger, keys.name, entry);
    enter_key(ledger, keys.inode, entry);
}

LedgerEntry ledger_find(const Ledger *ledger, const char *path) {
    const Keys keys = keys_of(ledger->arena, path);
    const Atom by_name = atom_find(ledger->keys, keys.name);
    return ledger->by_key.at[by_name ? by_name : atom_find(ledger->keys, keys.inode)];
}

bool paths_are_one_file(Arena *arena, const char *a, const char *b) {
    const Keys x = keys_of(arena, a);
    const Keys y = keys_of(arena, b);
    return (x.name.length && slice_equal(x.name, y.name)) ||
           (x.inode.length && slice_equal(x.inode, y.inode));
}
