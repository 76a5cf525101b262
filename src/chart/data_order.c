/* Which <datamodel> elements could be set in any order: those that hold only constants, under ids that no
 * other declares or could read. */
#include "chart/content.h"
#include "chart/reader.h"

static bool is_literal(Slice expression) {
    expression = slice_trim(expression);
    if (expression.length == 0 || word_in_list(expression, "true false null undefined [] {}"))
        return true;
    const char first = expression.at[0];
    const bool is_quoted = expression.length > 1 && (first == '\'' || first == '"') &&
                           expression.at[expression.length - 1] == first;
    for (size_t i = is_quoted; i < expression.length - is_quoted; i++) {
        const char c = expression.at[i];
        if (is_quoted ? c == first || c == '$' : !is_digit(c) && c != '.' && c != '-')
            return false;
    }
    return true;
}

typedef struct {
    Arena *arena;
    Atoms *words;
    Ids uses;          /* by word: how often it is declared or mentioned */
    bool reads_freely; /* some expression calls a function or computes a name */
} Tally;

static void count_word(Tally *tally, Slice word) {
    const Atom atom = atom_intern(tally->words, word);
    while (tally->uses.count <= atom)
        PUSH(tally->arena, tally->uses, 0);
    tally->uses.at[atom]++;
}

static void count_mentions(Tally *tally, Slice code) {
    tally->reads_freely |= memchr(code.at, '(', code.length) || memchr(code.at, '[', code.length);
    for (size_t start = 0, end = 0; start < code.length; start = ++end) {
        while (end < code.length && (is_word_byte(code.at[end]) || code.at[end] == '$'))
            end++;
        count_word(tally, (Slice){code.at + start, end - start});
    }
}

/* Counts what the datamodel declares and mentions, or else checks that its ids were counted just once. True
 * if it holds only constants, and that check passes. */
static bool scan(Tally *tally, Slice content, bool counts, bool may_read_others) {
    bool is_free = true;
    Slice attribute = {"", 0};
    while (content.length) {
        const ContentToken token = content_next(&content);
        if (token.mark == MARK_OPEN) {
            is_free &= word_in_list(token.text, "datamodel data");
        } else if (token.mark == MARK_ATTRIBUTE) {
            attribute = token.text;
        } else if (token.mark == MARK_VALUE && slice_is(attribute, "id")) {
            if (counts)
                count_word(tally, token.text);
            is_free &= tally->uses.at[atom_find(tally->words, token.text)] == 1;
        } else if (token.mark != MARK_CLOSE && (slice_is(attribute, "src") || !is_literal(token.text))) {
            is_free = false;
            if (counts && may_read_others)
                count_mentions(tally, token.text);
        }
    }
    return is_free;
}

void reader_find_free_data(Reader *reader) {
    Chart *chart = reader->chart;
    if (chart->datamodels.count < 2)
        return;
    Tally tally = {.arena = &reader->scratch, .words = atoms_new(&reader->scratch)};
    count_word(&tally, slice_of(""));
    FOR_EACH (const Datamodel, datamodel, chart->datamodels) {
        /* The root's data, written before any state, is always set first. */
        const bool is_always_first =
            chart->states.count == 1 || datamodel->offset < state_at(chart, 1)->extent.start;
        scan(&tally, atom_slice(chart->atoms, datamodel->content), true, !is_always_first);
    }
    FOR_EACH (Datamodel, datamodel, chart->datamodels)
        datamodel->is_free =
            !tally.reads_freely && scan(&tally, atom_slice(chart->atoms, datamodel->content), false, false);
}
