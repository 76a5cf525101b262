/* The steps for one chart, in order: read, lint, rewrite, explain, draw, write. */
#include "cli/job.h"

#include "base/file.h"
#include "chart/events.h"
#include "chart/read.h"
#include "cli/outputs.h"
#include "cli/pictures.h"
#include "lint/findings.h"
#include "lint/lint.h"
#include "pipeline/files.h"
#include "project/included.h"
#include "report/report.h"
#include "report/suggest.h"
#include "write/diff.h"

typedef struct {
    Arena *arena;
    Batch *batch;
    uint32_t number;
    const char *path;
    const Options *options;
    Task task;
    Diagnostics diagnostics, findings;
    Assembly assembly;
    Outcome outcome;
    Report report;
    Outputs outputs;
    Text printed; /* for standard output */
    bool has_finding, is_faulty;
    LintDepth lint_depth;
    const char *summary;
} Job;

static void add_output(Job *job, const char *pattern, Slice bytes, bool is_chart) {
    PUSH(job->arena, job->outputs, output_for(job->arena, pattern, job->path, bytes, is_chart));
}

static void print_findings(const Job *job, const Diagnostics *findings) {
    if (job->options->lint == LINT_SARIF)
        sarif_add(&job->batch->sarif, findings);
    else if (job->options->lint == LINT_GITHUB)
        findings_print_for_github(findings, stdout);
    else
        findings_print(findings, stdout);
}

/* What the reader found is among the findings, where it can be turned off. */
static void lint(Job *job) {
    const Options *o = job->options;
    Diagnostics from_reader = {.arena = job->arena};
    FOR_EACH (const Diagnostic, fault, job->diagnostics.items)
        if (fault->severity != SEVERITY_NOTE)
            PUSH(job->arena, from_reader.items, *fault);
    included_find_missing(&job->assembly, &from_reader);
    job->lint_depth = lint_chart(job->assembly.whole, &from_reader,
                                 (LintOptions){o->disabled_rules, o->enabled_rules, o->refactor.width,
                                               chart_engine(job->assembly.whole, o->refactor.engine)},
                                 &job->findings);
    job->has_finding |= o->lint && job->findings.items.count;
    if (o->lint && o->report != REPORT_JSON)
        print_findings(job, &job->findings);
}

/* A line of plain text would not show in the pull request. */
static void annotate(Job *job, bool is_changed) {
    Diagnostics annotation = {.arena = job->arena};
    diag_error(&annotation, "check", job->report.rewrite.before->source, NONE, "%s",
               is_changed ? "scxml-refactor would change this chart; run it with -i, and commit the result"
                          : "this chart stays wider than --width allows");
    findings_print_for_github(&annotation, stdout);
}

static void print_diff(Job *job) {
    const Source *before = job->assembly.main;
    const char *name = strcmp(job->path, "-") == 0
                           ? before->path
                           : diff_base_name(job->arena, job->batch->diff_base, job->path);
    diff_unified(&job->printed, name, before->bytes, job->outcome.main->source->bytes);
    FOR_EACH (const FileEdit, edit, job->outcome.others)
        diff_unified(&job->printed, diff_base_name(job->arena, job->batch->diff_base, edit->path),
                     edit->older, edit->newer);
    job->batch->has_printed_diff |= job->printed.length > 0;
}

/* --check and --diff say what -i would do. */
static bool replaces_input(const Job *job) {
    const Options *o = job->options;
    return o->in_place || job->task.kind == TASK_CHECK ||
           (o->output && !path_is_standard_output(o->output) &&
            paths_are_one_file(job->arena, output_name(job->arena, o->output, job->path), job->path));
}

static RewriteOptions rewrite_options(const Job *job) {
    const Options *o = job->options;
    return (RewriteOptions){
        .commands = o->commands,
        .takes_any_id = lint_rules_have(o->disabled_rules, "invalid-id"),
        .has_no_mode = o->commands.count && !o->has_mode,
        .refactor = o->refactor,
        .keeps_editor_copy = !o->drop_editor_copy && replaces_input(job),
        .wants_trace = o->report || job->task.draws || o->refactor.width || o->refactor.readable,
        .related_text = kinship_other_text(job->arena, &job->batch->kinships[job->number], &job->assembly),
        .tamper = job->batch->tamper};
}

/* A new file lies beside the chart that is written. The others can only be changed where they are. */
static bool add_included_outputs(Job *job) {
    const char *output = job->task.chart_output;
    const char *place = job->assembly.opener.place;
    const char *written =
        output && !path_is_standard_output(output) ? output_name(job->arena, output, job->path) : place;
    FOR_EACH (const FileEdit, edit, job->outcome.others) {
        const char *path =
            edit->older.at
                ? edit->path
                : path_beside(job->arena, written,
                              path_from(job->arena, path_beside(job->arena, "", place), edit->path));
        const char *obstacle =
            edit->older.at && output && !replaces_input(job)
                ? arena_printf(
                      job->arena,
                      "the included file '%s' would change too; use -i, or see the changes with --diff", path)
                : included_check_edit(job->arena, job->batch->project, &job->outcome.assembly, edit, path,
                                      written);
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

static ExitStatus rewrite(Job *job, const Chart *chart) {
    const Options *o = job->options;
    const RewriteOptions wanted = rewrite_options(job);
    if (wanted.has_no_mode)
        job->report.options = (RefactorOptions){.engine = job->report.options.engine};
    job->outcome = rewrite_files(job->arena, chart, &job->assembly, &wanted, &job->diagnostics);
    job->report.rewrite = job->outcome.told;
    const Rewrite *result = &job->report.rewrite;
    if (result->status != REWRITE_DONE)
        return result->status == REWRITE_REFUSED ? EXIT_TROUBLE : EXIT_UNPROVED;
    if (!add_included_outputs(job))
        return EXIT_TROUBLE;
    const bool is_changed = result->after != result->before;
    if (is_changed && !o->check)
        kinship_note_result(job->batch->arena, &job->batch->kinships[job->number],
                            job->outcome.main->source->text);
    const bool is_too_wide = report_warnings(&job->report, job->task.shows_text, &job->diagnostics);
    if (!o->quiet)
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
        text_add_printable(&job->printed, slice_of(chart->source->path));
        text_char(&job->printed, '\n');
    }
    return EXIT_DONE;
}

/* No other output may land on an included file. */
static void enter_included(Job *job) {
    FOR_EACH (const Inset, inset, job->assembly.insets) {
        bool is_edited = false;
        FOR_EACH (const FileEdit, edit, job->outcome.others)
            is_edited |= strcmp(edit->path, inset->path) == 0;
        if (!is_edited && (job->options->output || job->task.draws))
            ledger_add(&job->batch->ledger, inset->path, USE_INPUT);
    }
}

static bool draw(Job *job) {
    const Options *o = job->options;
    job->report =
        (Report){.arena = job->arena, .options = job->report.options, .rewrite = job->outcome.whole};
    Figure figure;
    Slice html;
    if (o->html && !pictures_page(&job->report, &o->draw, &job->findings, &html, &job->diagnostics))
        return false;
    if (o->html)
        add_output(job, o->html, html, false);
    SheetOrder order;
    if ((o->sheets || o->mermaid) &&
        !(pictures_order(&job->report, o->view == VIEW_AFTER && !job->is_faulty, &o->draw, &order,
                         &job->diagnostics) &&
          pictures_add_ordered(&order, o, job->path, &job->outputs, &job->diagnostics)))
        return false;
    if (!o->svg && !o->dot)
        return true;
    return pictures_build(&job->report, job->is_faulty ? VIEW_BEFORE : o->view, &o->draw, &figure,
                          &job->diagnostics) &&
           pictures_add(&figure, o, job->path, &job->outputs, &job->diagnostics);
}

/* A picture needs no sound chart, and shows where an unknown target is used. */
static bool draws_despite_faults(const Job *job) {
    if (job->task.only_draws)
        diag_forgive(&job->diagnostics, "unknown-target");
    return !diag_has_errors(&job->diagnostics);
}

static ExitStatus produce(Job *job, const Chart *chart) {
    const Options *o = job->options;
    const Chart *whole = job->assembly.whole;
    job->outcome = (Outcome){.whole = {.before = whole, .after = whole}, .main = chart};
    job->report.rewrite = (Rewrite){.before = chart, .after = chart};
    const ExitStatus status = job->task.rewrites && !job->is_faulty ? rewrite(job, chart) : EXIT_DONE;
    if (status != EXIT_DONE)
        return status;
    if (o->suggest) {
        const RewriteOptions wanted = rewrite_options(job);
        report_suggestions(job->arena, chart, job->path, &wanted, &job->printed);
    }
    if (o->list)
        lint_list(whole, o->list == REPORT_JSON, &job->printed);
    if (o->report == REPORT_TEXT)
        report_text(&job->report, &job->printed);
    if (o->report == REPORT_JSON)
        report_json(&job->report, &job->findings, &job->printed);
    if ((o->basis && !report_basis(&job->report, &job->printed, &job->diagnostics)) || !draw(job))
        return EXIT_TROUBLE;
    const Slice bytes = job->outcome.main->source->bytes;
    if (job->task.chart_output)
        add_output(job, job->task.chart_output, bytes, true);
    else if (o->in_place && job->outcome.main != chart)
        PUSH(job->arena, job->outputs, (Output){.path = job->path, .bytes = bytes, .is_chart = true});
    return EXIT_DONE;
}

static bool looks_at_whole(const Job *job) {
    const Options *o = job->options;
    return o->lint || o->list || o->commands.count || job->task.draws;
}

/* A mode needs only the chart's own file, so a fault in the others does not stop it. */
static void read_includes(Job *job, const Chart *alone) {
    Diagnostics faults = {.arena = job->arena};
    FOR_EACH (const Diagnostic, fault, job->diagnostics.items)
        PUSH(job->arena, faults.items, *fault);
    job->assembly = included_read(alone, batch_whereabouts(job->batch, job->path, job->options), &faults);
    if (looks_at_whole(job) || !diag_has_errors(&faults) || job->assembly.whole == alone) {
        job->diagnostics = faults;
        return;
    }
    job->assembly = (Assembly){.main = alone->source, .opener = job->assembly.opener, .whole = alone};
    diag_add(
        &job->diagnostics, SEVERITY_NOTE, "include", alone->source, NONE,
        "its includes are left out of the proof, since the chart has faults with them; --lint shows those");
}

static ExitStatus work(Job *job) {
    const Options *o = job->options;
    const Chart *chart = chart_load(
        job->arena, chart_atoms_new(job->arena), job->path, options_input_name(o, job->path),
        (Provisos){job->batch->kinships[job->number].inclusion, o->trust_code, false}, &job->diagnostics);
    if (chart)
        read_includes(job, chart);
    if (!job->assembly.whole && o->lint > LINT_TEXT)
        print_findings(job, &job->diagnostics);
    if (!chart || !job->assembly.whole)
        return EXIT_TROUBLE;
    job->report.options.engine = chart_engine(chart, o->refactor.engine);
    job->is_faulty = diag_has_errors(&job->diagnostics);
    const bool is_faulty = job->is_faulty && !draws_despite_faults(job);
    if (job->task.finds)
        lint(job);
    if (is_faulty && (!o->lint || o->check))
        return EXIT_TROUBLE;
    if (o->lint)
        job->diagnostics.items.count = 0;
    if (looks_at_whole(job))
        included_note_left(&job->assembly, o->lint, &job->diagnostics);
    if (o->lint && job->lint_depth == LINT_UNEXPLORABLE && !job->has_finding)
        diag_add(
            &job->diagnostics, SEVERITY_NOTE, "limit", chart->source, NONE,
            "the lint did not look for places where the chart gets stuck, since it is one of several files "
            "or is not run as the standard says");
    if (job->lint_depth == LINT_STOPPED)
        diag_add(&job->diagnostics, SEVERITY_NOTE, "limit", chart->source, NONE,
                 "the chart has too many configurations to follow them all, so the lint stopped looking for "
                 "places where it gets stuck");
    if (is_faulty && o->report == REPORT_JSON)
        report_json_findings(chart, &job->findings, &job->printed);
    const ExitStatus status = is_faulty ? EXIT_DONE : produce(job, chart);
    if (status != EXIT_DONE)
        return status;
    enter_included(job);
    if (job->printed.length)
        add_output(job, "-", text_slice(&job->printed), false);
    if (!outputs_write(job->arena, &job->outputs, job->path, &job->batch->ledger, &job->diagnostics))
        return EXIT_TROUBLE;
    return job->has_finding ? EXIT_FINDING : EXIT_DONE;
}

ExitStatus job_run(Batch *batch, uint32_t number, const Options *options) {
    Arena arena = {0};
    Job job = {.arena = &arena,
               .batch = batch,
               .number = number,
               .path = batch->inputs.at[number].path,
               .options = options,
               .task = task_of(options),
               .diagnostics = {.arena = &arena},
               .findings = {.arena = &arena},
               .report = {.arena = &arena, .options = options->refactor},
               .printed = {.arena = &arena}};
    const ExitStatus status = work(&job);
    diag_print_all(&job.diagnostics, stderr);
    if (job.summary && status <= EXIT_FINDING)
        print_line(stderr, "%s", job.summary);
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
