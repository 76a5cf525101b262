/* The steps of a job that reach host code. The edits are entered in the run's record of it, and written with
 * the chart. */
#include "cli/asking.h"
#include "cli/hosting.h"
#include "cli/job_steps.h"
#include "host/findings.h"
#include "host/upshots.h"

/* A chart that only follows keeps its states. */
static void enter_departures(Job *job, HostChart *chart, const Departures *departures, bool only_follows) {
    if (!chart || ids_contain(&job->host.charts, (uint32_t)(chart - job->host.view->host->charts.at)))
        return;
    Host *host = job->host.view->host;
    PUSH(job->arena, job->host.charts, (uint32_t)(chart - host->charts.at));
    PUSH(job->arena, job->host.former_counts, chart->departures.count);
    FOR_EACH (const Departure, departure, *departures)
        if (!only_follows || (departure->kind != NAME_STATE && departure->newer.length))
            PUSH(host->arena, chart->departures, *departure);
}

static void enter_member(Job *job, const char *path, const Assembly *assembly, const Departures *departures,
                         bool only_follows) {
    Host *host = job->host.view->host;
    enter_departures(job, host_chart_at(host, path, assembly->main->bytes), departures, only_follows);
    FOR_EACH (const Inset, inset, assembly->insets) /* an included file may be a chart by itself */
        enter_departures(job, host_chart_at(host, inset->path, (Slice){NULL, 0}), departures, only_follows);
}

/* Then its own job settles the use. */
static bool is_still_to_come(const Job *job, const HostChart *chart) {
    const Project *project = job->batch->project;
    const Atom file = chart ? project_file(project, chart->path) : NO_ATOM;
    for (size_t i = (size_t)(job->kinship - job->batch->kinships) + 1; file && i < project->charts.count; i++)
        if (project->charts.at[i] == file)
            return true;
    return false;
}

static AnswerKind ask_about(Job *job, const Upshot *upshot) {
    Host *host = job->host.view->host;
    Diagnostics place = {.arena = job->arena};
    diag_note(&place, host_source(host, upshot->use), upshot->use->offset, "%s",
              upshot_words(job->arena, upshot));
    diag_print_all(&place, stderr);
    const Question question = {arena_printf(job->arena, "Write '%.*s' here", SHOW(upshot->replacement)),
                               "edit this place", "leave it as it is", NULL};
    return ask(job->arena, &question).kind;
}

/* False if an answer cannot be read. */
static bool choose_edits(Job *job) {
    const HostView *view = job->host.view;
    const Upshots upshots = host_upshots(job->arena, view);
    FOR_EACH (const Upshot, upshot, upshots) {
        if (!upshot->replacement.length || upshot->use->is_declined ||
            !host_names_file(view, upshot->use->file))
            continue;
        const bool is_asked = !upshot->is_certain && job->options->interactive && !asking_is_over() &&
                              !is_still_to_come(job, upshot->rival);
        const AnswerKind answer = is_asked             ? ask_about(job, upshot)
                                  : upshot->is_certain ? ANSWER_YES
                                                       : ANSWER_QUIT;
        if (answer == ANSWER_LOST)
            return false;
        upshot->use->is_declined = answer == ANSWER_NO;
        if (answer != ANSWER_YES)
            continue;
        upshot->use->replacement = atom_intern(view->host->texts, upshot->replacement);
        PUSH(job->arena, job->host.edited, upshot->use);
        if (!job->host.files.count || LAST(job->host.files) != upshot->use->file)
            PUSH(job->arena, job->host.files, upshot->use->file);
    }
    return true;
}

static bool add_outputs(Job *job) {
    Host *host = job->host.view->host;
    FOR_EACH (const uint32_t, number, job->host.files) {
        const HostFile *file = &host->files.at[*number];
        Slice now;
        if (host_read(job->arena, file->path, &now) != FILE_SEARCHED || !slice_equal(now, file->written)) {
            diag_error(&job->diagnostics, "io", file->source, NONE,
                       "this file has changed since it was searched, so nothing is written");
            return false;
        }
        PUSH(job->arena, job->outputs,
             (Output){.path = file->source->path, .bytes = host_edited(host, *number), .is_amended = true});
    }
    return true;
}

bool job_follow_in_host(Job *job) {
    if (!job->task.shows_text || job->outcome.told.after == job->outcome.told.before)
        return true;
    const Departures departures = job_departures(job);
    if (!departures.count)
        return true;
    job_note_stale_comments(job, &departures);
    HostView *view = batch_host(job->batch, job->path, job->options);
    if (!view || !view->host->uses.count)
        return true;
    job->host.view = view;
    view->has_departures = true;
    enter_member(job, options_input_place(job->options, job->path), &job->assembly, &departures, false);
    for (uint32_t i = 1; i < job->unit.members.count; i++)
        enter_member(job, job->unit.members.at[i].path, &job->unit.members.at[i].assembly, &departures, true);
    if (!view->has_globs || !job->outcome.told.renames.count || !job_replaces_input(job))
        return true;
    return choose_edits(job) && (job->task.kind != TASK_WRITE || add_outputs(job));
}

void job_settle_host(Job *job, bool is_done) {
    Host *host = job->host.view ? job->host.view->host : NULL;
    if (!host)
        return;
    if (is_done) {
        FOR_EACH (const uint32_t, number, job->host.files)
            host->files.at[*number].written = host_edited(host, *number);
        return;
    }
    FOR_EACH (HostUse *, use, job->host.edited)
        (*use)->replacement = NO_ATOM;
    for (uint32_t i = 0; i < job->host.charts.count; i++)
        host->charts.at[job->host.charts.at[i]].departures.count = job->host.former_counts.at[i];
}

void job_order_host_lint(const Job *job) {
    Batch *batch = job->batch;
    const HostView *view = lint_rules_have(job->options->disabled_rules, HOST_RULE)
                               ? NULL
                               : batch_named_host(batch, job->path, job->options);
    if (!view)
        return;
    host_chart_at(view->host, options_input_place(job->options, job->path), job->chart->source->bytes);
    FOR_EACH (const HostToLint, known, batch->hosts_to_lint)
        if (known->view == view)
            return;
    PUSH(batch->arena, batch->hosts_to_lint, (HostToLint){view, job->options->new_since});
}

Slice job_list_host(const Job *job) {
    const HostView *view = batch_named_host(job->batch, job->path, job->options);
    Text section = {.arena = job->arena};
    if (view)
        host_list(view, job->assembly.whole, job->options->list == REPORT_JSON, &section);
    return text_slice(&section);
}
