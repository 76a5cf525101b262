/* Which options go together. */
#include "base/file.h"
#include "cli/task.h"

static bool is_standard_output(const char *name) {
    return name && path_is_standard_output(name);
}

static bool has_pattern(const char *name) {
    for (; name && (name = strchr(name, '%')); name += 2)
        if (name[1] != '%')
            return true;
    return false;
}

/* Findings as text go into a report, and findings as text or for GitHub may stand among the names that
 * --check prints. */
static int count_printers(const Options *o) {
    const bool lint_is_alone = o->lint > LINT_TEXT || (o->lint && !o->report);
    return is_standard_output(o->output) + is_standard_output(o->svg) + is_standard_output(o->dot) +
           is_standard_output(o->html) + is_standard_output(o->mermaid) + o->diff + o->basis +
           (o->list != REPORT_NONE) + (o->table != TABLE_NONE) + (o->report != REPORT_NONE) + lint_is_alone +
           (o->check && o->lint == LINT_SARIF);
}

static bool has_action(const Options *o) {
    const Task task = task_of(o);
    return task.kind != TASK_WRITE || task.draws || o->output || o->in_place || o->report || o->basis ||
           o->list || o->table;
}

static const char *check_merge(const Options *o, const Paths *paths, bool reads_stdin) {
    Options others = *o;
    others.merge = false;
    others.output = o->merge ? NULL : o->output;
    others.check_merge = o->merge ? o->check_merge : NULL;
    if (has_action(&others) || o->commands.count)
        return "--merge and --check-merge cannot be used with another action";
    if (reads_stdin)
        return "a merge needs the names of files, not standard input";
    if (o->labels.count > 3)
        return "--label can be given three times at most: for OURS, BASE and THEIRS";
    return !o->merge || paths->count == 3 || paths->count == 4
               ? NULL
               : "--merge needs BASE OURS THEIRS, and may take a NAME";
}

static const char *check_claims(Arena *arena, const Options *o, const char *action) {
    FOR_EACH (const Command, command, o->commands)
        if (!command->spec->goes_with_verify)
            return arena_printf(arena, "%s cannot be used with --%s", action, command->option);
    return NULL;
}

static const char *check_verify(Arena *arena, const Options *o, const Paths *paths) {
    const char *fault = check_claims(arena, o, "--verify");
    if (fault)
        return fault;
    Options others = *o;
    others.verify = false;
    if (has_action(&others))
        return "--verify cannot be used with another action";
    return paths->count == 2 ? NULL : "--verify needs two charts, OLD and NEW";
}

static const char *check_play(const Options *o, const Paths *paths, bool reads_stdin) {
    Options others = *o;
    others.run = others.test = others.cover = false;
    others.reach = NULL;
    others.html = o->run || o->test ? NULL : o->html;
    if (o->run + o->test + o->cover + (o->reach != NULL) > 1 || has_action(&others) || o->commands.count ||
        o->interactive)
        return "--run, --test, --reach and --cover go with no other action, except that the first two take "
               "--html";
    if (is_standard_output(o->html))
        return "only one thing can go to standard output";
    if (o->run && reads_stdin)
        return "--run reads its steps from standard input, so the chart has to be a file";
    return o->test || paths->count <= 1 ? NULL : "--run, --reach and --cover take one chart";
}

static const char *check_actions(Arena *arena, const Options *o, const Task *task) {
    const bool writes = o->output || o->in_place || task->draws;
    const bool looks = o->check || o->diff || o->lint || o->report || o->basis || o->list || o->table;
    if (task->kind == TASK_REVIEW && (o->output || o->in_place || looks || o->suggest))
        return "--changes and --since can be used with no other action than drawing";
    const char *fault =
        task->kind == TASK_REVIEW ? check_claims(arena, o, o->since ? "--since" : "--changes") : NULL;
    if (fault)
        return fault;
    if (task->kind == TASK_SUGGEST && (writes || looks || o->commands.count))
        return "--suggest cannot be used with another action";
    if (o->lint && o->commands.count)
        return arena_printf(arena, "--lint changes nothing, so it cannot be used with --%s",
                            o->commands.at[0].option);
    if ((o->sheets || o->mermaid) && o->view != VIEW_AFTER && o->view != VIEW_BEFORE)
        return "--sheets and --mermaid show one chart, so they take only --view=after or --view=before";
    if (is_standard_output(o->sheets))
        return "--sheets needs a folder, not standard output";
    if (o->interactive &&
        (task->kind != TASK_WRITE || !(o->in_place || o->output) || is_standard_output(o->output)))
        return "--interactive needs -i, or -o with a file";
    if (o->output && o->in_place)
        return "-o and -i cannot be used together";
    if (writes && (o->check || o->diff || o->lint))
        return "--check, --diff and --lint write nothing, so they cannot be used with -o, -i or a picture";
    return count_printers(o) > 1 ? "only one thing can go to standard output" : NULL;
}

/* A picture's name must not promise a format that it does not get. */
static const char *check_format(Arena *arena, const char *option, const char *name) {
    const char *dot = name ? strrchr(name, '.') : NULL;
    Text extension = {.arena = arena};
    for (const char *c = dot ? dot + 1 : ""; *c; c++)
        text_char(&extension, to_lower(*c));
    if (!word_in_list(text_slice(&extension), "png pdf jpg jpeg gif webp ps eps"))
        return NULL;
    return arena_printf(arena,
                        "%s cannot write '%s', since it makes no .%s files; write an SVG and convert that, "
                        "as rsvg-convert does",
                        option, name, text_string(&extension));
}

static const char *check_name(Arena *arena, const char *option, const char *name, uint32_t charts,
                              bool reads_stdin) {
    if (name && charts > 1 && !has_pattern(name))
        return arena_printf(arena, "with several charts, the name after %s needs a %%, as in '%%.out'",
                            option);
    return reads_stdin && has_pattern(name)
               ? arena_printf(arena, "standard input has no name for the %% after %s", option)
               : NULL;
}

const char *task_check(Arena *arena, const Options *o, const Paths *paths) {
    uint32_t from_stdin = 0;
    FOR_EACH (const char *const, path, *paths)
        from_stdin += strcmp(*path, "-") == 0;
    if (from_stdin > 1)
        return "standard input can be read only once";
    const Task task = task_of(o);
    const bool plays = o->run || o->test || o->reach || o->cover;
    const char *fault = plays ? check_play(o, paths, from_stdin) : NULL;
    if (fault)
        return fault;
    if (task.kind == TASK_MERGE)
        return check_merge(o, paths, from_stdin);
    if (task.kind == TASK_VERIFY)
        return check_verify(arena, o, paths);
    if (paths->count > 1 && task.chart_output && !o->output)
        return "only one chart can go to standard output; use -i, --check, --diff, or -o with a %";
    if (o->interactive && from_stdin)
        return "--interactive reads its answers from standard input, so the chart has to be a file";
    if (o->in_place && from_stdin)
        return "-i cannot rewrite standard input";
    if (o->since && from_stdin)
        return "--since needs the name of a file, not standard input";
    if (task.takes_pair && paths->count != 2)
        return "--changes needs two charts, OLD and NEW; or use --since";
    const char *const outputs[][2] = {{"-o", o->output},       {"--svg", o->svg},
                                      {"--dot", o->dot},       {"--html", o->html},
                                      {"--sheets", o->sheets}, {"--mermaid", o->mermaid}};
    fault = check_actions(arena, o, &task);
    for (size_t i = 0; i < COUNT_OF(outputs) && !fault; i++) {
        fault = check_format(arena, outputs[i][0], outputs[i][1]);
        fault = fault ? fault
                      : check_name(arena, outputs[i][0], outputs[i][1], task.takes_pair ? 1 : paths->count,
                                   from_stdin);
    }
    return fault;
}
