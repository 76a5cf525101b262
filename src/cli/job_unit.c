/* The part of a rename that reaches the charts which the job's chart invokes, or is invoked by. */
#include "cli/job_steps.h"

/* `-i --rename-event a=b parent.scxml child.scxml` must not look for `a` in the child again. */
static bool has_followed(const Job *job, const char *real, const Command *command) {
    FOR_EACH (const Followed, followed, job->batch->followed)
        if (followed->command.spec == command->spec && strcmp(followed->command.value, command->value) == 0 &&
            strcmp(followed->path, real) == 0)
            return true;
    return false;
}

/* In a run on several charts, each gets the renames that concern it. An earlier one may make the name. */
static Commands commands_for(const Job *job, const char *real) {
    const Commands *all = &job->options->commands;
    Commands own = {0};
    job->batch->has_rewritten = true;
    for (uint32_t i = 0; i < all->count; i++) {
        const Command *command = &all->at[i];
        const bool has_been_made = real && has_followed(job, real, command);
        const bool applies =
            job->batch->inputs.count == 1 || !rename_lacks_name(job->assembly.whole, command, &own);
        job->batch->has_applied[i] |= has_been_made || applies;
        if (applies && !has_been_made)
            PUSH(job->arena, own, *command);
    }
    return own;
}

void job_join_unit(Job *job, RewriteOptions *wanted) {
    const Whereabouts where = batch_whereabouts(job->batch, job->path, job->options);
    wanted->commands =
        commands_for(job, where.place && wanted->commands.count ? path_real(job->arena, where.place) : NULL);
    if (!commands_rename(&wanted->commands) || !where.place)
        return;
    job->unit = unit_of(job->arena, job->batch->project,
                        (Member){.path = where.place, .alone = job->chart, .assembly = job->assembly}, where);
    wanted->company = company_of(job->arena, &job->unit, &job->unit.members.at[0]);
    if (!wanted->company->has_parent && project_is_only_folder(job->arena, where.configs, where.place))
        diag_add(&job->diagnostics, SEVERITY_NOTE, "limit", job->chart->source, NONE,
                 "charts that invoke this one were sought only in its own folder, since it is in no git work "
                 "tree and below no " CONFIG_NAME);
}

bool batch_check_renames(const Batch *batch, const Commands *commands) {
    bool have_all_applied = true;
    for (uint32_t i = 0; batch->has_rewritten && i < commands->count; i++) {
        if (!batch->has_applied[i])
            diag_say(SEVERITY_ERROR, "refused", "--%s %s: none of the charts has that name",
                     commands->at[i].option, commands->at[i].value);
        have_all_applied &= batch->has_applied[i];
    }
    return have_all_applied;
}

static bool add_edit(Job *job, const Follower *follower, const Atoms *files, FileEdit edit,
                     bool replaces_input) {
    const Member *member = follower->member;
    const char *obstacle = job->task.chart_output && !replaces_input
                               ? arena_printf(job->arena,
                                              "'%s' is joined with this chart by <invoke>, and would change "
                                              "too; use -i, or see the changes with --diff",
                                              edit.path)
                           : edit.inset == NONE ? NULL
                                                : included_check_edit(job->arena, job->batch->project,
                                                                      &follower->outcome.assembly, files,
                                                                      &edit, edit.path, member->path);
    if (obstacle) {
        diag_error(&job->diagnostics, "refused", job->assembly.main, NONE, "%s", obstacle);
        return false;
    }
    PUSH(job->arena, job->followers_edits, edit);
    if (job->task.kind == TASK_WRITE)
        PUSH(job->arena, job->outputs, (Output){.path = edit.path, .bytes = edit.newer});
    return true;
}

bool job_follow(Job *job, const RewriteOptions *wanted, bool replaces_input) {
    Followers followers = {0};
    if (!job->unit.members.count || job->outcome.whole.after == job->outcome.whole.before)
        return true;
    if (!follow_renames(job->arena, &job->unit, &job->outcome.whole.renames, wanted, &followers,
                        &job->diagnostics))
        return false;
    FOR_EACH (const Follower, follower, followers) {
        const Member *member = follower->member;
        const Atoms *files = included_files(job->arena, &follower->outcome.assembly);
        const FileEdit own = {member->path, NONE, member->alone->source->bytes,
                              follower->outcome.main->source->bytes};
        if (follower->outcome.main != member->alone && !add_edit(job, follower, files, own, replaces_input))
            return false;
        FOR_EACH (const FileEdit, edit, follower->outcome.others)
            if (!add_edit(job, follower, files, *edit, replaces_input))
                return false;
    }
    Batch *batch = job->batch;
    FOR_EACH (const Follower, follower, followers) {
        if (!job->options->quiet)
            diag_add(&job->diagnostics, SEVERITY_NOTE, "followed", follower->member->alone->source, NONE,
                     "this chart is joined with '%s' by <invoke>, so it follows the rename",
                     job->unit.members.at[0].path);
        FOR_EACH (const Command, command, follower->commands)
            PUSH(batch->arena, batch->followed,
                 (Followed){arena_printf(batch->arena, "%s", follower->member->real), *command});
    }
    return true;
}
