/* A state is `s` and its number, so that ids are only ever text. All transitions come last, since Mermaid
 * moves a state into whichever compound mentions it. What Mermaid cannot draw goes into a note on the state.
 */
#include "draw/caption.h"
#include "draw/draw.h"
#include "draw/labels.h"

enum { COLUMNS = 36, USUAL_ROWS = 6 };

typedef struct {
    Arena *arena;
    const Subject *subject;
    const Chart *chart;
    const uint32_t *rivals;
    uint32_t *shown_as; /* by state: itself, or the folded state that hides it; NONE outside the focus */
    Text *notes;        /* by state */
    Text states, arrows;
    Atoms *outsiders;
    uint32_t rows; /* of one label */
} Writer;

static bool is_plain(char c) {
    return is_word_byte(c) && c != '_';
}

/* Mermaid reads `#59;` as the character 59, and gives a meaning to most signs and to some words, as `www.`.
 */
static void add_escaped(Text *out, const char *text) {
    for (const char *c = text; *c; c++) {
        const bool starts_keyword = strncmp(c, "direction ", strlen("direction ")) == 0;
        const bool joins_words =
            strchr("._-", *c) && c > text && is_plain(c[-1]) && c[-1] != 'w' && is_plain(c[1]);
        if ((is_plain(*c) && !starts_keyword) || joins_words || strchr(" ,/+=?!'", *c))
            text_char(out, *c);
        else
            text_printf(out, "#%d;", *c);
    }
}

static void add_wrapped(const Writer *w, Text *out, const char *text) {
    Scene scene = scene_new(w->arena, NULL, NULL);
    Lines lines = {0};
    lines_add_wrapped(&scene, &lines, text, (Room){COLUMNS, w->rows, w->rows}, NONE);
    FOR_EACH (const Line, line, lines) {
        text_put(out, line == lines.at ? "" : "<br>");
        add_escaped(out, line->text);
    }
}

static void add_note(const Writer *w, uint32_t s, const char *text) {
    w->notes[s].arena = w->arena;
    text_put(&w->notes[s], w->notes[s].length ? "<br>" : "");
    Text escaped = {.arena = w->arena};
    add_wrapped(w, &escaped, text);
    /* A note is read as Markdown after its numbers have become characters again. */
    for (Slice rest = text_slice(&escaped); rest.length; rest = slice_from(rest, 1)) {
        const bool is_markup = rest.length > 3 && word_in_list((Slice){rest.at, 4}, "#42; #92; #95;");
        text_printf(&w->notes[s], "%s%c", is_markup ? "#92;" : "", rest.at[0]);
    }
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

/* Only a state without substates can have lines of its own. */
static void add_line(Writer *w, uint32_t s, const char *text) {
    if (s == ROOT || is_open(w, s)) {
        add_note(w, s, text);
        return;
    }
    text_printf(&w->arrows, "  s%u : ", s);
    add_wrapped(w, &w->arrows, text);
    text_char(&w->arrows, '\n');
}

static void add_content(Writer *w, uint32_t s, const char *lead, Atom content) {
    const Phrases phrases = phrases_of(w->arena, atom_slice(w->chart->atoms, content));
    if (phrases.count)
        add_line(w, s, arena_printf(w->arena, "%s%s", lead, phrases_joined(w->arena, &phrases)));
}

/* Mermaid's mark of the start leads to one child. */
static void add_start(Writer *w, uint32_t s, uint32_t depth) {
    const uint32_t initial = state_at(w->chart, s)->initial;
    const Transition *named = initial == NONE ? NULL : transition_at(w->chart, initial);
    uint32_t child =
        named && named->target_count ? targets_of(w->chart, named)[0] : first_substate(w->chart, s);
    const bool is_plain = state_at(w->chart, child)->parent == s &&
                          !(named && (named->target_count > 1 || named->flags & TRANSITION_UNRESOLVED));
    while (child != ROOT && state_at(w->chart, child)->parent != s)
        child = state_at(w->chart, child)->parent;
    if (named && !is_plain)
        add_note(w, s,
                 arena_printf(w->arena, "starts in %s", atom_string(w->chart->atoms, named->target_text)));
    if (named)
        add_content(w, s, "on start / ", named->action);
    if (child != ROOT)
        text_printf(&w->states, "%*s[*] --> s%u\n", (int)(2 * depth + 2), "", child);
}

static void add_state(Writer *w, uint32_t s, uint32_t depth);

static void add_children(Writer *w, uint32_t s, uint32_t depth) {
    bool has_region = false;
    FOR_CHILDREN (child, w->chart, s) {
        const bool is_region =
            state_at(w->chart, s)->kind == STATE_PARALLEL && state_at(w->chart, child)->kind != STATE_HISTORY;
        if (is_region && has_region)
            text_printf(&w->states, "%*s--\n", (int)(2 * depth + 2), "");
        has_region |= is_region;
        add_state(w, child, depth);
    }
    if (is_compound(state_at(w->chart, s)))
        add_start(w, s, depth);
}

static void add_state(Writer *w, uint32_t s, uint32_t depth) {
    const State *state = state_at(w->chart, s);
    const char *history = state->kind != STATE_HISTORY ? ""
                          : state->flags & STATE_DEEP  ? " (deep history)"
                                                       : " (history)";
    declare(w, &w->states, depth, arena_printf(w->arena, "%s%s", state_name(w->chart, s), history),
            name_of(w, s));
    text_put(&w->states, is_open(w, s) ? " {\n" : "\n");
    if (is_open(w, s)) {
        add_children(w, s, depth + 1);
        text_printf(&w->states, "%*s}\n", (int)(2 * depth + 2), "");
    } else if (state->last > s) {
        add_line(w, s, arena_printf(w->arena, "holds %u state%s", state->last - s, plural(state->last - s)));
    }
    if (state->kind == STATE_FINAL)
        text_printf(&w->states, "%*ss%u --> [*]\n", (int)(2 * depth + 2), "", s);
    add_content(w, s, "entry / ", state->behaviour.on_entry);
    add_content(w, s, "exit / ", state->behaviour.on_exit);
    add_content(w, s, "", state->behaviour.other);
}

static void add_arrow(Writer *w, uint32_t source, const char *target, const char *label) {
    text_printf(&w->arrows, "  s%u --> %s%s", source, target, *label ? " : " : "");
    add_wrapped(w, &w->arrows, label);
    text_char(&w->arrows, '\n');
}

static const char *label_of(const Writer *w, uint32_t t) {
    const Transition *transition = transition_at(w->chart, t);
    const char *caption = caption_text(w->arena, caption_of(w->arena, w->chart, transition));
    if (w->shown_as[transition->source] != transition->source)
        return arena_printf(w->arena, "%s%s(from %s)", caption, *caption ? " " : "",
                            state_name(w->chart, transition->source));
    return w->rivals[t] ? arena_printf(w->arena, "(%u) %s", w->rivals[t], caption) : caption;
}

/* It enters one of its targets, so each gets an arrow. */
static void add_choices(Writer *w, const Transition *transition, uint32_t source, const char *label) {
    for (uint32_t i = 0; i < transition->target_count; i++) {
        const uint32_t target = targets_of(w->chart, transition)[i];
        add_arrow(w, source,
                  w->shown_as[target] == NONE ? outsider(w, slice_of(state_name(w->chart, target)))
                                              : name_of(w, w->shown_as[target]),
                  label);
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
        add_note(w, source,
                 arena_printf(w->arena, "%s \u2192 %.*s%s", *label ? label : "(no event)", SHOW(targets),
                              transition->flags & TRANSITION_INTERNAL ? " (internal)" : ""));
    else
        add_arrow(w, source, target == NONE ? outsider(w, targets) : name_of(w, target), label);
}

static Slice diagram_of(Arena *arena, const Subject *subject, Direction direction, uint32_t rows) {
    const Chart *chart = subject->chart;
    const uint32_t top = subject->focus;
    Writer w = {arena,
                subject,
                chart,
                rival_numbers(arena, chart),
                ids_filled(arena, chart->states.count, NONE),
                NEW(arena, Text, chart->states.count),
                {.arena = arena},
                {.arena = arena},
                atoms_new(arena),
                rows};
    for (uint32_t s = top; s <= state_at(chart, top)->last; s++) {
        const bool is_hidden =
            subject->depth && state_at(chart, s)->depth > state_at(chart, top)->depth + subject->depth;
        w.shown_as[s] = is_hidden ? w.shown_as[state_at(chart, s)->parent] : s;
    }
    text_printf(&w.states, "stateDiagram-v2\n%s", direction == DIRECTION_RIGHT ? "  direction LR\n" : "");
    if (top == ROOT) {
        add_children(&w, ROOT, 0);
        add_content(&w, ROOT, "", state_at(chart, ROOT)->behaviour.other);
    } else {
        add_state(&w, top, 0);
    }
    for (uint32_t s = top; s <= state_at(chart, top)->last; s++)
        FOR_TRANSITIONS (t, chart, s)
            add_transition(&w, t);
    for (uint32_t s = top; s <= state_at(chart, top)->last; s++) {
        if (w.notes[s].length == 0)
            continue;
        text_put(&w.arrows, s == ROOT ? "  state \"the whole chart\" as s0\n" : "");
        text_printf(&w.arrows, "  note right of s%u : %s\n", s, text_string(&w.notes[s]));
    }
    text_put(&w.states, chart->states.count == 1 && !w.notes[ROOT].length ? "  [*] --> [*]\n" : "");
    text_add(&w.states, text_slice(&w.arrows));
    return text_slice(&w.states);
}

Slice draw_mermaid(Arena *arena, const Subject *subject, Direction direction) {
    const Slice usual = diagram_of(arena, subject, direction, USUAL_ROWS);
    return usual.length <= MERMAID_LIMIT ? usual : diagram_of(arena, subject, direction, 1);
}
