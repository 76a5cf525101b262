/* --new-since: what the chart had in that revision is counted, and fails nothing. */
#include "changes/changes.h"
#include "chart/events.h"
#include "cli/job_steps.h"

/* A settings file may name another revision for its folder. */
Debts *batch_debts(Batch *batch, const char *revision) {
    FOR_EACH (Debts *, debts, batch->debts)
        if (strcmp((*debts)->history.revision, revision) == 0)
            return *debts;
    Debts *debts = NEW(batch->arena, Debts, 1);
    debts->history = (History){.arena = batch->arena, .revision = revision};
    PUSH(batch->arena, batch->debts, debts);
    return debts;
}

bool job_read_past(Job *job) {
    const Options *o = job->options;
    const char *place = options_input_place(o, job->path);
    if (!o->new_since || !(o->lint || o->check))
        return true;
    Past *past = &job->past;
    past->debts = batch_debts(job->batch, o->new_since);
    History *history = &past->debts->history;
    const Input input = {place, place ? history_former_path(history, place) : NULL, true};
    const char *fault = place ? history_read(history, job->arena, &input, &past->bytes)
                              : "--new-since needs the name of standard input; give --stdin-filename";
    if (fault) {
        diag_error(&job->diagnostics, "git", source_named(job->arena, options_input_name(o, job->path)), NONE,
                   "%s; --no-new-since checks the chart without git", fault);
        return false;
    }
    if (!past->bytes.at || !job->chart)
        return true;

    past->faults = (Diagnostics){.arena = job->arena};
    Whereabouts where = batch_whereabouts(job->batch, job->path, o);
    where.place = input.old_path ? input.old_path : place;
    where.history = history;
    past->alone = chart_read_with(job->arena, job->chart->atoms, job->chart->source->path, past->bytes,
                                  provisos_of(job->chart), &past->faults);
    if (past->alone)
        past->assembly = included_read(past->alone, where, &past->faults);
    return true;
}

bool job_is_as_before(const Job *job) {
    return job->past.assembly.whole &&
           slice_equal(job->past.assembly.whole->source->text, job->assembly.whole->source->text) &&
           job->past.assembly.left.count == job->assembly.left.count;
}

bool job_was_unreadable(Job *job) {
    Slice bytes;
    const Past *past = &job->past;
    const bool is_same = past->bytes.at && !past->assembly.whole &&
                         (job->chart ? slice_equal(job->chart->source->bytes, past->bytes)
                                     : file_read_regular(job->arena, job->path, INPUT_SIZE_LIMIT, &bytes) &&
                                           slice_equal(bytes, past->bytes));
    if (is_same) {
        past->debts->unchecked++;
        job->diagnostics.items.count = 0;
    }
    return is_same;
}

/* Of a chart that does not load, the reader has the errors. */
bool job_was_faulty(Job *job) {
    if (!job->past.assembly.whole)
        return false;
    Diagnostics errors = {.arena = job->arena};
    FOR_EACH (const Diagnostic, fault, job->diagnostics.items)
        if (fault->severity == SEVERITY_ERROR)
            PUSH(job->arena, errors.items, *fault);
    findings_drop_old(job->past.assembly.whole, &job->past.faults, job->assembly.whole, &errors);
    job->past.debts->unchecked += errors.items.count == 0;
    job->diagnostics = errors;
    return errors.items.count == 0;
}

void job_drop_old_findings(Job *job) {
    Past *past = &job->past;
    if (!past->assembly.whole)
        return;
    const uint32_t count = job->findings.items.count;
    Diagnostics older = {.arena = job->arena};
    if (job_is_as_before(job)) {
        job->findings.items.count = 0;
    } else if (count) {
        job_find(job, &past->assembly, &past->faults, &older);
        findings_drop_old(past->assembly.whole, &older, job->assembly.whole, &job->findings);
    }
    past->debts->findings += count - job->findings.items.count;
}

static bool is_new_group(const Rewrite *rewrite, uint32_t state) {
    const State *own = state_at(rewrite->after, state);
    return is_compound(own) && own->id && chart_find_state(rewrite->before, own->id) == NONE;
}

/* Whether the old rewrite, too, puts two of the group's states into one new group. `successor` leads from
 * the old chart to the new one. */
static bool has_forerunner(const Rewrite *now, uint32_t group, const Rewrite *then,
                           const uint32_t *successor) {
    for (uint32_t other = 1; other < then->after->states.count; other++) {
        uint32_t shared = 0;
        for (uint32_t s = other + 1; is_new_group(then, other) && s <= state_at(then->after, other)->last;
             s++) {
            const uint32_t old = chart_find_state(then->before, state_at(then->after, s)->id);
            const uint32_t twin =
                old == NONE || successor[old] == NONE
                    ? NONE
                    : chart_find_state(now->after, state_at(now->before, successor[old])->id);
            shared += twin != NONE && is_inside(now->after, twin, group);
        }
        if (shared >= 2)
            return true;
    }
    return false;
}

static bool changes_as_before(Arena *arena, const Rewrite *now, const Rewrite *then) {
    const uint32_t *successor = changes_successors(arena, then->before, now->before);
    bool is_old = then->after != then->before;
    for (uint32_t s = 1; is_old && s < now->after->states.count; s++)
        is_old = !is_new_group(now, s) || has_forerunner(now, s, then, successor);
    return is_old;
}

static bool is_too_wide(const Rewrite *rewrite, uint32_t width) {
    return width && rewrite->after->figures.width > width;
}

bool job_failed_check_before(Job *job, const RewriteOptions *wanted) {
    const Past *past = &job->past;
    const Rewrite *now = &job->outcome.told;
    const uint32_t width = wanted->refactor.width;
    const bool is_changed = now->after != now->before;
    if (!job->options->check || !past->assembly.whole || diag_has_errors(&past->faults) ||
        !(is_changed || is_too_wide(now, width)))
        return false;
    Diagnostics unheard = {.arena = job->arena};
    const Rewrite then = job_is_as_before(job)
                             ? *now
                             : rewrite_files(job->arena, past->alone, &past->assembly, wanted, &unheard).told;
    const bool is_old = then.status == REWRITE_DONE &&
                        (!is_changed || job_is_as_before(job) || changes_as_before(job->arena, now, &then)) &&
                        (!is_too_wide(now, width) || is_too_wide(&then, width));
    past->debts->changes += is_old;
    return is_old;
}

static void add_count(Text *text, uint32_t count, const char *one, const char *many) {
    if (count)
        text_printf(text, "%s%u %s", text->length ? ", " : "", count, count == 1 ? one : many);
}

void batch_print_debts(const Batch *batch) {
    FOR_EACH (Debts *const, each, batch->debts) {
        const Debts *debts = *each;
        Text counts = {.arena = batch->arena};
        add_count(&counts, debts->findings, "finding", "findings");
        add_count(&counts, debts->changes, "chart that fails --check", "charts that fail --check");
        add_count(&counts, debts->unchecked, "chart with errors that stop the check",
                  "charts with errors that stop the check");
        if (counts.length)
            diag_say(SEVERITY_NOTE, "new-since", "left out, since %s had the same: %s",
                     debts->history.revision, text_string(&counts));
    }
}
