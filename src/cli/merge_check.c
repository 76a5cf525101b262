/* Getting the versions of a chart from git. Each is taken with what it includes, as one text. */
#include "cli/merge_check.h"

#include "chart/actions.h"
#include "chart/encoding.h"
#include "chart/events.h"
#include "cli/results.h"
#include "git/ancestry.h"
#include "merge/audit.h"
#include "merge/loose_ends.h"

struct MergeHistory {
    const char *fault; /* NULL, or why there is none */
    Ancestry ancestry;
    Histories commits; /* the merge's own, and then one for each commit of the ancestry */
};

typedef struct {
    Slice bytes;   /* `at` is NULL if there is no such chart */
    Source *whole; /* if it includes anything: it knows the files of its places */
    const char *path;
    const Chart *chart; /* with what it includes; NULL if it is none, or is merged in passing */
    History *history;
} Version;

typedef struct {
    Arena *arena;
    Batch *batch;
    const char *path;
    const Options *options;
    Diagnostics diagnostics;
    bool has_trouble;
} Check;

void merge_check_prepare(Batch *batch, const char *revision, const Paths *named, Excludes *excludes) {
    Arena *arena = batch->arena;
    MergeHistory *merge = batch->merge = NEW(arena, MergeHistory, 1);
    WorkTree tree;
    merge->fault = git_find_work_tree(arena, slice_of(path_absolute(arena, ".")), &tree);
    merge->fault = merge->fault ? merge->fault : ancestry_find(arena, tree, revision, &merge->ancestry);
    if (merge->fault)
        return;
    PUSH(arena, merge->commits, (History){.arena = arena, .revision = revision});
    FOR_EACH (const Ancestor, ancestor, merge->ancestry)
        if (ancestor->commit)
            PUSH(arena, merge->commits, (History){.arena = arena, .revision = ancestor->commit});
    histories_complete(&merge->commits, named, excludes, &batch->inputs);
}

static void fail(Check *c, const char *name, const char *sentence) {
    diag_error(&c->diagnostics, name, source_named(c->arena, c->path), NONE, "%s", sentence);
}

static Version read_version(Check *c, History *history) {
    Version version = {.path = histories_path_in(&c->batch->merge->commits, history, c->path)};
    const char *fault = history_read(history, c->arena, &(Input){.path = version.path}, &version.bytes);
    if (fault && !c->has_trouble)
        fail(c, "git", fault);
    c->has_trouble |= fault != NULL;
    if (fault || !version.bytes.at)
        return (Version){0};
    Diagnostics unheard = {.arena = c->arena};
    const Chart *alone = chart_read(c->arena, chart_atoms_new(c->arena), c->path, version.bytes, &unheard);
    version.chart = alone;
    version.history = history;
    if (!alone || alone->includes.count == 0)
        return version;
    Whereabouts where = batch_whereabouts(c->batch, version.path, c->options);
    where.history = history;
    const Assembly assembly = included_read(alone, where, &unheard);
    if (history == c->batch->merge->commits.at)
        included_note_left(&assembly, false, &c->diagnostics);
    if (assembly.whole && assembly.whole != alone) {
        version.chart = assembly.whole;
        version.whole = assembly.whole->source;
        version.bytes = source_encode(c->arena, alone->source, version.whole->text);
    }
    return version;
}

/* A commit goes by the start of its hash. */
static const char *label_of(const Check *c, uint32_t number) {
    const Ancestor *ancestor = &c->batch->merge->ancestry.at[number];
    return ancestor->is_merge ? arena_printf(c->arena, "%s or %s", label_of(c, ancestor->ours),
                                             label_of(c, ancestor->theirs))
                              : arena_printf(c->arena, "%.7s", ancestor->commit);
}

static Versions versions_of(const Check *c, const Ancestor *merge, const Version *versions) {
    return (Versions){
        .name = c->path,
        .bytes = {versions[merge->base].bytes, versions[merge->ours].bytes, versions[merge->theirs].bytes},
        .engine = c->options->refactor.engine,
        .trusts_code = c->options->trust_code,
        .markers.labels = {NULL, label_of(c, merge->ours), label_of(c, merge->theirs)}};
}

/* Whether it is the merge of some of the parents, rather than of bases. */
static bool joins_parents(const Ancestry *ancestry, const Ancestor *merge) {
    const Ancestor *outer = &LAST(*ancestry);
    while (outer != merge && outer->is_merge)
        outer = &ancestry->at[outer->ours];
    return outer == merge;
}

static Version merge_in_passing(Check *c, const Ancestor *merge, const Version *versions) {
    const Versions three = versions_of(c, merge, versions);
    const Merged merged = merge_unattended(c->arena, &three, &(Diagnostics){.arena = c->arena});
    if (!merged.is_clean && joins_parents(&c->batch->merge->ancestry, merge))
        fail(c, "not-proved",
             "the merge cannot be checked, since it has more than two parents, and they conflict");
    return (Version){.bytes = merged.bytes};
}

/* The sides agree on the chart's path, or one of them has moved it. */
static bool keeps_move(Check *c, const Ancestor *merge, const Version *versions, const Version *result) {
    const char *base = versions[merge->base].path;
    const uint32_t sides[] = {merge->ours, merge->theirs};
    for (size_t i = 0; i < COUNT_OF(sides) && base && result->path && strcmp(result->path, base) == 0; i++) {
        const char *moved = versions[sides[i]].path;
        if (moved && strcmp(moved, base) != 0) {
            fail(c, "lost",
                 arena_printf(c->arena, "the merge has this chart at '%s', though %s moved it to '%s'", base,
                              label_of(c, sides[i]), moved));
            return false;
        }
    }
    return true;
}

/* It follows each `src` that is a relative path, unless the file there is no chart or includes others. */
static void add_ends_of_invocations(const Check *c, const Version *version, LooseEnds *ends) {
    const Chart *chart = version->chart;
    for (uint32_t a = 0; chart && a < chart->actions.count; a++) {
        const Value *src = action_at(chart, a)->kind == ACTION_INVOKE ? action_value(chart, a, "src") : NULL;
        if (!src)
            continue;
        const char *address =
            path_of_address(c->arena, arena_printf(c->arena, "%.*s", SHOW(slice_trim(src->text))));
        if (!*address || *address == '/' || strchr(address, ':'))
            continue;
        const char *path = path_beside(c->arena, version->path, address);
        Slice bytes = {0};
        if (history_read(version->history, c->arena, &(Input){.path = path}, &bytes))
            continue;
        Diagnostics unheard = {.arena = c->arena};
        const Chart *child =
            bytes.at ? chart_read(c->arena, chart_atoms_new(c->arena), path, bytes, &unheard) : NULL;
        if (!bytes.at || (child && !child->includes.count))
            loose_ends_of_invocation(c->arena, chart, a, child, ends);
    }
}

/* What was broken in an earlier commit is not the merge's doing. */
static bool keeps_invocations(Check *c, const Version *versions, const Version *result) {
    LooseEnds found = {0};
    LooseEnds excused = {0};
    add_ends_of_invocations(c, result, &found);
    for (uint32_t i = 0; found.count && i < c->batch->merge->ancestry.count; i++)
        add_ends_of_invocations(c, &versions[i], &excused);
    const Clash clash = loose_ends_first_new(c->arena, &found, &excused);
    if (clash.sentence)
        diag_error(&c->diagnostics, "conflict", result->chart->source, clash.offset, "%s", clash.sentence);
    return !clash.sentence;
}

static ExitStatus check(Check *c, const char **summary) {
    const MergeHistory *merge = c->batch->merge;
    if (merge->fault) {
        fail(c, "git", merge->fault);
        return EXIT_TROUBLE;
    }
    History *next = merge->commits.at;
    const Version result = read_version(c, next++);
    Version *versions = NEW(c->arena, Version, merge->ancestry.count);
    bool is_anywhere = result.bytes.at;
    for (uint32_t i = 0; i + 1 < merge->ancestry.count; i++) {
        const Ancestor *ancestor = &merge->ancestry.at[i];
        if (ancestor->commit || ancestor->is_merge)
            versions[i] =
                ancestor->commit ? read_version(c, next++) : merge_in_passing(c, ancestor, versions);
        is_anywhere |= versions[i].bytes.at != NULL;
    }
    if (!is_anywhere && !c->has_trouble)
        fail(c, "git", arena_printf(c->arena, "'%s' does not have this chart", c->options->check_merge));
    if (diag_has_errors(&c->diagnostics))
        return is_anywhere && !c->has_trouble ? EXIT_FINDING : EXIT_TROUBLE;

    const Versions three = versions_of(c, &LAST(merge->ancestry), versions);
    Diagnostics found = {.arena = c->arena};
    const Audit audit = merge_audit(c->arena, &three, result.bytes, &found);
    FOR_EACH (Diagnostic, finding, found.items) {
        if (result.whole && slice_equal(finding->source->text, result.whole->text))
            finding->source = result.whole;
        PUSH(c->arena, c->diagnostics.items, *finding);
    }
    if (!keeps_move(c, &LAST(merge->ancestry), versions, &result) ||
        !keeps_invocations(c, versions, &result) || audit == AUDIT_FAILED)
        return EXIT_FINDING;
    *summary = audit == AUDIT_RESOLVED
                   ? "the merge has the changes of both sides, but for what a person decided"
                   : "the merge has the changes of both sides";
    return EXIT_DONE;
}

ExitStatus merge_check_run(Batch *batch, const char *path, const Options *options) {
    Arena arena = {0};
    Check c = {&arena, batch, path, options, {.arena = &arena}, false};
    const char *summary = NULL;
    const ExitStatus status = check(&c, &summary);
    diag_print_all(&c.diagnostics, stderr);
    if (summary && !options->quiet)
        results_tell_summary(&arena, path, summary);
    arena_free(&arena);
    return status;
}
