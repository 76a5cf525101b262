/* git takes any failure of a driver for a conflict, and keeps the file as the driver left it. If that were
 * still our version, `git add` would lose theirs. So a merge of the lines goes there first. */
#include "cli/merging.h"

#include "base/file.h"
#include "chart/encoding.h"
#include "cli/merge_markers.h"
#include "cli/outputs.h"
#include "cli/results.h"
#include "merge/merge.h"

typedef struct {
    Arena *arena;
    Ledger *ledger;
    const char *const *paths;
    const char *output;
    Versions versions;
    Diagnostics diagnostics;
} Merging;

static bool read_versions(Merging *m) {
    for (Role role = BASE; role < ROLES; role++) {
        const int error = file_read(m->arena, m->paths[role], INPUT_SIZE_LIMIT, &m->versions.bytes[role]);
        if (error) {
            diag_error(&m->diagnostics, "io", source_named(m->arena, m->paths[role]), NONE, "cannot read: %s",
                       strerror(error));
            return false;
        }
        if (role != OURS)
            ledger_add(m->ledger, m->paths[role], USE_INPUT);
    }
    return true;
}

static bool write_result(Merging *m, Slice bytes) {
    Outputs outputs = {0};
    PUSH(m->arena, outputs, (Output){.path = m->output, .bytes = bytes, .is_chart = true});
    return outputs_write(m->arena, &outputs, m->paths[OURS], m->ledger, &m->diagnostics);
}

static bool has_nul(Slice bytes) {
    return slice_find_last(bytes, '\0') != NULL;
}

/* `at` is NULL if a version is not text. Only UTF-16 and the like need decoding to have lines. */
static Slice merged_lines(const Merging *m) {
    const Slice *bytes = m->versions.bytes;
    const bool is_wide = has_nul(bytes[BASE]) || has_nul(bytes[OURS]) || has_nul(bytes[THEIRS]);
    Diagnostics unheard = {.arena = m->arena};
    Source *sources[ROLES];
    Slice texts[ROLES];
    for (Role role = BASE; role < ROLES; role++) {
        sources[role] = source_named(m->arena, m->paths[role]);
        sources[role]->bytes = sources[role]->text = bytes[role];
        if (is_wide && (!source_decode(sources[role], &unheard) || has_nul(sources[role]->text)))
            return (Slice){NULL, 0};
        texts[role] = sources[role]->text;
    }
    const Hunks hunks = hunks_merge(m->arena, texts);
    return source_encode(m->arena, sources[OURS],
                         markers_write(m->arena, &hunks, &m->versions.markers, NULL).text);
}

static ExitStatus merge(Merging *m, bool by_meaning) {
    if (!read_versions(m))
        return EXIT_TROUBLE;
    const Slice lines = merged_lines(m);
    if (by_meaning && lines.at && m->output == m->paths[OURS] && !write_result(m, lines))
        return EXIT_TROUBLE;
    const Merged merged = by_meaning ? merge_versions(m->arena, &m->versions, &m->diagnostics) : (Merged){0};
    if (merged.bytes.at)
        return !write_result(m, merged.bytes) ? EXIT_TROUBLE : merged.is_clean ? EXIT_DONE : EXIT_FINDING;
    if (!lines.at || !write_result(m, lines))
        return EXIT_TROUBLE;
    diag_error(&m->diagnostics, "not-merged", source_named(m->arena, m->versions.name), NONE,
               "only the lines of both sides are merged, so look at the result before you add it");
    return EXIT_FINDING;
}

static ExitStatus run(Batch *batch, const char *const *paths, const char *name, const Options *options,
                      bool by_meaning) {
    Arena arena = {0};
    Merging m = {.arena = &arena,
                 .ledger = &batch->ledger,
                 .paths = paths,
                 .output = options->output ? options->output : paths[OURS],
                 .versions = {.name = name,
                              .engine = options->refactor.engine,
                              .trusts_code = options->trust_code,
                              .markers = markers_for(&arena, name, options)},
                 .diagnostics = {.arena = &arena}};
    const ExitStatus status = merge(&m, by_meaning);
    diag_print_all(&m.diagnostics, stderr);
    if (status == EXIT_DONE && !m.diagnostics.items.count && !options->quiet)
        results_tell_summary(&arena, name, "merged, with the changes of both sides");
    arena_free(&arena);
    return status;
}

ExitStatus merging_run(Batch *batch, const char *const *paths, const char *name, const Options *options) {
    return run(batch, paths, name, options, true);
}

ExitStatus merging_run_on_lines(Batch *batch, const char *const *paths, const char *name,
                                const Options *options) {
    return run(batch, paths, name, options, false);
}
