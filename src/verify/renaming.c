/* Only two things follow an id to its new name: a call of In() with just that id, and the events of just that
 * state, where a transition takes them or the chart raises them. After that, no code may be able to tell, and
 * each transition must take the same events as before. This shares nothing with the edit of the text. */
#include "verify/renaming.h"

#include "base/rule.h"
#include "verify/rename_code.h"
#include "verify/rename_event.h"
#include "verify/rename_variable.h"

static size_t skip_spaces(Slice text, size_t at) {
    while (at < text.length && is_space(text.at[at]))
        at++;
    return at;
}

static bool has_code_at(ReadCode code, size_t at, const char *text) {
    return slice_starts_with(slice_from(code.text, at), slice_of(text)) && code.kinds[at] == BYTE_CODE;
}

/* Whether the new id means itself between these quotes, or with 0 between none. */
static bool can_be_spelt(Slice id, char quote) {
    for (size_t i = 0; i < id.length; i++)
        if (quote ? id.at[i] == quote || strchr("\\$", id.at[i])
                  : !is_word_byte(id.at[i]) && !strchr(".-", id.at[i]))
            return false;
    return true;
}

/* If a call `In('old')` starts here, and is no method of some object: where its id stands. Else 0. */
static size_t id_in_call(const Renaming *r, ReadCode code, size_t at) {
    if (!has_code_at(code, at, "In") ||
        (at && (is_word_byte(code.text.at[at - 1]) || code.text.at[at - 1] == '$')) ||
        slice_ends_with(slice_trim((Slice){code.text.at, at}), slice_of(".")))
        return 0;
    at = skip_spaces(code.text, at + strlen("In"));
    if (!has_code_at(code, at, "("))
        return 0;
    at = skip_spaces(code.text, at + 1);
    const bool is_quoted = at < code.text.length && code.kinds[at] == BYTE_STRING;
    const char quote = (char)(is_quoted ? code.text.at[at] : 0);
    const Slice model = atom_slice(r->chart->atoms, r->chart->data_model);
    const bool may_be_bare = slice_is(model, "null") || (!model.length && r->chart->datamodels.count == 0);
    const Slice argument = slice_of(
        arena_printf(r->arena, "%.*s%.*s%.*s", is_quoted, &quote, SHOW(r->old_id), is_quoted, &quote));
    const bool is_call = (is_quoted || may_be_bare) &&
                         slice_starts_with(slice_from(code.text, at), argument) &&
                         has_code_at(code, skip_spaces(code.text, at + argument.length), ")");
    return is_call && can_be_spelt(r->old_id, quote) && can_be_spelt(r->new_id, quote) ? at + is_quoted : 0;
}

static Slice renamed_code(const Renaming *r, Slice text) {
    if (!slice_find(text, r->old_id))
        return text;
    const ReadCode code = code_read(r->arena, r->chart, text);
    Text out = {.arena = r->arena};
    size_t copied = 0;
    for (size_t at = 0; at < text.length; at++) {
        const size_t id = id_in_call(r, code, at);
        if (!id)
            continue;
        text_add(&out, (Slice){text.at + copied, id - copied});
        text_add(&out, r->new_id);
        at = copied = id + r->old_id.length;
    }
    text_add(&out, slice_from(text, copied));
    return text_slice(&out);
}

static Slice renamed_value(const void *context, const Values *v) {
    const Renaming *r = context;
    if ((v->role == HELD_CODE || v->role == HELD_LOGGED) && !v->inline_depth)
        return renamed_code(r, v->value);
    const bool is_event = word_in_list(v->element, "raise transition") && slice_is(v->attribute, "event") &&
                          v->role == HELD_NAME && !v->held_depth;
    return is_event ? renamed_events(r, v->value) : v->value;
}

static Slice renamed_targets(const Renaming *r, Slice ids) {
    if (slice_equal(ids, r->old_id))
        return r->new_id;
    Text out = {.arena = r->arena};
    for (const char *gap = ids.at; ids.length; gap = ids.at) {
        const Slice id = slice_next_token(&ids);
        text_add(&out, (Slice){gap, (size_t)(id.at - gap)});
        text_add(&out, slice_equal(id, r->old_id) ? r->new_id : id);
    }
    return text_slice(&out);
}

static Chart *renamed_copy(const Renaming *r, Atom new_id) {
    Chart *chart = chart_substituted(r->chart, (Substitution){r->arena, r, r->old_id, renamed_value});
    FOR_EACH (Transition, transition, chart->transitions) {
        const Slice targets = atom_slice(chart->atoms, transition->target_text);
        if (slice_find(targets, r->old_id))
            transition->target_text = atom_intern(chart->atoms, renamed_targets(r, targets));
    }

    const uint32_t count = atoms_count(chart->atoms);
    chart->states.at[r->state].id = new_id;
    chart->state_by_id = (Ids){ids_filled(r->arena, count, NONE), count, count};
    for (uint32_t s = 1; s < chart->states.count; s++)
        chart->state_by_id.at[state_at(chart, s)->id] = state_at(chart, s)->id ? s : NONE;
    return chart;
}

static Telltale rename_state(Arena *arena, const Chart *chart, Rename rename, Engine engine,
                             const Chart **renamed) {
    const uint32_t state = chart_find_state(chart, rename.older);
    if (state == NONE || chart_find_state(chart, rename.newer) != NONE)
        return (Telltale){NONE, "the chart lacks the old id of a renamed state, or has its new id already"};
    const Renaming r = {arena,
                        chart,
                        engine,
                        state,
                        atom_slice(chart->atoms, rename.older),
                        atom_slice(chart->atoms, rename.newer)};
    if (chart->has_opaque || state_at(chart, state)->flags & STATE_NAMED_LOOSELY)
        return (Telltale){
            state_at(chart, state)->extent.start,
            "the state may be named in an included file, or in something that is not standard SCXML"};

    *renamed = renamed_copy(&r, rename.newer);
    const Telltale telltale = find_telltale(&r, *renamed);
    const uint32_t offset =
        !telltale.reason && proof_rule("rename-events") ? find_changed_match(&r, *renamed) : NONE;
    return offset == NONE
               ? telltale
               : (Telltale){offset, "this transition would take the events of other states than before, or "
                                    "other events that the chart sends"};
}

const Chart *chart_renamed(Arena *arena, const Chart *chart, Rename rename, Engine engine, Proof *proof) {
    const Chart *renamed = NULL;
    const Telltale telltale =
        rename.kind == RENAME_STATE ? rename_state(arena, chart, rename, engine, &renamed)
        : (chart->has_opaque || chart->includes.count) && proof_rule("rename-opaque")
            ? (Telltale){NONE, "the chart is joined with a file that is not opened, which may use the name"}
        : rename.kind == RENAME_EVENT ? rename_event(arena, chart, rename, engine, &renamed)
                                      : rename_variable(arena, chart, rename, &renamed);
    if (telltale.reason)
        *proof = (Proof){.verdict = VERDICT_UNPROVED,
                         .old_offset = telltale.offset,
                         .new_offset = NONE,
                         .old_says = telltale.reason};
    return telltale.reason ? NULL : renamed;
}
