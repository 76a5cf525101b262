/* What --run tells with --messages=json. The fields are those of schemas/messages.schema.json. */
#include "base/record.h"
#include "cli/job_steps.h"
#include "play/recording.h"

static Text begin_record(const Job *job, const char *kind) {
    Text record = record_begin(job->arena, kind);
    json_string(&record, "file", options_input_name(job->options, job->path));
    return record;
}

static const char *string_of(Arena *arena, Slice text) {
    return arena_printf(arena, "%.*s", SHOW(text));
}

static void tell_scenarios(const Job *job, const Recording *recording) {
    FOR_EACH (const Take, take, recording->takes) {
        Text record = begin_record(job, "scenario");
        take_add_json(&record, library_chart(job->library), take);
        record_end(&record);
    }
}

static void add_truth(Text *record, const char *key, Truth truth) {
    json_raw(record, key, truth == TRUTH_EITHER ? "null" : truth == TRUTH_TRUE ? "true" : "false");
}

static void add_forecasts(Text *record, Playback *playback) {
    const Forecasts forecasts = playback_forecasts(record->arena, playback);
    json_raw(record, "events", "[");
    FOR_EACH (const Forecast, forecast, forecasts) {
        json_raw(record, NULL, "{");
        json_string(record, "event", forecast->opening.event);
        if (forecast->opening.transition != NONE)
            json_number(record, "transition", forecast->opening.transition);
        add_truth(record, "is_taken", forecast->is_taken);
        add_truth(record, "takes_anything", forecast->takes_anything);
        text_char(record, '}');
    }
    text_char(record, ']');
}

static void add_eventless(Text *record, const Chart *chart, const Sim *sim) {
    const Ids active = sim_active(sim);
    json_raw(record, "eventless", "[");
    for (uint32_t t = 0; t < chart->transitions.count && !sim_has_ended(sim); t++) {
        const Transition *transition = transition_at(chart, t);
        if (is_counted(transition) && !transition->event && ids_contain(&active, transition->source))
            json_number(record, NULL, t);
    }
    text_char(record, ']');
}

static void add_timers(Text *record, const Sim *sim) {
    const Timers timers = sim_timers(record->arena, sim);
    json_raw(record, "timers", "[");
    FOR_EACH (const Timer, timer, timers) {
        Text left = {.arena = record->arena};
        text_add_duration(&left, timer->left);
        json_raw(record, NULL, "{");
        json_string(record, "event", timer->event);
        json_string(record, "left", text_string(&left));
        text_char(record, '}');
    }
    text_char(record, ']');
}

static void add_assumptions(Text *record, const Playback *playback) {
    const Cues assumptions = playback_assumptions(playback);
    json_raw(record, "assumptions", "[");
    FOR_EACH (const Cue, cue, assumptions) {
        json_raw(record, NULL, "{");
        json_string(record, "guard", string_of(record->arena, cue->text));
        json_bool(record, "truth", cue->truth);
        text_char(record, '}');
    }
    text_char(record, ']');
}

static void tell_outlook(const Job *job, Playback *playback) {
    const Chart *chart = library_chart(job->library);
    Text record = begin_record(job, "outlook");
    add_forecasts(&record, playback);
    add_eventless(&record, chart, playback_sim(playback));
    add_timers(&record, playback_sim(playback));
    add_assumptions(&record, playback);
    json_bool(&record, "skips_code", job_skips_code(job));
    record_end(&record);
}

static void tell_question(const Job *job, const Halt *halt) {
    Text record = begin_record(job, "question");
    json_string(&record, "guard", string_of(job->arena, halt->guard));
    json_string(&record, "cause", halt->message);
    record_end(&record);
}

void job_tell_run(const Job *job, Playback *playback, const Recording *recording, ExitStatus status) {
    if (!records_are_on())
        return;
    const Halt *halt = sim_halt(playback_sim(playback));
    tell_scenarios(job, recording);
    if (status == EXIT_DONE)
        tell_outlook(job, playback);
    else if (halt->kind == HALT_DOUBT)
        tell_question(job, halt);
}
