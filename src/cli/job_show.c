/* The reports and pictures of a chart, or of its rewrite. */
#include "cli/job_steps.h"
#include "cli/pictures.h"
#include "report/suggest.h"
#include "table/print.h"

static void note_inline_charts(Job *job, uint32_t focus) {
    const Chart *chart = job->assembly.whole;
    FOR_EACH (const Action, action, chart->actions)
        if (action->kind == ACTION_CHART &&
            is_at_or_inside(chart, chart_state_around(chart, action->extent.start), focus))
            diag_add(&job->diagnostics, SEVERITY_NOTE, "skipped", chart->source, action->extent.start,
                     "the table leaves out this inline chart");
}

static bool add_table(Job *job) {
    const Chart *chart = job->assembly.whole;
    const char *id = job->options->draw.focus;
    const uint32_t focus = id ? chart_find_state(chart, atom_find(chart->atoms, slice_of(id))) : ROOT;
    if (focus == NONE) {
        diag_error(&job->diagnostics, "focus", chart->source, NONE, "--focus: no state has the id '%s'%s", id,
                   nearest_id_hint(chart, slice_of(id)));
        return false;
    }
    note_inline_charts(job, focus);
    const Table table = table_of(job->arena, chart, focus);
    const bool is_first = !job->batch->has_printed_table;
    job->batch->has_printed_table = true;
    if (job->options->table == TABLE_CSV) {
        table_print_csv(&table, is_first, &job->printed);
        return true;
    }
    text_put(&job->printed, is_first ? "" : "\n");
    (job->options->table == TABLE_MARKDOWN ? table_print_markdown : table_print_text)(&table, &job->printed);
    return true;
}

bool job_report(Job *job) {
    const Options *o = job->options;
    if (job->soundness == CHART_FAULTY) {
        if (o->report == REPORT_JSON)
            report_json_findings(job->chart, &job->findings, &job->printed);
        return true;
    }
    if (o->suggest) {
        const RewriteOptions wanted = job_rewrite_options(job);
        report_suggestions(job->arena, job->chart, job->path, &wanted, &job->printed);
    }
    if (o->list)
        lint_list(job->assembly.whole, o->list == REPORT_JSON, job_list_host(job), &job->printed);
    if (o->table && !add_table(job))
        return false;
    if (o->report == REPORT_TEXT)
        report_text(&job->report, &job->printed);
    if (o->report == REPORT_JSON)
        report_json(&job->report, &job->findings, &job->printed);
    return !o->basis || report_basis(&job->report, &job->printed, &job->diagnostics);
}

static bool add_page(Job *job) {
    Slice html;
    DrawOptions draw = job->options->draw;
    draw.opens_on_input = !job->options->has_mode && job->options->commands.count == 0;
    if (!pictures_page(&job->report, &draw, &job->findings, &html, &job->diagnostics))
        return false;
    job_add_output(job, job->options->html, html, false);
    return true;
}

static bool add_sheets_and_mermaid(Job *job, View view) {
    SheetOrder order;
    return pictures_order(&job->report, view == VIEW_AFTER, &job->options->draw, &order, &job->diagnostics) &&
           pictures_add_ordered(&order, job->options, job->path, &job->outputs, &job->diagnostics);
}

static bool add_svg_and_dot(Job *job, View view) {
    Figure figure;
    return pictures_build(&job->report, view, &job->options->draw, &figure, &job->diagnostics) &&
           pictures_add(&figure, job->options, job->path, &job->outputs, &job->diagnostics);
}

/* Pictures show the whole chart, also where the reports tell only of its own file. */
bool job_draw(Job *job) {
    const Options *o = job->options;
    const View view = job->soundness == CHART_SOUND ? o->view : VIEW_BEFORE;
    job->report =
        (Report){.arena = job->arena, .options = job->report.options, .rewrite = job->outcome.whole};
    if (o->html && !add_page(job))
        return false;
    if ((o->sheets || o->mermaid) && !add_sheets_and_mermaid(job, view))
        return false;
    return !(o->svg || o->dot) || add_svg_and_dot(job, view);
}
