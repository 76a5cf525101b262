/* The page that --run and --test write with --html. */
#include "cli/job_steps.h"
#include "play/recording.h"
#include "views/views.h"

ExitStatus job_replay(Job *job, const Recording *recording, const Coverage *coverage, ExitStatus played) {
    const Options *o = job->options;
    /* A line that cannot be read leaves no moment, so the page would say that all is well. */
    if (!o->html || (played != EXIT_DONE && recording_failures(recording) == 0))
        return played;
    Slice html;
    if (!replay_page(job->assembly.whole, recording, coverage, &o->draw, &html, &job->diagnostics))
        return EXIT_TROUBLE;
    job_add_output(job, o->html, html, false);
    return played;
}
