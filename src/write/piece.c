/* Reading the layout around elements. */
#include "write/piece.h"

#include "chart/tag.h"
#include "chart/vocabulary.h"

static bool is_blank(char c) {
    return c == ' ' || c == '\t';
}

static bool is_line_break(char c) {
    return c == '\n' || c == '\r';
}

Slice indent_at(const Source *source, uint32_t offset) {
    const char *text = source->text.at;
    uint32_t start = offset;
    while (start > 0 && is_blank(text[start - 1]))
        start--;
    return start == 0 || is_line_break(text[start - 1]) ? (Slice){text + start, offset - start}
                                                        : (Slice){NULL, 0};
}

Slice indent_of_line(Source *source, uint32_t offset) {
    const Slice line = source_slice(source, (Span){source_line(source, offset).start, offset});
    size_t length = 0;
    while (length < line.length && is_blank(line.at[length]))
        length++;
    return (Slice){line.at, length};
}

uint32_t first_comment_from(const Chart *chart, uint32_t offset) {
    return FIRST_FROM(chart->comments, start, offset);
}

/* Editors' layout comments describe the element that holds them, and instructions stay where they are. */
static bool is_remark(const Chart *chart, Span comment) {
    const Slice text = source_slice(chart->source, comment);
    return text.at[1] == '!' && !is_layout_comment(text);
}

static uint32_t skip_space_back(const Source *source, uint32_t offset, uint32_t *line_breaks) {
    for (*line_breaks = 0; offset > 0 && is_space(source->text.at[offset - 1]); offset--)
        *line_breaks += source->text.at[offset - 1] == source->line_end;
    return offset;
}

/* A comment that ends a line begun by something else is about that something. */
static void take_comments_above(const Chart *chart, Piece *piece) {
    uint32_t line_breaks = 0;
    piece->lead = skip_space_back(chart->source, piece->start, &line_breaks);
    if (piece->lead < 3 || chart->source->text.at[piece->lead - 2] != '-')
        return;
    uint32_t start = piece->start;
    uint32_t lead = piece->lead;
    bool on_own_line = false;
    for (uint32_t i = first_comment_from(chart, start); i-- > 0 && chart->comments.at[i].end == lead &&
                                                        line_breaks < 2 &&
                                                        is_remark(chart, chart->comments.at[i]);) {
        on_own_line |= line_breaks > 0;
        start = chart->comments.at[i].start;
        lead = skip_space_back(chart->source, start, &line_breaks);
        if (line_breaks > 0 || !on_own_line)
            *piece = (Piece){lead, start, piece->element, piece->end, NONE};
    }
}

static void take_comments_after(const Chart *chart, Piece *piece) {
    const char *text = chart->source->text.at;
    for (uint32_t end = piece->end, i = NONE;; i++) {
        uint32_t next = end;
        while (is_blank(text[next]))
            next++;
        if (is_line_break(text[next]))
            piece->end = end;
        if (text[next] != '<' || text[next + 1] != '!')
            return;
        i = end == piece->end ? first_comment_from(chart, next) : i;
        if (i == chart->comments.count || chart->comments.at[i].start != next ||
            !is_remark(chart, chart->comments.at[i]))
            return;
        end = chart->comments.at[i].end;
    }
}

static bool is_only_space(const Chart *chart, uint32_t start, uint32_t end) {
    return slice_trim(source_slice(chart->source, (Span){start, end})).length == 0;
}

/* An element that is all that an include brings takes the include along. */
static Span with_inset_marks(const Chart *chart, Span element) {
    const Span *comments = chart->comments.at;
    Span wider = element;
    bool is_opened = false;
    for (uint32_t i = first_comment_from(chart, element.start);
         !is_opened && i-- > 0 && comments[i].end <= wider.start &&
         is_only_space(chart, comments[i].end, wider.start) &&
         !slice_is(source_slice(chart->source, comments[i]), INSET_CLOSER);) {
        wider.start = comments[i].start;
        is_opened = slice_starts_with(source_slice(chart->source, comments[i]), slice_of(INSET_OPENER));
    }
    for (uint32_t i = is_opened ? first_comment_from(chart, element.end) : NONE;
         i < chart->comments.count && is_only_space(chart, wider.end, comments[i].start); i++) {
        wider.end = comments[i].end;
        if (slice_is(source_slice(chart->source, comments[i]), INSET_CLOSER))
            return with_inset_marks(chart, wider);
    }
    return element;
}

Piece piece_of(const Chart *chart, Extent extent) {
    const Span whole = with_inset_marks(chart, (Span){extent.start, extent.end});
    Piece piece = {whole.start, whole.start, whole.start, whole.end, NONE};
    take_comments_above(chart, &piece);
    take_comments_after(chart, &piece);
    const Slice indent = indent_at(chart->source, piece.start);
    if (indent.at)
        piece.margin = piece.start - (uint32_t)indent.length;
    return piece;
}

uint32_t before_space(const Source *source, uint32_t offset, uint32_t limit) {
    while (offset > limit && is_space(source->text.at[offset - 1]))
        offset--;
    return offset;
}

Tail tail_of(const Source *source, Extent extent) {
    if (extent.close == extent.end)
        return (Tail){before_space(source, extent.end - 2, extent.start), true, false};
    return (Tail){before_space(source, extent.close, extent.content), false,
                  indent_at(source, extent.close).at != NULL};
}

void add_end_tag(Text *out, const Source *source, Extent extent) {
    text_printf(out, "</%.*s>", SHOW(source_slice(source, tag_name(source->text, extent.start))));
}

Slice newline_of(const Source *source) {
    const char *end = memchr(source->text.at, source->line_end, source->text.length);
    if (!end)
        return slice_of("\n");
    return *end == '\n' && end > source->text.at && end[-1] == '\r' ? slice_of("\r\n") : (Slice){end, 1};
}

/* The step from `outer` to `inner`; empty if there is none. */
static Slice indent_step(const Chart *chart, uint32_t outer, uint32_t inner) {
    const Slice less = indent_at(chart->source, outer);
    const Slice more = indent_at(chart->source, inner);
    return less.at && more.at && slice_starts_with(more, less) ? slice_from(more, less.length) : slice_of("");
}

/* The commonest step from a state to its transitions and substates, among the first of them. */
static Slice indent_unit_of(const Chart *chart) {
    enum { SAMPLE = 32 };
    Slice steps[2 * SAMPLE];
    uint32_t count = 0;
    for (uint32_t s = 1; s < MIN(chart->states.count, SAMPLE); s++)
        steps[count++] = indent_step(chart, state_at(chart, state_at(chart, s)->parent)->extent.start,
                                     state_at(chart, s)->extent.start);
    for (uint32_t t = 0; t < MIN(chart->transitions.count, SAMPLE); t++)
        if (transition_at(chart, t)->role == ROLE_NORMAL)
            steps[count++] =
                indent_step(chart, state_at(chart, transition_at(chart, t)->source)->extent.start,
                            transition_at(chart, t)->extent.start);
    Slice best = slice_of("");
    uint32_t most = 0;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t votes = 0;
        for (uint32_t j = 0; steps[i].length && j < count; j++)
            votes += slice_equal(steps[i], steps[j]);
        if (votes > most) {
            most = votes;
            best = steps[i];
        }
    }
    return best;
}

static bool writes_transitions_first(const Chart *chart) {
    int32_t votes = 0;
    for (uint32_t s = 1; s < chart->states.count; s++) {
        const State *state = state_at(chart, s);
        if (is_compound(state) && state->first_transition != NONE)
            votes += transition_at(chart, state->first_transition)->extent.start <
                             state_at(chart, s + 1)->extent.start
                         ? 1
                         : -1;
    }
    return votes >= 0;
}

/* The root's attribute is no evidence, since the root has no choice. Without any, a chart for Commons
 * gets the element, which is all that its older parser reads. */
static void read_initial_habits(const Chart *chart, Engine engine, Habits *habits) {
    uint32_t elements = 0;
    uint32_t attributes = 0;
    FOR_EACH (const Transition, transition, chart->transitions) {
        if (!transition->target_text || transition->flags & TRANSITION_FOREIGN)
            continue;
        const bool is_element = transition->role == ROLE_INITIAL_ELEMENT;
        elements += is_element;
        attributes += transition->role == ROLE_INITIAL_ATTRIBUTE && transition->source != ROOT;
        if (is_element || (transition->role == ROLE_NORMAL && elements == 0))
            habits->initial_spelling = transition->spelling;
    }
    habits->uses_initial_elements =
        elements > attributes || (attributes == 0 && (chart->needs_commons || engine == ENGINE_COMMONS));
}

Habits habits_of(const Chart *chart, Engine engine) {
    const Slice text = chart->source->text;
    Habits habits = {
        .newline = newline_of(chart->source), .indent_unit = indent_unit_of(chart), .quote = '"'};
    const Extent *last = &LAST(chart->states).extent;
    TagAttribute id;
    if (tag_find_attribute(text, (Span){last->start, last->content}, "id", &id))
        habits.quote = text.at[id.value.end];
    const char *empty_tag = slice_find(text, slice_of("/>"));
    habits.spaced_empty_tags = empty_tag && empty_tag[-1] == ' ';
    habits.transitions_first = writes_transitions_first(chart);
    read_initial_habits(chart, engine, &habits);
    return habits;
}
