/* The names that leave a chart: the comments that still have them, and the edits to host code. */
#include "cli/asking.h"
#include "cli/hosting.h"
#include "cli/job_steps.h"
#include "host/findings.h"
#include "host/upshots.h"

enum { MOST_COMMENTS_SHOWN = 5, MOST_LINES_FOLDED = 12 };

static Slice lasting_name(const Job *job, const Atoms *atoms, Atom name) {
    return slice_of(arena_printf(job->batch->arena, "%s", atom_string(atoms, name)));
}

/* Only --prune deletes a transition or a <data>. The renames come before it. */
static void add_pruned(const Job *job, NameKind kind, Departures *departures) {
    const Rewrite *rewrite = &job->outcome.told;
    const Names *names = chart_names(rewrite->steered, kind);
    for (Atom name = 1; name < atoms_count(names->spellings); name++) {
        const Slice text = atom_slice(names->spellings, name);
        if (chart_has_name(rewrite->steered, kind, text) && !chart_has_name(rewrite->after, kind, text))
            PUSH(job->arena, *departures,
                 (Departure){kind, lasting_name(job, names->spellings, name), {"", 0}});
    }
}

static Departures departures_of(const Job *job) {
    static const NameKind kinds[] = {
        [RENAME_STATE] = NAME_STATE, [RENAME_EVENT] = NAME_EVENT, [RENAME_DATA] = NAME_DATA};
    const Rewrite *rewrite = &job->outcome.told;
    const Atoms *atoms = rewrite->before->atoms;
    Departures departures = {0};
    const Ids vanished = report_vanished(&job->report);
    FOR_EACH (const uint32_t, state, vanished)
        PUSH(job->arena, departures,
             (Departure){
                 NAME_STATE, lasting_name(job, atoms, state_at(rewrite->before, *state)->id), {"", 0}});
    FOR_EACH (const Rename, rename, rewrite->renames)
        PUSH(job->arena, departures,
             (Departure){kinds[rename->kind], lasting_name(job, atoms, rename->older),
                         lasting_name(job, atoms, rename->newer)});
    if (job->options->refactor.prune && rewrite->steered) {
        add_pruned(job, NAME_EVENT, &departures);
        add_pruned(job, NAME_DATA, &departures);
    }
    return departures;
}

/* The next whole word of the text that is one of the `names`, from `at` on; empty if there is none. */
static Slice next_name(Slice text, const Departures *names) {
    for (size_t at = 0; at < text.length; at++) {
        if (is_space(text.at[at]) || (at && is_word_byte(text.at[at - 1])))
            continue;
        FOR_EACH (const Departure, name, *names) {
            const size_t end = at + name->older.length;
            if (text.at[at] == name->older.at[0] && slice_starts_with(slice_from(text, at), name->older) &&
                (end == text.length || !is_word_byte(text.at[end])))
                return (Slice){text.at + at, name->older.length};
        }
    }
    return slice_of("");
}

/* The lines are those of the file as the run leaves it. A comment that is layout data has been rewritten. */
static void note_comments(Job *job, const Departures *departures) {
    const Chart *after = job->outcome.whole.after;
    const Chart *chart = job->outcome.whole.before;
    Source *source = chart->source;
    if (job->task.kind == TASK_WRITE && job_replaces_input(job) && !job->assembly.insets.count) {
        chart = job->outcome.main;
        source = source_named(job->arena, source->path);
        source_set_text(source, chart->source->text);
    }
    Departures gone = {0};
    FOR_EACH (const Departure, departure, *departures)
        if (chart->own_comment_count && !chart_has_name(after, departure->kind, departure->older))
            PUSH(job->arena, gone, *departure);
    Text lines = {.arena = job->arena};
    uint32_t count = 0;
    for (uint32_t i = 0; gone.count && i < chart->comments.count; i++) {
        const Slice comment = source_slice(source, chart->comments.at[i]);
        const Slice name = next_name(comment, &gone);
        if (!name.length || !slice_find(after->source->text, comment))
            continue;
        const uint32_t offset = (uint32_t)(name.at - source->text.at);
        if (++count <= MOST_COMMENTS_SHOWN)
            diag_add(&job->diagnostics, SEVERITY_NOTE, "stale-comment", source, offset,
                     "this comment still says '%.*s'", SHOW(name));
        else if (count <= MOST_COMMENTS_SHOWN + MOST_LINES_FOLDED)
            text_printf(&lines, "%s%s", lines.length ? ", " : "", source_line_name(source, offset));
    }
    if (lines.length)
        diag_add(&job->diagnostics, SEVERITY_NOTE, "stale-comment", source, NONE, "%u more, on line%s %s%s",
                 count - MOST_COMMENTS_SHOWN, plural(count - MOST_COMMENTS_SHOWN), text_string(&lines),
                 count > MOST_COMMENTS_SHOWN + MOST_LINES_FOLDED ? ", ..." : "");
}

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
             (Output){.path = file->source->path, .bytes = host_edited(host, *number), .is_host = true});
    }
    return true;
}

bool job_follow_in_host(Job *job) {
    if (!job->task.shows_text || job->outcome.told.after == job->outcome.told.before)
        return true;
    const Departures departures = departures_of(job);
    if (!departures.count)
        return true;
    note_comments(job, &departures);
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
