/* Getting the versions for a merge, from files or from git, and writing its result. */
#include "cli/merging.h"

#include "base/file.h"
#include "cli/outputs.h"
#include "git/git.h"
#include "merge/merge.h"

static Versions versions_for(const char *name, const Options *options) {
    return (Versions){.name = name, .engine = options->refactor.engine, .trusts_code = options->trust_code};
}

static ExitStatus merge_files(Batch *batch, const char *const *paths, Versions versions, const char *output,
                              Diagnostics *diagnostics) {
    Arena *arena = diagnostics->arena;
    for (Role role = BASE; role < ROLES; role++) {
        const int error = file_read(arena, paths[role], INPUT_SIZE_LIMIT, &versions.bytes[role]);
        if (error) {
            diag_error(diagnostics, "io", source_named(arena, paths[role]), NONE, "cannot read: %s",
                       strerror(error));
            return EXIT_TROUBLE;
        }
        if (role != OURS)
            ledger_add(&batch->ledger, paths[role], USE_INPUT);
    }
    const Merged merged = merge_versions(arena, &versions, diagnostics);
    Outputs outputs = {0};
    PUSH(arena, outputs, (Output){.path = output, .bytes = merged.bytes, .is_chart = true});
    if (!merged.bytes.at || !outputs_write(arena, &outputs, paths[OURS], &batch->ledger, diagnostics))
        return EXIT_TROUBLE;
    return merged.is_clean ? EXIT_DONE : EXIT_FINDING;
}

ExitStatus merging_run(Batch *batch, const char *const *paths, const char *name, const Options *options) {
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    const ExitStatus status = merge_files(batch, paths, versions_for(name, options),
                                          options->output ? options->output : paths[OURS], &diagnostics);
    diag_print_all(&diagnostics, stderr);
    if (status == EXIT_DONE && !diagnostics.items.count && !options->quiet)
        print_line(stderr, "%s: merged, with the changes of both sides", name);
    arena_free(&arena);
    return status;
}

/* NULL, or what is wrong. */
static const char *find_parents(Batch *batch, const char *revision) {
    Arena *arena = batch->arena;
    const char *ours = arena_printf(arena, "%s^1", revision);
    const char *theirs = arena_printf(arena, "%s^2", revision);
    WorkTree tree;
    Slice base = {"", 0};
    const char *fault = git_find_work_tree(arena, slice_of(path_absolute(arena, ".")), &tree);
    if (fault)
        return fault;
    if (git_run(arena, tree, (const char *[]){"merge-base", "--end-of-options", ours, theirs, NULL}, &base))
        return arena_printf(arena, "'%s' is no merge commit, or this clone lacks its history", revision);
    const char *const revisions[] = {arena_printf(arena, "%.*s", SHOW(slice_trim(base))), ours, theirs,
                                     revision};
    batch->merged = NEW(arena, History, COUNT_OF(revisions));
    for (size_t i = 0; i < COUNT_OF(revisions); i++)
        batch->merged[i] = (History){.arena = arena, .revision = revisions[i]};
    return NULL;
}

ExitStatus merging_check(Batch *batch, const char *path, const Options *options) {
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    Versions versions = versions_for(path, options);
    Slice result = {"", 0};
    const char *fault = batch->merged ? NULL : find_parents(batch, options->check_merge);
    for (uint32_t i = 0; i <= ROLES && !fault; i++) {
        Slice *bytes = i < ROLES ? &versions.bytes[i] : &result;
        fault = history_read(&batch->merged[i], &arena, &(Input){.path = path}, bytes);
        *bytes = bytes->at ? *bytes : slice_of("");
    }
    if (!fault && result.length == 0)
        fault = arena_printf(&arena, "'%s' does not have this chart", options->check_merge);
    if (fault)
        diag_error(&diagnostics, "git", source_named(&arena, path), NONE, "%s", fault);
    const bool is_right = !fault && merge_is_right(&arena, &versions, result, &diagnostics);
    diag_print_all(&diagnostics, stderr);
    if (is_right && !options->quiet)
        print_line(stderr, "%s: the merge has the changes of both sides", path);
    arena_free(&arena);
    return fault ? EXIT_TROUBLE : is_right ? EXIT_DONE : EXIT_FINDING;
}
