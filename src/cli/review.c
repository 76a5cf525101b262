/* The steps for two versions of a chart: read, compare, draw, write. */
#include "cli/review.h"

#include "base/file.h"
#include "chart/events.h"
#include "chart/read.h"
#include "cli/hosting.h"
#include "cli/pictures.h"
#include "host/findings.h"
#include "project/included.h"

#include <errno.h>
#include <unistd.h>

typedef struct {
    Arena *arena;
    Atoms *atoms;
    const Options *options;
    Diagnostics diagnostics;
} Review;

static void fail(Review *r, const char *name, const char *path, const char *cause) {
    diag_error(&r->diagnostics, name, source_named(r->arena, path), NONE, "%s", cause);
}

/* git's tools name a version that does not exist `/dev/null`. */
static const Chart *load(Review *r, const char *path, bool may_be_missing) {
    if (strcmp(path, "/dev/null") == 0 || (may_be_missing && access(path, F_OK) != 0 && errno == ENOENT))
        return NULL;
    return chart_load(r->arena, r->atoms, path, options_input_name(r->options, path),
                      (Provisos){INCLUDED_NOWHERE, r->options->trust_code, true}, &r->diagnostics);
}

static const Chart *load_from_git(Review *r, History *history, const Input *input) {
    Slice bytes = {NULL, 0};
    const char *fault = history_read(history, r->arena, input, &bytes);
    if (fault)
        fail(r, "git", input->path, fault);
    const char *name =
        arena_printf(r->arena, "%s:%s", history->revision, input->old_path ? input->old_path : input->path);
    return fault || !bytes.at
               ? NULL
               : chart_read_with(r->arena, r->atoms, name, bytes,
                                 (Provisos){INCLUDED_NOWHERE, r->options->trust_code, true}, &r->diagnostics);
}

static bool add_pictures(Review *r, const Changes *changes, const char *input, Outputs *outputs) {
    const Options *o = r->options;
    Figure figure;
    Slice html = {"", 0};
    if (o->html && !changes_page(changes, &o->draw, &html, &r->diagnostics))
        return false;
    if (o->html)
        PUSH(r->arena, *outputs, output_for(r->arena, o->html, input, html, false));
    SheetOrder order;
    if ((o->sheets || o->mermaid) && !(changes_order(changes, &o->draw, &order, &r->diagnostics) &&
                                       pictures_add_ordered(&order, o, input, outputs, &r->diagnostics)))
        return false;
    return !(o->svg || o->dot) || (changes_figure(changes, &o->draw, &figure, &r->diagnostics) &&
                                   pictures_add(&figure, o, input, outputs, &r->diagnostics));
}

/* Returns whether a call of the host has a name that is gone. */
static bool add_stranded_uses(Review *r, Batch *batch, const Input *input, Changes *changes) {
    const char *const paths[2] = {input->old_path ? input->old_path : input->path, input->path};
    const bool is_wanted =
        changes->older && changes->items.count && !lint_rules_have(r->options->disabled_rules, HOST_RULE);
    const HostView *view =
        is_wanted ? batch_named_host(batch, paths[changes->newer != NULL], r->options) : NULL;
    Diagnostics found = {.arena = r->arena};
    if (view)
        host_find_stranded(view, changes->older, changes->newer, paths, &found);
    bool has_call = false;
    FOR_EACH (const Diagnostic, finding, found.items) {
        PUSH(r->arena, changes->host_uses, *finding);
        has_call |= finding->severity == SEVERITY_WARNING;
    }
    return has_call;
}

static ExitStatus compare(Review *r, Batch *batch, const Input *input) {
    static void (*const printers[])(const Changes *, Text *) = {[CHANGES_TEXT] = changes_as_text,
                                                                [CHANGES_JSON] = changes_as_json,
                                                                [CHANGES_MARKDOWN] = changes_as_markdown};
    const Options *o = r->options;
    const char *new_path = input->path;
    const Chart *charts[2] = {o->since ? load_from_git(r, &batch->history, input)
                                       : load(r, input->old_path, false)};
    charts[1] = load(r, new_path, o->since && charts[0]);
    Whereabouts where[2] = {batch_whereabouts(batch, input->old_path ? input->old_path : new_path, o),
                            batch_whereabouts(batch, new_path, o)};
    where[0].history = o->since ? &batch->history : NULL;
    const bool is_whole = included_read_pair(charts, where, &r->diagnostics);
    const Chart *older = charts[0];
    const Chart *newer = charts[1];
    /* A change may well be the one that mends a target. */
    diag_forgive(&r->diagnostics, "unknown-target");
    if (!older && !newer && !diag_has_errors(&r->diagnostics))
        fail(r, "io", new_path, "neither version exists");
    if (diag_has_errors(&r->diagnostics))
        return EXIT_TROUBLE;

    Claim claim = {.engine = o->refactor.engine};
    Commands own = {0}; /* of several charts, each gets the renames that concern it */
    FOR_EACH (const Command, command, o->commands)
        if (older && (batch->inputs.count <= 1 || !rename_lacks_name(older, command, &own)))
            PUSH(r->arena, own, *command);
    if (older && !commands_claim(older, &own, &claim, &r->diagnostics))
        return EXIT_TROUBLE;
    Changes changes = changes_for_review(r->arena, older, newer, claim);
    changes.lacks_includes = !is_whole;
    changes.name = o->since ? new_path : changes.name;
    if (o->since && input->old_path)
        changes_add_move(&changes, input->old_path);
    changes_add_findings(&changes, (LintOptions){o->disabled_rules, o->enabled_rules, 0, changes.engine});
    const bool breaks_host = add_stranded_uses(r, batch, input, &changes);
    Text printed = {.arena = r->arena};
    printers[o->changes ? o->changes : CHANGES_TEXT](&changes, &printed);
    Outputs outputs = {0};
    if (!add_pictures(r, &changes, new_path, &outputs))
        return EXIT_TROUBLE;
    bool prints_picture = false;
    FOR_EACH (const Output, output, outputs)
        prints_picture |= path_is_standard_output(output->path);
    if (!prints_picture)
        PUSH(r->arena, outputs, (Output){.path = "-", .bytes = text_slice(&printed)});
    if (!outputs_write(r->arena, &outputs, new_path, &batch->ledger, &r->diagnostics))
        return EXIT_TROUBLE;
    return changes.proof.verdict == VERDICT_ALIKE && !breaks_host ? EXIT_DONE : EXIT_FINDING;
}

ExitStatus review_run(Batch *batch, const Input *input, const Options *options) {
    Arena arena = {0};
    Review review = {&arena, chart_atoms_new(&arena), options, {.arena = &arena}};
    const ExitStatus status = compare(&review, batch, input);
    diag_print_all(&review.diagnostics, stderr);
    arena_free(&arena);
    return status;
}
