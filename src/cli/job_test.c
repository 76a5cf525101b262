/* --test. Like the lint's findings, failures and what is not covered go to standard output. */
#include "cli/job_steps.h"
#include "cli/results.h"

/* A file of another kind has a fault in each line. */
static void cut_long_list(Diagnostics *faults) {
    enum { MOST_FAULTS = 20 };
    const uint32_t count = faults->items.count;
    if (count <= MOST_FAULTS + 1 || !diag_has_errors(faults))
        return;
    faults->items.count = MOST_FAULTS;
    diag_error(faults, "scenario", faults->items.at[MOST_FAULTS].source, NONE, "%u more lines are faulty",
               count - MOST_FAULTS);
}

bool job_find_scenarios(Job *job) {
    const char *place = options_input_place(job->options, job->path);
    job->scenarios = place ? scenarios_load(job->arena, place, &job->diagnostics) : (Scenarios){0};
    FOR_EACH (const Scenario, scenario, job->scenarios)
        if (job->options->html)
            ledger_add(&job->batch->ledger, scenario->source->path, USE_INPUT);
    cut_long_list(&job->diagnostics);
    const bool is_missing = strcmp(job->path, "-") != 0 && !path_exists(job->path);
    const bool has_work = job->scenarios.count || diag_has_errors(&job->diagnostics) || is_missing;
    job->batch->tested += has_work;
    if (!has_work)
        PUSH(job->batch->arena, job->batch->untested, place ? place : "-");
    return has_work;
}

ExitStatus batch_tell_untested(const Batch *batch) {
    const Paths *untested = &batch->untested;
    if (untested->count == 0)
        return EXIT_DONE;
    const char *first = untested->at[0];
    const char *which = untested->count == 1
                            ? arena_printf(batch->arena, "%s has", first)
                            : arena_printf(batch->arena, "%s and %u more chart%s have", first,
                                           untested->count - 1, plural(untested->count - 1));
    if (batch->tested) {
        diag_say(SEVERITY_NOTE, "no-scenarios", "%s no scenarios", which);
        return EXIT_DONE;
    }
    diag_say(SEVERITY_ERROR, "no-scenarios",
             "nothing was tested: %s no scenarios; --cover prints some for %s", which,
             scenario_path(batch->arena, first));
    return EXIT_TROUBLE;
}

typedef struct {
    Job *job;
    Coverage coverage;
    Recording recording;
    Playback *playbacks[2]; /* for our own scenarios, and for SCION's */
    uint32_t failed;
} Testing;

static Playback *playback_for(Testing *testing, const Scenario *scenario) {
    Job *job = testing->job;
    Playback **playback = &testing->playbacks[scenario->is_scions];
    if (!*playback)
        *playback = playback_new((PlaySetup){
            job_library(job, scenario->is_scions ? RUN_ALSO_UNNAMED : RUN_ECMASCRIPT),
            .coverage = &testing->coverage, .recording = job->options->html ? &testing->recording : NULL});
    return *playback;
}

static ExitStatus test_scenario(Testing *testing, const Scenario *scenario) {
    Playback *playback = playback_for(testing, scenario);
    Diagnostics messages = {.arena = testing->job->arena};
    const PlayResult result = playback_scenario(playback, scenario, &messages);
    job_print_messages(testing->job);
    diag_print_all(&messages, result == PLAY_FAILED ? stdout : stderr);
    if (result == PLAY_FAILED)
        print_trail(playback, scenario->title, stdout);
    testing->failed += result != PLAY_PASSED;
    return result == PLAY_PASSED ? EXIT_DONE : result == PLAY_FAILED ? EXIT_FINDING : EXIT_TROUBLE;
}

/* One line each, since there may be many. */
static void print_uncovered(const Chart *chart, uint32_t offset, const char *what) {
    const Site site = source_site(chart->source, offset);
    const Place place = source_place(site.source, site.offset);
    print_line(stdout, "%s:%u:%u: note: no scenario %s [uncovered]", site.source->path, place.line,
               place.column, what);
}

static void list_uncovered(Arena *arena, const Chart *chart, const Uncovered *left) {
    FOR_EACH (const uint32_t, state, left->states)
        print_uncovered(chart, state_at(chart, *state)->extent.start,
                        arena_printf(arena, "enters %s", state_name(chart, *state)));
    FOR_EACH (const uint32_t, t, left->transitions) {
        const Transition *transition = transition_at(chart, *t);
        print_uncovered(chart, transition->extent.start,
                        arena_printf(arena, "takes %s: %s", state_name(chart, transition->source),
                                     transition_phrase(arena, chart, transition)));
    }
}

/* A scenario that fails leaves much uncovered, and a list of that would bury the failure. */
static void sum_up(const Testing *testing) {
    const Job *job = testing->job;
    const uint32_t count = job->scenarios.count;
    const Uncovered left = coverage_left(job->arena, job->assembly.whole, &testing->coverage);
    if (!testing->failed)
        list_uncovered(job->arena, job->assembly.whole, &left);
    const char *verdict =
        testing->failed
            ? arena_printf(job->arena, "%u of %u scenario%s failed", testing->failed, count, plural(count))
            : arena_printf(job->arena, "%u scenario%s passed", count, plural(count));
    results_tell_summary(job->arena, options_input_name(job->options, job->path),
                         arena_printf(job->arena, "%s; covered %s", verdict, left.summary));
}

ExitStatus job_test(Job *job) {
    Testing testing = {job, coverage_new(job->arena, job->assembly.whole),
                       .recording = {.arena = job->arena}};
    ExitStatus worst = EXIT_DONE;
    FOR_EACH (const Scenario, scenario, job->scenarios) {
        const ExitStatus status = test_scenario(&testing, scenario);
        worst = MAX(worst, status);
    }
    for (size_t i = 0; i < COUNT_OF(testing.playbacks); i++)
        if (testing.playbacks[i])
            playback_free(testing.playbacks[i]);
    if (!job->options->quiet)
        sum_up(&testing);
    return job_replay(job, &testing.recording, &testing.coverage, worst);
}
