/* Variables are declared by <data>, and by the <var> of Commons, wherever in the state that stands. */
#include "draft/scope.h"

#include "base/rule.h"
#include "chart/content.h"
#include "chart/names.h"

typedef struct {
    Arena *arena;
    const Chart *chart;
    StateScope *scopes;
} Finder;

static StateScope *scope_of(Finder *finder, uint32_t state) {
    if (!finder->scopes)
        finder->scopes = NEW(finder->arena, StateScope, finder->chart->states.count);
    return &finder->scopes[state];
}

static bool declares_variable(const Chart *chart, const Value *value) {
    return value->action != NONE && word_in_list(slice_of(value->attribute), "id name") &&
           word_in_list(slice_of(action_at(chart, value->action)->element), "data var");
}

const StateScope *scopes_find(Arena *arena, const Chart *chart, Engine engine) {
    Finder finder = {arena, chart, NULL};
    const bool has_local_variables = engine != ENGINE_W3C && refactor_rule("local-data");
    FOR_EACH (const Value, value, chart->values) {
        const uint32_t state = value_state(chart, value);
        if (state == ROOT)
            continue;
        if (value->action == NONE && value->sink == SINK_OTHER &&
            strcmp(value->attribute, CONTENT_XML_BASE) == 0 && refactor_rule("xml-base")) {
            scope_of(&finder, state)->has_base = true;
        } else if (has_local_variables && declares_variable(chart, value)) {
            StateScope *scope = scope_of(&finder, state);
            PUSH(arena, scope->variables, value->text);
        }
    }
    return finder.scopes;
}

const char *scope_hold_on(const StateScope *scope, const Chart *chart, const Transition *transition) {
    if (scope->has_base && transition->action)
        return "the file names in its actions depend on its state's xml:base";
    FOR_EACH (const Slice, name, scope->variables)
        if (code_mentions(atom_slice(chart->atoms, transition->guard), *name) ||
            code_mentions(atom_slice(chart->atoms, transition->action), *name))
            return "it uses its state's own data, which on Commons no other state can see; --engine=w3c "
                   "frees it";
    return NULL;
}
