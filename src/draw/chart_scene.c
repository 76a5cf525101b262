/* A chart in the notation of UML statecharts. */
#include "draw/draw.h"
#include "draw/wording.h"

enum { TITLE_COLUMNS = 48, LINE_COLUMNS = 42, LABEL_COLUMNS = 30, MOST_ACTION_LINES = 3 };

typedef struct {
    Scene *scene;
    Arena *arena;
    const Subject *subject;
    const Chart *chart;
    uint32_t *box_of;  /* by state: its box, or the folded one that hides it; NONE outside the focus */
    uint32_t *stub_of; /* by atom */
} Builder;

static uint32_t line_of(const Builder *b, Extent extent) {
    return b->subject->line_of(b->subject->context, extent.start);
}

static bool is_hidden(const Builder *b, uint32_t state) {
    return state != b->subject->focus && b->box_of[state] == b->box_of[state_at(b->chart, state)->parent];
}

static void add_line(const Builder *b, Lines *lines, const char *text, uint32_t columns, uint32_t link) {
    PUSH(b->arena, *lines, (Line){shortened(b->arena, text, columns), link});
}

static void add_actions(const Builder *b, Box *box, Text *tooltip, const char *lead, Atom content) {
    const Phrases phrases = phrases_of(b->arena, atom_slice(b->chart->atoms, content));
    if (phrases.count && *lead) {
        const char *text = arena_printf(b->arena, "%s%s", lead, phrases_joined(b->arena, &phrases));
        add_line(b, &box->lines, text, LINE_COLUMNS, NONE);
        text_printf(tooltip, "\n%s", text);
        return;
    }
    uint32_t shown = 0;
    for (uint32_t i = 0; i < phrases.count; i++) {
        text_printf(tooltip, "\n%s", phrases.at[i]);
        const bool is_invoke = strncmp(phrases.at[i], "invoke", strlen("invoke")) == 0;
        if (is_invoke ||
            (strncmp(phrases.at[i], "with ", strlen("with ")) != 0 && shown++ < MOST_ACTION_LINES))
            add_line(b, &box->lines, phrases.at[i], LINE_COLUMNS, NONE);
    }
    if (shown > MOST_ACTION_LINES)
        add_line(b, &box->lines, arena_printf(b->arena, "and %u more", shown - MOST_ACTION_LINES),
                 LINE_COLUMNS, NONE);
}

static const char *describe_folded(const Builder *b, uint32_t s) {
    uint32_t states = 0;
    uint32_t transitions = 0;
    for (uint32_t inner = s + 1; inner <= state_at(b->chart, s)->last; inner++) {
        states += state_at(b->chart, inner)->kind != STATE_HISTORY;
        FOR_TRANSITIONS (t, b->chart, inner)
            transitions += is_counted(transition_at(b->chart, t));
    }
    return arena_printf(b->arena, "holds %u state%s, %u transition%s", states, plural(states), transitions,
                        plural(transitions));
}

static void add_state(const Builder *b, uint32_t s, uint32_t parent, bool is_folded) {
    static const BoxKind kinds[] = {[STATE_PLAIN] = BOX_STATE,
                                    [STATE_PARALLEL] = BOX_PARALLEL,
                                    [STATE_FINAL] = BOX_FINAL,
                                    [STATE_HISTORY] = BOX_HISTORY};
    const State *state = state_at(b->chart, s);
    const char *id = atom_string(b->chart->atoms, state->id);
    const char *history = state->flags & STATE_DEEP ? "H*" : "H";
    b->box_of[s] = scene_add_box(b->scene, parent, kinds[state->kind],
                                 state->kind == STATE_HISTORY
                                     ? history
                                     : shortened_name(b->arena, *id ? id : "(no id)", TITLE_COLUMNS));
    Box *box = box_at(b->scene, b->box_of[s]);
    Text tooltip = {.arena = b->arena};
    text_printf(&tooltip, b->subject->marks[s] & MARK_NEW ? "%s\nnew, at line %u" : "%s\nline %u",
                *id ? id : "(no id)", line_of(b, state->extent));
    box->id = id;
    box->marks = b->subject->marks[s] | (is_folded ? MARK_FOLDED : 0U);
    if (is_folded)
        box->note = describe_folded(b, s);
    else if (box->marks & MARK_BOTTLENECK)
        box->note = arena_printf(b->arena, "bottleneck: %u wide", count_substates(b->chart, s));
    if (state->kind != STATE_HISTORY) {
        add_actions(b, box, &tooltip, "entry / ", state->behaviour.on_entry);
        add_actions(b, box, &tooltip, "exit / ", state->behaviour.on_exit);
        add_actions(b, box, &tooltip, "", state->behaviour.other);
    }
    box->tooltip = text_string(&tooltip);
}

static void add_states(const Builder *b) {
    const uint32_t focus = b->subject->focus;
    const State *top = state_at(b->chart, focus);
    const uint32_t deepest = b->subject->depth ? top->depth + b->subject->depth : NONE;
    if (focus == ROOT) {
        b->box_of[ROOT] = CANVAS;
        box_at(b->scene, CANVAS)->marks = b->subject->marks[ROOT];
    }
    for (uint32_t s = MAX(focus, 1); s <= top->last; s++) {
        const State *state = state_at(b->chart, s);
        if (state->depth > deepest) {
            b->box_of[s] = b->box_of[state->parent];
            box_at(b->scene, b->box_of[s])->marks |= b->subject->marks[s] & MARK_BOTTLENECK;
        } else {
            add_state(b, s, s == focus ? CANVAS : b->box_of[state->parent],
                      state->depth == deepest && state->last > s);
        }
    }
}

static uint32_t stub_for(const Builder *b, Atom name) {
    if (b->stub_of[name] == NONE) {
        const char *id = atom_string(b->chart->atoms, name);
        b->stub_of[name] =
            scene_add_box(b->scene, CANVAS, BOX_STUB, shortened_name(b->arena, id, TITLE_COLUMNS));
        box_at(b->scene, b->stub_of[name])->tooltip = arena_printf(b->arena, "%s\nnot in this picture", id);
    }
    return b->stub_of[name];
}

typedef struct {
    const char *event, *guard, *action; /* each with its marks, or empty */
} Caption;

static Caption caption_of(const Builder *b, const Transition *transition) {
    const Atoms *atoms = b->chart->atoms;
    const Phrases actions = phrases_of(b->arena, atom_slice(atoms, transition->action));
    Caption caption = {atom_string(atoms, transition->event), "", ""};
    if (transition->flags & TRANSITION_FOREIGN) {
        const Phrases own = phrases_of(b->arena, atom_slice(atoms, transition->unknown));
        caption.event =
            arena_printf(b->arena, "\u00AB%s\u00BB %s", phrases_joined(b->arena, &own), caption.event);
    }
    if (transition->guard)
        caption.guard = arena_printf(b->arena, "[%s]", atom_string(atoms, transition->guard));
    if (actions.count)
        caption.action = arena_printf(b->arena, "/ %s", phrases_joined(b->arena, &actions));
    return caption;
}

static const char *caption_text(const Builder *b, Caption caption) {
    const Slice text = slice_trim(slice_of(arena_printf(
        b->arena, "%s%s%s %s", caption.event, *caption.guard ? " " : "", caption.guard, caption.action)));
    return arena_printf(b->arena, "%.*s", SHOW(text));
}

/* A long caption gives each part a line, and a shortened guard keeps its closing bracket. */
static void add_caption(const Builder *b, Lines *lines, Caption caption, uint32_t columns, uint32_t link) {
    const char *whole = shortened(b->arena, caption_text(b, caption), NONE);
    if (strlen(whole) <= columns) {
        if (*whole)
            PUSH(b->arena, *lines, (Line){whole, link});
        return;
    }
    if (*caption.event)
        PUSH(b->arena, *lines, (Line){shortened_name(b->arena, caption.event, columns + 6), link});
    if (*caption.guard) {
        const char *guard = shortened(b->arena, caption.guard, columns);
        PUSH(b->arena, *lines,
             (Line){slice_ends_with(slice_of(guard), slice_of("\u2026"))
                        ? arena_printf(b->arena, "%s]", guard)
                        : guard,
                    link});
    }
    if (*caption.action)
        add_line(b, lines, caption.action, columns, link);
}

static void add_arrow(const Builder *b, Link *link, ArrowKind kind, uint32_t target, Caption caption) {
    const uint32_t index = scene_arrow(b->scene, kind, link->box, target);
    Arrow *arrow = &b->scene->arrows.at[index];
    if (ids_contain(&link->arrows, index))
        return;
    PUSH(b->arena, link->arrows, index);
    arrow->first_link = MIN(arrow->first_link, b->scene->links.count);
    add_caption(b, &arrow->lines, caption, LABEL_COLUMNS, b->scene->links.count);
}

static uint32_t target_box(const Builder *b, uint32_t state) {
    return b->box_of[state] != NONE ? b->box_of[state] : stub_for(b, state_at(b->chart, state)->id);
}

static void add_transition(const Builder *b, const Transition *transition) {
    const Caption caption = caption_of(b, transition);
    const bool source_is_hidden = is_hidden(b, transition->source);
    const bool is_internal = transition->flags & TRANSITION_INTERNAL;
    Link link = {.box = b->box_of[transition->source],
                 .is_foreign = !is_counted(transition),
                 .is_moved = b->subject->marks[transition->source] & MARK_NEW};
    for (uint32_t i = 0; i < transition->target_count; i++) {
        const uint32_t target = targets_of(b->chart, transition)[i];
        if (!source_is_hidden || b->box_of[target] != link.box)
            add_arrow(b, &link,
                      is_internal && is_inside(b->chart, target, transition->source) ? ARROW_INTERNAL
                                                                                     : ARROW_EXTERNAL,
                      target_box(b, target), caption);
    }
    if (transition->flags & TRANSITION_UNRESOLVED)
        add_arrow(b, &link, ARROW_EXTERNAL, stub_for(b, transition->target_text), caption);
    if (link.arrows.count == 0 && source_is_hidden)
        return;
    if (link.arrows.count == 0)
        add_caption(b, &box_at(b->scene, link.box)->lines,
                    *caption_text(b, caption) ? caption : (Caption){"(no event)", "", ""}, LINE_COLUMNS,
                    b->scene->links.count);
    link.tooltip = arena_printf(b->arena, "%s%s%s%s%s%s\nline %u", state_name(b->chart, transition->source),
                                transition->target_text ? " \u2192 " : "",
                                atom_string(b->chart->atoms, transition->target_text),
                                is_internal ? " (internal)" : "", *caption_text(b, caption) ? "\n" : "",
                                caption_text(b, caption), line_of(b, transition->extent));
    PUSH(b->arena, b->scene->links, link);
}

static void add_default(const Builder *b, uint32_t from, const Transition *transition) {
    const Caption caption = caption_of(b, transition);
    for (uint32_t i = 0; i < transition->target_count + (transition->flags & TRANSITION_UNRESOLVED ? 1U : 0U);
         i++) {
        const uint32_t to = i < transition->target_count ? target_box(b, targets_of(b->chart, transition)[i])
                                                         : stub_for(b, transition->target_text);
        const uint32_t arrow = scene_arrow(b->scene, ARROW_INITIAL, from, to);
        add_caption(b, &b->scene->arrows.at[arrow].lines, caption, LABEL_COLUMNS, NONE);
    }
}

static void add_initial(const Builder *b, uint32_t s) {
    const State *state = state_at(b->chart, s);
    if (!is_compound(state) || box_at(b->scene, b->box_of[s])->marks & MARK_FOLDED)
        return;
    const uint32_t dot = scene_add_box(b->scene, b->box_of[s], BOX_INITIAL, NULL);
    if (state->initial != NONE && transition_at(b->chart, state->initial)->target_text)
        add_default(b, dot, transition_at(b->chart, state->initial));
    else
        scene_arrow(b->scene, ARROW_INITIAL, dot, b->box_of[first_substate(b->chart, s)]);
}

void draw_chart(Scene *scene, const Subject *subject) {
    const Chart *chart = subject->chart;
    const Builder b = {scene,
                       scene->arena,
                       subject,
                       chart,
                       ids_filled(scene->arena, chart->states.count, NONE),
                       ids_filled(scene->arena, atoms_count(chart->atoms), NONE)};
    add_states(&b);
    for (uint32_t s = subject->focus; s <= state_at(chart, subject->focus)->last; s++) {
        if (!is_hidden(&b, s))
            add_initial(&b, s);
        FOR_TRANSITIONS (t, chart, s) {
            if (transition_at(chart, t)->role == ROLE_NORMAL)
                add_transition(&b, transition_at(chart, t));
            else if (!is_hidden(&b, s))
                add_default(&b, b.box_of[s], transition_at(chart, t));
        }
    }
}
