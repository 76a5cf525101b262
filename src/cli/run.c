/* From the command line to one job a chart. One bad chart does not stop the others. */
#include "base/record.h"
#include "cli/config.h"
#include "cli/help.h"
#include "cli/hosting.h"
#include "cli/merge_check.h"
#include "cli/merging.h"
#include "cli/results.h"
#include "cli/review.h"
#include "cli/verification.h"
#include "pipeline/follow.h"

#include <errno.h>
#include <signal.h>

typedef struct {
    Arena *arena;
    Settings settings;
    Paths named; /* files and folders */
    Options given;
    Task task; /* as far as the command line decides it */
    Configs configs;
    Excludes excludes;
    const Config *last_reported;
    Batch batch;
} Run;

/* False if the chart's settings file is faulty. */
static bool options_for(Run *run, const char *path, Options *options) {
    const char *place = options_input_place(&run->given, path);
    const Config *config = config_for(&run->configs, place ? place : "");
    *options = run->given;
    if (!config)
        return true;
    if (config != run->last_reported)
        diag_print_all(&config->faults, stderr);
    run->last_reported = config;
    *options = options_default();
    return !diag_has_errors(&config->faults) && !options_apply(run->arena, config->settings, options) &&
           !options_apply(run->arena, &run->settings, options);
}

/* A diff names all its files from one folder, so that has to be known before the first chart. */
static Paths with_outer_host_files(Run *run, const Paths *charts) {
    const Slice here = slice_of(path_absolute(run->arena, "."));
    Paths all = {0};
    FOR_EACH (const char *const, chart, *charts) {
        PUSH(run->arena, all, *chart);
        Options options;
        if (commands_rename(&run->given.commands) && options_for(run, *chart, &options))
            batch_named_host(&run->batch, *chart, &options);
    }
    FOR_EACH (HostView *const, view, run->batch.hosts.views) {
        const Host *host = (*view)->host;
        FOR_EACH (const HostUse, use, host->uses)
            if (is_call(host_role(*view, use)) && host_names_file(*view, use->file) &&
                !slice_starts_with(slice_of(host->files.at[use->file].path), here))
                PUSH(run->arena, all, host->files.at[use->file].path);
    }
    return all;
}

static void prepare_batch(Run *run, const Paths *paths) {
    const Options *o = &run->given;
    Batch *batch = &run->batch;
    batch->ledger = ledger_new(run->arena);
    Paths places = {0};
    FOR_EACH (const char *const, path, *paths) {
        if ((o->output && !o->merge) || run->task.draws)
            ledger_add(&batch->ledger, *path, USE_INPUT);
        PUSH(run->arena, places, options_input_place(&run->given, *path));
    }
    if (run->task.kind != TASK_REVIEW && run->task.kind != TASK_VERIFY && run->task.kind != TASK_MERGE) {
        batch->project = project_find(run->arena, &places, &run->excludes);
        batch->kinships = kinships_find(batch->project);
    }
    if (o->diff) {
        const Paths all = with_outer_host_files(run, paths);
        batch->diff_base = diff_base_find(run->arena, all.at, all.count);
    }
}

/* A hook may well be handed only excluded charts, and must pass then. A folder that yields none is a mistake.
 */
static ExitStatus report_no_charts(const Run *run) {
    const bool is_mistake = run->batch.inputs.count == 0;
    diag_say(is_mistake ? SEVERITY_ERROR : SEVERITY_WARNING, "no-charts", "no chart was checked%s",
             is_mistake ? "" : ", since each one is excluded");
    return is_mistake ? EXIT_TROUBLE : EXIT_DONE;
}

static void tell_next_steps(const Run *run, uint32_t failed) {
    const Batch *batch = &run->batch;
    if (batch->has_printed_diff && !batch->diff_base.is_current)
        diag_say(SEVERITY_NOTE, NULL,
                 "git cannot apply a diff to files above the current folder; run "
                 "'git apply' in %s",
                 batch->diff_base.folder);
    if (batch->would_change && !run->given.quiet)
        diag_say(SEVERITY_NOTE, NULL, "in place of --check, --diff shows the change, and -i makes it");
    if (run->given.in_place && commands_rename(&run->given.commands) && failed &&
        failed < batch->inputs.count)
        diag_say(SEVERITY_WARNING, "refused",
                 "%u of %u charts could not be renamed, so the project may now have both names", failed,
                 batch->inputs.count);
}

static ExitStatus run_charts(Run *run) {
    Batch *batch = &run->batch;
    ExitStatus worst = EXIT_DONE;
    uint32_t skipped = 0;
    uint32_t failed = 0;
    for (uint32_t i = 0; i < batch->inputs.count; i++) {
        const Input *input = &batch->inputs.at[i];
        const char *place = options_input_place(&run->given, input->path);
        const char *exclusion = place && input->is_named ? excludes_match(&run->excludes, place) : NULL;
        skipped += exclusion != NULL;
        Options options;
        const ExitStatus status = !options_for(run, input->path, &options) ? EXIT_TROUBLE
                                  : exclusion           ? job_skip(batch, i, &options, exclusion)
                                  : options.check_merge ? merge_check_run(batch, input->path, &options)
                                  : options.since       ? review_run(batch, input, &options)
                                                        : job_run(batch, i, &options);
        failed += status >= EXIT_TROUBLE;
        worst = MAX(worst, status);
    }
    batch_print_habits(batch, run->given.lint);
    repeats_print_counts(&batch->repeats);
    const ExitStatus of_hosts = batch_finish_hosts(batch, &run->given);
    worst = MAX(worst, of_hosts);
    batch_print_debts(batch);
    const ExitStatus of_tests = batch_tell_untested(batch);
    worst = MAX(worst, of_tests);
    if (!batch_check_renames(batch, &run->given.commands))
        worst = MAX(worst, EXIT_TROUBLE);
    if (run->given.lint == LINT_SARIF)
        sarif_print(&batch->sarif, stdout);
    tell_next_steps(run, failed);
    const ExitStatus emptiness = skipped == batch->inputs.count ? report_no_charts(run) : EXIT_DONE;
    return MAX(worst, emptiness);
}

static ExitStatus run_pair(Run *run) {
    const char *const *paths = run->named.at;
    Options options;
    const char *name = run->named.count == 4 ? paths[3] : paths[1];
    if (!options_for(run, name, &options))
        return run->given.merge ? merging_run_on_lines(&run->batch, paths, name, &run->given) : EXIT_TROUBLE;
    if (options.merge)
        return merging_run(&run->batch, paths, name, &options);
    if (options.verify)
        return verification_run(&run->batch, paths[0], paths[1], &options);
    const ExitStatus status = review_run(&run->batch, &(Input){paths[1], paths[0], true}, &options);
    hosts_tell_gaps(&run->batch.hosts);
    return status;
}

static ExitStatus bad_usage(const char *fault) {
    diag_say(SEVERITY_ERROR, "usage", "%s", fault);
    if (!records_are_on())
        fputs("Try 'scxml-refactor --help'.\n", stderr);
    return EXIT_TROUBLE;
}

static Paths find_charts(Run *run, Diagnostics *diagnostics) {
    Batch *batch = &run->batch;
    batch->inputs = inputs_find(&run->named, &run->excludes, run->given.test, diagnostics);
    if (run->given.since)
        history_complete(&batch->history, &run->named, &run->excludes, &batch->inputs);
    if (run->given.check_merge)
        merge_check_prepare(batch, run->given.check_merge, &run->named, &run->excludes);
    Paths paths = {0};
    FOR_EACH (const Input, input, batch->inputs)
        PUSH(run->arena, paths, input->path);
    return paths;
}

static ExitStatus run_paths(Run *run, Tamper *tamper) {
    if (run->named.count == 0 && !run->given.verify)
        return bad_usage("no chart is named");
    run->configs.parse = run->given.no_config ? NULL : config_parse;
    run->excludes =
        (Excludes){run->arena, &run->given.excluded, &run->given.included, &run->given.hosts, &run->configs};
    run->batch = (Batch){.arena = run->arena,
                         .excludes = &run->excludes,
                         .history = {.arena = run->arena, .revision = run->given.since},
                         .hosts = {.excludes = &run->excludes},
                         .sarif = sarif_new(run->arena),
                         .habits = {.arena = run->arena},
                         .repeats = {.arena = run->arena},
                         .has_applied = NEW(run->arena, bool, run->given.commands.count),
                         .tamper = tamper};
    Diagnostics diagnostics = {.arena = run->arena};
    run->task = task_of(&run->given);
    const bool is_pair = run->task.takes_pair;
    const Paths paths = is_pair ? run->named : find_charts(run, &diagnostics);
    const char *fault = task_check(run->arena, &run->given, &paths);
    diag_print_all(&diagnostics, stderr);
    if (fault)
        return bad_usage(fault);
    task_warn_of_idle(&run->given, &run->settings, &paths);
    prepare_batch(run, &paths);
    const ExitStatus status = is_pair ? run_pair(run) : run_charts(run);
    return diag_has_errors(&diagnostics) ? MAX(status, EXIT_TROUBLE) : status;
}

static ExitStatus dispatch(Run *run, int count, char **arguments, Tamper *tamper) {
    const HelpTopic *topic = help_topic_of(count, arguments);
    if (topic) {
        help_print_topic(topic);
        return EXIT_DONE;
    }
    const char *fault = options_parse(run->arena, count, arguments, &run->settings, &run->named);
    results_choose_format(&run->settings);
    fault = fault ? fault : options_apply(run->arena, &run->settings, &run->given);
    if (fault)
        return bad_usage(fault);
    if (run->given.help == HELP_SHORT)
        help_print_short();
    else if (run->given.help)
        help_print_full();
    else if (run->given.version)
        puts("scxml-refactor " VERSION);
    else
        return run_paths(run, tamper);
    return EXIT_DONE;
}

ExitStatus cli_run(int count, char **arguments, Tamper *tamper) {
    /* A closed pipe and a file size limit are to be errors that we report, not sudden deaths. */
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    Arena arena = {0};
    Run run = {.arena = &arena, .given = options_default(), .configs = {.arena = &arena}};
    ExitStatus status = dispatch(&run, count, arguments, tamper);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        const char *cause = strerror(errno);
        Diagnostics failure = {.arena = &arena};
        diag_error(&failure, "io", source_named(&arena, "<stdout>"), NONE, "cannot write: %s", cause);
        diag_print_all(&failure, stderr);
        status = MAX(status, EXIT_TROUBLE);
    }
    arena_free(&arena);
    return status;
}
