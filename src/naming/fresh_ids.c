/* `menu` is free beside `menu_main`, but not if it stands anywhere as a word of its own, even in a comment.
 */
#include "naming/fresh_ids.h"

#include "chart/names.h"

#include <assert.h>

/* qscxmlc makes a property of each id: C++'s own words, and those that a QScxmlStateMachine has already. */
#define RESERVED_WORDS                                                                                       \
    "and asm auto bool break case catch char class concept const continue default delete do double else "    \
    "enum explicit export extern false float for friend goto if inline int long mutable namespace new not "  \
    "operator or private protected public register requires return short signed static struct switch "       \
    "template this throw true try typedef union unsigned using virtual void volatile while xor "             \
    "children connect data disconnect emit event finished init initialized invoked log name parent "         \
    "property running sender signals slots start stop thread tr"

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
    text_add(&ids->code, ids->related_text);
    text_char(&ids->code, ' ');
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

FreshIds fresh_ids_new(Arena *arena, const Chart *chart, Slice related_text, bool needs_marker) {
    FreshIds ids = {.arena = arena, .chart = chart, .related_text = related_text, .code = {.arena = arena}};
    FOR_EACH (const State, state, chart->states)
        cross_out(&ids, state->id);
    const Atoms *asked = chart_questions(chart)->spellings;
    for (Atom id = 1; id < atoms_count(asked); id++)
        cross_out(&ids, atom_intern(chart->atoms, atom_slice(asked, id)));
    FOR_USES (use, chart_questions(chart), NO_ATOM)
        if (use->text.length || use->ending.length)
            PUSH(arena, ids.computed_uses, *use);
    if (!needs_marker)
        return ids;
    uint32_t number = 0;
    while (has_marker(chart->source->text, number) || has_marker(related_text, number))
        number = 2 * number + 2;
    ids.marker = arena_printf(arena, "group%.0u", number);
    return ids;
}

static bool is_word_part(char byte, bool splits_at_underscore) {
    return is_word_byte(byte) && !(splits_at_underscore && byte == '_');
}

static Slice next_word(Slice *rest, bool splits_at_underscore) {
    size_t start = 0;
    while (start < rest->length && !is_word_part(rest->at[start], splits_at_underscore))
        start++;
    size_t end = start;
    while (end < rest->length && is_word_part(rest->at[end], splits_at_underscore))
        end++;
    const Slice word = {rest->at + start, end - start};
    *rest = slice_from(*rest, end);
    return word;
}

static Atoms *index_words(Arena *arena, Slice text, bool splits_at_underscore) {
    Atoms *words = atoms_new(arena);
    for (Slice word; (word = next_word(&text, splits_at_underscore)).length;)
        atom_intern(words, word);
    return words;
}

/* Code that mentions `door_open` has the words `door` and `open`. That rules out most ids with no search. */
static bool is_in_code(const FreshIds *ids, Slice id) {
    Slice rest = id;
    for (Slice word; (word = next_word(&rest, true)).length;)
        if (!atom_find(ids->code_words, word))
            return false;
    return code_mentions(text_slice(&ids->code), id);
}

static bool is_in_text(FreshIds *ids, Slice id) {
    if (!ids->text_words) {
        gather_code(ids);
        ids->text_words = index_words(ids->arena, ids->chart->source->text, false);
        ids->code_words = index_words(ids->arena, text_slice(&ids->code), true);
    }
    return atom_find(ids->text_words, id) || is_in_code(ids, id);
}

static bool is_in_use(FreshIds *ids, Slice id, bool is_marked) {
    /* A computed use with no literal part is assumed not to invent ids. */
    FOR_EACH (const Use, use, ids->computed_uses)
        if ((use->text.length && slice_starts_with(id, use->text)) ||
            (use->ending.length && slice_ends_with(id, use->ending)))
            return true;
    return !is_marked && (word_in_list(id, RESERVED_WORDS) || is_in_text(ids, id));
}

/* The atoms are shared with other versions of the chart, so being one does not make an id taken. */
Atom fresh_ids_claim(FreshIds *ids, Slice id, bool is_marked) {
    for (size_t i = 0; i < id.length; i++)
        assert(is_word_byte(id.at[i]));
    const Atom atom = atom_intern(ids->chart->atoms, id);
    return cross_out(ids, atom) || is_in_use(ids, id, is_marked) ? NO_ATOM : atom;
}
