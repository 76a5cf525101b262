/* --rename ID=NEW, --rename-event OLD=NEW and --rename-data OLD=NEW. verify/renaming.h makes the edits. */
#include "commands/operands.h"

#include "base/guess.h"
#include "base/patch.h"
#include "chart/events.h"
#include "chart/names.h"
#include "chart/vocabulary.h"
#include "verify/renaming.h"

static const char *read_rename(const Workpiece *work, Slice value, Operands *operands) {
    if (operand_find_equals(value) == NONE)
        return "it needs OLD=NEW";
    const char *fault = operand_take_state(work, &value, '=', operands);
    if (fault)
        return fault;
    operands->old_name = state_at(work->chart, operands->states.at[0])->id;
    return operand_take_new_id(work, value, operands);
}

static bool is_event_name(Slice name) {
    bool is_name =
        name.length && name.at[0] != '.' && name.at[name.length - 1] != '.' && !slice_contains(name, "..");
    for (size_t i = 0; i < name.length; i++)
        is_name &= is_word_byte(name.at[i]) || strchr(".-:", name.at[i]);
    return is_name;
}

/* Or one below it. `guess` may be NULL. */
static bool has_event(const Chart *chart, Slice event, Guess *guess) {
    for (const Names *events = chart_names(chart, NAME_EVENT); events; events = events->inner) {
        for (Atom name = 1; name < atoms_count(events->spellings); name++) {
            if (event_is_at_or_below(atom_slice(events->spellings, name), event))
                return true;
            if (guess)
                guess_consider(guess, atom_string(events->spellings, name));
        }
    }
    return false;
}

static const char *read_rename_event(const Workpiece *work, Slice value, Operands *operands) {
    const char *fault = operand_take_names(work, value, operands);
    if (fault)
        return fault;
    const Slice older = atom_slice(work->chart->atoms, operands->old_name);
    Guess guess = {.wrong = older};
    const bool is_found = work->only_follows || has_event(work->chart, older, &guess);
    if (!is_found || slice_is(older, "*"))
        return arena_printf(work->arena, "the chart has no event '%s'%s", older.at,
                            is_found ? "" : guess_hint(work->arena, &guess, "'", "'"));
    return is_event_name(atom_slice(work->chart->atoms, operands->new_name))
               ? NULL
               : "the name of an event has letters, digits, '_', '-' and ':', with single dots between its "
                 "parts";
}

static const char *read_rename_data(const Workpiece *work, Slice value, Operands *operands) {
    const char *fault = operand_take_names(work, value, operands);
    const Names *variables = chart_names(work->chart, NAME_DATA);
    const Slice older = atom_slice(work->chart->atoms, operands->old_name);
    if (fault || work->only_follows || names_find(variables, older, USE_DECLARED))
        return fault;
    const Use *inner = names_find(variables->inner, older, USE_DECLARED);
    if (inner)
        return arena_printf(work->arena,
                            "'%s' on line %s belongs to an inline chart, whose variables cannot be renamed",
                            older.at, source_line_name(work->chart->source, inner->offset));
    Guess guess = {.wrong = older};
    FOR_EACH (const Use, use, variables->uses)
        if (use->role == USE_DECLARED)
            guess_consider(&guess, atom_string(variables->spellings, use->name));
    return arena_printf(work->arena, "no <data> has the id '%s'%s", older.at,
                        guess_hint(work->arena, &guess, "'", "'"));
}

bool rename_lacks_name(const Chart *chart, const Command *command, const Commands *earlier) {
    Operands operands = {0};
    const Workpiece work = {.arena = chart->arena, .chart = chart};
    Slice value = slice_of(command->value);
    const bool is_of_state = command->spec == &rename_command;
    if ((!is_of_state && command->spec != &rename_event_command && command->spec != &rename_data_command) ||
        operand_take_names(&work, value, &operands))
        return false;
    const Slice older = atom_slice(chart->atoms, operands.old_name);
    FOR_EACH (const Command, other, *earlier)
        if (code_mentions(slice_of(other->value), (Slice){older.at, strcspn(older.at, ".")}))
            return false;
    if (is_of_state)
        return operand_take_state(&work, &value, '=', &operands) != NULL;
    return command->spec == &rename_event_command
               ? !has_event(chart, older, NULL)
               : !names_find(chart_names(chart, NAME_DATA), older, USE_DECLARED);
}

static Rename rename_of(const Workpiece *work, const Operands *operands, RenameKind kind) {
    return (Rename){operands->old_name, operands->new_name, kind, work->company};
}

/* scxmlgui files the bends of a transition under the id of its target. */
static Slice with_routes_renamed(Arena *arena, const Chart *chart, Slice older, Slice newer) {
    const Slice head = slice_of(arena_printf(arena, "edge-path [%.*s]", SHOW(older)));
    Patch patch = {.arena = arena};
    FOR_EACH (const Span, span, chart->comments) {
        const Slice comment = source_slice(chart->source, *span);
        if (comment_kind(comment) != COMMENT_ROUTE || !slice_starts_with(comment_body(comment), head) ||
            slice_contains(newer, "--"))
            continue;
        const uint32_t end = (uint32_t)(comment_body(comment).at + head.length - 1 - chart->source->text.at);
        patch_add(&patch, (Span){end - (uint32_t)older.length, end}, newer);
    }
    return patch_apply(arena, &patch, chart->source->text);
}

static Attempted attempt(const Workpiece *work, Rename rename) {
    Telltale refusal = NO_TELLTALE;
    const Chart *renamed = chart_renamed(work->arena, work->chart, only_rename(&rename),
                                         chart_engine(work->chart, work->engine), &refusal);
    if (!renamed)
        return refused(refusal.reason, refusal.offset);
    return (Attempted){.text = rename.kind == RENAME_STATE
                                   ? with_routes_renamed(work->arena, renamed,
                                                         atom_slice(renamed->atoms, rename.older),
                                                         atom_slice(renamed->atoms, rename.newer))
                                   : renamed->source->text};
}

static Attempted attempt_rename(const Workpiece *work, const Operands *operands) {
    return attempt(work, rename_of(work, operands, RENAME_STATE));
}

static Attempted attempt_rename_event(const Workpiece *work, const Operands *operands) {
    return attempt(work, rename_of(work, operands, RENAME_EVENT));
}

static Attempted attempt_rename_data(const Workpiece *work, const Operands *operands) {
    return attempt(work, rename_of(work, operands, RENAME_DATA));
}

static void claim_rename(const Workpiece *work, const Operands *operands, Claim *claim) {
    PUSH(work->arena, claim->renames, rename_of(work, operands, RENAME_STATE));
}

static void claim_rename_event(const Workpiece *work, const Operands *operands, Claim *claim) {
    PUSH(work->arena, claim->renames, rename_of(work, operands, RENAME_EVENT));
}

static void claim_rename_data(const Workpiece *work, const Operands *operands, Claim *claim) {
    PUSH(work->arena, claim->renames, rename_of(work, operands, RENAME_DATA));
}

const CommandSpec rename_command = {
    .read = read_rename, .attempt = attempt_rename, .claim = claim_rename, .goes_with_verify = true};
const CommandSpec rename_event_command = {.read = read_rename_event,
                                          .attempt = attempt_rename_event,
                                          .claim = claim_rename_event,
                                          .goes_with_verify = true};
const CommandSpec rename_data_command = {.read = read_rename_data,
                                         .attempt = attempt_rename_data,
                                         .claim = claim_rename_data,
                                         .goes_with_verify = true};
