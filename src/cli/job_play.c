/* The tasks that run a chart, and --run among them. */
#include "base/record.h"
#include "chart/actions.h"
#include "cli/console.h"
#include "cli/job_steps.h"
#include "script/script.h"

#include <unistd.h>

/* A guard that only asks In() needs no language. */
static bool has_code(const Chart *chart) {
    FOR_EACH (const Value, value, chart->values)
        if (value_is_code(value) && value->role != VALUE_LOGGED &&
            !slice_starts_with(slice_trim(value->text), slice_of("In(")))
            return true;
    return false;
}

Library *job_library(Job *job, CodePolicy policy) {
    const Chart *chart = job->assembly.whole;
    const Opener opener = included_opener(job->arena, batch_whereabouts(job->batch, job->path, job->options));
    if (!job->options->no_code && !chart->data_model && policy == RUN_ECMASCRIPT && has_code(chart))
        diag_note(
            &job->diagnostics, chart->source, NONE,
            "its code is not run, since it names no data model; datamodel=\"ecmascript\" would have it run");
    return library_new(job->arena, chart, opener, job->options->no_code ? RUN_NO_CODE : policy,
                       &job->diagnostics);
}

void job_print_messages(Job *job) {
    diag_print_all(&job->diagnostics, stderr);
    job->diagnostics.items.count = 0;
}

void print_trail(const Playback *playback, Slice title, FILE *stream) {
    Arena scratch = {0};
    Text trail = {.arena = &scratch};
    playback_add_trail(playback, &trail);
    if (trail.length && (stream == stdout || !records_are_on())) {
        print_line(stream, title.length ? "The way there, in '%.*s':" : "The way there:%.*s", SHOW(title));
        fputs(text_string(&trail), stream);
    }
    arena_free(&scratch);
}

bool job_skips_code(const Job *job) {
    return job->options->no_code && chart_is_ecmascript(job->assembly.whole);
}

/* With its code, the chart may go another way. */
static void print_proviso(const Job *job) {
    if (job_skips_code(job))
        puts("# This was played with --no-code. Give --test that option too.");
}

typedef struct {
    Job *job;
    Playback *playback;
    Text transcript;
    bool has_cues;
} Running;

static ExitStatus tell(Running *running, PlayResult result, const Diagnostics *messages) {
    fwrite(text_string(&running->transcript), 1, running->transcript.length, stdout);
    running->transcript.length = 0;
    job_print_messages(running->job);
    diag_print_all(messages, stderr);
    const HaltKind halt = sim_halt(playback_sim(running->playback))->kind;
    if (halt == HALT_LIMIT)
        print_trail(running->playback, slice_of(""), stderr);
    if (result == PLAY_PASSED)
        return ferror(stdout) ? EXIT_TROUBLE : EXIT_DONE;
    return result == PLAY_FAILED && !halt ? EXIT_FINDING : EXIT_TROUBLE;
}

/* After `>> door.scenario`, the steps must not go on where the file's last scenario has stopped. */
static void part_from_earlier_text(const Cue *first) {
    struct stat status;
    if (fstat(STDOUT_FILENO, &status) == 0 && S_ISREG(status.st_mode) && status.st_size > 0)
        fputs(first && first->kind == CUE_SCENARIO && first->text.length ? "\n" : "\nscenario\n", stdout);
}

/* A NULL cue is the end of the input. A scenario that has no step still gets its start. */
static ExitStatus take(Running *running, const Cue *cue, Source *source, Diagnostics *messages) {
    if (!running->has_cues) {
        part_from_earlier_text(cue);
        print_proviso(running->job);
    }
    const bool ends_scenario = !cue || (cue->kind == CUE_SCENARIO && running->has_cues);
    PlayResult result =
        ends_scenario ? playback_start(running->playback, source, NONE, messages) : PLAY_PASSED;
    if (cue && result == PLAY_PASSED)
        result = playback_take(running->playback, cue, source, messages);
    running->has_cues = true;
    return tell(running, result, messages);
}

static ExitStatus take_line(Running *running, InputLine line) {
    Arena scratch = {0};
    Diagnostics messages = {.arena = &scratch};
    Source *source = NULL;
    Cue cue;
    const LineKind kind = console_read_cue(&scratch, line, &source, &cue, &messages);
    const ExitStatus status = kind == LINE_BLANK ? EXIT_DONE
                              : kind == LINE_CUE ? take(running, &cue, source, &messages)
                                                 : tell(running, PLAY_UNPLAYABLE, &messages);
    arena_free(&scratch);
    return status;
}

static ExitStatus take_input(Running *running) {
    for (;;) {
        const InputLine line = input_next_line();
        if (line.error)
            diag_say(SEVERITY_ERROR, "io", "cannot read the steps: %s", strerror(line.error));
        if (!line.text.at)
            return line.error ? EXIT_TROUBLE : EXIT_DONE;
        const ExitStatus status = take_line(running, line);
        if (status != EXIT_DONE)
            return status;
    }
}

/* What was typed at a terminal is played once more, so that the scenario lacks the steps that were taken
 * back. */
static ExitStatus take_all(Running *running) {
    Job *job = running->job;
    Source *source = source_named(job->arena, "<stdin>");
    const bool is_typed = isatty(STDIN_FILENO) && !records_are_on();
    const Cues typed = is_typed ? console_play(job->arena, job->library, &job->diagnostics) : (Cues){0};
    ExitStatus status = is_typed ? EXIT_DONE : take_input(running);
    for (uint32_t i = 0; i <= typed.count && status == EXIT_DONE; i++)
        status =
            take(running, i < typed.count ? &typed.at[i] : NULL, source, &(Diagnostics){.arena = job->arena});
    return status;
}

static ExitStatus job_run_steps(Job *job) {
    Coverage coverage = coverage_new(job->arena, job->assembly.whole);
    Recording recording = {.arena = job->arena};
    Running running = {job, .transcript = {.arena = job->arena}};
    running.playback =
        playback_new((PlaySetup){job->library, &running.transcript, &coverage,
                                 .recording = job->options->html || records_are_on() ? &recording : NULL});
    job_print_messages(job);
    const ExitStatus status = take_all(&running);
    job_tell_run(job, running.playback, &recording, status);
    playback_free(running.playback);
    return job_replay(job, &recording, &coverage, status);
}

ExitStatus job_play(Job *job) {
    const Options *o = job->options;
    const Chart *chart = job->assembly.whole;
    if (!script_is_built_in() && !o->no_code && chart_is_ecmascript(chart)) {
        diag_error(&job->diagnostics, "no-engine", chart->source, NONE,
                   "this build cannot run ECMAScript; build it again after 'make setup', or give --no-code");
        return EXIT_TROUBLE;
    }
    if (o->test)
        return job_test(job);
    job->library = job_library(job, RUN_ECMASCRIPT);
    if (o->run)
        return job_run_steps(job);
    const ExitStatus status = job_seek(job);
    if (job->printed.length)
        print_proviso(job);
    return status;
}
