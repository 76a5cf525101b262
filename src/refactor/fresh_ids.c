/* `menu` is free beside `menu_main`, but not if it stands anywhere as a word of its own, even in a comment.
 */
#include "refactor/fresh_ids.h"

#include "chart/in_uses.h"
#include "refactor/observed.h"

#include <assert.h>

/* qscxmlc makes a property of each id: C++'s own words, and those that a QScxmlStateMachine has already. */
#define RESERVED_WORDS                                                                                       \
    "and asm auto bool break case catch char class concept const continue default delete do double else "    \
    "enum "                                                                                                  \
    "explicit export extern false float for friend goto if inline int long mutable namespace new not "       \
    "operator or "                                                                                           \
    "private protected public register requires return short signed static struct switch template this "     \
    "throw "                                                                                                 \
    "true try typedef union unsigned using virtual void volatile while xor "                                 \
    "children connect data disconnect emit event finished init initialized invoked log name parent "         \
    "property "                                                                                              \
    "running sender signals slots start stop thread tr"

/* Returns whether the name was crossed out already. */
static bool cross_out(FreshIds *ids, Atom name) {
    while (ids->is_tried.count <= name)
        PUSH(ids->arena, ids->is_tried, false);
    const bool was_tried = ids->is_tried.at[name];
    ids->is_tried.at[name] = true;
    return was_tried;
}

static void add_code(FreshIds *ids, Atom code) {
    if (code) {
        text_add(&ids->code, atom_slice(ids->chart->atoms, code));
        text_char(&ids->code, ' ');
    }
}

static void gather_code(FreshIds *ids) {
    FOR_EACH (const State, state, ids->chart->states) {
        add_code(ids, state->behaviour.on_entry);
        add_code(ids, state->behaviour.on_exit);
        add_code(ids, state->behaviour.other);
    }
    FOR_EACH (const Transition, transition, ids->chart->transitions) {
        add_code(ids, transition->guard);
        add_code(ids, transition->action);
        add_code(ids, transition->unknown);
        add_code(ids, strchr(atom_string(ids->chart->atoms, transition->event), '.') ? transition->event
                                                                                     : NO_ATOM);
    }
}

/* The marker may be spelt in any style, so its first letter is not looked at. */
static bool has_marker(Slice text, uint32_t number) {
    char lower[16];
    char upper[16];
    snprintf(lower, sizeof lower, "roup%.0u", number);
    snprintf(upper, sizeof upper, "ROUP%.0u", number);
    return text.length && (slice_contains(text, lower) || slice_contains(text, upper));
}

FreshIds fresh_ids_new(Arena *arena, const Chart *chart, Slice related_text, bool is_huge) {
    FreshIds ids = {.arena = arena, .chart = chart, .related_text = related_text, .code = {.arena = arena}};
    FOR_EACH (const State, state, chart->states)
        cross_out(&ids, state->id);
    FOR_EACH (const InUse, use, chart->in_uses) {
        if (use->computed)
            PUSH(arena, ids.computed_uses, *use);
        else
            cross_out(&ids, use->prefix);
    }
    if (!is_huge) {
        gather_code(&ids);
        return ids;
    }
    uint32_t number = 0;
    while (has_marker(chart->source->text, number) || has_marker(related_text, number))
        number = 2 * number + 2;
    ids.marker = arena_printf(arena, "group%.0u", number);
    return ids;
}

static Atoms *index_words(Arena *arena, Slice text) {
    Atoms *words = atoms_new(arena);
    for (size_t start = 0, end = 0; start < text.length; start = ++end) {
        while (end < text.length && is_word_byte(text.at[end]))
            end++;
        atom_intern(words, (Slice){text.at + start, end - start});
    }
    return words;
}

static bool stands_alone_in_text(FreshIds *ids, Slice id) {
    enum { SEARCHES_FOR_AN_INDEX = 16 };
    const Slice text = ids->chart->source->text;
    if (++ids->searches == SEARCHES_FOR_AN_INDEX)
        ids->words = index_words(ids->arena, text);
    if (ids->words)
        return atom_find(ids->words, id) != NO_ATOM;
    const char *end = text.at + text.length;
    for (const char *at = text.at; at < end && (at = slice_find((Slice){at, (size_t)(end - at)}, id)); at++)
        if ((at == text.at || !is_word_byte(at[-1])) &&
            (at + id.length == end || !is_word_byte(at[id.length])))
            return true;
    return false;
}

static bool is_in_use(FreshIds *ids, Slice id) {
    FOR_EACH (const InUse, use, ids->computed_uses)
        if (in_use_may_capture(ids->chart, use, id))
            return true;
    return !ids->marker && (word_in_list(id, RESERVED_WORDS) || stands_alone_in_text(ids, id) ||
                            (ids->related_text.length && code_mentions(ids->related_text, id)) ||
                            code_mentions(text_slice(&ids->code), id));
}

/* The atoms are shared with other versions of the chart, so being one does not make an id taken. */
Atom fresh_ids_claim(FreshIds *ids, Slice id) {
    for (size_t i = 0; i < id.length; i++)
        assert(is_word_byte(id.at[i]));
    const Atom atom = atom_intern(ids->chart->atoms, id);
    return cross_out(ids, atom) || is_in_use(ids, id) ? NO_ATOM : atom;
}
