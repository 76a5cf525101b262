/* How much of a chart's guards and actions a picture shows, and the list of what it leaves out. */
#include "draw/builder.h"
#include "draw/labels.h"

enum { LINE_COLUMNS = 42, WIDE_COLUMNS = 84, LABEL_COLUMNS = 30 };

static const struct {
    uint32_t in_box, on_arrow, of_guard;
} rows[] = {[DETAIL_WHOLE] = {30, 30, 30}, [DETAIL_USUAL] = {4, 4, 4},    [DETAIL_BRIEF] = {2, 1, 4},
            [DETAIL_GUARDS] = {1, 2, 4},   [DETAIL_TRIGGERS] = {1, 2, 2}, [DETAIL_EVENTS] = {1, 1, 1}};

/* A box that is open has the width of its children to spare. */
Room room_in_box(const Builder *b, const Box *box) {
    return (Room){box->children.count > 2 ? WIDE_COLUMNS : LINE_COLUMNS, rows[b->cut->detail].in_box,
                  rows[b->cut->detail].of_guard};
}

Room room_on_arrow(const Builder *b) {
    return (Room){LABEL_COLUMNS, rows[b->cut->detail].on_arrow, rows[b->cut->detail].of_guard};
}

/* What a change has altered is what its reader came for, so a sheet that chooses for itself keeps that text.
 */
static Detail detail_for(const Builder *b, uint32_t marks) {
    const bool is_kept = marks & MARK_CHANGED && b->subject->detail == TEXT_AUTO;
    return is_kept ? MIN(b->cut->detail, DETAIL_BRIEF) : b->cut->detail;
}

Caption caption_shown(const Builder *b, Caption caption, uint32_t marks, bool is_indirect) {
    const Detail detail = MAX(detail_for(b, marks), is_indirect ? DETAIL_TRIGGERS : DETAIL_WHOLE);
    const bool drops_action = *caption.action && detail >= DETAIL_GUARDS;
    const bool drops_guard = *caption.guard && detail >= (*caption.event ? DETAIL_TRIGGERS : DETAIL_EVENTS);
    b->scene->has_dropped_text |= drops_action || drops_guard;
    return (Caption){caption.lead, caption.event, drops_guard ? GUARD_MARK : caption.guard,
                     drops_action ? ACTION_MARK : caption.action};
}

static const char *one_a_line(Arena *arena, const Phrases *phrases) {
    Text text = {.arena = arena};
    FOR_EACH (const char *const, phrase, *phrases)
        text_printf(&text, "%s%s", text.length ? "\n" : "", *phrase);
    return text_string(&text);
}

const char *turn_of(const Builder *b, uint32_t t) {
    return b->cut->tree->rivals[t] ? arena_printf(b->arena, "%u.", b->cut->tree->rivals[t]) : "";
}

void note_omitted(const Builder *b, const Chart *chart, const Transition *transition, const char *lead) {
    if (!b->cut->is_sheet)
        return;
    const Phrases actions = phrases_of(b->arena, atom_slice(chart->atoms, transition->action));
    const char *event = caption_of(b->arena, chart, transition).event;
    const char *occasion = transition->role != ROLE_NORMAL ? "by default" : *event ? "" : "no event";
    PUSH(b->arena, b->scene->omissions,
         (Omission){state_name(chart, transition->source), lead, event, occasion,
                    atom_string(chart->atoms, transition->guard),
                    atom_string(chart->atoms, transition->target_text), one_a_line(b->arena, &actions)});
}

/* Returns whether all is shown. */
static bool add_actions(const Builder *b, Box *box, const char *word, const Phrases *phrases) {
    const char *text = arena_printf(b->arena, "%s / %s", word, phrases_joined(b->arena, phrases));
    return lines_add_wrapped(b->scene, &box->lines, text, room_in_box(b, box), NONE);
}

/* Invocations are all shown, and `most` of the rest. Returns whether that is all. */
static bool add_other_content(const Builder *b, Box *box, const Phrases *phrases, uint32_t most) {
    bool is_whole = true;
    uint32_t count = 0;
    FOR_EACH (const char *const, phrase, *phrases) {
        const Slice text = slice_of(*phrase);
        if (slice_starts_with(text, slice_of("with ")) ||
            (slice_starts_with(text, slice_of("include")) && !(box->marks & MARK_FOLDED)))
            continue;
        if (slice_starts_with(text, slice_of("invoke")) || count++ < most)
            is_whole &= lines_add_wrapped(b->scene, &box->lines, *phrase, room_in_box(b, box), NONE);
    }
    if (count > most)
        PUSH(b->arena, box->lines,
             (Line){most ? arena_printf(b->arena, "and %u more", count - most) : "declares \u2026", NONE});
    return is_whole && count <= most;
}

void note_top_level(const Builder *b) {
    const Atom content = state_at(b->chart, ROOT)->behaviour.other;
    const Phrases phrases = phrases_of(b->arena, atom_slice(b->chart->atoms, content));
    if (phrases.count)
        PUSH(b->arena, b->scene->omissions,
             (Omission){state_name(b->chart, ROOT), "", "", "declares", "", "",
                        one_a_line(b->arena, &phrases)});
}

void add_behaviour(const Builder *b, uint32_t s, Text *tooltip) {
    static const struct {
        const char *word, *occasion;
    } kinds[] = {[SINK_ENTRY] = {"entry", "on entry"},
                 [SINK_EXIT] = {"exit", "on exit"},
                 [SINK_OTHER] = {"", "declares"}};
    const Behaviour *behaviour = &state_at(b->chart, s)->behaviour;
    const Atom contents[] = {[SINK_ENTRY] = behaviour->on_entry,
                             [SINK_EXIT] = behaviour->on_exit,
                             [SINK_OTHER] = behaviour->other};
    Box *box = box_at(b->scene, b->box_of[s]);
    const bool has_own_sheet = b->cut->is_sheet && box->marks & MARK_FOLDED;
    const bool drops_text = detail_for(b, box->marks) >= DETAIL_GUARDS;
    for (Sink sink = SINK_ENTRY; sink <= SINK_OTHER; sink++) {
        const Phrases phrases = phrases_of(b->arena, atom_slice(b->chart->atoms, contents[sink]));
        if (phrases.count == 0)
            continue;
        const char *whole = one_a_line(b->arena, &phrases);
        text_printf(tooltip, "\n%s%s%s", kinds[sink].word, sink == SINK_OTHER ? "" : " / ", whole);
        if (has_own_sheet)
            continue;
        bool is_whole = false;
        if (sink == SINK_OTHER)
            is_whole = add_other_content(b, box, &phrases,
                                         drops_text ? 0 : MAX(room_in_box(b, box).guard_rows - 1, 1));
        else if (!drops_text)
            is_whole = add_actions(b, box, kinds[sink].word, &phrases);
        else if (box->lines.count)
            LAST(box->lines).text = "entry, exit " ACTION_MARK;
        else
            PUSH(b->arena, box->lines,
                 (Line){arena_printf(b->arena, "%s " ACTION_MARK, kinds[sink].word), NONE});
        b->scene->has_dropped_text |= drops_text && !is_whole;
        if (!is_whole && b->cut->is_sheet)
            PUSH(b->arena, b->scene->omissions,
                 (Omission){state_name(b->chart, s), "", "", kinds[sink].occasion, "", "", whole});
    }
}

void group_omissions(const Builder *b) {
    Omissions *omissions = &b->scene->omissions;
    if (omissions->count < 2)
        return;
    /* What is of the root, or of another state without an id here, comes first. */
    Omissions *by_state = NEW(b->arena, Omissions, b->chart->states.count);
    FOR_EACH (const Omission, omission, *omissions) {
        const uint32_t s = chart_find_state(b->chart, atom_find(b->chart->atoms, slice_of(omission->state)));
        PUSH(b->arena, by_state[s == NONE ? ROOT : s], *omission);
    }
    omissions->count = 0;
    for (uint32_t s = 0; s < b->chart->states.count; s++)
        FOR_EACH (const Omission, omission, by_state[s])
            PUSH(b->arena, *omissions, *omission);
}
