/* The task of a run, and the options that have no part in it. */
#include "cli/task.h"

static TaskKind kind_of(const Options *o, bool draws) {
    if (o->merge || o->check_merge)
        return TASK_MERGE;
    if (o->verify)
        return TASK_VERIFY;
    if (o->changes || o->since)
        return TASK_REVIEW;
    if (o->run || o->test || o->reach || o->cover)
        return TASK_PLAY;
    if (o->suggest)
        return TASK_SUGGEST;
    if (o->check || o->diff)
        return TASK_CHECK;
    if (o->lint)
        return TASK_LINT;
    return o->output || o->in_place || !(draws || o->report || o->basis || o->list || o->table) ? TASK_WRITE
                                                                                                : TASK_SHOW;
}

Task task_of(const Options *o) {
    Task task = {.draws = o->svg || o->dot || o->html || o->sheets || o->mermaid};
    task.kind = kind_of(o, task.draws);
    task.takes_pair = o->verify || o->merge || (o->changes && !o->since);
    task.needs_whole = task.kind == TASK_PLAY;
    if (task.kind == TASK_PLAY || task.kind == TASK_VERIFY || task.kind == TASK_REVIEW ||
        task.kind == TASK_MERGE)
        return task;
    const bool draws_result = task.draws && (o->view == VIEW_AFTER || o->view == VIEW_COMPARE);
    if (task.kind == TASK_WRITE && !o->in_place)
        task.chart_output = o->output ? o->output : "-";
    task.rewrites = task.kind == TASK_WRITE || task.kind == TASK_CHECK || o->report || draws_result;
    task.shows_text = task.kind == TASK_WRITE || o->diff;
    task.finds = o->lint || o->html || o->report == REPORT_JSON;
    task.needs_whole = o->lint || o->list || o->table || o->commands.count || task.draws;
    task.bears_faults = o->lint && !o->check;
    task.only_draws = task.kind == TASK_SHOW && o->view != VIEW_BASIS && !o->report && !o->basis &&
                      !o->list && !o->table && !o->commands.count;
    return task;
}

static bool reads_standard_input(const Paths *paths) {
    FOR_EACH (const char *const, path, *paths)
        if (strcmp(*path, "-") == 0)
            return true;
    return false;
}

/* NULL if the run meets the need. */
static const char *why_idle(Need need, const Options *o, const Paths *paths) {
    const Task task = task_of(o);
    const bool is_on_one_chart =
        task.kind != TASK_VERIFY && task.kind != TASK_REVIEW && task.kind != TASK_PLAY;
    const bool has_basis = o->basis || (is_on_one_chart && task.draws && o->view == VIEW_BASIS);
    const char *const no_mode = "no chart is refactored";
    switch (need) {
    case NEED_MODE:
        return task.rewrites ? NULL : no_mode;
    case NEED_MODE_OR_BASIS:
        return task.rewrites || has_basis ? NULL : no_mode;
    case NEED_WIDTH: /* a picture of a chart marks its widest level if that is too wide */
        return task.rewrites || task.finds || o->suggest ||
                       (is_on_one_chart && task.draws && o->view != VIEW_BASIS)
                   ? NULL
                   : no_mode;
    case NEED_REPLACING:
        return o->in_place || o->output || task.kind == TASK_CHECK ? NULL : "no chart is rewritten in place";
    case NEED_PICTURE:
        return task.draws ? NULL : "nothing is drawn; add --svg or --html";
    case NEED_FOCUS:
        return task.draws || o->table ? NULL : "nothing is drawn; add --svg, --html or --table";
    case NEED_VIEW:
        return !task.draws              ? "nothing is drawn; add --svg or --html"
               : is_on_one_chart        ? NULL
               : task.kind == TASK_PLAY ? "the chart is shown as it is"
                                        : "a list of changes has its own picture";
    case NEED_LAYOUT:
        return o->svg || o->html || o->sheets ? NULL : "there is no --svg, --sheets or --html";
    case NEED_SVG:
        return o->svg || o->sheets ? NULL : "there is no --svg or --sheets";
    case NEED_FINDINGS:
        return task.finds || o->commands.count || o->verify || task.kind == TASK_REVIEW
                   ? NULL
                   : "there is no --lint";
    case NEED_CHECK:
        return o->lint || o->check ? NULL : "there is no --lint or --check";
    case NEED_SEARCH:
        return task.takes_pair ? "the versions that are named are always read" : NULL;
    case NEED_STDIN:
        return reads_standard_input(paths) ? NULL : "no chart is read from standard input";
    case NEED_HOST:
        return task.shows_text || o->lint || o->list || task.kind == TASK_REVIEW
                   ? NULL
                   : "host code is read only for a rewrite, --lint, --list, --changes or --since";
    case NEED_MERGE:
        return o->merge ? NULL : "there is no --merge";
    case NEED_RUNNING:
        return task.kind == TASK_PLAY ? NULL : "there is no --run, --test, --reach or --cover";
    default:
        return NULL;
    }
}

void task_warn_of_idle(const Options *options, const Settings *settings, const Paths *paths) {
    const bool has_run_commands =
        task_of(options).rewrites || options->verify || task_of(options).kind == TASK_REVIEW;
    FOR_EACH (const Setting, setting, *settings) {
        const char *reason = setting->spec->command && !has_run_commands
                                 ? "only the input is shown"
                                 : why_idle(setting->spec->need, options, paths);
        if (reason)
            diag_say(SEVERITY_WARNING, "idle-option", "--%s has no effect here, since %s",
                     setting->spec->name, reason);
    }
}
