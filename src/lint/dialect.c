/* What each dialect has beyond the standard. Anything else is a finding there too. */
#include "lint/dialect.h"

static const LintDialect prestandard = {
    "an early draft of SCXML, as Apache Commons SCXML 0.9 and Coin read it",
    "var exit target validate anchor",
    "scxml@initialstate scxml@version scxml@exmode scxml@profile state@src state@final state@task "
    "parallel@src initial@id data@name data@ID "
    "assign@name assign@src assign@dataid send@targettype send@hints send@sendid invoke@targettype log@level "
    "transition@next transition@anchor",
    "scxml@version data@id assign@location"};

static const LintDialect as2fm = {"AS2FM's SCXML for robots", "ros_* bt_* field target expr",
                                  "scxml@model_src data@type data@lower_bound_incl data@upper_bound_incl "
                                  "data@lower_bound_excl data@upper_bound_excl",
                                  "scxml@version"};

const LintDialect *dialect_of(const Chart *chart) {
    if (chart->flat_engine && strcmp(chart->flat_engine, "AS2FM") == 0)
        return &as2fm;
    return chart->needs_commons || chart->is_prestandard ? &prestandard : NULL;
}

bool dialect_lists(Arena *arena, const char *list, const char *element, const char *attribute) {
    if (attribute)
        return word_in_list(slice_of(arena_printf(arena, "%s@%s", element, attribute)), list);
    return word_in_list(slice_of(element), list) ||
           word_in_list(slice_of(arena_printf(arena, "%.*s_*", (int)strcspn(element, "_"), element)), list);
}
