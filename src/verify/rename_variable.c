/* Every variable with the old name gets the new one, also where a function has one of its own with that name.
 * That keeps all meanings if no variable had the new name, and if no code gets at variables by their names.
 *
 *     n + f(n)    o.n    {n: 1}    'n'    {n}    this.n
 *     follows     stays  stays     stays  refused, as a name that is both a variable and a property */
#include "verify/renamer.h"

#include "base/rule.h"
#include "chart/events.h"

#define KEYWORDS                                                                                             \
    "arguments async await break case catch class const continue debugger default delete do else enum eval " \
    "export extends false finally for function if implements import in instanceof interface let new null "   \
    "package private protected public return static super switch this throw true try typeof var void while " \
    "with yield In _event _name _sessionid _ioprocessors _x _data _eventdata _eventdatamap _ALL_STATES"
/* What ECMAScript, Qt or SCION has in the global object, or what that inherits. */
#define BUILT_INS                                                                                            \
    "undefined NaN Infinity globalThis Object Function Array String Boolean Number BigInt Symbol Math Date " \
    "RegExp JSON Error EvalError RangeError ReferenceError SyntaxError TypeError URIError AggregateError "   \
    "Map Set WeakMap WeakSet WeakRef Promise Proxy Reflect Atomics Intl ArrayBuffer SharedArrayBuffer "      \
    "DataView Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array Uint32Array "         \
    "Float32Array Float64Array URL URLSearchParams parseInt parseFloat isNaN isFinite decodeURI encodeURI "  \
    "decodeURIComponent encodeURIComponent escape unescape setTimeout clearTimeout setInterval "             \
    "clearInterval console require Qt getDelayInMs constructor toString toLocaleString valueOf "             \
    "hasOwnProperty "                                                                                        \
    "isPrototypeOf propertyIsEnumerable __proto__"
/* Of JEXL, Commons' EL, XPath, Lua and Python, for a chart that names no data model. */
#define OTHER_KEYWORDS                                                                                       \
    "and or not eq ne lt gt le ge div mod empty size Data nil end then None True False is def"

static bool is_plain_name(const Chart *chart, Slice name) {
    bool is_plain = name.length && !is_digit(name.at[0]) && !word_in_list(name, KEYWORDS) &&
                    !word_in_list(name, BUILT_INS) &&
                    (chart->data_model || !word_in_list(name, OTHER_KEYWORDS));
    for (size_t i = 0; i < name.length; i++)
        is_plain &= (is_word_byte(name.at[i]) || name.at[i] == '$') && (unsigned char)name.at[i] < 0x80;
    return is_plain;
}

static Telltale check_names(const Renamer *r, const Use *declaration) {
    const Slice model = atom_slice(r->chart->atoms, r->chart->data_model);
    if (model.length && !slice_is(model, "ecmascript") && proof_rule("data-language"))
        return (Telltale){
            state_at(r->chart, ROOT)->extent.start,
            arena_printf(
                r->arena,
                "the variables of datamodel=\"%.*s\" cannot be told apart; only those of ECMAScript can",
                SHOW(model))};
    const bool is_free = is_plain_name(r->chart, r->newer) && r->newer.at[0] != '$' &&
                         !word_in_list(r->newer, "window self global");
    const Slice odd = is_free ? r->older : r->newer;
    if ((!is_free || !is_plain_name(r->chart, r->older)) && proof_rule("data-name"))
        return telltale_at(
            r, declaration,
            arena_printf(
                r->arena,
                "'%.*s' is no identifier in ASCII, or the language or an engine has that name itself",
                SHOW(odd)));
    return NO_TELLTALE;
}

static bool invokes_follower(const Renamer *r, uint32_t action) {
    const Company *company = r->renames.at[0].company;
    const Value *address = action == NONE ? NULL : action_value(r->chart, action, "src");
    return company && address && action_at(r->chart, action)->kind == ACTION_INVOKE &&
           atom_find(company->children, address->text);
}

static bool is_passed_to_follower(const Renamer *r, const Value *value) {
    return value->role == VALUE_NAMELIST && invokes_follower(r, value->action);
}

/* In early SCXML, a <param> with nothing but a name sends the variable of that name. */
static Telltale find_passing_by_name(const Renamer *r) {
    const Chart *chart = r->chart;
    const char *reason = "this passes the variable on under its name, and the receiver cannot follow; use a "
                         "<param> with a name and an expr";
    const Names *variables = chart_names(chart, NAME_DATA);
    FOR_USES (use, variables, atom_find(variables->spellings, r->older))
        if (use->value->role == VALUE_NAMELIST && !is_passed_to_follower(r, use->value))
            return telltale_at(r, use, reason);
    FOR_EACH (const Value, value, chart->values) {
        const Action *param =
            value->role == VALUE_PARAMETER && value->scope == NONE ? action_at(chart, value->action) : NULL;
        if (param && param->values_end == param->first_value + 1 && slice_equal(value->text, r->older) &&
            !invokes_follower(r, param->parent))
            return (Telltale){param->extent.start, reason};
    }
    return NO_TELLTALE;
}

/* Commons raises `n.change` when `n` is assigned to. */
static Telltale find_event_of_variable(const Renamer *r) {
    FOR_EACH (const Use, use, chart_names(r->chart, NAME_EVENT)->uses)
        if (r->engine == ENGINE_COMMONS && slice_contains(use->text, ".") &&
            (event_is_at_or_below(use->text, r->older) || event_is_at_or_below(use->text, r->newer)))
            return telltale_at(r, use, "Commons names such events after variables");
    return NO_TELLTALE;
}

/* A value that a child gets under the name of one of its <data> replaces that one's own. A name in a
 * `namelist` is the variable's in both charts, and follows as a use. */
static Telltale plan_invocation(Renamer *r, uint32_t invoke) {
    const Chart *chart = r->chart;
    FOR_SUBACTIONS (param, chart, invoke) {
        const Value *name =
            action_at(chart, param)->kind == ACTION_PARAM ? action_value(chart, param, "name") : NULL;
        if (name && slice_equal(slice_trim(name->text), r->newer))
            return (Telltale){name->place.start,
                              "this passes the new name already, which would begin to set the variable"};
        if (name && slice_equal(slice_trim(name->text), r->older))
            renamer_change(r, name, slice_trim(name->text), r->newer);
    }
    return NO_TELLTALE;
}

static Telltale plan_invocations(Renamer *r) {
    const Chart *chart = r->chart;
    Telltale found = NO_TELLTALE;
    for (uint32_t a = 0; a < chart->actions.count && !found.reason; a++) {
        if (invokes_follower(r, a))
            found = plan_invocation(r, a);
        else if (invokes_stranger(r, a) && r->engine != ENGINE_W3C && r->changes.count && !r->unseen.reason &&
                 proof_rule("data-of-invoked"))
            r->unseen = (Telltale){
                action_at(chart, a)->extent.start,
                "the chart that is invoked here is not opened, and on SCION it shares the variables"};
    }
    return found;
}

static void note_hidden_uses(Renamer *r, const Names *variables) {
    FOR_USES (use, variables, NO_ATOM) {
        if (use->certainty == USE_COMPUTED && proof_rule("data-by-name"))
            renamer_note_hidden(
                r, use,
                "code here may get at a variable by its name, through eval, with or the global object");
        if (use->certainty == USE_UNSEEN && proof_rule("data-unseen"))
            renamer_note_hidden(r, use, "this script cannot be seen, and may use the variable");
    }
}

Telltale plan_variable_rename(Renamer *r) {
    const Names *variables = chart_names(r->chart, NAME_DATA);
    const Atom name = atom_find(variables->spellings, r->older);
    const Atom rival = atom_find(variables->spellings, r->newer);
    if (rival && proof_rule("rename-capture"))
        return telltale_at(r, names_next(variables, rival, NULL), "this variable has the new name already");
    if (!name) /* it can only pass a value to a chart that has the variable */
        return plan_invocations(r);
    Telltale found = check_names(r, names_next(variables, name, NULL));
    if (found.reason || (found = find_passing_by_name(r)).reason ||
        (found = find_event_of_variable(r)).reason)
        return found;
    FOR_USES (use, variables, name)
        if (use->certainty == USE_CERTAIN || is_passed_to_follower(r, use->value))
            renamer_change(r, use->value, use->text, r->newer);
    note_hidden_uses(r, variables);
    return plan_invocations(r);
}
