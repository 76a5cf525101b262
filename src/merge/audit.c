/* Three things can be wrong with a merge: a reference is broken, a side's change is lost, or changes that are
 * all there add up to a behaviour that neither side meant. */
#include "merge/audit.h"

#include "chart/encoding.h"
#include "chart/events.h"
#include "chart/read.h"
#include "merge/answers.h"
#include "merge/losses.h"
#include "merge/references.h"

enum { MOST_SAID = 10 };

typedef struct {
    Arena *arena;
    const Versions *versions;
    Slice bytes[INVENTORIES];
    const Chart *charts[INVENTORIES];
    Source *sources[INVENTORIES]; /* also of those that are no sound charts */
    Hunks hunks;                  /* the merge of the lines */
    Atoms *atoms;
    Diagnostics *diagnostics;
} Auditor;

static const char *side_name(const Auditor *a, Role side) {
    return side == BASE ? "both sides" : markers_label(&a->versions->markers, side);
}

static Audit say_of_file(const Auditor *a, Audit audit, const char *name, const char *sentence) {
    diag_add(a->diagnostics, audit == AUDIT_FAILED ? SEVERITY_ERROR : SEVERITY_WARNING, name,
             source_named(a->arena, a->versions->name), NONE, "%s", sentence);
    return audit;
}

static Audit say_clash(const Auditor *a, Clash clash) {
    diag_error(a->diagnostics, "conflict", a->charts[MERGED]->source, clash.offset, "%s", clash.sentence);
    diag_note(a->diagnostics, a->charts[MERGED]->source, NONE,
              "the check stops at the first such fault, so run it again when this one is mended");
    return AUDIT_FAILED;
}

static bool is_same(Slice one, Slice other) {
    return one.at && other.at ? slice_equal(one, other) : one.at == other.at;
}

/* For a chart that the merge lacks, or that a side has removed. */
static Audit audit_existence(const Auditor *a) {
    const Slice *bytes = a->bytes;
    const Role keeper = bytes[OURS].at ? OURS : THEIRS;
    const Role remover = other_side(keeper);
    if (!bytes[BASE].at || bytes[remover].at)
        return say_of_file(a, AUDIT_FAILED, "lost",
                           arena_printf(a->arena, "the merge lacks this chart of %s",
                                        side_name(a, bytes[remover].at ? BASE : keeper)));
    if (!bytes[keeper].at || is_same(bytes[keeper], bytes[BASE]))
        return say_of_file(a, AUDIT_FAILED, "lost",
                           arena_printf(a->arena, "the merge keeps this chart, which %s removed",
                                        side_name(a, bytes[keeper].at ? remover : BASE)));
    return say_of_file(a, AUDIT_RESOLVED, "resolved",
                       arena_printf(a->arena, "%s removed this chart and %s changed it; the merge %s it",
                                    side_name(a, remover), side_name(a, keeper),
                                    bytes[MERGED].at ? "keeps" : "removes"));
}

/* A target that names no state is left to the check of references. */
static const Chart *read_chart(const Auditor *a, Slice bytes, Diagnostics *faults) {
    const Chart *chart = chart_read_with(a->arena, a->atoms, a->versions->name, bytes,
                                         (Provisos){.trusts_code = a->versions->trusts_code}, faults);
    diag_forgive(faults, "unknown-target");
    return diag_has_errors(faults) ? NULL : chart;
}

static const Chart *read_quietly(const Auditor *a, Slice bytes) {
    return bytes.at ? read_chart(a, bytes, &(Diagnostics){.arena = a->arena}) : NULL;
}

static Losses find_losses(const Auditor *a, bool ignores_owners) {
    Atoms *keys = atoms_new(a->arena);
    const Chart *base = a->charts[BASE];
    Inventory inventories[INVENTORIES];
    for (uint32_t version = 0; version < INVENTORIES; version++) {
        const Chart *chart = a->charts[version];
        const uint32_t *successor =
            base && version != BASE ? changes_between(a->arena, base, chart, a->versions->engine).successor
                                    : NULL;
        inventories[version] =
            inventory_take(chart, successor ? base : NULL, successor, keys, ignores_owners);
    }
    return losses_find(inventories, keys, &a->hunks);
}

static const char *loss_sentence(const Auditor *a, const Loss *loss) {
    const char *side = side_name(a, loss->side);
    if (loss->kind == LOSS_OF_EFFECT)
        return arena_printf(a->arena, "the merge undoes how one side changed %s", loss->description);
    if (loss->kind == LOSS_OF_ITEM)
        return arena_printf(a->arena, "the merge lacks %s, which is from %s", loss->description, side);
    if (loss->kind == LOSS_OF_REMOVAL)
        return arena_printf(a->arena, "the merge keeps %s, which %s changed or removed", loss->description,
                            side);
    return arena_printf(a->arena, "the merge undoes how %s moved %s", side, loss->description);
}

/* Says those that were decided, or the others. Returns how many there are. */
static uint32_t say_losses(const Auditor *a, const Losses *losses, bool are_decided) {
    Source *source = a->sources[MERGED];
    uint32_t count = 0;
    FOR_EACH (const Loss, loss, *losses) {
        if (loss->is_decided != are_decided || ++count > MOST_SAID)
            continue;
        if (are_decided)
            diag_warning(a->diagnostics, "resolved", source, loss->offset, "a conflict was resolved here: %s",
                         loss_sentence(a, loss));
        else
            diag_error(a->diagnostics, "lost", source, loss->offset, "%s", loss_sentence(a, loss));
    }
    if (count > MOST_SAID)
        diag_note(a->diagnostics, source, NONE, "and %u more like these", count - MOST_SAID);
    return count;
}

/* One version's side of each change, and `winner`'s side of each conflict. ROLES stands for the merge. */
static Slice text_without_conflicts(Arena *arena, const Hunks *hunks, Role version, Role winner) {
    Text text = {.arena = arena};
    FOR_EACH (const Hunk, hunk, *hunks)
        text_add(&text, hunk->is_conflict  ? hunk->texts[winner]
                        : version == ROLES ? hunk->merged
                                           : hunk->texts[version]);
    return text_slice(&text);
}

/* Whatever was written by hand is put into the base and both sides, as if it had always been there. What is
 * left are the changes that merged by themselves, and that nobody had to look at. False if the three are then
 * no charts. */
static bool take_resolutions(const Auditor *a, const Chart *charts[ROLES]) {
    const Source *merged = a->charts[MERGED]->source;
    const Slice plain = text_without_conflicts(a->arena, &a->hunks, ROLES, OURS);
    for (Role role = BASE; role < ROLES; role++) {
        const Slice texts[] = {plain, text_without_conflicts(a->arena, &a->hunks, role, OURS), merged->text};
        const Hunks edits = hunks_merge(a->arena, texts);
        const Slice text = text_without_conflicts(a->arena, &edits, ROLES, THEIRS);
        charts[role] = read_quietly(a, source_encode(a->arena, merged, text));
        if (!charts[role])
            return false;
    }
    return true;
}

/* Whether --merge makes just this merge of the three; its warnings are then passed on. `own` is its result.
 */
static bool is_own_merge(const Auditor *a, const Slice bytes[ROLES], Merged *own) {
    Versions versions = *a->versions;
    memcpy(versions.bytes, bytes, sizeof versions.bytes);
    Diagnostics warnings = {.arena = a->arena};
    *own = merge_unattended(a->arena, &versions, &warnings);
    if (!own->is_clean || !slice_equal(own->bytes, a->bytes[MERGED]))
        return false;
    FOR_EACH (const Diagnostic, warning, warnings.items)
        PUSH(a->arena, a->diagnostics->items, *warning);
    return true;
}

static Clash clash_of(const Auditor *a, const Chart *const charts[ROLES]) {
    const Fork fork = fork_new(a->arena, charts, a->versions->engine);
    return judge_result(&fork, a->charts[MERGED]);
}

/* Says which losses a person decided, and which are unseen. `is_plain` means that the lines merge, and
 * rightly, so there was nothing to decide. Without a base, all in which the sides differ is a conflict. */
static Audit audit_losses(const Auditor *a, Losses losses, bool is_plain) {
    FOR_EACH (Loss, loss, losses)
        loss->is_decided = !is_plain && (loss->is_decided || (!a->bytes[BASE].at && loss->side != BASE));
    const uint32_t lost = say_losses(a, &losses, false);
    const uint32_t decided = say_losses(a, &losses, true);
    return lost ? AUDIT_FAILED : decided ? AUDIT_RESOLVED : AUDIT_COMPLETE;
}

static Audit audit_lines(const Auditor *a, Role unsound, bool is_plain) {
    Atoms *keys = atoms_new(a->arena);
    Inventory inventories[INVENTORIES];
    for (uint32_t version = 0; version < INVENTORIES; version++)
        inventories[version] = inventory_of_lines(a->sources[version]->text, keys);
    say_of_file(a, AUDIT_COMPLETE, "not-proved",
                arena_printf(a->arena, "%s has no sound chart, so only the lines are compared",
                             unsound == BASE ? "the base" : side_name(a, unsound)));
    return audit_losses(a, losses_find(inventories, keys, &a->hunks), is_plain);
}

/* Counting items misses a change that the other side's refactoring hides, and one that only moves a state.
 * Where such a change is lost, the same items would also pass for a resolved conflict, so they are left out.
 */
static Losses with_undone_effects(const Auditor *a, const Fork *fork, Losses counted) {
    FOR_EACH (const Loss, loss, counted)
        if (!loss->is_decided)
            return counted;
    const Clashes undone = answers_undone(fork, a->charts[MERGED]);
    Losses losses = {0};
    FOR_EACH (const Clash, effect, undone)
        PUSH(a->arena, losses, (Loss){LOSS_OF_EFFECT, BASE, effect->sentence, effect->offset, false});
    return losses.count ? losses : counted;
}

static Audit audit_charts(const Auditor *a, bool is_plain) {
    if (!a->charts[BASE])
        return audit_losses(a, find_losses(a, false), is_plain);
    const Fork fork = fork_new(a->arena, a->charts, a->versions->engine);
    const Clash clash = judge_result(&fork, a->charts[MERGED]);
    const Losses counted = find_losses(a, !clash.sentence);
    const Audit audit =
        audit_losses(a, clash.sentence ? with_undone_effects(a, &fork, counted) : counted, is_plain);
    const Clash of_renames = audit == AUDIT_FAILED ? (Clash){0} : judge_renames(&fork, a->charts[MERGED]);
    if (of_renames.sentence)
        return say_clash(a, of_renames);
    if (is_plain && clash.sentence)
        return say_clash(a, clash);
    if (audit == AUDIT_FAILED || !clash.sentence)
        return audit;

    const Chart *settled[ROLES];
    if (!take_resolutions(a, settled))
        return say_of_file(
            a, AUDIT_RESOLVED, "not-proved",
            "no change is lost, but so much was merged by hand that the behaviour is not checked");
    const Slice bytes[] = {settled[BASE]->source->bytes, settled[OURS]->source->bytes,
                           settled[THEIRS]->source->bytes};
    const Clash unseen = is_own_merge(a, bytes, &(Merged){0}) ? (Clash){0} : clash_of(a, settled);
    if (unseen.sentence)
        return say_clash(a, unseen);
    if (audit == AUDIT_COMPLETE)
        diag_warning(a->diagnostics, "resolved", a->charts[MERGED]->source, clash.offset,
                     "no change is lost, but this was merged by hand: %s", clash.sentence);
    return AUDIT_RESOLVED;
}

/* The side to take as it is, where the other has nothing to add; else BASE. */
static Role sole_changer(const Slice bytes[ROLES]) {
    if (is_same(bytes[THEIRS], bytes[BASE]) || is_same(bytes[THEIRS], bytes[OURS]))
        return OURS;
    return is_same(bytes[OURS], bytes[BASE]) ? THEIRS : BASE;
}

Merged merge_unattended(Arena *arena, const Versions *versions, Diagnostics *diagnostics) {
    const Slice *bytes = versions->bytes;
    if (sole_changer(bytes) != BASE || !bytes[BASE].at || !bytes[OURS].at || !bytes[THEIRS].at)
        return (Merged){bytes[sole_changer(bytes)], sole_changer(bytes) != BASE};
    const Merged merged = merge_versions(arena, versions, diagnostics);
    if (merged.is_clean)
        return merged;
    const Hunks hunks = hunks_merge(arena, bytes);
    return (Merged){text_without_conflicts(arena, &hunks, ROLES, BASE), false};
}

/* What cannot be decoded is taken as it is. */
static Source *source_of(const Auditor *a, Slice bytes) {
    Source *source = source_named(a->arena, a->versions->name);
    source->bytes = bytes.at ? bytes : slice_of("");
    if (!source_decode(source, &(Diagnostics){.arena = a->arena}))
        source_set_text(source, source->bytes);
    return source;
}

/* Returns the first that is there but is no sound chart; or ROLES. */
static Role read_versions(Auditor *a) {
    Role unsound = ROLES;
    for (uint32_t version = INVENTORIES; version-- > 0;) {
        const Slice bytes = a->bytes[version];
        a->charts[version] = read_quietly(a, bytes);
        a->sources[version] = a->charts[version] ? a->charts[version]->source : source_of(a, bytes);
        unsound = bytes.at && !a->charts[version] ? version : unsound;
    }
    return unsound;
}

static Audit audit_versions(Auditor *a) {
    const Role unsound = read_versions(a);
    if (a->charts[OURS] && a->charts[THEIRS]) {
        if (!a->charts[MERGED]) {
            read_chart(a, a->bytes[MERGED], a->diagnostics);
            return AUDIT_FAILED;
        }
        const Clash broken = references_check(a->arena, a->charts, a->charts[MERGED]);
        if (broken.sentence)
            return say_clash(a, broken);
    }

    Merged own;
    if (is_own_merge(a, a->bytes, &own))
        return AUDIT_COMPLETE;

    const Slice texts[] = {a->sources[BASE]->text, a->sources[OURS]->text, a->sources[THEIRS]->text};
    a->hunks = hunks_merge(a->arena, texts);
    const bool merges_by_lines = !hunks_conflict(&a->hunks);
    const Slice lines = merges_by_lines ? hunks_text(a->arena, &a->hunks) : slice_of("");
    if (unsound != ROLES && !own.is_clean && merges_by_lines && slice_equal(lines, a->sources[MERGED]->text))
        return say_of_file(a, AUDIT_FAILED, "conflict",
                           "the lines merge, but into a faulty chart; --lint shows the faults");
    const bool is_plain =
        own.is_clean && merges_by_lines && slice_equal(lines, source_of(a, own.bytes)->text);
    return unsound == ROLES ? audit_charts(a, is_plain) : audit_lines(a, unsound, is_plain);
}

Audit merge_audit(Arena *arena, const Versions *versions, Slice merged, Diagnostics *diagnostics) {
    const Slice *bytes = versions->bytes;
    const Role changer = sole_changer(bytes);
    if (changer != BASE && is_same(merged, bytes[changer]))
        return AUDIT_COMPLETE;
    Auditor a = {.arena = arena,
                 .versions = versions,
                 .bytes = {bytes[BASE], bytes[OURS], bytes[THEIRS], merged},
                 .atoms = chart_atoms_new(arena),
                 .diagnostics = diagnostics};
    const bool is_in_both = bytes[OURS].at && bytes[THEIRS].at;
    if (!merged.at || (bytes[BASE].at && !is_in_both))
        return audit_existence(&a);
    if (!bytes[OURS].at && !bytes[THEIRS].at)
        return say_of_file(&a, AUDIT_RESOLVED, "resolved",
                           "the merge adds this chart, which neither side has");
    /* A new chart of one side is its own base. */
    for (Role role = BASE; role < ROLES && !is_in_both; role++)
        a.bytes[role] = bytes[changer];
    return audit_versions(&a);
}
