/* Commands work on the whole chart, which is then cut into its files. A mode works on the chart's own file,
 * with what it includes pinned. After either, the files are assembled again, and that chart is proved. */
#include "pipeline/files.h"

#include "base/montage.h"
#include "pipeline/write_back.h"

/* The files as they will be. */
typedef struct {
    Opener on_disk;
    const Outcome *outcome;
    Atoms *edited; /* the paths of its others, in their order */
} Overlay;

static Opened open_overlaid(void *context, Arena *arena, const char *path) {
    const Overlay *overlay = context;
    const Atom edit = atom_find(overlay->edited, slice_of(path));
    if (edit)
        return (Opened){.bytes = overlay->outcome->others.at[edit - 1].newer, .identity = path};
    return overlay->on_disk.open(overlay->on_disk.context, arena, path);
}

/* NULL if the files make no sound chart. */
static const Chart *assemble_again(const Outcome *outcome, const Chart *main, AssemblyStyle style) {
    Overlay overlay = {outcome->assembly.opener, outcome, atoms_new(main->arena)};
    FOR_EACH (const FileEdit, edit, outcome->others)
        atom_intern(overlay.edited, slice_of(edit->path));
    Diagnostics faults = {.arena = main->arena};
    const Chart *whole =
        assemble(main, (Opener){open_overlaid, &overlay, overlay.on_disk.place, ""}, style, &faults).whole;
    return diag_has_errors(&faults) ? NULL : whole;
}

/* Goes on from where `rewrite` ends, with `next`. */
static void extend(Arena *arena, Rewrite *rewrite, const Rewrite *next) {
    FOR_EACH (const Provenances, trace, next->traces)
        PUSH(arena, rewrite->traces, *trace);
    FOR_EACH (const GroupReason, reason, next->reasons)
        PUSH(arena, rewrite->reasons, *reason);
    FOR_EACH (const Rename, rename, next->renames)
        PUSH(arena, rewrite->renames, *rename);
    rewrite->after = next->after;
    rewrite->wanted_width = next->wanted_width;
    rewrite->editor_copy = MAX(rewrite->editor_copy, next->editor_copy);
    rewrite->has_stale_layout |= next->has_stale_layout;
    rewrite->is_held_back |= next->is_held_back;
}

/* For the same chart in another text. */
static void pass_to(Arena *arena, Rewrite *rewrite, const Chart *next) {
    PUSH(arena, rewrite->traces, trace_in_order(arena, rewrite->after, next));
    rewrite->after = next;
}

/* A rewrite of the chart's own file, as one from `older` to `newer`, which have the included text too. */
static Rewrite lifted(Arena *arena, Rewrite own, const Chart *older, const Chart *newer) {
    Provenances trace = trace_in_order(arena, newer, newer);
    FOR_EACH (Provenance, element, trace) {
        const Site site = source_site(newer->source, element->written);
        element->source =
            site.source == own.after->source
                ? montage_find(older->source, own.before->source->path, rewrite_origin(&own, site.offset))
                : montage_find(older->source, site.source->path, site.offset);
    }
    own.after = newer;
    own.traces.count = own.traces.capacity = 0;
    PUSH(arena, own.traces, trace);
    return own;
}

static bool is_same_chart(Arena *arena, const Chart *older, const Chart *newer,
                          const RewriteOptions *options) {
    const Claim claim = {.engine = options->refactor.engine, .takes_any_id = options->takes_any_id};
    return newer && newer->own_comment_count >= older->own_comment_count &&
           verify_charts(arena, older, newer, claim).verdict == VERDICT_ALIKE;
}

static RewriteStatus write_back(Arena *arena, Outcome *outcome, const Chart *steered,
                                const RewriteOptions *options, Diagnostics *diagnostics) {
    const FileEdits edits = cut_into_files(arena, &outcome->assembly, steered);
    FOR_EACH (const FileEdit, edit, edits.others)
        PUSH(arena, outcome->others, *edit);
    const Chart *main =
        chart_read_successor(arena, outcome->main, edits.main.newer, &(Diagnostics){.arena = arena});
    if (main)
        main->source->path = outcome->main->source->path;
    const Chart *again = main && !edits.refusal ? assemble_again(outcome, main, ASSEMBLE_MARKED) : NULL;
    if (!is_same_chart(arena, steered, again, options) || again->states.count != steered->states.count) {
        diag_error(diagnostics, "refused", outcome->main->source, NONE,
                   "the result cannot be written back to its files, since %s; --inline them first",
                   edits.refusal ? edits.refusal
                                 : "an included one would lose its root, or mean something else where it is");
        return REWRITE_REFUSED;
    }
    outcome->main = slice_equal(edits.main.newer, edits.main.older) ? outcome->main : main;
    return REWRITE_DONE;
}

static RewriteStatus obey_on_whole(Arena *arena, Outcome *outcome, RewriteOptions options,
                                   Diagnostics *diagnostics) {
    outcome->assembly =
        assemble(outcome->main, outcome->assembly.opener, ASSEMBLE_MARKED, &(Diagnostics){.arena = arena});
    const Chart *marked = outcome->assembly.whole;
    if (!marked) {
        diag_error(diagnostics, "io", outcome->main->source, NONE,
                   "an included file has changed while it was read");
        return REWRITE_REFUSED;
    }
    options.has_no_mode = true;
    options.assembly = &outcome->assembly;
    const Rewrite steered = rewrite_chart(arena, marked, &options, diagnostics);
    if (steered.status != REWRITE_DONE || steered.after == marked)
        return steered.status;
    const RewriteStatus status = write_back(arena, outcome, steered.after, &options, diagnostics);
    if (status == REWRITE_DONE) {
        pass_to(arena, &outcome->whole, marked);
        extend(arena, &outcome->whole, &steered);
        pass_to(arena, &outcome->whole, assemble_again(outcome, outcome->main, ASSEMBLE_PLAIN));
    }
    return status;
}

/* The pins should have made it safe, but only the whole chart can tell. */
static Rewrite run_mode(Arena *arena, Outcome *outcome, RewriteOptions options, Diagnostics *diagnostics) {
    const Chart *older = outcome->whole.after;
    options.commands.count = 0;
    options.wants_trace = true;
    Text related = {.arena = arena};
    text_add(&related, options.related_text);
    FOR_EACH (const Inset, inset, outcome->assembly.insets)
        text_printf(&related, "\n%.*s", SHOW(inset->file->text));
    options.related_text = text_slice(&related);
    const Rewrite own = rewrite_chart(arena, outcome->main, &options, diagnostics);
    if (own.status != REWRITE_DONE || own.after == own.before)
        return own;
    const Chart *newer = assemble_again(outcome, own.after, ASSEMBLE_PLAIN);
    if (!is_same_chart(arena, older, newer, &options)) {
        diag_warning(diagnostics, "include", own.before->source, NONE,
                     "the mode leaves the chart as it is, since its change cannot be proved together with "
                     "the included files");
        return (Rewrite){.before = own.before, .after = own.before};
    }
    const Rewrite on_whole = lifted(arena, own, older, newer);
    extend(arena, &outcome->whole, &on_whole);
    outcome->main = own.after;
    return own;
}

static bool may_add_file(const Commands *commands) {
    FOR_EACH (const Command, command, *commands)
        if (command->spec->adds_file)
            return true;
    return false;
}

Outcome rewrite_files(Arena *arena, const Chart *alone, const Assembly *plain, const RewriteOptions *options,
                      Diagnostics *diagnostics) {
    Outcome outcome = {
        .whole = {.before = plain->whole, .after = plain->whole}, .main = alone, .assembly = *plain};
    if (plain->whole == alone && !may_add_file(&options->commands)) {
        RewriteOptions on_one_file = *options;
        on_one_file.assembly = &outcome.assembly;
        outcome.told = outcome.whole = rewrite_chart(arena, alone, &on_one_file, diagnostics);
        outcome.main = outcome.whole.after;
        return outcome;
    }
    if (options->commands.count)
        outcome.whole.status = obey_on_whole(arena, &outcome, *options, diagnostics);
    if (outcome.whole.status == REWRITE_DONE && !options->has_no_mode) {
        outcome.told = run_mode(arena, &outcome, *options, diagnostics);
        outcome.whole.status = outcome.told.status;
    }
    if (options->commands.count)
        outcome.told = outcome.whole;
    return outcome;
}
