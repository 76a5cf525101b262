/* Each kept state's text is copied, and at the place of each old child or transition whatever now stands
 * there is written. The recursion is as deep as the chart, which the depth limits bound.
 *
 *     <state id="a"/>                <state id="g" initial="a">       The group takes the place of a.
 *     <state id="b"/>        ->        <state id="a"/>                The place of c is left empty.
 *     <state id="c"/>                  <state id="c"/>
 *                                    </state>
 *                                    <state id="b"/> */
#include "write/writer.h"

#include "chart/tag.h"
#include "write/edit.h"
#include "write/orphans.h"
#include "write/piece.h"

#include <assert.h>

typedef struct {
    Arena *arena, *scratch;
    const Draft *draft;
    const Chart *chart;
    Outline outline;
    Habits habits;
    Orphans orphans;
    Provenances *trace;
    Text out;
    bool *has_lost_heading; /* by state: the comments above it now stand above its group */
    VEC(Slice) deeper;      /* indentations by length: the same ones are asked for again and again */
} Writer;

/* Where the items of one element go. */
typedef struct {
    Slice indent;
    bool has_lines; /* each item starts a line */
    Slice prefix;   /* of SCXML's tags here, with its colon */
} Margin;

static void write_node(Writer *w, uint32_t node, Margin margin);

static void note_origin(Writer *w, uint32_t source) {
    if (w->trace)
        PUSH(w->arena, *w->trace, (Provenance){(uint32_t)w->out.length, source});
}

static void copy(Writer *w, uint32_t start, uint32_t end, Shift shift, const Edits *edits) {
    if (start < end)
        splice_copy(&w->out, w->chart, (Span){start, end}, shift, edits);
}

static void new_line(Writer *w, Margin margin) {
    if (!margin.has_lines)
        return;
    text_add(&w->out, w->habits.newline);
    text_add(&w->out, margin.indent);
}

static Margin inside(Writer *w, Margin margin) {
    const size_t length = margin.indent.length;
    while (w->deeper.count <= length)
        PUSH(w->scratch, w->deeper, (Slice){NULL, 0});
    if (!w->deeper.at[length].at || !slice_starts_with(w->deeper.at[length], margin.indent))
        w->deeper.at[length] = slice_join(w->scratch, margin.indent, w->habits.indent_unit);
    margin.indent = w->deeper.at[length];
    return margin;
}

static Slice own_indent(const Writer *w, Piece piece) {
    return piece.margin == NONE ? slice_of("")
                                : source_slice(w->chart->source, (Span){piece.margin, piece.start});
}

/* For a piece that now starts at `margin`. Comments above an element may be indented otherwise than it. */
static Shift shift_to(const Writer *w, Piece piece, Margin margin) {
    const Slice element =
        piece.start == piece.element ? own_indent(w, piece) : indent_at(w->chart->source, piece.element);
    const Slice from = element.at ? element : own_indent(w, piece);
    return (Shift){from, margin.has_lines && piece.margin != NONE ? margin.indent : from};
}

/* The margin of a piece that stays where it is. */
static Margin margin_of(Writer *w, Piece piece, Shift shift, Slice prefix) {
    const Slice own = shift_to(w, piece, (Margin){0}).from;
    const Slice indent = slice_equal(shift.from, shift.to) ? own : shift_indent(w->scratch, shift, own);
    return (Margin){indent, piece.margin != NONE, prefix};
}

static void write_comment(Writer *w, const Orphan *orphan) {
    text_add(&w->out, source_slice(w->chart->source, w->chart->comments.at[orphan->comment]));
}

/* Before an item whose line has been started. */
static void write_orphans_above(Writer *w, HomeKind kind, uint32_t home, Margin margin) {
    uint32_t count = 0;
    for (const Orphan *orphan = orphans_at(&w->orphans, kind, home, &count); count--; orphan++) {
        write_comment(w, orphan);
        new_line(w, margin);
    }
}

static void write_orphans_at(Writer *w, HomeKind kind, uint32_t home, Margin margin) {
    uint32_t count = 0;
    for (const Orphan *orphan = orphans_at(&w->orphans, kind, home, &count); count--; orphan++) {
        new_line(w, margin);
        write_comment(w, orphan);
    }
}

/* Further copies of a transition go without the comments around it. */
static void write_move(Writer *w, uint32_t move, Piece piece, Shift shift, Margin margin) {
    const Extent extent = move_origin(w->draft, move)->extent;
    const bool has_comments = w->orphans.carrier[move_at(w->draft, move)->origin] == move;
    const Edits edits = edits_of_move(w->scratch, w->draft, move, w->habits.quote);
    write_orphans_above(w, HOME_ABOVE_MOVE, move, margin);
    copy(w, has_comments ? piece.start : extent.start, extent.start, shift, NULL);
    note_origin(w, extent.start);
    copy(w, extent.start, has_comments ? piece.end : extent.end, shift, &edits);
}

static bool is_written(const Writer *w, uint32_t move) {
    const TransitionRole role = move_origin(w->draft, move)->role;
    return role == ROLE_NORMAL || role == ROLE_HISTORY;
}

static void write_moved(Writer *w, const uint32_t *first, const uint32_t *end, Margin margin) {
    for (const uint32_t *move = first; move < end; move++) {
        if (!is_written(w, *move))
            continue;
        const Piece piece = piece_of(w->chart, move_origin(w->draft, *move)->extent);
        new_line(w, margin);
        write_move(w, *move, piece, shift_to(w, piece, margin), margin);
    }
}

static void write_all_moved(Writer *w, uint32_t node, Margin margin) {
    const Buckets moves = w->outline.moves;
    write_moved(w, &moves.items[moves.start[node]], &moves.items[moves.start[node + 1]], margin);
}

static void write_tag(Writer *w, const char *opener, Margin margin, const char *name) {
    text_put(&w->out, opener);
    text_add(&w->out, margin.prefix);
    text_put(&w->out, name);
}

static void end_empty_tag(Writer *w) {
    text_put(&w->out, w->habits.spaced_empty_tags ? " />" : "/>");
}

static void write_initial_element(Writer *w, uint32_t start, Margin margin) {
    const bool has_target_element = w->habits.initial_spelling == SPELT_TARGET_ELEMENT;
    new_line(w, margin);
    write_tag(w, "<", margin, "initial>");
    new_line(w, inside(w, margin));
    write_tag(w, "<", margin, has_target_element ? "transition>" : "transition");
    if (has_target_element)
        write_tag(w, "<", margin, "target");
    add_id_attribute(&w->out, w->draft, spelling_name(w->habits.initial_spelling), start, w->habits.quote);
    end_empty_tag(w);
    if (has_target_element)
        write_tag(w, "</", margin, "transition>");
    new_line(w, margin);
    write_tag(w, "</", margin, "initial>");
}

static Piece anchor_piece(const Writer *w, uint32_t node) {
    return piece_of(w->chart, state_at(w->chart, w->outline.places[node].anchor)->extent);
}

/* A state keeps the blank lines that set it off, wherever it goes. */
static void start_line_like(Writer *w, Piece piece, Margin margin) {
    if (!margin.has_lines || piece.margin == NONE) {
        new_line(w, margin);
        if (!margin.has_lines && piece.margin == NONE)
            copy(w, piece.lead, piece.start, (Shift){slice_of(""), slice_of("")}, NULL);
        return;
    }
    text_add(&w->out, source_slice(w->chart->source, (Span){piece.lead, piece.margin}));
    text_add(&w->out, margin.indent);
}

static void write_group(Writer *w, uint32_t group, Margin margin) {
    const uint32_t start = node_at(w->draft, group)->start;
    assert(node_at(w->draft, group)->id); /* name_groups has run */
    const bool names_start = node_can_be_named(w->draft, start);
    const Margin inner = inside(w, margin);
    const uint32_t anchor = w->outline.places[group].anchor;
    if (node_at(w->draft, group)->has_heading && !w->has_lost_heading[anchor]) {
        const Piece piece = anchor_piece(w, group);
        copy(w, piece.start, piece.element, shift_to(w, piece, margin), NULL);
        w->has_lost_heading[anchor] = true;
    }
    note_origin(w, state_at(w->chart, w->outline.places[group].anchor)->extent.start);
    write_tag(w, "<", margin, "state");
    add_id_attribute(&w->out, w->draft, "id", group, w->habits.quote);
    if (names_start && !w->habits.uses_initial_elements)
        add_id_attribute(&w->out, w->draft, "initial", start, w->habits.quote);
    text_char(&w->out, '>');
    const size_t opened = w->out.length;
    if (names_start && w->habits.uses_initial_elements)
        write_initial_element(w, start, inner);
    if (w->habits.transitions_first)
        write_all_moved(w, group, inner);
    const bool starts_bare = w->out.length == opened;
    FOR_BUCKET (child, w->outline.children, group) {
        if (w->outline.places[*child].rank == 0 && starts_bare)
            new_line(w, inner);
        else
            start_line_like(w, anchor_piece(w, *child), inner);
        write_node(w, *child, inner);
    }
    if (!w->habits.transitions_first)
        write_all_moved(w, group, inner);
    new_line(w, margin);
    write_tag(w, "</", margin, "state>");
}

/* A kept state whose content is being written. */
typedef struct {
    uint32_t state;
    Shift shift;
    Margin own; /* of its tags */
    Edits edits;
    uint32_t copied; /* how far in the source */
    const uint32_t *move, *moves_end, *child, *children_end;
} Body;

static void write_state(Writer *w, uint32_t state, Piece piece, Shift shift, Margin margin);

/* Copies what stands before the piece, and passes over it. */
static Margin reach_slot(Writer *w, Body *body, Piece piece) {
    copy(w, body->copied, piece.lead, body->shift, &body->edits);
    body->copied = piece.end;
    return margin_of(w, piece, body->shift, body->own.prefix);
}

static void flush_moves(Writer *w, Body *body, const uint32_t *end, Margin margin) {
    write_moved(w, body->move, end, margin);
    body->move = end;
}

/* The waiting move that is this very transition, unless a later one of the state has to come first. */
static const uint32_t *resident_of(const Writer *w, const Body *body, uint32_t transition) {
    if (w->orphans.carrier[transition] == NONE)
        return NULL;
    for (const uint32_t *move = body->move; move < body->moves_end; move++) {
        const uint32_t origin = move_at(w->draft, *move)->origin;
        if (origin == transition)
            return move;
        if (origin > transition && transition_at(w->chart, origin)->source == body->state &&
            is_written(w, *move))
            break;
    }
    return NULL;
}

static void write_transition_slot(Writer *w, Body *body, uint32_t transition) {
    const Piece piece = piece_of(w->chart, transition_at(w->chart, transition)->extent);
    const Margin margin = reach_slot(w, body, piece);
    const uint32_t *resident = resident_of(w, body, transition);
    if (resident) {
        flush_moves(w, body, resident, margin);
        copy(w, piece.lead, piece.start, body->shift, NULL);
        write_move(w, *body->move++, piece, body->shift, margin);
    }
    write_orphans_at(w, HOME_AT_TRANSITION, transition, margin);
    if (transition_at(w->chart, transition)->next == NONE)
        flush_moves(w, body, body->moves_end, margin);
}

static void write_child_slot(Writer *w, Body *body, uint32_t older) {
    const Piece piece = piece_of(w->chart, state_at(w->chart, older)->extent);
    const Margin margin = reach_slot(w, body, piece);
    if (state_at(w->chart, body->state)->first_transition == NONE && w->habits.transitions_first)
        flush_moves(w, body, body->moves_end, margin);
    for (bool is_first = true; body->child < body->children_end &&
                               w->outline.places[*body->child].anchor <= state_at(w->chart, older)->last;
         body->child++, is_first = false) {
        if (*body->child == older) {
            copy(w, piece.lead, piece.start, body->shift, NULL);
            write_state(w, older, piece, body->shift, margin);
        } else {
            start_line_like(
                w, is_first || *body->child == w->draft->moved ? piece : anchor_piece(w, *body->child),
                margin);
            write_node(w, *body->child, margin);
        }
    }
    write_orphans_at(w, HOME_AT_STATE, older, margin);
    if (body->child == body->children_end && state_at(w->chart, body->state)->first_transition == NONE)
        flush_moves(w, body, body->moves_end, margin);
}

static void write_slots(Writer *w, Body *body) {
    const State *state = state_at(w->chart, body->state);
    uint32_t transition = state->first_transition;
    uint32_t child = body->state + 1;
    while ((transition != NONE || child <= state->last) && w->out.length <= INPUT_SIZE_LIMIT) {
        if (child > state->last || (transition != NONE && transition_at(w->chart, transition)->extent.start <
                                                              state_at(w->chart, child)->extent.start)) {
            write_transition_slot(w, body, transition);
            transition = transition_at(w->chart, transition)->next;
        } else {
            write_child_slot(w, body, child);
            child = state_at(w->chart, child)->last + 1;
        }
    }
}

static bool has_moves_left(const Writer *w, const Body *body) {
    for (const uint32_t *move = body->move; move < body->moves_end; move++)
        if (is_written(w, *move))
            return true;
    return false;
}

/* For a state that had neither transitions nor children to show where new transitions go. */
static void append_moves(Writer *w, Body *body) {
    const Extent extent = state_at(w->chart, body->state)->extent;
    const Tail tail = tail_of(w->chart->source, extent);
    if (tail.is_empty_tag) {
        w->out.length -= extent.end - tail.start;
        text_char(&w->out, '>');
    }
    copy(w, body->copied, tail.start, body->shift, &body->edits);
    body->copied = tail.closes_own_line ? tail.start : extent.close;
    flush_moves(w, body, body->moves_end, inside(w, body->own));
    if (!tail.closes_own_line)
        new_line(w, body->own);
    if (tail.is_empty_tag)
        add_end_tag(&w->out, w->chart->source, extent);
}

static void write_state(Writer *w, uint32_t state, Piece piece, Shift shift, Margin margin) {
    const Extent extent = state_at(w->chart, state)->extent;
    const Outline *outline = &w->outline;
    Body body = {state,
                 shift,
                 {margin.indent, margin.has_lines, tag_prefix(w->chart->source->text, extent.start)},
                 edits_of_state(w->scratch, outline, state, w->habits.quote),
                 extent.content,
                 &outline->moves.items[outline->moves.start[state]],
                 &outline->moves.items[outline->moves.start[state + 1]],
                 &outline->children.items[outline->children.start[state]],
                 &outline->children.items[outline->children.start[state + 1]]};
    write_orphans_above(w, HOME_ABOVE_STATE, state, margin);
    if (!w->has_lost_heading[state])
        copy(w, piece.start, extent.start, shift, NULL);
    note_origin(w, extent.start);
    copy(w, extent.start, extent.content, shift, &body.edits);
    const size_t opened = w->out.length;
    write_slots(w, &body);
    assert(body.child == body.children_end || w->out.length > INPUT_SIZE_LIMIT); /* none is lost */
    if (has_moves_left(w, &body))
        append_moves(w, &body);
    if (w->out.length == opened && body.copied > extent.content &&
        before_space(w->chart->source, extent.close, body.copied) == body.copied) {
        w->out.length--;
        end_empty_tag(w);
        body.copied = extent.end;
    }
    copy(w, body.copied, piece.end, shift, &body.edits);
}

static void write_node(Writer *w, uint32_t node, Margin margin) {
    if (is_group(w->draft, node)) {
        write_group(w, node, margin);
        return;
    }
    const Piece piece = piece_of(w->chart, state_at(w->chart, node)->extent);
    write_state(w, node, piece, shift_to(w, piece, margin), margin);
}

/* In a huge or very deep result, which nobody reads, the indentation would outweigh the chart. */
static bool is_worth_indenting(const Outline *outline) {
    enum { MOST_INDENTATIONS = 200000 };
    const Chart *chart = outline->draft->chart;
    uint64_t added = 0;
    for (uint32_t s = 0; s < chart->states.count; s++)
        added += outline->places[s].depth - MIN(outline->places[s].depth, state_at(chart, s)->depth);
    return added <= MOST_INDENTATIONS;
}

Slice write_draft(Arena *arena, const Draft *draft, Provenances *trace) {
    Arena scratch = {0};
    const Chart *chart = draft->chart;
    Writer w = {.arena = arena,
                .scratch = &scratch,
                .draft = draft,
                .chart = chart,
                .outline = outline_new(&scratch, draft),
                .habits = habits_of(chart, draft->engine),
                .orphans = orphans_find(&scratch, draft),
                .trace = trace,
                .has_lost_heading = NEW(&scratch, bool, chart->states.count),
                .out = {.arena = arena}};
    const Slice none = slice_of("");
    const Piece whole = {0, 0, state_at(chart, ROOT)->extent.start, (uint32_t)chart->source->text.length,
                         NONE};
    if (!is_worth_indenting(&w.outline))
        w.habits.indent_unit = none;
    text_reserve(&w.out, 2 * chart->source->text.length);
    write_state(&w, ROOT, whole, (Shift){none, none}, (Margin){none, true, none});
    text_string(&w.out);
    arena_free(&scratch);
    return text_slice(&w.out);
}
