/* The text is merged in these ways, and the first result that is judged right is taken:
 *
 *     1. line by line, as git does;
 *     2. tag by tag, once each side's renames and groups are made on the other;
 *     3. by taking one side whole, if the other has then changed nothing but looks.
 *
 * Either side gets to go first, so that the verdict does not depend on which is ours. */
#include "merge/merge.h"

#include "chart/encoding.h"
#include "chart/events.h"
#include "chart/read.h"
#include "chart/vocabulary.h"
#include "editors/editor.h"
#include "merge/contents.h"
#include "merge/markup.h"
#include "merge/replay.h"
#include "merge/saving.h"

#define PART_OPENER "<scxml xmlns='" SCXML_NAMESPACE "'>"

/* A merged text, read back. */
typedef struct {
    const Chart *chart; /* NULL if there is a clash, or the text has conflicts */
    Clash clash;
} Candidate;

static const char *const role_names[] = {"the base", "our version", "their version"};

/* A target that names no state is a fault that a merge may well have to carry along. */
static const Chart *read_version(Arena *arena, Atoms *atoms, const Versions *versions, Slice bytes,
                                 Diagnostics *faults) {
    const Chart *chart = chart_read_with(arena, atoms, versions->name, bytes,
                                         (Provisos){.trusts_code = versions->trusts_code}, faults);
    diag_forgive(faults, "unknown-target");
    return diag_has_errors(faults) ? NULL : chart;
}

/* Returns the first role that is no sound chart, or ROLES. */
static Role read_versions(Arena *arena, const Versions *versions, const Chart *charts[ROLES]) {
    Atoms *atoms = chart_atoms_new(arena);
    for (Role role = BASE; role < ROLES; role++) {
        Diagnostics faults = {.arena = arena};
        charts[role] = read_version(arena, atoms, versions, versions->bytes[role], &faults);
        if (!charts[role])
            return role;
    }
    return ROLES;
}

static Clash first_error(const Diagnostics *faults) {
    FOR_EACH (const Diagnostic, fault, faults->items)
        if (fault->severity == SEVERITY_ERROR)
            return (Clash){arena_printf(faults->arena, "the result would be faulty: %s", fault->message),
                           fault->offset};
    return (Clash){0};
}

static Candidate unless_it_clashes(const Chart *chart, Clash clash) {
    return (Candidate){clash.sentence ? NULL : chart, clash};
}

/* Its names are judged, but not yet its behaviour. */
static Candidate candidate_of(const Fork *fork, const Versions *versions, Slice text) {
    const Encoded encoded = saving_encode(fork->arena, fork->charts, text);
    if (encoded.misfit != NONE)
        return (Candidate){
            .clash = {"one side's encoding lacks a character that the other wrote", encoded.misfit}};
    Diagnostics faults = {.arena = fork->arena};
    const Chart *chart =
        read_version(fork->arena, fork->charts[BASE]->atoms, versions, encoded.bytes, &faults);
    const Clash clash = chart ? judge_names(fork, chart) : first_error(&faults);
    return unless_it_clashes(chart, chart && !clash.sentence ? judge_renames(fork, chart) : clash);
}

static Candidate with_behaviour_judged(const Fork *fork, Candidate candidate) {
    return candidate.chart ? unless_it_clashes(candidate.chart, judge_behaviour(fork, candidate.chart))
                           : candidate;
}

static Candidate candidate_of_hunks(const Fork *fork, const Versions *versions, const Hunks *hunks) {
    return hunks_conflict(hunks) ? (Candidate){0}
                                 : candidate_of(fork, versions, hunks_text(fork->arena, hunks));
}

/* With `first` in the place of ours. */
static void get_texts(const Chart *const charts[ROLES], Role first, Slice texts[ROLES]) {
    texts[BASE] = charts[BASE]->source->text;
    texts[OURS] = charts[first]->source->text;
    texts[THEIRS] = charts[other_side(first)]->source->text;
}

static Hunks hunks_of_lines(Arena *arena, const Chart *const charts[ROLES]) {
    Slice texts[ROLES];
    get_texts(charts, OURS, texts);
    return hunks_merge(arena, texts);
}

/* Where nothing has moved, the lines mean what their authors saw. Edits that meet then get only a warning. */
static Candidate merge_by_lines(const Fork *fork, const Versions *versions, const Hunks *lines,
                                Diagnostics *diagnostics) {
    const Candidate candidate = candidate_of_hunks(fork, versions, lines);
    if (!candidate.chart || fork_rearranges(fork, OURS) || fork_rearranges(fork, THEIRS))
        return with_behaviour_judged(fork, candidate);
    const Clash overlap = judge_overlap(fork, candidate.chart);
    if (overlap.sentence)
        diag_warning(diagnostics, "not-proved", candidate.chart->source, overlap.offset,
                     "the lines are merged as git would, but %s", overlap.sentence);
    return candidate;
}

/* ScxmlEditor loads its copy of the chart and ignores the XML. One side's copy would undo the other's edit.
 */
static bool has_editor_copy(const Chart *chart) {
    return scxml_editor_copy(chart).end > 0;
}

static Candidate merge_by_tags(const Fork *fork, const Versions *versions, const Slice texts[ROLES]) {
    const Hunks hunks = hunks_merge(fork->arena, texts);
    const bool has_joined = markup_settle(fork->arena, texts, &hunks);
    const Candidate candidate = with_behaviour_judged(fork, candidate_of_hunks(fork, versions, &hunks));
    return candidate.chart && has_joined
               ? unless_it_clashes(candidate.chart, judge_overlap(fork, candidate.chart))
               : candidate;
}

static Candidate merge_aligned(const Fork *fork, const Versions *versions, const Aligned *aligned,
                               Role first) {
    Slice texts[ROLES];
    get_texts(aligned->charts, first, texts);
    const Candidate by_tags = merge_by_tags(fork, versions, texts);
    if (by_tags.chart || !markup_differs_only_in_looks(fork->arena, texts[BASE], texts[OURS]))
        return by_tags;
    const Candidate whole = with_behaviour_judged(fork, candidate_of(fork, versions, texts[THEIRS]));
    return whole.chart ? whole : by_tags;
}

/* What the user is shown of a merge that is not clean. */
typedef struct {
    Hunks hunks;
    const char *reason; /* NULL if the lines themselves conflict */
} Dispute;

static Dispute dispute_of(Hunks hunks, Clash clash) {
    if (hunks_conflict(&hunks) || !clash.sentence)
        return (Dispute){hunks, NULL};
    hunks_dispute(&hunks, clash.offset == NONE ? 0 : clash.offset);
    return (Dispute){hunks, clash.sentence};
}

static size_t disputed_length(const Dispute *dispute) {
    size_t length = 0;
    FOR_EACH (const Hunk, hunk, dispute->hunks)
        length += hunk->is_conflict ? hunk->texts[OURS].length + hunk->texts[THEIRS].length : 0;
    return length;
}

/* Each conflict gets a message at its first marker. */
static Slice mark(Arena *arena, const Versions *versions, const Dispute *dispute, Diagnostics *diagnostics) {
    const MarkedText marked = markers_write(arena, &dispute->hunks, &versions->markers, dispute->reason);
    Source *source = source_named(arena, versions->name);
    source_set_text(source, marked.text);
    if (!marked.conflicts.count)
        diag_error(diagnostics, "conflict", source, NONE, "%s", dispute->reason);
    FOR_EACH (const uint32_t, offset, marked.conflicts)
        diag_error(diagnostics, "conflict", source, *offset, "%s",
                   dispute->reason ? dispute->reason : "both sides changed these lines, in different ways");
    diag_note(diagnostics, source, NONE,
              "the rest of the merge is not checked; once it is committed, run --check-merge HEAD");
    return marked.text;
}

/* Nothing is merged tag by tag here: no one could judge it, and the user would not see it among the markers.
 */
static Dispute aligned_dispute(Arena *arena, const Aligned *aligned, Clash clash) {
    const Hunks hunks = hunks_of_lines(arena, aligned->charts);
    if (!indentation_has_meaning(aligned->charts[BASE]))
        markup_settle_looks(arena, &hunks);
    return dispute_of(hunks, clash);
}

/* The aligned versions show the true clash, where the plain ones may show only a name that would follow. */
static Dispute clearer_dispute(Dispute plain, Dispute aligned) {
    const size_t length = disputed_length(&aligned);
    return length && (plain.reason || length < disputed_length(&plain)) ? aligned : plain;
}

static Merged with_conflicts(const Fork *fork, const Versions *versions, const Dispute *dispute,
                             Diagnostics *diagnostics) {
    const Encoded encoded =
        saving_encode(fork->arena, fork->charts, mark(fork->arena, versions, dispute, diagnostics));
    if (encoded.misfit != NONE)
        diag_warning(
            diagnostics, "encoding", source_named(fork->arena, versions->name), NONE,
            "the file is saved as UTF-8, to keep all its characters, and has to go on declaring that");
    return (Merged){encoded.bytes, false};
}

static Merged merge_charts(const Fork *fork, const Versions *versions, Diagnostics *diagnostics) {
    const Hunks lines = hunks_of_lines(fork->arena, fork->charts);
    const Candidate by_lines = merge_by_lines(fork, versions, &lines, diagnostics);
    if (by_lines.chart)
        return (Merged){by_lines.chart->source->bytes, true};

    Dispute shown = dispute_of(lines, by_lines.clash);
    for (Role first = OURS; first < ROLES; first++) {
        const Aligned aligned = replay_both_sides(fork, first);
        const Candidate candidate = merge_aligned(fork, versions, &aligned, first);
        if (candidate.chart && !has_editor_copy(candidate.chart))
            return (Merged){candidate.chart->source->bytes, true};
        if (first == OURS && !has_editor_copy(fork->charts[OURS]) && !has_editor_copy(fork->charts[THEIRS]))
            shown = clearer_dispute(shown, aligned_dispute(fork->arena, &aligned, candidate.clash));
    }
    return with_conflicts(fork, versions, &shown, diagnostics);
}

/* A version with faulty ids is read all the same. An included part is read inside a root of its own. */
static const Chart *read_leniently(Arena *arena, Slice bytes, bool is_part, Diagnostics *faults) {
    Text whole = {.arena = arena};
    if (is_part) {
        text_put(&whole, PART_OPENER);
        text_add(&whole, slice_from(bytes, MAX(find_declaration(bytes).end, utf8_mark_length(bytes))));
        text_put(&whole, "</scxml>");
    }
    return chart_read(arena, chart_atoms_new(arena), "", is_part ? slice_of(text_string(&whole)) : bytes,
                      faults);
}

/* What can still be checked where some version is no sound chart. */
static Clash check_unsound(Arena *arena, const Versions *versions, Slice merged) {
    Diagnostics unheard = {.arena = arena};
    const bool is_part = !read_leniently(arena, versions->bytes[OURS], false, &unheard) &&
                         !read_leniently(arena, versions->bytes[THEIRS], false, &unheard);
    const Chart *charts[ROLES];
    for (Role role = BASE; role < ROLES; role++)
        charts[role] = read_leniently(arena, versions->bytes[role], is_part, &unheard);
    if (!charts[OURS] || !charts[THEIRS])
        return (Clash){0};
    Diagnostics faults = {.arena = arena};
    const Chart *result = read_leniently(arena, merged, is_part, &faults);
    Clash clash = result ? references_check(arena, charts, result) : first_error(&faults);
    clash.offset -= is_part ? MIN(clash.offset, (uint32_t)strlen(PART_OPENER)) : 0;
    return clash;
}

static Merged merge_unsound(Arena *arena, const Versions *versions, Role faulty, Diagnostics *diagnostics) {
    Source *whole = source_named(arena, versions->name);
    for (Role role = BASE; role < ROLES; role++) {
        if (slice_find_last(versions->bytes[role], '\0')) {
            diag_error(diagnostics, "not-merged", whole, NONE,
                       "%s is no sound chart, and %s is not plain text", role_names[faulty],
                       role_names[role]);
            return (Merged){0};
        }
    }
    diag_warning(diagnostics, "not-proved", whole, NONE,
                 "%s is no sound chart, so the lines are merged without a check of behaviour",
                 role_names[faulty]);
    const Hunks lines = hunks_merge(arena, versions->bytes);
    const Clash clash =
        hunks_conflict(&lines) ? (Clash){0} : check_unsound(arena, versions, hunks_text(arena, &lines));
    if (!hunks_conflict(&lines) && !clash.sentence)
        return (Merged){hunks_text(arena, &lines), true};
    const Dispute dispute = dispute_of(lines, clash);
    return (Merged){mark(arena, versions, &dispute, diagnostics), false};
}

/* The side to take as it is, where the other has nothing to add; else BASE. */
static Role only_change(const Versions *versions) {
    const Slice *bytes = versions->bytes;
    if (slice_equal(bytes[THEIRS], bytes[BASE]) || slice_equal(bytes[THEIRS], bytes[OURS]))
        return OURS;
    return slice_equal(bytes[OURS], bytes[BASE]) ? THEIRS : BASE;
}

Merged merge_versions(Arena *arena, const Versions *versions, Diagnostics *diagnostics) {
    if (only_change(versions) != BASE)
        return (Merged){versions->bytes[only_change(versions)], true};
    const Chart *charts[ROLES] = {0};
    const Role faulty = read_versions(arena, versions, charts);
    if (faulty != ROLES)
        return merge_unsound(arena, versions, faulty, diagnostics);
    saving_agree_on_line_ends(arena, charts);
    const Fork fork = fork_new(arena, charts, versions->engine);
    return merge_charts(&fork, versions, diagnostics);
}
