/* The new chart may have no kind of fault that the old one lacks. Nor may it have anything new that an engine
 * fetches or compiles as it loads, since the proof cannot tell whether that would succeed. */
#include "verify/loading.h"

#include "base/rule.h"
#include "chart/actions.h"
#include "chart/tokens.h"

typedef struct {
    Atoms *known;
    const char *what; /* the first that was not known is */
    uint32_t offset;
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
static const char *unchecked_kind(const Chart *chart, const Value *value) {
    const Slice attribute = slice_of(value->attribute);
    if (word_in_list(attribute, "src href"))
        return "the name of another file";
    if (word_in_list(attribute, "location idlocation item index") && !is_plain_location(value->text))
        return "a place to assign to";
    return chart_language(chart) == LANGUAGE_CPP && value_is_code(value) ? "C++ code" : NULL;
}

/* Makes the text known, and notes the first that was not. */
static void meet(Unchecked *unchecked, Slice text, const char *what, uint32_t offset) {
    if (what && atom_add(unchecked->known, text) && offset < unchecked->offset)
        *unchecked = (Unchecked){unchecked->known, what, offset};
}

/* An inline chart is known by all its elements and values. */
static Slice outline_of(Arena *arena, Atoms *known, const Chart *chart, uint32_t root) {
    Text text = {.arena = arena};
    for (uint32_t a = root; a <= action_at(chart, root)->last; a++)
        text_printf(&text, "<%s %u", action_at(chart, a)->element, action_at(chart, a)->last - a);
    Ids values = {0}; /* in any order, as attributes may be */
    FOR_VALUES (value, chart, action_at(chart, root))
        PUSH(arena, values,
             atom_intern(known, slice_of(arena_printf(arena, "<%u %s=%.*s", value->action - root,
                                                      value->attribute, SHOW(value->text)))));
    ids_sort(values.at, values.count);
    FOR_EACH (const Atom, value, values)
        text_printf(&text, " %u", *value);
    return text_slice(&text);
}

static void meet_all(Arena *scratch, Unchecked *unchecked, const Chart *chart) {
    unchecked->offset = NONE;
    FOR_EACH (const Value, value, chart->values)
        if (value->scope == NONE)
            meet(unchecked, slice_trim(value->text), unchecked_kind(chart, value),
                 value->action == NONE ? value->place.start : action_at(chart, value->action)->extent.start);
    for (uint32_t a = 0; a < chart->actions.count; a++) {
        if (action_at(chart, a)->kind != ACTION_CHART)
            continue;
        meet(unchecked, outline_of(scratch, unchecked->known, chart, a), "an inline chart",
             action_at(chart, a)->extent.start);
        a = action_at(chart, a)->last;
    }
}

Proof compare_loading(Arena *arena, const Chart *older, const Chart *renamed, const Chart *newer,
                      const Claim *claim) {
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
    Unchecked unchecked = {.known = atoms_new(&scratch)};
    meet_all(&scratch, &unchecked, renamed);
    meet_all(&scratch, &unchecked, newer);
    const uint32_t offset = unchecked.offset;
    arena_free(&scratch);
    return offset == NONE ? (Proof){.verdict = VERDICT_ALIKE}
                          : doubt(older, offset,
                                  arena_printf(arena, "%s is new here, and an engine may fail to load it",
                                               unchecked.what));
}
