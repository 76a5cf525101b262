/* An answer only adds a command, as if it had been on the command line. Nothing is written before the last
 * question, so an interrupt leaves the chart as it was. */
#include "cli/job_offers.h"

#include "cli/asking.h"
#include "editors/editor.h"
#include "report/offers.h"

enum { LINE_COLUMNS = 78 };

static const Question questions[] = {
    [OFFER_GROUP] = {"Make this group", "make the group", "leave its states as they are",
                     "make the group, and call it NAME"},
    [OFFER_FOLD] = {"Fold these actions", "move the actions into the state", "leave them on the transitions",
                    NULL},
};

typedef struct {
    Job *job;
    RewriteOptions *wanted;
    Adviser *adviser;
    uint32_t asked;
    bool has_failed;
} Walk;

static void print_members(Arena *arena, const Offer *offer) {
    Text line = {.arena = arena};
    const char *label = "states:";
    FOR_EACH (const Atom, member, offer->members) {
        const Slice id = atom_slice(offer->after->atoms, *member);
        if (line.length && strlen("  states:  ,") + line.length + id.length > LINE_COLUMNS) {
            print_line(stderr, "  %-7s%s", label, text_string(&line));
            label = "";
            line.length = 0;
        }
        text_printf(&line, " %.*s%s", SHOW(id), member == &LAST(offer->members) ? "" : ",");
    }
    print_line(stderr, "  %-7s%s", label, text_string(&line));
}

/* What the new state would say once for all. */
static void print_lifted(Arena *arena, const Offer *offer) {
    const Chart *after = offer->after;
    const char *label = "lifts:";
    FOR_TRANSITIONS (t, after, chart_find_state(after, atom_find(after->atoms, slice_of(offer->name)))) {
        print_line(stderr, "  %-7s %s", label, transition_phrase(arena, after, transition_at(after, t)));
        label = "";
    }
}

static void print_offer(const Walk *walk, const Offer *offer) {
    const Job *job = walk->job;
    print_line(stderr, "%s:%u: %s %s", job->chart->source->path, offer_line(offer, job->chart),
               offer->kind == OFFER_GROUP ? "new group" : "fold into", offer->name);
    if (offer->kind == OFFER_GROUP)
        print_members(job->arena, offer);
    print_line(stderr, "  reason: %s", offer->reason);
    if (offer->kind == OFFER_GROUP)
        print_lifted(job->arena, offer);
    print_line(stderr, "  gain:   %s", offer->gain);
    if (offer->is_made_unasked)
        print_line(stderr, "  --readable makes this group, so --readable --check asks for it");
}

/* The chart's own file after the commands so far; NULL if they are refused. */
static const Chart *try_commands(const Walk *walk, Diagnostics *said) {
    const Job *job = walk->job;
    const Outcome outcome = rewrite_files(job->arena, job->chart, &job->assembly, walk->wanted, said);
    return outcome.told.status == REWRITE_DONE ? outcome.main : NULL;
}

/* Says why not, as for a name that is taken. */
static bool take(Walk *walk, const Offer *offer, const char *name) {
    Arena *arena = walk->job->arena;
    const Command command = offer_command(arena, offer, name);
    PUSH(arena, walk->wanted->commands, command);
    Diagnostics said = {.arena = arena};
    const Chart *after = try_commands(walk, &said);
    if (after) {
        adviser_go_on(walk->adviser, after);
        return true;
    }
    walk->wanted->commands.count--;
    const Slice echo = slice_of(arena_printf(arena, "--%s %s: ", command.option, command.value));
    FOR_EACH (const Diagnostic, refusal, said.items)
        if (refusal->severity == SEVERITY_ERROR)
            print_line(stderr, "  refused: %s",
                       refusal->message +
                           (slice_starts_with(slice_of(refusal->message), echo) ? echo.length : 0));
    return false;
}

/* True if it was taken. */
static bool put_offer(Walk *walk, const Offer *offer) {
    walk->asked++;
    print_offer(walk, offer);
    Answer answer;
    bool is_taking = false;
    do {
        answer = ask(walk->job->arena, &questions[offer->kind]);
        is_taking = answer.kind == ANSWER_YES || answer.kind == ANSWER_NAME;
    } while (is_taking && !take(walk, offer, answer.kind == ANSWER_NAME ? answer.name : offer->name));
    walk->has_failed = answer.kind == ANSWER_LOST;
    fputc('\n', stderr);
    return is_taking;
}

/* True if any was taken. */
static bool put_offers(Walk *walk, OfferKind kind) {
    bool has_taken = false;
    for (Offer offer; !asking_is_over() && adviser_next(walk->adviser, kind, &offer);)
        has_taken |= put_offer(walk, &offer);
    return has_taken;
}

/* A question may wait for hours, with the chart open in an editor. */
static bool is_chart_untouched(Job *job) {
    Slice bytes;
    if (file_read(job->arena, job->path, INPUT_SIZE_LIMIT, &bytes) == 0 &&
        slice_equal(bytes, job->chart->source->bytes))
        return true;
    diag_error(&job->diagnostics, "io", job->chart->source, NONE,
               "the file has changed since it was read, so nothing is written; run the command again");
    return false;
}

/* Such a chart would refuse every answer. */
static bool is_held_by_editor(Job *job, const RewriteOptions *wanted) {
    const bool is_held = scxml_editor_copy(job->chart).end && wanted->keeps_editor_copy;
    if (is_held)
        diag_error(
            &job->diagnostics, "refused", job->chart->source, NONE,
            "ScxmlEditor's own copy of the chart would undo any change; write to another file, or give "
            "--drop-editor-copy");
    return is_held;
}

static void warn_of_idle_mode(Job *job) {
    const RefactorOptions *mode = &job->options->refactor;
    if (job->options->has_mode &&
        (mode->maximal || mode->rebuild || mode->flatten || mode->prune || mode->factor))
        diag_warning(&job->diagnostics, "idle-option", job->chart->source, NONE,
                     "the mode has no effect here, since --interactive changes only what you take");
}

bool job_ask_about_offers(Job *job, RewriteOptions *wanted) {
    /* A mode would make the very groups that were left. */
    wanted->has_no_mode = true;
    warn_of_idle_mode(job);
    if (is_held_by_editor(job, wanted))
        return false;
    wanted->commands.capacity = wanted->commands.count; /* the other charts share the list so far */

    Walk walk = {.job = job, .wanted = wanted};
    const Chart *start = try_commands(&walk, &(Diagnostics){.arena = job->arena});
    if (!start || asking_is_over())
        return true; /* the rewrite itself tells what is wrong with a command */
    walk.adviser = adviser_new(job->arena, start, wanted);
    while (put_offers(&walk, OFFER_GROUP))
        adviser_look_again(walk.adviser);
    put_offers(&walk, OFFER_FOLD);
    if (walk.asked == 0 && !job->options->quiet)
        diag_note(&job->diagnostics, job->chart->source, NONE, "there is no group or fold to offer");
    return !walk.has_failed && (walk.asked == 0 || is_chart_untouched(job));
}
