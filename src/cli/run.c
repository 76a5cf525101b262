/* From the command line to one job a chart. One bad chart does not stop the others. */
#include "cli/config.h"
#include "cli/folders.h"
#include "cli/review.h"
#include "cli/shares.h"
#include "lint/findings.h"

#include <errno.h>
#include <signal.h>

typedef struct {
    Arena *arena;
    Settings settings;
    Paths paths;
    Inputs inputs; /* none where the paths are a pair to compare */
    Options given;
    Configs configs;
    const Config *last_reported;
    Batch batch;
} Run;

/* False if the chart's settings file is faulty. */
static bool options_for(Run *run, const char *path, Options *options) {
    path = strcmp(path, "-") == 0 && run->given.stdin_filename ? run->given.stdin_filename : path;
    const Config *config = run->given.no_config ? NULL : config_for(&run->configs, path);
    *options = run->given;
    if (!config)
        return true;
    if (config != run->last_reported)
        diag_print_all(&config->faults, stderr);
    run->last_reported = config;
    *options = options_default();
    return !diag_has_errors(&config->faults) && !options_apply(run->arena, &config->settings, options) &&
           !options_apply(run->arena, &run->settings, options);
}

static Batch batch_new(const Run *run, Tamper *tamper) {
    const Options *o = &run->given;
    Batch batch = {.paths = run->paths,
                   .claims = claims_new(run->arena),
                   .family = family_find(run->arena, &run->inputs),
                   .sarif = {.arena = run->arena},
                   .tamper = tamper};
    for (uint32_t i = 0; (o->output || options_draw(o)) && i < run->paths.count; i++)
        claims_add(&batch.claims, run->paths.at[i], CLAIM_INPUT);
    if (o->diff)
        batch.diff_base = diff_base_find(run->arena, run->paths.at, run->paths.count);
    return batch;
}

static ExitStatus run_charts(void *context, uint32_t first, uint32_t end) {
    Run *run = context;
    /* A faulty settings file is reported once for a row of charts, wherever a share starts. */
    run->last_reported =
        first && !run->given.no_config ? config_for(&run->configs, run->paths.at[first - 1]) : NULL;
    ExitStatus worst = EXIT_DONE;
    for (uint32_t i = first; i < end; i++) {
        const char *path = run->paths.at[i];
        Options options;
        ExitStatus status = EXIT_DONE;
        if (!options_for(run, path, &options))
            status = EXIT_TROUBLE;
        else if (options_print_chart(&options) ||
                 !path_is_excluded(run->arena, options_input_name(&options, path), &options.excluded))
            status = options.since ? review_run(&run->batch, NULL, path, &options)
                                   : job_run(&run->batch, i, &options);
        worst = MAX(worst, status);
    }
    return worst;
}

static ExitStatus run_pair(Run *run) {
    const char *const *paths = run->paths.at;
    Options options;
    if (!options_for(run, paths[1], &options))
        return EXIT_TROUBLE;
    return options.verify ? job_verify(paths[0], paths[1], &options)
                          : review_run(&run->batch, paths[0], paths[1], &options);
}

static ExitStatus run_jobs(Run *run, Tamper *tamper) {
    const Options *o = &run->given;
    run->batch = batch_new(run, tamper);
    const Batch *batch = &run->batch;
    if (options_take_pair(o))
        return run_pair(run);
    const ExitStatus worst = options_only_judge(o) ? shares_run(run_charts, run, run->paths.count)
                                                   : run_charts(run, 0, run->paths.count);
    if (run->given.lint == LINT_SARIF)
        findings_print_sarif(&batch->sarif, stdout);
    if (batch->has_printed_diff && !batch->diff_base.is_current)
        print_line(stderr,
                   "scxml-refactor: note: git applies no diff above the current folder; apply this one in %s",
                   batch->diff_base.folder);
    return worst;
}

static ExitStatus bad_usage(const char *fault) {
    print_line(stderr, "scxml-refactor: error: %s [usage]", fault);
    fputs("Try 'scxml-refactor --help'.\n", stderr);
    return EXIT_TROUBLE;
}

static ExitStatus run_paths(Run *run, Tamper *tamper) {
    Diagnostics diagnostics = {.arena = run->arena};
    if (run->paths.count == 0 && !run->given.verify)
        return bad_usage("no chart is named");
    if (!options_take_pair(&run->given)) {
        run->inputs = inputs_find(&run->paths, &run->given.excluded, &diagnostics);
        run->paths = run->inputs.paths;
    }
    const char *fault = options_check(run->arena, &run->given, &run->paths);
    diag_print_all(&diagnostics, stderr);
    const ExitStatus status = fault ? bad_usage(fault) : run_jobs(run, tamper);
    return diag_has_errors(&diagnostics) ? MAX(status, EXIT_TROUBLE) : status;
}

static ExitStatus dispatch(Run *run, int count, char **arguments, Tamper *tamper) {
    const char *fault = options_parse(run->arena, count, arguments, &run->settings, &run->paths);
    fault = fault ? fault : options_apply(run->arena, &run->settings, &run->given);
    if (fault)
        return bad_usage(fault);
    if (run->given.help)
        options_print_help(stdout);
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
        fprintf(stderr, "<stdout>: error: cannot write: %s [io]\n", strerror(errno));
        status = MAX(status, EXIT_TROUBLE);
    }
    arena_free(&arena);
    return status;
}
