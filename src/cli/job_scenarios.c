/* The part of a rewrite that reaches scenarios: the chart's own, and those of the charts that <invoke> or an
 * include joins with it. */
#include "chart/encoding.h"
#include "chart/engines.h"
#include "cli/job_steps.h"
#include "scenario/renaming.h"

/* A link may lead to the scenarios of another chart, or out of the project. */
static bool is_link(const char *path) {
    struct stat status;
    return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

static void follow_in_file(Job *job, const ScenarioFile *file, const ScenarioRenaming *renaming) {
    Source *source = file->source;
    Diagnostics doubts = {.arena = job->arena};
    const Patch patch = scenario_file_follow(file, renaming, &doubts);
    const uint32_t count = patch.edits.count;
    FOR_EACH (const Diagnostic, doubt, doubts.items)
        PUSH(job->arena, job->diagnostics.items, *doubt);
    if (count && (!job_replaces_input(job) || is_link(source->path))) {
        diag_add(&job->diagnostics, is_link(source->path) ? SEVERITY_WARNING : SEVERITY_NOTE, "scenario-use",
                 source, NONE, "this keeps %u old name%s, since %s", count, plural(count),
                 is_link(source->path) ? "it is a symbolic link"
                                       : "the chart beside it stays; -i renames in both");
    } else if (count) {
        const Slice bytes = source_encode(job->arena, source, patch_apply(job->arena, &patch, source->text));
        PUSH(job->arena, job->followers_edits, (FileEdit){source->path, NONE, source->bytes, bytes});
        if (job->task.kind == TASK_WRITE)
            PUSH(job->arena, job->outputs,
                 (Output){.path = source->path, .bytes = bytes, .is_amended = true});
        if (!job->options->quiet)
            diag_add(&job->diagnostics, SEVERITY_NOTE, "followed", source, NONE,
                     "these scenarios follow the rename, in %u place%s", count, plural(count));
    }
}

/* `seen` has the scenarios that have followed, since `door.scxml` may include `door.xml`. */
static void follow_beside(Job *job, const char *chart_path, const ScenarioRenaming *renaming, Atoms *seen) {
    if (!atom_add(seen, slice_of(path_absolute(job->arena, scenario_path(job->arena, chart_path)))))
        return;
    Diagnostics faults = {.arena = job->arena};
    const ScenarioFiles files = scenario_files_load(job->arena, chart_path, &faults);
    FOR_EACH (const Diagnostic, fault, faults.items)
        if (fault->severity == SEVERITY_ERROR)
            diag_warning(&job->diagnostics, "scenario-use", fault->source, fault->offset,
                         "an old name may stay here, since this is faulty: %s", fault->message);
    FOR_EACH (const ScenarioFile, file, files)
        follow_in_file(job, file, renaming);
}

/* An included file may be a chart by itself. */
static void follow_in_member(Job *job, const Member *member, ScenarioRenaming renaming, Atoms *seen) {
    FOR_EACH (const Member, other, job->unit.members)
        if (other != member && atoms_count(member->children) > 1) /* NO_ATOM counts too */
            PUSH(job->arena, renaming.invoked,
                 other == job->unit.members.at ? renaming.renamed.whole : other->assembly.whole);
    follow_beside(job, member->path, &renaming, seen);
    FOR_EACH (const Inset, inset, member->assembly.insets)
        if (inset->shell && bytes_are_chart(inset->file->bytes))
            follow_beside(job, inset->path, &renaming, seen);
}

/* A group that is made or removed does not count, since the states around it hold the same ones as before. */
static Ids find_refilled(Arena *arena, const Rewrite *rewrite) {
    const Chart *before = rewrite->before;
    uint32_t *now = NEW(arena, uint32_t, before->states.count);
    for (uint32_t s = 1; s < before->states.count; s++)
        now[s] = state_at(before, s)->id ? rewrite_counterpart(rewrite, before, s) : NONE;
    Ids refilled = {0};
    for (uint32_t holder = 1; holder < before->states.count; holder++) {
        bool differs = false;
        for (uint32_t s = 1; now[holder] != NONE && !differs && s < before->states.count; s++)
            differs = now[s] != NONE &&
                      is_inside(before, s, holder) != is_inside(rewrite->after, now[s], now[holder]);
        if (differs)
            PUSH(arena, refilled, holder);
    }
    return refilled;
}

void job_follow_in_scenarios(Job *job) {
    const Chart *before = job->outcome.whole.before;
    const char *place = options_input_place(job->options, job->path);
    if (!place || !job->task.shows_text || job->outcome.told.after == job->outcome.told.before)
        return;
    ScenarioRenaming renaming = {.renamed = {.whole = before, .departures = job_departures(job)},
                                 .engine = chart_engine(before, job->options->refactor.engine),
                                 .played = before};
    /* The search takes quadratic time. */
    if (path_exists(scenario_path(job->arena, place)) || path_exists(scion_script_path(job->arena, place)))
        renaming.refilled = find_refilled(job->arena, &job->outcome.whole);
    if (!renaming.renamed.departures.count && !renaming.refilled.count)
        return;
    Atoms *seen = atoms_new(job->arena);
    const Member alone = {.path = place, .assembly = job->assembly};
    follow_in_member(job, job->unit.members.count ? job->unit.members.at : &alone, renaming, seen);
    for (uint32_t i = 1; i < job->unit.members.count; i++) {
        renaming.played = job->unit.members.at[i].assembly.whole;
        follow_in_member(job, &job->unit.members.at[i], renaming, seen);
    }
}
