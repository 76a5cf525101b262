/* A state is `s` and its number, so that ids are only ever text. All transitions come last, since Mermaid
 * moves a state into whichever compound mentions it. What Mermaid cannot draw is a line of text in the state.
 * A compound has its lines in a box among its substates, since Mermaid fails on some notes of nested ones. */
#include "draw/caption.h"
#include "draw/draw.h"
#include "draw/labels.h"

#include <strings.h>

enum { COLUMNS = 36, USUAL_LENGTH = 6 * COLUMNS, MOST_FRAMES_AROUND = 10 };

typedef struct {
    TextAmount amount;
    uint32_t longest; /* of one guard or one list of actions, in characters; or NONE */
} Wordiness;

typedef struct {
    Arena *arena;
    const Chart *chart;
    Wordiness wordiness;
    const uint32_t *rivals;
    uint32_t *shown_as; /* by state: itself, or the folded state that hides it; NONE outside the focus */
    Phrases *lines;     /* by state */
    Phrases *loops;     /* by state: the labels of its arrows to itself */
    bool *has_arrow;    /* by state */
    Text states, arrows, classes;
    Atoms *outsiders;
} Writer;

static bool is_plain(char c) {
    return is_word_byte(c) && c != '_';
}

/* Mermaid reads `#59;` as the character 59, and gives a meaning to most signs and to some words, as `www.`.
 * It takes any line with `direction LR` in it, in any letter case, for that statement. */
static void add_escaped(Text *out, const char *text) {
    for (const char *c = text; *c; c++) {
        const bool starts_keyword = strncasecmp(c, "direction", strlen("direction")) == 0;
        const bool joins_words =
            strchr("._-", *c) && c > text && is_plain(c[-1]) && c[-1] != 'w' && is_plain(c[1]);
        if (*c == ' ' && c[1] == ' ') /* a browser would show only one */
            text_put(out, "#160;");
        else if ((is_plain(*c) && !starts_keyword) || joins_words || strchr(" ,/+=?!'", *c))
            text_char(out, *c);
        else
            text_printf(out, "#%d;", *c);
    }
}

/* Each text starts a line, and none is cut. */
static void add_wrapped(const Writer *w, Text *out, const char *const *texts, uint32_t count) {
    const char *separator = "";
    for (uint32_t i = 0; i < count; i++) {
        Scene scene = scene_new(w->arena, NULL, NULL);
        Lines lines = {0};
        lines_add_whole(&scene, &lines, texts[i], COLUMNS, NONE);
        FOR_EACH (const Line, line, lines) {
            text_put(out, separator);
            add_escaped(out, line->text);
            separator = "<br>";
        }
    }
}

/* A guard or a list of actions, which is shown from the amount `least` on. */
static const char *abridged(const Writer *w, const char *text, TextAmount least) {
    return w->wordiness.amount < least ? "\u2026" : shortened(w->arena, text, w->wordiness.longest);
}

static void declare(const Writer *w, Text *out, uint32_t depth, const char *title, const char *name) {
    text_printf(out, "%*sstate \"", (int)(2 * depth + 2), "");
    add_escaped(out, shortened(w->arena, title, NONE));
    text_printf(out, "\" as %s", name);
}

static const char *name_of(const Writer *w, uint32_t s) {
    return arena_printf(w->arena, "s%u", s);
}

static const char *outsider(Writer *w, Slice id) {
    const uint32_t known = atoms_count(w->outsiders);
    const Atom number = atom_intern(w->outsiders, id);
    const char *name = arena_printf(w->arena, "x%u", number);
    if (number == known) {
        declare(w, &w->arrows, 0, arena_printf(w->arena, "%.*s (elsewhere)", SHOW(id)), name);
        text_char(&w->arrows, '\n');
    }
    return name;
}

static bool is_open(const Writer *w, uint32_t s) {
    return state_at(w->chart, s)->last > s && w->shown_as[s + 1] == s + 1;
}

/* Mermaid 10 and 11 fail on an arrow at a compound that lies too deep. A region has a frame of its own. */
static bool bears_arrows(const Writer *w, uint32_t s) {
    if (s == NONE || !is_open(w, s))
        return true;
    uint32_t frames = 0;
    for (s = state_at(w->chart, s)->parent; s != ROOT && w->shown_as[s] != NONE;
         s = state_at(w->chart, s)->parent)
        frames += state_at(w->chart, s)->kind == STATE_PARALLEL ? 2 : 1;
    return frames <= MOST_FRAMES_AROUND;
}

static void add_line(const Writer *w, uint32_t s, const char *text) {
    PUSH(w->arena, w->lines[s], text);
}

static void add_content(const Writer *w, uint32_t s, const char *lead, Atom content) {
    const Phrases phrases = phrases_of(w->arena, atom_slice(w->chart->atoms, content));
    if (phrases.count)
        add_line(
            w, s,
            arena_printf(w->arena, "%s%s", lead, abridged(w, phrases_joined(w->arena, &phrases), TEXT_ALL)));
}

/* Mermaid's mark of the start leads to one child: this one, or none for ROOT. */
static uint32_t starting_child(const Chart *chart, uint32_t s) {
    const uint32_t initial = state_at(chart, s)->initial;
    uint32_t child = initial != NONE && transition_at(chart, initial)->target_count
                         ? targets_of(chart, transition_at(chart, initial))[0]
                         : first_substate(chart, s);
    while (child != ROOT && state_at(chart, child)->parent != s)
        child = state_at(chart, child)->parent;
    return child;
}

static void add_lines_of_start(const Writer *w, uint32_t s) {
    const uint32_t child = starting_child(w->chart, s);
    const uint32_t number = state_at(w->chart, s)->initial;
    const Transition *initial = number == NONE ? NULL : transition_at(w->chart, number);
    if (initial && (initial->target_count > 1 || initial->flags & TRANSITION_UNRESOLVED ||
                    (initial->target_count && targets_of(w->chart, initial)[0] != child)))
        add_line(w, s,
                 arena_printf(w->arena, "starts in %s", atom_string(w->chart->atoms, initial->target_text)));
    else if (child != ROOT && !bears_arrows(w, child))
        add_line(w, s, arena_printf(w->arena, "starts in %s", state_name(w->chart, child)));
    if (initial)
        add_content(w, s, "on start / ", initial->action);
}

static void add_lines_of_state(const Writer *w, uint32_t s) {
    const State *state = state_at(w->chart, s);
    uint32_t hidden = 0;
    for (uint32_t inner = s + 1; !is_open(w, s) && inner <= state->last; inner++)
        hidden += state_at(w->chart, inner)->kind != STATE_HISTORY;
    if (hidden)
        add_line(w, s, arena_printf(w->arena, "holds %u state%s", hidden, plural(hidden)));
    if (is_open(w, s) && is_compound(state))
        add_lines_of_start(w, s);
    add_content(w, s, "entry / ", state->behaviour.on_entry);
    add_content(w, s, "exit / ", state->behaviour.on_exit);
    add_content(w, s, "", state->behaviour.other);
}

static void add_state(Writer *w, uint32_t s, uint32_t depth);

static void add_box_of_lines(Writer *w, uint32_t s, uint32_t depth) {
    const char *title =
        s == ROOT ? "the whole chart" : arena_printf(w->arena, "in %s", state_name(w->chart, s));
    declare(w, &w->states, depth, title, arena_printf(w->arena, "n%u", s));
    text_printf(&w->states, "\n%*sn%u : ", (int)(2 * depth + 2), "", s);
    add_wrapped(w, &w->states, w->lines[s].at, w->lines[s].count);
    text_char(&w->states, '\n');
    text_printf(&w->classes, "  class n%u remark\n", s);
}

/* Whether an arrow, or the mark of a start, touches a compound inside `s`. */
static bool has_arrow_at_inner_frame(const Writer *w, uint32_t s) {
    for (uint32_t inner = s + 1; inner <= state_at(w->chart, s)->last; inner++) {
        const uint32_t parent = state_at(w->chart, inner)->parent;
        if (w->shown_as[inner] == inner && is_open(w, inner) &&
            (w->has_arrow[inner] ||
             (is_compound(state_at(w->chart, parent)) && starting_child(w->chart, parent) == inner)))
            return true;
    }
    return false;
}

/* Mermaid 10 and 11 take nested frames out one by one, to lay each out alone. They look no further into a
 * frame once all its own frames are out, and then fail on an arrow at a compound deeper down. A frame that
 * comes last and has no arrow is still there at that moment, so this adds an invisible one after the state
 * `s`. */
static void add_spacer(Writer *w, uint32_t s, int indent) {
    text_printf(&w->states, "%*sstate \".\" as p%u {\n%*s  state \".\" as q%u\n%*s}\n", indent, "", s, indent,
                "", s, indent, "");
    text_printf(&w->classes, "  class p%u,q%u spacer\n", s, s);
}

static void add_children(Writer *w, uint32_t s, uint32_t depth) {
    const int indent = (int)(2 * depth + 2);
    const bool is_parallel = state_at(w->chart, s)->kind == STATE_PARALLEL;
    if (w->lines[s].count)
        add_box_of_lines(w, s, depth);
    bool has_region = false;
    uint32_t deep_child = NONE;
    FOR_CHILDREN (child, w->chart, s) {
        const bool is_region = is_parallel && state_at(w->chart, child)->kind != STATE_HISTORY;
        if (is_region && has_region)
            text_printf(&w->states, "%*s--\n", indent, "");
        has_region |= is_region;
        add_state(w, child, depth);
        if (!has_arrow_at_inner_frame(w, child))
            continue;
        if (is_region) /* Mermaid puts a frame round each */
            add_spacer(w, child, indent);
        else
            deep_child = child;
    }
    if (deep_child != NONE && depth > 1) /* the outermost frames are taken out first */
        add_spacer(w, deep_child, indent);
    const uint32_t start = is_compound(state_at(w->chart, s)) ? starting_child(w->chart, s) : ROOT;
    if (start != ROOT && bears_arrows(w, start))
        text_printf(&w->states, "%*s[*] --> s%u\n", indent, "", start);
}

static void add_state(Writer *w, uint32_t s, uint32_t depth) {
    const int indent = (int)(2 * depth + 2);
    const State *state = state_at(w->chart, s);
    const char *history = state->kind != STATE_HISTORY ? ""
                          : state->flags & STATE_DEEP  ? " (deep history)"
                                                       : " (history)";
    declare(w, &w->states, depth, arena_printf(w->arena, "%s%s", state_name(w->chart, s), history),
            name_of(w, s));
    text_put(&w->states, is_open(w, s) ? " {\n" : "\n");
    if (is_open(w, s)) {
        add_children(w, s, depth + 1);
        text_printf(&w->states, "%*s}\n", indent, "");
    } else if (w->lines[s].count) {
        text_printf(&w->states, "%*ss%u : ", indent, "", s);
        add_wrapped(w, &w->states, w->lines[s].at, w->lines[s].count);
        text_char(&w->states, '\n');
    }
    if (state->kind == STATE_FINAL)
        text_printf(&w->states, "%*ss%u --> [*]\n", indent, "", s);
}

/* `target` is what stands for the state with this id, or NONE if that is elsewhere. */
static void add_arrow(Writer *w, uint32_t source, uint32_t target, Slice id, const char *label) {
    if (target == source) {
        PUSH(w->arena, w->loops[source], *label ? label : "(no event)");
        return;
    }
    if (!bears_arrows(w, source) || !bears_arrows(w, target)) {
        add_line(w, source,
                 arena_printf(w->arena, "%s \u2192 %.*s", *label ? label : "(no event)", SHOW(id)));
        return;
    }
    w->has_arrow[source] = true;
    if (target != NONE)
        w->has_arrow[target] = true;
    const char *end = target == NONE ? outsider(w, id) : name_of(w, target);
    text_printf(&w->arrows, "  s%u --> %s%s", source, end, *label ? " : " : "");
    add_wrapped(w, &w->arrows, &label, 1);
    text_char(&w->arrows, '\n');
}

/* Mermaid 11 draws only the last loop of a state, and leaves room for only one line of its label. So the
 * loops share one arrow if their labels fit that line, and else they are lines in the state. */
static void add_loops(Writer *w, uint32_t s) {
    Text joined = {.arena = w->arena};
    FOR_EACH (const char *const, label, w->loops[s])
        text_printf(&joined, "%s%s", joined.length ? " | " : "", *label);
    if (joined.length > COLUMNS) {
        FOR_EACH (const char *const, label, w->loops[s])
            add_line(w, s, arena_printf(w->arena, "%s \u2192 %s", *label, state_name(w->chart, s)));
    } else if (joined.length) {
        text_printf(&w->arrows, "  s%u --> s%u : ", s, s);
        add_escaped(&w->arrows, shortened(w->arena, text_string(&joined), NONE));
        text_char(&w->arrows, '\n');
    }
}

static const char *caption_for(const Writer *w, const Transition *transition) {
    Caption caption = caption_of(w->arena, w->chart, transition);
    const Phrases actions = phrases_of(w->arena, atom_slice(w->chart->atoms, transition->action));
    if (transition->guard)
        caption.guard = arena_printf(
            w->arena, "[%s]", abridged(w, atom_string(w->chart->atoms, transition->guard), TEXT_GUARDS));
    if (actions.count)
        caption.action =
            arena_printf(w->arena, "/ %s", abridged(w, phrases_joined(w->arena, &actions), TEXT_ALL));
    return caption_text(w->arena, caption);
}

static const char *label_of(const Writer *w, uint32_t t) {
    const Transition *transition = transition_at(w->chart, t);
    const char *caption = caption_for(w, transition);
    if (w->shown_as[transition->source] != transition->source)
        return arena_printf(w->arena, "%s%s(from %s)", caption, *caption ? " " : "",
                            state_name(w->chart, transition->source));
    return w->rivals[t] ? arena_printf(w->arena, "(%u) %s", w->rivals[t], caption) : caption;
}

/* It enters one of its targets, so each gets an arrow. */
static void add_choices(Writer *w, const Transition *transition, uint32_t source, const char *label) {
    for (uint32_t i = 0; i < transition->target_count; i++) {
        const uint32_t target = targets_of(w->chart, transition)[i];
        add_arrow(w, source, w->shown_as[target], slice_of(state_name(w->chart, target)), label);
    }
}

/* Mermaid has no arrow between a compound and itself or what it holds, and none that forks. */
static void add_transition(Writer *w, uint32_t t) {
    const Transition *transition = transition_at(w->chart, t);
    const uint32_t source = w->shown_as[transition->source];
    const uint32_t named = transition->target_count ? targets_of(w->chart, transition)[0] : NONE;
    const uint32_t target = named == NONE ? NONE : w->shown_as[named];
    const Slice targets = atom_slice(w->chart->atoms, transition->target_text);
    const char *label = label_of(w, t);
    if (transition->flags & TRANSITION_OF_DIALECT && !transition->target_text && transition->target_count) {
        add_choices(w, transition, source, label);
        return;
    }
    if (source != transition->source && (targets.length == 0 || target == source))
        return;
    const bool is_nested =
        target != NONE && ((is_open(w, source) && is_at_or_inside(w->chart, target, source)) ||
                           is_inside(w->chart, source, target));
    if (targets.length == 0)
        add_line(w, source, *label ? label : "(no event)");
    else if (is_nested || source == ROOT || transition->target_count > 1)
        add_line(w, source,
                 arena_printf(w->arena, "%s \u2192 %.*s%s", *label ? label : "(no event)", SHOW(targets),
                              transition->flags & TRANSITION_INTERNAL ? " (internal)" : ""));
    else if (target != NONE && target != named)
        add_arrow(w, source, target, targets,
                  arena_printf(w->arena, "%s%s(to %.*s)", label, *label ? " " : "", SHOW(targets)));
    else
        add_arrow(w, source, target, targets, label);
}

static void add_inherited(const Writer *w, uint32_t top) {
    const Inheritance inheritance = inheritance_of(w->arena, w->chart, top, state_at(w->chart, top)->parent);
    FOR_EACH (const Inherited, inherited, inheritance) {
        const Transition *transition = transition_at(w->chart, inherited->transition);
        const char *caption = caption_for(w, transition);
        add_line(w, top,
                 arena_printf(w->arena, "inherited from %s: %s%s", state_name(w->chart, transition->source),
                              *caption ? caption : "(no event)", inherited->outcome));
    }
}

static Slice diagram_of(Arena *arena, const Subject *subject, Direction direction, Wordiness wordiness) {
    const Chart *chart = subject->chart;
    const uint32_t top = subject->focus;
    const uint32_t last = state_at(chart, top)->last;
    Writer w = {.arena = arena,
                .chart = chart,
                .wordiness = wordiness,
                .rivals = rival_numbers(arena, chart),
                .shown_as = ids_filled(arena, chart->states.count, NONE),
                .lines = NEW(arena, Phrases, chart->states.count),
                .loops = NEW(arena, Phrases, chart->states.count),
                .has_arrow = NEW(arena, bool, chart->states.count),
                .states = {.arena = arena},
                .classes = {.arena = arena},
                .arrows = {.arena = arena},
                .outsiders = atoms_new(arena)};
    for (uint32_t s = top; s <= last; s++) {
        const bool is_hidden =
            subject->depth && state_at(chart, s)->depth > state_at(chart, top)->depth + subject->depth;
        w.shown_as[s] = is_hidden ? w.shown_as[state_at(chart, s)->parent] : s;
    }
    for (uint32_t s = top; s <= last; s++) {
        if (w.shown_as[s] == s)
            add_lines_of_state(&w, s);
        FOR_TRANSITIONS (t, chart, s)
            add_transition(&w, t);
    }
    for (uint32_t s = top; s <= last; s++)
        add_loops(&w, s);
    if (top != ROOT)
        add_inherited(&w, top);

    text_printf(&w.states, "stateDiagram-v2\n%s", direction == DIRECTION_RIGHT ? "  direction LR\n" : "");
    (top == ROOT ? add_children : add_state)(&w, top, 0);
    text_put(&w.states, chart->states.count == 1 && !w.lines[ROOT].count ? "  [*] --> [*]\n" : "");
    text_add(&w.states, text_slice(&w.arrows));
    if (w.classes.length)
        text_printf(&w.states,
                    "  classDef remark stroke-dasharray:3 3,fill:none\n  classDef spacer opacity:0\n%s",
                    text_string(&w.classes));
    return text_slice(&w.states);
}

Slice draw_mermaid(Arena *arena, const Subject *subject, Direction direction) {
    static const Wordiness steps[] = {
        {TEXT_ALL, USUAL_LENGTH}, {TEXT_ALL, COLUMNS}, {TEXT_GUARDS, COLUMNS}, {TEXT_EVENTS, COLUMNS}};
    if (subject->detail != TEXT_AUTO)
        return diagram_of(arena, subject, direction, (Wordiness){subject->detail, NONE});
    Slice diagram = diagram_of(arena, subject, direction, steps[0]);
    for (size_t i = 1; diagram.length > MERMAID_LIMIT && i < COUNT_OF(steps); i++)
        diagram = diagram_of(arena, subject, direction, steps[i]);
    return diagram;
}
