/* A rename edits each certain use that the index of names has, and reads the text back. That is right if
 * nothing else is a use. So each other place where either name stands has to be of a kind that is known to be
 * harmless, and no code may work out the name unless the author vouches for it. */
#include "verify/renamer.h"

#include "base/rule.h"
#include "verify/leftovers.h"
#include "verify/state_events.h"

#include <assert.h>

void renamer_change(Renamer *r, const Value *value, Slice part, Slice text) {
    PUSH(r->arena, r->changes, (Respelling){value, part, text});
}

Telltale telltale_at(const Renamer *r, const Use *use, const char *reason) {
    return (Telltale){value_offset(r->chart, use->value, use->text.at), reason};
}

void renamer_note_hidden(Renamer *r, const Use *use, const char *reason) {
    Telltale *first = use->certainty == USE_UNSEEN ? &r->unseen : &r->lookup;
    if (!first->reason)
        *first = telltale_at(r, use, reason);
}

/* A service of another type is host code. */
bool invokes_stranger(const Renamer *r, uint32_t invoke) {
    const Chart *chart = r->chart;
    const Company *company = r->renames.at[0].company;
    const Value *type =
        action_value(chart, invoke, action_value(chart, invoke, "type") ? "type" : "targettype");
    const Value *address = action_value(chart, invoke, "src");
    if (action_at(chart, invoke)->kind != ACTION_INVOKE ||
        (type && type->text.length && !slice_contains(type->text, "scxml")))
        return false;
    if (address)
        return !company || !atom_find(company->children, address->text);
    for (uint32_t inner = invoke + 1; inner <= action_at(chart, invoke)->last; inner++)
        if (action_at(chart, inner)->kind == ACTION_CHART)
            return action_value(chart, invoke, "srcexpr") != NULL;
    return true;
}

static Telltale find_unopened_part(const Chart *chart, RenameKind kind) {
    if (!(chart->has_opaque || (kind != RENAME_STATE && chart->includes.count)) ||
        !proof_rule("rename-opaque"))
        return NO_TELLTALE;
    if (chart->inclusion != INCLUDED_NOWHERE)
        return (Telltale){state_at(chart, ROOT)->extent.start,
                          "another chart includes this one, and may use the name; rename it in that chart"};
    return (Telltale){chart_first_unopened(chart),
                      "this stands for a part of the chart that is not opened, which may use the name"};
}

/* Qt runs the file of a <data> as code. */
static void note_data_files(Renamer *r) {
    FOR_EACH (const Value, value, r->chart->values)
        if (value->role == VALUE_ADDRESS && action_at(r->chart, value->action)->kind == ACTION_DATA &&
            value->text.length && !slice_ends_with(value->text, slice_of(".json")) &&
            !slice_ends_with(value->text, slice_of(".xml")))
            renamer_note_hidden(r, &(Use){.value = value, .text = value->text, .certainty = USE_UNSEEN},
                                "this file cannot be seen, and may be code that uses the name");
}

/* A new id may be what an unknown target names, or be split at a space. */
static Telltale find_changed_target(const Chart *chart, const Chart *after) {
    assert(after->states.count == chart->states.count &&
           after->transitions.count == chart->transitions.count);
    for (uint32_t t = 0; t < chart->transitions.count; t++) {
        const Transition *own = transition_at(chart, t);
        const Transition *twin = transition_at(after, t);
        const Ids targets = {(uint32_t *)targets_of(chart, own), own->target_count, 0};
        if (!ids_equal(&targets, &(Ids){(uint32_t *)targets_of(after, twin), twin->target_count, 0}))
            return (Telltale){own->extent.start, "this transition would have other targets"};
    }
    return NO_TELLTALE;
}

static Telltale rename_at_one_go(Renamer *r, const Chart **after) {
    static Telltale (*const planners[])(Renamer *) = {[RENAME_STATE] = plan_state_renames,
                                                      [RENAME_EVENT] = plan_event_rename,
                                                      [RENAME_DATA] = plan_variable_rename};
    const RenameKind kind = r->renames.at[0].kind;
    Telltale found = find_unopened_part(r->chart, kind);
    if (found.reason || (found = planners[kind](r)).reason)
        return found;

    note_data_files(r);

    uint32_t stuck = NONE;
    *after = chart_respelt(r->arena, r->chart, &r->changes, &stuck);
    if (!*after)
        return (Telltale){stuck, "the name cannot be edited here, since an entity or other markup spells it"};
    if ((found = find_changed_target(r->chart, *after)).reason)
        return found;
    if ((proof_rule("rename-leftover") && (found = find_old_name(r, *after)).reason) ||
        (proof_rule("rename-capture") && (found = find_new_name(r)).reason) ||
        (kind == RENAME_STATE && proof_rule("rename-events") &&
         (found = find_changed_match(r, *after)).reason))
        return found;
    return r->chart->trusts_code ? NO_TELLTALE : r->lookup.reason ? r->lookup : r->unseen;
}

/* How many of the renames concern different states, and do not pass an id on to each other. */
static uint32_t count_independent(Arena *arena, Renames renames) {
    Atoms *seen = atoms_new(arena);
    uint32_t count = 0;
    for (; count < renames.count && renames.at[count].kind == RENAME_STATE; count++) {
        atom_of_numbers(seen, &renames.at[count].older, 1);
        atom_of_numbers(seen, &renames.at[count].newer, 1);
        if (atoms_count(seen) != 2 * count + 3)
            break;
    }
    return MAX(count, 1);
}

const Chart *chart_renamed(Arena *arena, const Chart *chart, Renames renames, Engine engine,
                           Telltale *refusal) {
    const Source *original = chart->source;
    while (renames.count) {
        const uint32_t count = count_independent(arena, renames);
        Renamer r = {.arena = arena,
                     .chart = chart,
                     .engine = engine,
                     .renames = {renames.at, count, count},
                     .older = atom_slice(chart->atoms, renames.at[0].older),
                     .newer = atom_slice(chart->atoms, renames.at[0].newer)};
        *refusal = rename_at_one_go(&r, &chart);
        refusal->offset = source_origin(r.chart->source, original, refusal->offset);
        if (refusal->reason)
            return NULL;
        renames.at += count;
        renames.count -= count;
    }
    return chart;
}
