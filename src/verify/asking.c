/* A question elsewhere in the chart counts only if the action could set it off.
 *
 *     <script>function busy() { return In('b'); }</script>     <log expr="busy()"/> may ask about b
 *     <log expr="In('b')"/>                                    nothing can call this */
#include "verify/asking.h"

#include "verify/code.h"

static bool may_run(const Value *value) {
    return !value_is_name(value) && value->role != VALUE_ADDRESS && value->role != VALUE_PAYLOAD &&
           !code_is_literal(value->text);
}

static bool mentions_any(Slice code, const char *words) {
    for (Slice rest = slice_of(words), word; (word = slice_next_token(&rest)).length;)
        if (code_mentions(code, word))
            return true;
    return false;
}

/* Whether code may run a function without seeming to call it. */
static bool has_hidden_calls(const Chart *chart) {
    if (!slice_is(atom_slice(chart->atoms, chart->data_model), "ecmascript"))
        return true;
    FOR_EACH (const Value, value, chart->values)
        if (may_run(value) &&
            mentions_any(value->text,
                         "get set toString toJSON valueOf Proxy Symbol defineGetter defineSetter"))
            return true;
    return false;
}

static bool may_call(const Chart *chart, const Action *action, bool counts_any_code) {
    FOR_VALUES (value, chart, action)
        if (may_run(value) && (counts_any_code || slice_contains(value->text, "(") ||
                               slice_contains(value->text, "`") || mentions_any(value->text, "new")))
            return true;
    return false;
}

/* Whether the code that has the question may leave a function behind. `f = In` does. */
static bool may_define_function(const Chart *chart, const Use *use) {
    const Value *value = use->value;
    const ActionKind kind = value->action == NONE ? ACTION_CUSTOM : action_at(chart, value->action)->kind;
    const bool stores = kind == ACTION_SCRIPT || kind == ACTION_ASSIGN || kind == ACTION_DATA;
    return (stores && use->certainty == USE_COMPUTED) || slice_contains(value->text, "{") ||
           slice_contains(value->text, "=>") ||
           mentions_any(value->text, "function Function lambda def bind");
}

bool question_is_in_other_file(const Use *use) {
    return use->certainty == USE_UNSEEN && word_in_list(slice_of(use->value->attribute), "src href");
}

static bool is_own(const Chart *chart, const Action *action, const Use *use) {
    const uint32_t value = (uint32_t)(use->value - chart->values.at);
    return value >= action->first_value && value < action->values_end;
}

static bool may_be_about(const Names *questions, const Use *use, Slice id, bool trusts_code) {
    if (use->is_inert && !question_is_in_other_file(use))
        return false;
    if (use->name)
        return slice_equal(use_name(questions, use), id) && !(trusts_code && use->certainty == USE_FAINT);
    if (use->has_sure_start)
        return slice_starts_with(id, use->text);
    /* `In(which)` asks about the state whenever the variable has its id in full, so no trust covers that. */
    return !trusts_code || use->certainty == USE_COMPUTED || question_is_in_other_file(use);
}

/* A file that is not opened may define getters too, unless the author vouches for it. */
static bool may_set_off(const Chart *chart, const Action *action, const Use *use, bool trusts_code) {
    if (question_is_in_other_file(use))
        return may_call(chart, action, !trusts_code);
    return may_define_function(chart, use) && may_call(chart, action, has_hidden_calls(chart));
}

const Use *action_question(const Chart *chart, uint32_t action, Slice id, bool trusts_code) {
    const Names *questions = chart_questions(chart);
    const Action *asker = action_at(chart, action);
    const Use *elsewhere = NULL;
    FOR_EACH (const Use, use, questions->uses) {
        if (!may_be_about(questions, use, id, trusts_code))
            continue;
        if (is_own(chart, asker, use))
            return use;
        if (!elsewhere && may_set_off(chart, asker, use, trusts_code))
            elsewhere = use;
    }
    return elsewhere;
}
