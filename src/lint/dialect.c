/* What each dialect has beyond the standard. Anything else is a finding there too. */
#include "lint/dialect.h"

#include "chart/actions.h"
#include "chart/tag.h"

static const LintDialect prestandard = {
    "early SCXML, as Apache Commons SCXML 0.9 and Coin read it", "var exit target validate anchor",
    "scxml@initialstate scxml@version scxml@exmode scxml@profile state@src state@final state@task "
    "parallel@src initial@id data@name data@ID "
    "assign@name assign@src assign@dataid send@targettype send@hints send@sendid invoke@targettype log@level "
    "transition@next transition@anchor",
    "scxml@version data@id assign@location"};

static const LintDialect as2fm = {"AS2FM's SCXML for robots", "ros_* bt_* field target expr",
                                  "scxml@model_src data@type data@lower_bound_incl data@upper_bound_incl "
                                  "data@lower_bound_excl data@upper_bound_excl",
                                  "scxml@version"};

static bool has_attribute(const Chart *chart, const State *state, const char *name, TagAttribute *found) {
    return tag_find_attribute(chart->source->text, (Span){state->extent.start, state->extent.content}, name,
                              found);
}

/* Commons before 1.0 includes a file by `src`, and may end in a state with `final` rather than a <final>. */
static bool has_states_of_commons(const Chart *chart) {
    bool has_final_attribute = false;
    bool has_final = false;
    FOR_EACH (const State, state, chart->states) {
        TagAttribute found;
        if (state->flags & STATE_OPAQUE && has_attribute(chart, state, "src", &found))
            return true;
        const bool by_attribute = state->kind == STATE_FINAL && has_attribute(chart, state, "final", &found);
        has_final_attribute |= by_attribute;
        has_final |= state->kind == STATE_FINAL && !by_attribute;
    }
    return has_final_attribute && !has_final;
}

/* It says `name` in an <assign>, and `targettype` in a <send> or an <invoke>. Where the standard's
 * word is at least as frequent, that is a slip. */
static bool has_actions_of_commons(const Chart *chart) {
    static const struct {
        ActionKind kind;
        const char *early, *standard;
    } words[] = {{ACTION_ASSIGN, "name", "location"},
                 {ACTION_SEND, "targettype", "type"},
                 {ACTION_INVOKE, "targettype", "type"}};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        int64_t lead = 0;
        FOR_EACH (const Value, value, chart->values)
            if (value->action != NONE && action_at(chart, value->action)->kind == words[i].kind)
                lead +=
                    !strcmp(value->attribute, words[i].early) - !strcmp(value->attribute, words[i].standard);
        if (lead > 0)
            return true;
    }
    return false;
}

/* An unknown element that is no slip of a known one, and that the chart has several times, is the engine's
 * own. */
void dialect_fold_custom_actions(Diagnostics *found) {
    enum { FEWEST_USES = 3 };
    Arena scratch = {0};
    Atoms *messages = atoms_new(&scratch);
    Atom *kinds = NEW(&scratch, Atom, found->items.count);
    uint32_t *counts = NEW(&scratch, uint32_t, found->items.count + 1);
    for (uint32_t i = 0; i < found->items.count; i++) {
        const Diagnostic *finding = &found->items.at[i];
        if (strcmp(finding->name, "unknown-element") == 0 && !strstr(finding->message, "did you mean"))
            counts[kinds[i] = atom_intern(messages, slice_of(finding->message))]++;
    }
    uint32_t kept = 0;
    for (uint32_t i = 0; i < found->items.count; i++) {
        Diagnostic finding = found->items.at[i];
        const uint32_t count = counts[kinds[i]];
        if (count >= FEWEST_USES && count != NONE) {
            finding = (Diagnostic){
                SEVERITY_WARNING,
                "dialect",
                finding.source,
                finding.offset,
                arena_printf(
                    found->arena,
                    "%s, which this chart uses %u times; engines without that element may refuse the chart",
                    finding.message, count),
                {0}};
            counts[kinds[i]] = NONE;
        }
        if (count != NONE)
            found->items.at[kept++] = finding;
    }
    found->items.count = kept;
    arena_free(&scratch);
}

const LintDialect *dialect_of(const Chart *chart) {
    if (chart->flat_engine && strcmp(chart->flat_engine, "AS2FM") == 0)
        return &as2fm;
    const bool is_early = chart->needs_commons || chart->is_prestandard ||
                          slice_is(atom_slice(chart->atoms, chart->version), "0.9") ||
                          has_states_of_commons(chart) || has_actions_of_commons(chart);
    return is_early ? &prestandard : NULL;
}

bool dialect_lists(Arena *arena, const char *list, const char *element, const char *attribute) {
    if (attribute)
        return word_in_list(slice_of(arena_printf(arena, "%s@%s", element, attribute)), list);
    return word_in_list(slice_of(element), list) ||
           word_in_list(slice_of(arena_printf(arena, "%.*s_*", (int)strcspn(element, "_"), element)), list);
}
