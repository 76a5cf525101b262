/* One line of a scenario. Whatever looks like a space is one, since lines get pasted from pages and mails. */
#include "base/guess.h"
#include "chart/tokens.h"
#include "scenario/json_tree.h"
#include "scenario/scenario.h"

static const struct {
    const char *word;
    const char *need; /* what has to follow it */
} forms[] = {
    [CUE_SCENARIO] = {"scenario", NULL},
    [CUE_SEND] = {"send", "an event, as in 'send lift'"},
    [CUE_WAIT] =
        {"wait", "a duration with its unit, such as 250ms, 1.5s, 2min, 3h or 1d, and of less than a century"},
    [CUE_ASSUME] = {"assume", "true or false and then a guard, as in 'assume false lineIsFree()'"},
    [CUE_SCRIPT] = {"script", "code on the same line, as in 'script attempts = 2'"},
    [CUE_IN] = {"in", "the ids of states, as in 'in Idle'"},
    [CUE_SENT] = {"sent", "an event, as in 'sent tone.off'"},
    [CUE_CHECK] = {"check", "an expression, as in 'check attempts == 1'"},
};

typedef struct {
    Source *source;
    Slice rest; /* with no space at either end */
    Diagnostics *faults;
} Line;

static Slice next_word(Slice *rest) {
    *rest = without_leading_spaces(*rest);
    Slice word = {rest->at, 0};
    while (word.length < rest->length && !space_length(slice_from(*rest, word.length)))
        word.length++;
    *rest = without_leading_spaces(slice_from(*rest, word.length));
    return word;
}

static Slice trimmed(Slice text) {
    Slice inner = without_leading_spaces(text);
    inner.length = 0;
    for (Slice word; (word = next_word(&text)).length;)
        inner.length = (size_t)(word.at + word.length - inner.at);
    return inner;
}

/* The quote that is open after `word`, given that before it; or 0. */
static char quote_after(Slice word, char quote) {
    for (size_t i = 0; i < word.length; i++) {
        if (quote && word.at[i] == '\\')
            i++;
        else if (quote ? word.at[i] == quote : word.at[i] == '\'' || word.at[i] == '"')
            quote = (char)(quote ? 0 : word.at[i]);
    }
    return quote;
}

/* In a string the number of spaces matters. */
void text_add_guard(Text *out, Slice guard) {
    char quote = 0;
    for (Slice word; (word = next_word(&guard)).length;) {
        text_add_printable(out, word);
        quote = quote_after(word, quote);
        Slice gap = {word.at + word.length, (size_t)(guard.at - word.at) - word.length};
        for (; guard.length && gap.length; gap = slice_from(gap, quote ? space_length(gap) : gap.length))
            text_char(out, ' ');
    }
}

static uint32_t offset_of(const Line *line, Slice part) {
    return (uint32_t)(part.at - line->source->text.at);
}

#define FAULT(line, part, ...)                                                                               \
    (diag_error((line)->faults, "scenario", (line)->source, offset_of((line), (part)), __VA_ARGS__), false)

static bool lacks(const Line *line, Slice place, CueKind kind) {
    return FAULT(line, place, "'%s' needs %s", forms[kind].word, forms[kind].need);
}

static bool has_no_comment(const Line *line, Slice rest) {
    for (Slice word; (word = next_word(&rest)).length;)
        if (word.at[0] == '#')
            return FAULT(line, word, "a comment needs a line of its own");
    return true;
}

static bool has_no_control(const Line *line) {
    for (Slice rest = line->rest; rest.length; rest = slice_from(rest, 1))
        if ((unsigned char)rest.at[0] < ' ' && !is_space(rest.at[0]))
            return FAULT(line, rest, "this is the control character 0x%02x, which a scenario cannot hold",
                         (unsigned)rest.at[0]);
    return true;
}

static JsonTree read_json(const Line *line, Slice text) {
    const uint32_t start = offset_of(line, text);
    return json_tree_read(line->faults->arena, line->source, (Span){start, start + (uint32_t)text.length});
}

static bool read_send(Line *line, Cue *cue) {
    cue->text = next_word(&line->rest);
    const char *brace = slice_find(cue->text, slice_of("{\""));
    if (brace)
        return FAULT(line, ((Slice){brace, 1}), "the data has to follow the event and a space");
    if (!line->rest.length)
        return true;
    const JsonTree json = read_json(line, line->rest);
    if (json.fault) {
        const Slice place = slice_from(line->rest, json.fault_offset - offset_of(line, line->rest));
        if (place.length && place.at[0] == '#')
            return has_no_comment(line, place);
        return FAULT(line, place, "what follows the event is its data, which has to be JSON: %s", json.fault);
    }
    Text data = {.arena = line->source->arena};
    text_add_json_line(&data, line->rest);
    cue->data = text_slice(&data);
    return true;
}

/* Each byte of a wide space becomes a plain one, so the places in the result are those of the file. */
static Slice with_plain_spaces(Arena *arena, Slice text) {
    Text plain = {.arena = arena};
    for (size_t length = 0; text.length; text = slice_from(text, MAX(length, 1))) {
        length = space_length(text);
        text_add(&plain, length ? (Slice){"   ", length} : (Slice){text.at, 1});
    }
    return text_slice(&plain);
}

static bool read_assume(Line *line, Cue *cue) {
    const Slice value = next_word(&line->rest);
    if (!word_in_list(value, "true false") || !line->rest.length)
        return lacks(line, value, CUE_ASSUME);
    Text guard = {.arena = line->source->arena};
    text_add_guard(&guard, line->rest);
    cue->truth = slice_is(value, "true");
    cue->text = text_slice(&guard);
    cue->offset = offset_of(line, line->rest);
    return true;
}

static bool read_arguments(Line *line, Cue *cue) {
    Arena *arena = line->source->arena;
    switch (cue->kind) {
    case CUE_SEND:
        return read_send(line, cue);
    case CUE_WAIT:
        return has_no_comment(line, line->rest) &&
               (duration_read(with_plain_spaces(arena, line->rest), &cue->duration) ||
                lacks(line, line->rest, CUE_WAIT));
    case CUE_ASSUME:
        return read_assume(line, cue);
    case CUE_IN:
        cue->text = with_plain_spaces(arena, line->rest);
        return has_no_comment(line, line->rest);
    case CUE_SENT:
        cue->text = next_word(&line->rest);
        return !line->rest.length ||
               (has_no_comment(line, line->rest) &&
                FAULT(line, line->rest, "'sent' takes one event and no data; give each event a line"));
    default:
        return true;
    }
}

/* As "; did you mean 'send'?", or empty. */
static const char *nearest_step(Arena *arena, Slice word) {
    Guess guess = {.wrong = slice_without_ending(word, ":")};
    for (size_t i = 0; i < COUNT_OF(forms); i++)
        guess_consider(&guess, forms[i].word);
    return guess_hint(arena, &guess, "'", "'");
}

static bool read_cue(Line *line, bool takes_bare_event, Cue *cue) {
    const Slice whole = line->rest;
    const Slice word = next_word(&line->rest);
    size_t kind = 0;
    while (kind < COUNT_OF(forms) && !slice_is(word, forms[kind].word))
        kind++;
    if (kind == COUNT_OF(forms)) {
        /* `snd lift` is a slip, but `snd` and `snd 5` may well be meant. */
        const char *hint = nearest_step(line->faults->arena, word);
        if (!takes_bare_event || (*hint && line->rest.length && read_json(line, line->rest).fault))
            return FAULT(
                line, word, "'%s' is no step%s", text_excerpt(line->faults->arena, word, 40),
                *hint ? hint
                      : "; a line starts with scenario, send, wait, assume, script, in, sent, check or #");
        kind = CUE_SEND;
        line->rest = whole;
    }
    *cue = (Cue){.kind = (CueKind)kind,
                 .text = line->rest,
                 .data = {"", 0},
                 .offset = offset_of(line, line->rest),
                 .end = offset_of(line, whole) + (uint32_t)whole.length};
    if (line->rest.length || !forms[kind].need)
        return read_arguments(line, cue);
    if (takes_bare_event && kind != CUE_SEND)
        return FAULT(line, word, "'%s' needs %s; for the event of that name, write 'send %s'",
                     forms[kind].word, forms[kind].need, forms[kind].word);
    return lacks(line, word, cue->kind);
}

LineKind cue_read(Source *source, Span line, bool takes_bare_event, Cue *cue, Diagnostics *faults) {
    Line reader = {source, trimmed(source_slice(source, line)), faults};
    if (!reader.rest.length || reader.rest.at[0] == '#')
        return LINE_BLANK;
    return has_no_control(&reader) && read_cue(&reader, takes_bare_event, cue) ? LINE_CUE : LINE_FAULTY;
}

uint32_t cue_next_state(const Chart *chart, Slice *rest, Slice *id) {
    enum { MOST_WORDS = 16 };
    Slice further = *rest;
    uint32_t found = NONE;
    *id = slice_next_token(rest);
    Slice last = slice_next_token(&further);
    for (uint32_t count = 0; last.length && count < MOST_WORDS; count++, last = slice_next_token(&further)) {
        const Slice words = {id->at, (size_t)(last.at + last.length - id->at)};
        const uint32_t state = chart_find_state(chart, atom_find(chart->atoms, words));
        if (state == NONE)
            continue;
        found = state;
        *id = words;
        *rest = further;
    }
    return found;
}

/* Its spaces may lie in a string, so they stay. */
static void add_code(Text *out, Slice code) {
    for (size_t length = 0; code.length; code = slice_from(code, length)) {
        for (length = 0; length < code.length && !is_space(code.at[length]);)
            length++;
        text_add_printable(out, (Slice){code.at, length});
        if (length < code.length)
            text_char(out, code.at[length++] == '\t' ? '\t' : ' ');
    }
}

void cue_write(Text *out, const Cue *cue) {
    text_put(out, forms[cue->kind].word);
    text_put(out, cue->kind == CUE_WAIT || cue->text.length ? " " : "");
    if (cue->kind == CUE_ASSUME)
        text_put(out, cue->truth ? "true " : "false ");
    if (cue->kind == CUE_WAIT)
        text_add_duration(out, cue->duration);
    else if (cue->kind == CUE_SCENARIO || cue->kind == CUE_SCRIPT || cue->kind == CUE_CHECK)
        add_code(out, cue->text);
    else
        text_add_guard(out, cue->text);
    if (cue->kind == CUE_SEND && cue->data.length) {
        text_char(out, ' ');
        text_add_json_line(out, cue->data);
    }
}
