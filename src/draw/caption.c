/* Labels: `event [guard] / action`. */
#include "draw/caption.h"

#include "chart/events.h"
#include "draw/labels.h"

enum { MOST_RIVALS = 2000 };

Caption caption_of(Arena *arena, const Chart *chart, const Transition *transition) {
    const Atoms *atoms = chart->atoms;
    const Phrases actions = phrases_of(arena, atom_slice(atoms, transition->action));
    Caption caption = {"", atom_string(atoms, transition->event), "", ""};
    if (transition->flags & TRANSITION_FOREIGN) {
        const Phrases own = phrases_of(arena, atom_slice(atoms, transition->unknown));
        caption.event = arena_printf(arena, "\u00AB%s\u00BB %s", phrases_joined(arena, &own), caption.event);
    }
    if (transition->guard)
        caption.guard = arena_printf(arena, "[%s]", atom_string(atoms, transition->guard));
    if (actions.count)
        caption.action = arena_printf(arena, "/ %s", phrases_joined(arena, &actions));
    return caption;
}

const char *caption_text(Arena *arena, Caption caption) {
    const Slice event = slice_of(caption.event);
    if (!*caption.guard && !*caption.action && slice_trim(event).length == event.length)
        return caption.event;
    const Slice text = slice_trim(slice_of(arena_printf(
        arena, "%s%s%s %s", caption.event, *caption.guard ? " " : "", caption.guard, caption.action)));
    return arena_printf(arena, "%.*s", SHOW(text));
}

/* `shown`, which is `whole` shortened; unless another text of the scene looks like that already.
 * For `send order to=kitchen` after `send order to=bar`, both cut short, gives `send… to=kitchen`. */
static const char *distinct(Scene *scene, const char *whole, const char *shown, uint32_t columns) {
    enum { CONTEXT = 6 };
    for (uint32_t try = 0;; try++) {
        const Atom key = atom_intern(scene->shown, slice_of(shown));
        if (key > scene->wholes.count)
            PUSH(scene->arena, scene->wholes, whole);
        if (key == NO_ATOM || strcmp(scene->wholes.at[key - 1], whole) == 0)
            return shown;
        size_t same = 0;
        while (whole[same] == scene->wholes.at[key - 1][same])
            same++;
        for (same -= MIN(same, CONTEXT); same && ((unsigned char)whole[same] & 0xC0U) == 0x80;)
            same--;
        shown = try < 2 && same
                    ? arena_printf(scene->arena, "%s%s", shortened(scene->arena, whole, columns / 2),
                                   shortened(scene->arena, whole + same, columns / 2 + CONTEXT))
                    : arena_printf(scene->arena, "%s (%u)", shortened(scene->arena, whole, columns), try + 1);
    }
}

bool lines_add_wrapped(Scene *scene, Lines *lines, const char *text, Room room, uint32_t link) {
    Arena *arena = scene->arena;
    const char *whole = shortened(arena, text, NONE);
    const uint32_t most = room.rows * room.columns;
    const char *cut = distinct(scene, whole, shortened(arena, whole, most), most);
    const bool has_lost_bracket = whole[0] == '[' && slice_ends_with(slice_of(cut), slice_of("\u2026"));
    Slice rest = slice_of(has_lost_bracket ? arena_printf(arena, "%s]", cut) : cut);
    while (rest.length) {
        const Slice line = {rest.at, room.rows == 1 ? rest.length : line_length(rest, room.columns)};
        PUSH(arena, *lines, (Line){arena_printf(arena, "%.*s", SHOW(slice_trim(line))), link});
        rest = slice_from(rest, line.length);
    }
    return strcmp(cut, whole) == 0;
}

void lines_add_whole(Scene *scene, Lines *lines, const char *text, uint32_t columns, uint32_t link) {
    for (Slice rest = slice_of(wrapped_name(scene->arena, text, columns)); rest.length;) {
        const Slice line = slice_trim(slice_next_line(&rest));
        PUSH(scene->arena, *lines, (Line){arena_printf(scene->arena, "%.*s", SHOW(line)), link});
    }
}

/* A long caption gives each part its own lines. */
bool caption_add_lines(Scene *scene, Lines *lines, Caption caption, Room room, uint32_t link) {
    Arena *arena = scene->arena;
    const uint32_t first = lines->count;
    const char *whole = shortened(arena, caption_text(arena, caption), NONE);
    bool is_whole = true;
    const bool has_only_marks =
        strlen(caption.guard) + strlen(caption.action) <= strlen(GUARD_MARK ACTION_MARK);
    if (strlen(whole) <= room.columns) {
        if (*whole || *caption.lead)
            PUSH(arena, *lines, (Line){whole, link});
    } else if (has_only_marks) {
        lines_add_whole(scene, lines, whole, room.columns * 3 / 2, link);
    } else {
        lines_add_whole(scene, lines, caption.event, 2 * room.columns, link);
        is_whole &=
            lines_add_wrapped(scene, lines, caption.guard, (Room){room.columns, room.guard_rows, 0}, link);
        if (strcmp(caption.action, ACTION_MARK) == 0)
            LAST(*lines).text = arena_printf(arena, "%s " ACTION_MARK, LAST(*lines).text);
        else
            is_whole &= lines_add_wrapped(scene, lines, caption.action, room, link);
    }
    if (*caption.lead)
        lines->at[first].text = arena_printf(arena, "%s%s%s", caption.lead, *lines->at[first].text ? " " : "",
                                             lines->at[first].text);
    return is_whole;
}

static void number_rivals(Arena *arena, const Chart *chart, const Ids *own, uint32_t *numbers) {
    Ids *stems = NEW(arena, Ids, own->count);
    for (uint32_t later = 0; later < own->count; later++) {
        transition_stems(arena, chart, transition_at(chart, own->at[later]), DIALECT_STANDARD, &stems[later]);
        for (uint32_t earlier = 0; earlier < later; earlier++) {
            if (!stems_overlap(chart, &stems[earlier], &stems[later]))
                continue;
            numbers[own->at[earlier]] = MAX(numbers[own->at[earlier]], 1);
            numbers[own->at[later]] = MAX(numbers[own->at[later]], numbers[own->at[earlier]] + 1);
        }
    }
}

const uint32_t *rival_numbers(Arena *arena, const Chart *chart) {
    uint32_t *numbers = NEW(arena, uint32_t, chart->transitions.count);
    Ids own = {0};
    for (uint32_t s = 0; s < chart->states.count; s++) {
        own.count = 0;
        FOR_TRANSITIONS (t, chart, s)
            if (is_counted(transition_at(chart, t)))
                PUSH(arena, own, t);
        if (own.count > 1 && own.count <= MOST_RIVALS)
            number_rivals(arena, chart, &own, numbers);
    }
    return numbers;
}

static const char *inherited_outcome(Arena *arena, const Chart *chart, const Transition *transition,
                                     uint32_t taker) {
    Text outcome = {.arena = arena};
    if (transition->target_text)
        text_printf(&outcome, " \u2192 %s", atom_string(chart->atoms, transition->target_text));
    if (transition->flags & TRANSITION_INTERNAL && transition_domain(chart, transition) == transition->source)
        text_put(&outcome, " (internal)");
    if (taker != NONE)
        text_printf(&outcome, " (but %s takes it first)", state_name(chart, taker));
    return text_string(&outcome);
}

Inheritance inheritance_of(Arena *arena, const Chart *chart, uint32_t heir, uint32_t nearest) {
    Ids tried = {0};
    for (uint32_t s = heir; s != ROOT; s = state_at(chart, s)->parent)
        FOR_TRANSITIONS (t, chart, s)
            if (transition_at(chart, t)->role == ROLE_NORMAL)
                PUSH(arena, tried, t);
    uint32_t *takers = ids_filled(arena, tried.count, NONE);
    Shadow shadow = shadow_new(arena, chart, chart_engine(chart, ENGINE_PORTABLE));
    Inheritance inheritance = {0};
    for (uint32_t i = 0; i < tried.count; i++) {
        const Transition *transition = transition_at(chart, tried.at[i]);
        if (is_at_or_inside(chart, nearest, transition->source))
            PUSH(arena, inheritance,
                 (Inherited){tried.at[i], inherited_outcome(arena, chart, transition, takers[i])});
        if (!is_counted(transition) || is_conditional(transition) || tried.count > MOST_RIVALS)
            continue;
        shadow_add(&shadow, transition);
        for (uint32_t later = i + 1; later < tried.count; later++) {
            const Transition *rival = transition_at(chart, tried.at[later]);
            if (takers[later] == NONE && is_counted(rival) && shadow_covers(&shadow, rival))
                takers[later] = transition->source;
        }
    }
    return inheritance;
}
