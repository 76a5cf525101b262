/* --reach and --cover. */
#include "cli/job_steps.h"
#include "seek/seek.h"

/* False, with an error for each id that no state has. */
static bool read_states(Job *job, const Chart *chart, Ids *states) {
    bool are_known = true;
    for (const char *rest = job->options->reach; rest;) {
        const char *comma = strchr(rest, ',');
        const Slice id = slice_trim(comma ? (Slice){rest, (size_t)(comma - rest)} : slice_of(rest));
        const uint32_t state = id.length ? chart_find_state(chart, atom_find(chart->atoms, id)) : NONE;
        if (state == NONE || state == ROOT)
            diag_error(&job->diagnostics, "unknown-state", job->chart->source, NONE,
                       "no state has the id '%.*s'%s", SHOW(id), nearest_id_hint(chart, id));
        else if (!ids_contain(states, state))
            PUSH(job->arena, *states, state);
        are_known &= state != NONE && state != ROOT;
        rest = comma ? comma + 1 : NULL;
    }
    return are_known;
}

ExitStatus job_seek(Job *job) {
    Ids states = {0};
    if (job->options->reach && !read_states(job, library_chart(job->library), &states))
        return EXIT_TROUBLE;
    const SeekResult result =
        job->options->reach ? seek_reach(job->arena, job->library, &states, &job->printed, &job->diagnostics)
                            : seek_cover(job->arena, job->library, &job->printed, &job->diagnostics);
    return result == SEEK_FOUND ? EXIT_DONE : result == SEEK_NONE ? EXIT_FINDING : EXIT_TROUBLE;
}
