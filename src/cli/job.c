/* The steps for one chart, in order. */
#include "cli/job_steps.h"
#include "cli/results.h"

#include <assert.h>

/* No other output may land on an included file. */
static void enter_included(Job *job) {
    Atoms *edited = atoms_new(job->arena);
    FOR_EACH (const FileEdit, edit, job->outcome.others)
        atom_intern(edited, slice_of(edit->path));
    FOR_EACH (const Inset, inset, job->assembly.insets)
        if (!atom_find(edited, slice_of(inset->path)) && (job->options->output || job->task.draws))
            ledger_add(&job->batch->ledger, inset->path, USE_INPUT);
}

static bool write_outputs(Job *job) {
    const Slice bytes = job->outcome.main->source->bytes;
    if (job->task.chart_output)
        job_add_output(job, job->task.chart_output, bytes, true);
    else if (job->options->in_place && job->outcome.main != job->chart)
        PUSH(job->arena, job->outputs, (Output){.path = job->path, .bytes = bytes, .is_chart = true});
    if (job->printed.length)
        job_add_output(job, "-", text_slice(&job->printed), false);
    enter_included(job);
    return outputs_write(job->arena, &job->outputs, job->path, &job->batch->ledger, &job->diagnostics);
}

static ExitStatus take_steps(Job *job) {
    const Task *task = &job->task;

    /* Read the chart, with what it includes. */
    if (job->options->test && !job_find_scenarios(job))
        return EXIT_DONE;
    const bool is_read = job_read(job);
    if (!job_read_past(job))
        return EXIT_TROUBLE;
    if (!is_read && job_was_unreadable(job))
        return EXIT_DONE;
    if (!is_read) {
        job_lint_unread(job);
        return EXIT_TROUBLE;
    }

    /* Look for mistakes. To the lint an error in the chart is a finding; it stops every other task. */
    if (task->finds)
        job_lint(job);
    if (job->soundness == CHART_FAULTY && !task->bears_faults)
        return !job_was_faulty(job) ? EXIT_TROUBLE : job->has_finding ? EXIT_FINDING : EXIT_DONE;
    job_note_gaps(job);

    /* Play it, if that is the task. A page about a failure is written too. */
    if (task->kind == TASK_PLAY) {
        const ExitStatus played = job_play(job);
        return write_outputs(job) ? played : EXIT_TROUBLE;
    }

    /* Run the commands and the mode, and prove the result. */
    const ExitStatus status = task->rewrites && job->soundness == CHART_SOUND ? job_rewrite(job) : EXIT_DONE;
    if (status != EXIT_DONE)
        return status;

    /* Carry the renames into host code. */
    if (!job_follow_in_host(job))
        return EXIT_TROUBLE;

    /* Explain and draw it. */
    if (!job_report(job) || (task->draws && !job_draw(job)))
        return EXIT_TROUBLE;

    /* Only now touch the disk, and write all files or none. */
    assert(job->soundness == CHART_SOUND || task->kind != TASK_WRITE);
    if (!write_outputs(job))
        return EXIT_TROUBLE;
    return job->has_finding ? EXIT_FINDING : EXIT_DONE;
}

ExitStatus job_run(Batch *batch, uint32_t number, const Options *options) {
    Arena arena = {0};
    Job job = {.arena = &arena,
               .batch = batch,
               .kinship = &batch->kinships[number],
               .path = batch->inputs.at[number].path,
               .options = options,
               .task = task_of(options),
               .diagnostics = {.arena = &arena},
               .findings = {.arena = &arena},
               .report = {.arena = &arena, .options = options->refactor},
               .printed = {.arena = &arena}};
    const ExitStatus status = take_steps(&job);
    job_settle_host(&job, status <= EXIT_FINDING);
    if (options->list)
        results_tell_chart(&job);
    repeats_print_new(&batch->repeats, &job.diagnostics);
    if (job.summary && status <= EXIT_FINDING)
        results_tell_rewrite(&job);
    arena_free(&arena);
    return status;
}

ExitStatus job_skip(Batch *batch, uint32_t number, const Options *options, const char *exclusion) {
    Arena arena = {0};
    Diagnostics diagnostics = {.arena = &arena};
    const char *path = batch->inputs.at[number].path;
    Source *source = source_named(&arena, options_input_name(options, path));
    const char *output = task_of(options).chart_output;
    diag_add(&diagnostics, SEVERITY_NOTE, "skipped", source, NONE, "this is %s, since it matches %s",
             output ? "copied unchanged" : "skipped", exclusion);
    Outputs outputs = {0};
    const int error =
        output || strcmp(path, "-") == 0 ? file_read(&arena, path, INPUT_SIZE_LIMIT, &source->bytes) : 0;
    if (error)
        diag_error(&diagnostics, "io", source, NONE, "cannot read: %s", strerror(error));
    else if (output)
        PUSH(&arena, outputs, output_for(&arena, output, path, source->bytes, true));
    const bool is_done = !error && outputs_write(&arena, &outputs, path, &batch->ledger, &diagnostics);
    diag_print_all(&diagnostics, stderr);
    arena_free(&arena);
    return is_done ? EXIT_DONE : EXIT_TROUBLE;
}
