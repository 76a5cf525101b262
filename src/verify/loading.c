/* The new chart may have no kind of fault that the old one lacks. Nor may it have anything new that an engine
 * fetches or compiles as it loads, since the proof cannot tell whether that would succeed. */
#include "verify/loading.h"

#include "base/rule.h"
#include "verify/values.h"

typedef struct {
    const Chart *chart;
    Atoms *known;
    const char *what; /* that the last value was */
} Unchecked;

static Proof doubt(const Chart *older, uint32_t offset, const char *new_says) {
    return (Proof){.verdict = VERDICT_UNPROVED,
                   .old_offset = state_at(older, ROOT)->extent.start,
                   .new_offset = offset,
                   .old_says = "there is no such thing",
                   .new_says = new_says};
}

static bool counts(const LoadFault *fault, const Claim *claim) {
    if (claim->takes_any_id && strcmp(fault->kind, LOAD_FAULT_OF_ID) == 0)
        return false;
    if (fault->engine == ENGINE_COMMONS)
        return claim->engine == ENGINE_COMMONS && proof_rule("commons-loading");
    return (fault->engine == ENGINE_W3C || claim->engine != ENGINE_W3C) && proof_rule("loading");
}

static bool is_plain_location(Slice location) {
    bool is_plain = location.length && !is_digit(location.at[0]);
    for (size_t i = 0; i < location.length; i++)
        is_plain &= is_word_byte(location.at[i]);
    return is_plain;
}

/* NULL for a value that cannot keep a chart from loading. A syntax error in ECMAScript shows only when it is
 * run. */
static const char *unchecked_kind(const Chart *chart, const Values *v) {
    const bool is_compiled =
        slice_starts_with(atom_slice(chart->atoms, chart->data_model), slice_of("cplusplus"));
    if (v->inline_depth)
        return "an inline chart";
    if (word_in_list(v->attribute, "src href"))
        return "the name of another file";
    if (word_in_list(v->attribute, "location idlocation item index") && !is_plain_location(v->value))
        return "a place to assign to";
    return is_compiled && (v->role == HELD_CODE || v->role == HELD_LOGGED) ? "C++ code" : NULL;
}

/* Also makes the value known. */
static bool is_unknown(void *context, const Visit *visit) {
    Unchecked *unchecked = context;
    const Values *v = &visit->values;
    unchecked->what = unchecked_kind(unchecked->chart, v);
    const uint32_t count = atoms_count(unchecked->known);
    /* An attribute of an inline chart's root stands for all that follows it in the <invoke>. */
    const Slice whole = {v->value.at, v->value.length + (v->inline_depth ? v->rest.length : 0)};
    if (v->inline_depth > 1)
        return false;
    return unchecked->what && atom_intern(unchecked->known, whole) >= count;
}

static bool make_known(void *context, const Visit *visit) {
    is_unknown(context, visit);
    return false;
}

Proof compare_loading(Arena *arena, const Chart *older, const Chart *newer, const Claim *claim) {
    FOR_EACH (const LoadFault, fault, newer->load_faults)
        if (counts(fault, claim) &&
            !(older->load_fault_kinds && atom_find(older->load_fault_kinds, slice_of(fault->kind))))
            return doubt(older, fault->offset,
                         arena_printf(arena, "%s may refuse to load the chart, since %s",
                                      fault->engine == ENGINE_COMMONS ? "Commons 0.9" : "an engine",
                                      fault->kind));
    if (claim->engine == ENGINE_W3C || !proof_rule("loading-unchecked"))
        return (Proof){.verdict = VERDICT_ALIKE};

    Arena scratch = {0};
    Unchecked unchecked = {newer, atoms_new(&scratch), NULL};
    values_visit(older, make_known, &unchecked);
    const uint32_t offset = values_visit(newer, is_unknown, &unchecked);
    arena_free(&scratch);
    return offset == NONE ? (Proof){.verdict = VERDICT_ALIKE}
                          : doubt(older, offset,
                                  arena_printf(arena, "%s is new here, and an engine may fail to load it",
                                               unchecked.what));
}
