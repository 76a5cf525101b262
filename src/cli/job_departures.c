/* The names that leave a chart, and its comments that still have them. */
#include "cli/job_steps.h"
#include "host/charts.h"

enum { MOST_COMMENTS_SHOWN = 5, MOST_LINES_FOLDED = 12 };

static Slice lasting_name(const Job *job, const Atoms *atoms, Atom name) {
    return slice_of(arena_printf(job->batch->arena, "%s", atom_string(atoms, name)));
}

/* Only --prune deletes a transition or a <data>. The renames come before it. */
static void add_pruned(const Job *job, NameKind kind, Departures *departures) {
    const Rewrite *rewrite = &job->outcome.told;
    const Names *names = chart_names(rewrite->steered, kind);
    for (Atom name = 1; name < atoms_count(names->spellings); name++) {
        const Slice text = atom_slice(names->spellings, name);
        if (chart_has_name(rewrite->steered, kind, text) && !chart_has_name(rewrite->after, kind, text))
            PUSH(job->arena, *departures,
                 (Departure){kind, lasting_name(job, names->spellings, name), {"", 0}});
    }
}

Departures job_departures(const Job *job) {
    static const NameKind kinds[] = {
        [RENAME_STATE] = NAME_STATE, [RENAME_EVENT] = NAME_EVENT, [RENAME_DATA] = NAME_DATA};
    const Rewrite *rewrite = &job->outcome.told;
    const Atoms *atoms = rewrite->before->atoms;
    Departures departures = {0};
    const Ids vanished = report_vanished(&job->report);
    FOR_EACH (const uint32_t, state, vanished)
        PUSH(job->arena, departures,
             (Departure){
                 NAME_STATE, lasting_name(job, atoms, state_at(rewrite->before, *state)->id), {"", 0}});
    FOR_EACH (const Rename, rename, rewrite->renames)
        PUSH(job->arena, departures,
             (Departure){kinds[rename->kind], lasting_name(job, atoms, rename->older),
                         lasting_name(job, atoms, rename->newer)});
    if (job->options->refactor.prune && rewrite->steered) {
        add_pruned(job, NAME_EVENT, &departures);
        add_pruned(job, NAME_DATA, &departures);
    }
    return departures;
}

/* The next whole word of the text that is one of the `names`, from `at` on; empty if there is none. */
static Slice next_name(Slice text, const Departures *names) {
    for (size_t at = 0; at < text.length; at++) {
        if (is_space(text.at[at]) || (at && is_word_byte(text.at[at - 1])))
            continue;
        FOR_EACH (const Departure, name, *names) {
            const size_t end = at + name->older.length;
            if (text.at[at] == name->older.at[0] && slice_starts_with(slice_from(text, at), name->older) &&
                (end == text.length || !is_word_byte(text.at[end])))
                return (Slice){text.at + at, name->older.length};
        }
    }
    return slice_of("");
}

/* The lines are those of the file as the run leaves it. A comment that is layout data has been rewritten. */
void job_note_stale_comments(Job *job, const Departures *departures) {
    const Chart *after = job->outcome.whole.after;
    const Chart *chart = job->outcome.whole.before;
    Source *source = chart->source;
    if (job->task.kind == TASK_WRITE && job_replaces_input(job) && !job->assembly.insets.count) {
        chart = job->outcome.main;
        source = source_named(job->arena, source->path);
        source_set_text(source, chart->source->text);
    }
    Departures gone = {0};
    FOR_EACH (const Departure, departure, *departures)
        if (chart->own_comment_count && !chart_has_name(after, departure->kind, departure->older))
            PUSH(job->arena, gone, *departure);
    Text lines = {.arena = job->arena};
    uint32_t count = 0;
    for (uint32_t i = 0; gone.count && i < chart->comments.count; i++) {
        const Slice comment = source_slice(source, chart->comments.at[i]);
        const Slice name = next_name(comment, &gone);
        if (!name.length || !slice_find(after->source->text, comment))
            continue;
        const uint32_t offset = (uint32_t)(name.at - source->text.at);
        if (++count <= MOST_COMMENTS_SHOWN)
            diag_add(&job->diagnostics, SEVERITY_NOTE, "stale-comment", source, offset,
                     "this comment still says '%.*s'", SHOW(name));
        else if (count <= MOST_COMMENTS_SHOWN + MOST_LINES_FOLDED)
            text_printf(&lines, "%s%s", lines.length ? ", " : "", source_line_name(source, offset));
    }
    if (lines.length)
        diag_add(&job->diagnostics, SEVERITY_NOTE, "stale-comment", source, NONE, "%u more, on line%s %s%s",
                 count - MOST_COMMENTS_SHOWN, plural(count - MOST_COMMENTS_SHOWN), text_string(&lines),
                 count > MOST_COMMENTS_SHOWN + MOST_LINES_FOLDED ? ", ..." : "");
}
