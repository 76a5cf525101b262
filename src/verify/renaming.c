/* Only two things follow an id to its new name: a call of In() with just that id, and a descriptor for just
 * that state's own events. After that, no code may have the old id, none may have had the new one, and each
 * descriptor must match the done events of the same states as before. This shares nothing with the edit of
 * the text. */
#include "verify/renaming.h"

#include "base/rule.h"
#include "chart/content.h"
#include "verify/code.h"
#include "verify/matching.h"
#include "verify/questions.h"

typedef struct {
    Arena *arena;
    const Chart *chart;
    Engine engine;
    Atom old, new;
    Slice old_id, new_id;
} Renaming;

/* If `code` starts with `In('old')`, where in it the id stands; else 0. */
static size_t id_in_call(const Renaming *r, Slice code) {
    if (!slice_starts_with(code, slice_of("In")) ||
        !slice_starts_with(slice_trim(slice_from(code, 2)), slice_of("(")))
        return 0;
    Slice rest = slice_trim(slice_from(slice_trim(slice_from(code, 2)), 1));
    const Slice quote = {rest.at, rest.length && strchr("'\"`", rest.at[0]) ? 1 : 0};
    rest = slice_from(rest, quote.length);
    if (!slice_starts_with(rest, r->old_id) || !slice_starts_with(slice_from(rest, r->old_id.length), quote))
        return 0;
    return slice_starts_with(slice_trim(slice_from(rest, r->old_id.length + quote.length)), slice_of(")"))
               ? (size_t)(rest.at - code.at)
               : 0;
}

/* A call inside a string is mere text. Quotes are followed only to the end of their line. */
static void add_code(const Renaming *r, Text *out, Slice code) {
    char quote = 0;
    for (size_t i = 0; i < code.length; i++) {
        const size_t lead =
            !quote && (i == 0 || !is_word_byte(code.at[i - 1])) ? id_in_call(r, slice_from(code, i)) : 0;
        if (lead) {
            text_add(out, (Slice){code.at + i, lead});
            text_add(out, r->new_id);
            quote = (char)(strchr("'\"", code.at[i + lead - 1]) ? code.at[i + lead - 1] : 0);
            i += lead + r->old_id.length;
        }
        text_char(out, code.at[i]);
        if (code.at[i] == quote || code.at[i] == '\n')
            quote = 0;
        else if (!quote && strchr("'\"", code.at[i]))
            quote = code.at[i];
    }
}

static Atom renamed_guard(const Renaming *r, Atom guard) {
    Text out = {.arena = r->arena};
    if (!strstr(atom_string(r->chart->atoms, guard), "In"))
        return guard;
    add_code(r, &out, atom_slice(r->chart->atoms, guard));
    return atom_intern(r->chart->atoms, text_slice(&out));
}

static Atom renamed_content(const Renaming *r, Atom content) {
    if (!strstr(atom_string(r->chart->atoms, content), "In"))
        return content;
    Text out = {.arena = r->arena};
    uint32_t inline_depth = 0;
    bool is_label = false;
    for (Slice rest = atom_slice(r->chart->atoms, content); rest.length;) {
        const ContentToken token = content_next(&rest);
        inline_depth += token.mark == MARK_OPEN && (inline_depth || slice_is(token.text, "scxml"));
        inline_depth -= token.mark == MARK_CLOSE && inline_depth;
        text_char(&out, (char)token.mark);
        if (!inline_depth && (token.mark == MARK_TEXT || (token.mark == MARK_VALUE && !is_label)))
            add_code(r, &out, token.text);
        else
            text_add(&out, token.text);
        is_label = slice_is(token.text, "label");
    }
    return atom_intern(r->chart->atoms, text_slice(&out));
}

/* `forms` lists what may stand before and after the id, and ends with NULL. */
static Atom renamed_tokens(const Renaming *r, Atom list, const char *const *forms) {
    Slice rest = atom_slice(r->chart->atoms, list);
    if (!strstr(rest.at, r->old_id.at))
        return list;
    Text out = {.arena = r->arena};
    for (Slice token; (token = slice_next_token(&rest)).length;) {
        const char *const *form = forms;
        while (*form && !slice_is(token, arena_printf(r->arena, "%s%s%s", form[0], r->old_id.at, form[1])))
            form += 2;
        text_put(&out, out.length ? " " : "");
        text_add(&out,
                 *form ? slice_of(arena_printf(r->arena, "%s%s%s", form[0], r->new_id.at, form[1])) : token);
    }
    return atom_intern(r->chart->atoms, text_slice(&out));
}

static Transition renamed_transition(const Renaming *r, Transition transition) {
    static const char *const as_targets[] = {"", "", NULL};
    static const char *const as_events[] = {"", ".done",       "",   ".entry", "", ".exit", "done.state.",
                                            "", "done.state.", ".*", NULL};
    const size_t commons_only = 6;
    transition.target_text =
        transition.target_text == r->old ? r->new : renamed_tokens(r, transition.target_text, as_targets);
    transition.event =
        renamed_tokens(r, transition.event, as_events + (r->engine == ENGINE_COMMONS ? 0 : commons_only));
    transition.guard = renamed_guard(r, transition.guard);
    transition.action = renamed_content(r, transition.action);
    transition.unknown = renamed_content(r, transition.unknown);
    return transition;
}

static Chart *renamed_copy(const Renaming *r, uint32_t renamed) {
    const Chart *old = r->chart;
    Chart *chart = NEW(r->arena, Chart, 1);
    *chart = *old;
    RESERVE(r->arena, chart->states, old->states.count);
    RESERVE(r->arena, chart->transitions, old->transitions.count);
    RESERVE(r->arena, chart->datamodels, old->datamodels.count);
    for (uint32_t s = 0; s < old->states.count; s++) {
        const Behaviour own = state_at(old, s)->behaviour;
        chart->states.at[s] = *state_at(old, s);
        chart->states.at[s].behaviour = (Behaviour){
            renamed_content(r, own.on_entry), renamed_content(r, own.on_exit), renamed_content(r, own.other)};
    }
    for (uint32_t t = 0; t < old->transitions.count; t++)
        chart->transitions.at[t] = renamed_transition(r, *transition_at(old, t));
    for (uint32_t i = 0; i < old->datamodels.count; i++) {
        chart->datamodels.at[i] = old->datamodels.at[i];
        chart->datamodels.at[i].content = renamed_content(r, old->datamodels.at[i].content);
    }

    const uint32_t count = atoms_count(chart->atoms);
    chart->states.at[renamed].id = r->new;
    chart->state_by_id = (Ids){ids_filled(r->arena, count, NONE), count, count};
    for (uint32_t s = 1; s < chart->states.count; s++)
        chart->state_by_id.at[state_at(chart, s)->id] = state_at(chart, s)->id ? s : NONE;
    return chart;
}

static bool matches_event_of(const Renaming *r, const Chart *chart, const Transition *transition,
                             uint32_t state, const char *const form[2]) {
    const Slice event = slice_of(arena_printf(
        r->arena, "%s%s%s", form[0], atom_string(chart->atoms, state_at(chart, state)->id), form[1]));
    for (Slice rest = atom_slice(chart->atoms, transition->event); rest.length;)
        if (descriptor_matches(READING_STANDARD, slice_next_token(&rest), event))
            return true;
    return false;
}

/* `done.state.a` also matches the done event of `a.b`, and an invocation without an id is named after its
 * state. */
static uint32_t find_changed_match(const Renaming *r, const Chart *after, uint32_t renamed) {
    static const char *const forms[][2] = {
        {"done.state.", ""}, {"done.invoke.", ".1"}, {"", ".done"}, {"", ".entry"}, {"", ".exit"}};
    const Chart *before = r->chart;
    const char *other = atom_string(before->atoms, state_at(before, renamed)->behaviour.other);
    const bool has_generated_id =
        state_at(before, renamed)->flags & STATE_HAS_INVOKE && !strstr(other, "\2id\3");
    for (uint32_t t = 0; t < before->transitions.count; t++) {
        const bool has_changed = transition_at(before, t)->event != transition_at(after, t)->event;
        for (uint32_t s = has_changed ? 1 : renamed; s < (has_changed ? before->states.count : renamed + 1);
             s++)
            for (size_t i = 0; i < (r->engine == ENGINE_COMMONS ? COUNT_OF(forms) : 2); i++)
                if ((i != 1 || has_generated_id) &&
                    (i < 2 || strchr(atom_string(before->atoms, transition_at(before, t)->event), '.')) &&
                    matches_event_of(r, before, transition_at(before, t), s, forms[i]) !=
                        matches_event_of(r, after, transition_at(after, t), s, forms[i]))
                    return transition_at(before, t)->extent.start;
    }
    return NONE;
}

static const Chart *refuse(Proof *proof, uint32_t offset, const char *reason) {
    *proof = (Proof){.verdict = VERDICT_UNPROVED,
                     .old_offset = offset,
                     .new_offset = NONE,
                     .old_says = reason,
                     .new_says = reason};
    return NULL;
}

const Chart *chart_renamed(Arena *arena, const Chart *chart, uint32_t state, Atom new_id, Engine engine,
                           Proof *proof) {
    const Atom old_id = state_at(chart, state)->id;
    const Renaming r = {arena,
                        chart,
                        engine,
                        old_id,
                        new_id,
                        atom_slice(chart->atoms, old_id),
                        atom_slice(chart->atoms, new_id)};
    if (chart->has_opaque || state_at(chart, state)->flags & STATE_NAMED_LOOSELY)
        return refuse(proof, state_at(chart, state)->extent.start,
                      "another file, or an attribute that the standard does not know, may name the state");

    const Chart *renamed = renamed_copy(&r, state);
    uint32_t offset = proof_rule("rename-code") ? find_question_about(renamed, old_id) : NONE;
    if (offset != NONE)
        return refuse(
            proof, offset,
            arena_printf(
                arena, "code here may name '%s' in a way that cannot be rewritten; only a plain In('%s') can",
                r.old_id.at, r.old_id.at));
    offset = proof_rule("rename-capture") ? find_question_about(chart, new_id) : NONE;
    if (offset != NONE)
        return refuse(
            proof, offset,
            arena_printf(arena,
                         "code here has '%s' already, which would then name the state; choose another id",
                         r.new_id.at));
    offset = proof_rule("rename-events") ? find_changed_match(&r, renamed, state) : NONE;
    return offset == NONE
               ? renamed
               : refuse(proof, offset, "this transition would match the events of other states than before");
}
