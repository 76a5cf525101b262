/* Running the commands and the mode on a chart, and telling what they have changed. */
#include "cli/job_offers.h"
#include "cli/job_steps.h"
#include "lint/findings.h"
#include "write/diff.h"

/* A line of plain text would not show in the pull request. */
static void annotate(Job *job, bool is_changed) {
    Diagnostics annotation = {.arena = job->arena};
    diag_error(&annotation, "check", job->report.rewrite.before->source, NONE, "%s",
               is_changed ? "scxml-refactor would change this chart; run it with -i, and commit the result"
                          : "this chart stays wider than --width allows");
    findings_print_for_github(&annotation, stdout);
}

/* Each diff starts from the file as it is, so git could not apply two of one file. */
static void print_file_diff(Job *job, const char *name, Slice older, Slice newer) {
    Batch *batch = job->batch;
    batch->diffed = batch->diffed ? batch->diffed : atoms_new(batch->arena);
    Text result = {.arena = job->arena};
    text_printf(&result, "%s\n", name);
    text_add(&result, newer);
    if ((older.at && slice_equal(older, newer)) || !atom_add(batch->diffed, text_slice(&result)))
        return;
    if (atom_add(batch->diffed, slice_of(name)))
        diff_unified(&job->printed, name, older, newer);
    else
        diag_error(&job->diagnostics, "refused", job->assembly.main, NONE,
                   "the diff lacks a second change of '%s'; give one command at a time, or use -i", name);
}

static void print_edit(Job *job, const FileEdit *edit) {
    print_file_diff(job, diff_base_name(job->arena, job->batch->diff_base, edit->path), edit->older,
                    edit->newer);
}

static void print_diff(Job *job) {
    const Source *before = job->assembly.main;
    const char *name = strcmp(job->path, "-") == 0
                           ? before->path
                           : diff_base_name(job->arena, job->batch->diff_base, job->path);
    print_file_diff(job, name, before->bytes, job->outcome.main->source->bytes);
    FOR_EACH (const FileEdit, edit, job->outcome.others)
        print_edit(job, edit);
    FOR_EACH (const FileEdit, edit, job->followers_edits)
        print_edit(job, edit);
    job->batch->has_printed_diff |= job->printed.length > 0;
}

bool job_replaces_input(const Job *job) {
    const Options *o = job->options;
    return o->in_place || job->task.kind == TASK_CHECK ||
           (o->output && !path_is_standard_output(o->output) &&
            paths_are_one_file(job->arena, output_name(job->arena, o->output, job->path), job->path));
}

RewriteOptions job_rewrite_options(const Job *job) {
    const Options *o = job->options;
    return (RewriteOptions){.commands = o->commands,
                            .takes_any_id = lint_rules_have(o->disabled_rules, "invalid-id"),
                            .has_no_mode = o->commands.count && !o->has_mode,
                            .refactor = o->refactor,
                            .keeps_editor_copy = !o->drop_editor_copy && job_replaces_input(job),
                            .wants_trace =
                                o->report || job->task.draws || o->refactor.width || o->refactor.readable,
                            .related_text = kinship_other_text(job->arena, job->kinship, &job->assembly),
                            .relatives = kinship_others(job->arena, job->kinship, &job->assembly),
                            .tamper = job->batch->tamper};
}

/* A new file lies beside the chart that is written. The others can only be changed where they are. */
static bool add_included_outputs(Job *job) {
    const char *output = job->task.chart_output;
    const char *place = job->assembly.opener.place;
    const char *written =
        output && !path_is_standard_output(output) ? output_name(job->arena, output, job->path) : place;
    const Atoms *files =
        job->outcome.others.count ? included_files(job->arena, &job->outcome.assembly) : NULL;
    FOR_EACH (const FileEdit, edit, job->outcome.others) {
        const char *path =
            edit->older.at
                ? edit->path
                : path_beside(job->arena, written,
                              path_from(job->arena, path_beside(job->arena, "", place), edit->path));
        const char *obstacle =
            edit->older.at && output && !job_replaces_input(job)
                ? arena_printf(
                      job->arena,
                      "the included file '%s' would change too; use -i, or see the changes with --diff", path)
                : included_check_edit(job->arena, job->batch->project, &job->outcome.assembly, files, edit,
                                      path, written);
        if (obstacle) {
            diag_error(&job->diagnostics, "refused", job->assembly.main, NONE, "%s", obstacle);
            return false;
        }
        if (job->task.kind == TASK_WRITE)
            PUSH(job->arena, job->outputs,
                 (Output){.path = path, .bytes = edit->newer, .is_new = !edit->older.at});
    }
    return true;
}

/* The warnings and the summary; and for --check and --diff, their answer. */
static void tell_result(Job *job, bool is_changed) {
    const Options *o = job->options;
    const bool is_too_wide = report_warnings(&job->report, job->task.shows_text, &job->diagnostics);
    if (!o->quiet && !job->past.alone) /* --new-since keeps to what is new */
        report_note_wide_levels(&job->report, &job->diagnostics);
    const bool is_named = (o->check && (is_changed || is_too_wide)) || (o->diff && is_changed);
    job->has_finding |= is_named;
    if (!o->quiet && (is_named || job->task.kind != TASK_CHECK))
        job->summary = report_summary(&job->report, job->task.kind != TASK_WRITE);
    if (o->diff) {
        print_diff(job);
    } else if (is_named && !o->report && !o->basis) {
        if (o->lint == LINT_GITHUB)
            annotate(job, is_changed);
        job->batch->would_change |= is_changed && o->lint != LINT_GITHUB;
        text_add_printable(&job->printed, slice_of(job->chart->source->path));
        text_char(&job->printed, '\n');
    }
}

ExitStatus job_rewrite(Job *job) {
    RewriteOptions wanted = job_rewrite_options(job);
    job_join_unit(job, &wanted);
    /* Who renames with --host is asked about host code, and not about groups. */
    const bool edits_host = job->options->hosts.count && commands_rename(&job->options->commands);
    if (job->options->interactive && !edits_host && !job_ask_about_offers(job, &wanted))
        return EXIT_TROUBLE;
    if (wanted.has_no_mode)
        job->report.options = (RefactorOptions){.engine = job->report.options.engine};
    job->outcome = rewrite_files(job->arena, job->chart, &job->assembly, &wanted, &job->diagnostics);
    job->report.rewrite = job->outcome.told;
    const Rewrite *result = &job->report.rewrite;
    if (result->status != REWRITE_DONE)
        return result->status == REWRITE_REFUSED ? EXIT_TROUBLE : EXIT_UNPROVED;
    if (!add_included_outputs(job) || !job_follow(job, &wanted, job_replaces_input(job)))
        return EXIT_TROUBLE;
    job_follow_in_scenarios(job);
    const bool is_changed = result->after != result->before;
    if (is_changed && !job->options->check)
        kinship_note_result(job->batch->arena, job->kinship, job->outcome.main->source->text);
    const bool is_idle = job->options->commands.count && !wanted.commands.count && wanted.has_no_mode;
    if (!is_idle && !job_failed_check_before(job, &wanted))
        tell_result(job, is_changed);
    return job->options->diff && diag_has_errors(&job->diagnostics) ? EXIT_TROUBLE : EXIT_DONE;
}
