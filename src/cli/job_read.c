/* Reading a chart with its includes, and judging how much can be done with it. */
#include "chart/events.h"
#include "cli/job_steps.h"

/* A mode needs only the chart's own file, so a fault in the others does not stop it. */
static void read_includes(Job *job) {
    const Chart *alone = job->chart;
    Diagnostics faults = {.arena = job->arena};
    FOR_EACH (const Diagnostic, fault, job->diagnostics.items)
        PUSH(job->arena, faults.items, *fault);
    job->assembly = included_read(alone, batch_whereabouts(job->batch, job->path, job->options), &faults);
    if (job->task.needs_whole || !diag_has_errors(&faults) || job->assembly.whole == alone) {
        job->diagnostics = faults;
        return;
    }
    job->assembly = (Assembly){.main = alone->source, .opener = job->assembly.opener, .whole = alone};
    diag_add(
        &job->diagnostics, SEVERITY_NOTE, "include", alone->source, NONE,
        "its includes are left out of the proof, since the chart has faults with them; --lint shows those");
}

/* A picture needs no sound chart, and shows where an unknown target is used. */
static Soundness judge_faults(const Job *job) {
    if (!diag_has_errors(&job->diagnostics))
        return CHART_SOUND;
    if (job->task.only_draws)
        diag_forgive(&job->diagnostics, "unknown-target");
    return diag_has_errors(&job->diagnostics) ? CHART_FAULTY : CHART_DRAWABLE;
}

bool job_read(Job *job) {
    const Options *o = job->options;
    const Provisos provisos = {.inclusion = job->kinship->inclusion, .trusts_code = o->trust_code};
    const Chart *chart = chart_load(job->arena, chart_atoms_new(job->arena), job->path,
                                    options_input_name(o, job->path), provisos, &job->diagnostics);
    if (!chart)
        return false;
    job->chart = chart;
    read_includes(job);
    const Chart *whole = job->assembly.whole;
    if (!whole)
        return false;
    job->soundness = judge_faults(job);
    job->outcome = (Outcome){.whole = {.before = whole, .after = whole}, .main = chart};
    job->report.rewrite = (Rewrite){.before = chart, .after = chart};
    job->report.options.engine = chart_engine(chart, o->refactor.engine);
    return true;
}
