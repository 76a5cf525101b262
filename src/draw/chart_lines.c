/* Transitions that a sheet gives as lines of text in a frame, where arrows would hide the rest:
 *
 *     inherited from Running: reset → Off
 *     cancel → Idle, from every state here but Off */
#include "draw/builder.h"
#include "draw/labels.h"

#include <assert.h>

enum { FRAME_COLUMNS = 150, TRIGGER_COLUMNS = 70, MOST_INHERITED = 60 };

/* The event and the guard, as far as the sheet shows guards. */
static const char *trigger_of(const Builder *b, const Transition *transition) {
    const Caption caption = caption_shown(b, caption_of(b->arena, b->chart, transition), 0, false);
    const char *guard = shortened(b->arena, caption.guard, TRIGGER_COLUMNS);
    const bool has_lost_bracket = *guard && !slice_ends_with(slice_of(guard), slice_of("]"));
    const char *trigger = caption_text(
        b->arena,
        (Caption){"", caption.event, has_lost_bracket ? arena_printf(b->arena, "%s]", guard) : guard, ""});
    return *trigger ? trigger : "(no event)";
}

/* From the nearest state outward, which is the order in which they are tried. */
void add_inherited(const Builder *b, uint32_t nearest, uint32_t frame) {
    Lines *lines = &box_at(b->scene, frame)->lines;
    const Inheritance inheritance =
        inheritance_of(b->arena, b->chart, tree_owner(b->cut->tree, b->cut->top), nearest);
    const uint32_t count = inheritance.count;
    for (uint32_t i = 0; i < count && i < MOST_INHERITED; i++) {
        const uint32_t t = inheritance.at[i].transition;
        const Transition *transition = transition_at(b->chart, t);
        Link link = link_for(b, t, frame);
        link.marks |= MARK_INHERITED;
        const char *text =
            arena_printf(b->arena, "inherited from %s: %s%s", state_name(b->chart, transition->source),
                         trigger_of(b, transition), inheritance.at[i].outcome);
        lines_add_whole(b->scene, lines, text, FRAME_COLUMNS, b->scene->links.count);
        PUSH(b->arena, b->scene->links, link);
        if (transition->guard || transition->action)
            note_omitted(b, b->chart, transition, turn_of(b, t));
    }
    if (count > MOST_INHERITED)
        PUSH(b->arena, *lines,
             (Line){arena_printf(b->arena, "and %u more inherited; see the sheets above",
                                 count - MOST_INHERITED),
                    NONE});
}

/* Transitions that read alike and lead to the same place. */
typedef struct {
    const char *trigger, *outcome;
    Ids transitions, sources;
} Crowd;

static bool is_shown(const Builder *b, uint32_t s) {
    return b->box_of[s] != NONE && !b->is_hidden[s];
}

static bool is_loop(const Builder *b, const Transition *transition) {
    return transition->target_count == 1 && targets_of(b->chart, transition)[0] == transition->source;
}

/* What is marked stays an arrow, and what stays inside a folded state is on that state's sheet. */
static bool may_be_shared(const Builder *b, uint32_t t) {
    const Transition *transition = transition_at(b->chart, t);
    const uint32_t source = transition->source;
    const Comparison *comparison = b->subject->comparison;
    if (!is_counted(transition) || transition->flags & TRANSITION_UNRESOLVED || !is_shown(b, source) ||
        source == tree_owner(b->cut->tree, b->cut->top) ||
        (comparison ? comparison->transition_marks[t] : b->subject->marks[source] & MARK_NEW))
        return false;
    const bool is_folded = box_at(b->scene, b->box_of[source])->marks & MARK_FOLDED;
    return !is_folded ||
           (transition->target_count && b->box_of[targets_of(b->chart, transition)[0]] != b->box_of[source]);
}

static const char *outcome_of(const Builder *b, const Transition *transition) {
    if (transition->target_count == 0)
        return " has no target, in";
    const char *target =
        is_loop(b, transition) ? "the same state" : atom_string(b->chart->atoms, transition->target_text);
    return arena_printf(b->arena, " \u2192 %s%s, from", target,
                        is_drawn_internal(b, transition) ? " (internal)" : "");
}

/* The nearest state that holds them all. They are in the order of the text. */
static uint32_t holder_of(const Chart *chart, const Ids *states) {
    uint32_t holder = state_at(chart, states->at[0])->parent;
    while (!is_at_or_inside(chart, LAST(*states), holder))
        holder = state_at(chart, holder)->parent;
    return holder;
}

/* "a, b, c, d", or "every state here but e" where that is true and shorter. */
static const char *sources_in_words(const Builder *b, const Ids *sources, uint32_t holder) {
    Ids others = {0};
    uint32_t children = 0;
    bool is_level_shown = true;
    FOR_CHILDREN (child, b->chart, holder) {
        if (state_at(b->chart, child)->kind == STATE_HISTORY)
            continue;
        is_level_shown &= is_shown(b, child);
        if (ids_contain(sources, child))
            children++;
        else
            PUSH(b->arena, others, child);
    }
    const bool names_others = is_level_shown && children == sources->count && others.count < sources->count;
    Text text = {.arena = b->arena};
    if (names_others)
        text_put(&text, others.count ? "every state here but " : "every state here");
    const Ids *named = names_others ? &others : sources;
    for (uint32_t i = 0; i < named->count; i++)
        text_printf(&text, "%s%s", i ? ", " : "", state_name(b->chart, named->at[i]));
    return text_string(&text);
}

/* Without its arrows, the target would look as if nothing led there. */
static void note_on_target(const Builder *b, const Crowd *crowd) {
    const Transition *first = transition_at(b->chart, crowd->transitions.at[0]);
    const uint32_t target = first->target_count && !is_loop(b, first) ? targets_of(b->chart, first)[0] : NONE;
    if (target == NONE || !is_shown(b, target))
        return;
    Box *box = box_at(b->scene, b->box_of[target]);
    if (!box_is_round(box))
        lines_add_whole(
            b->scene, &box->lines,
            arena_printf(b->arena, "\u2190 %s, from %u states", crowd->trigger, crowd->sources.count),
            room_in_box(b, box).columns, NONE);
}

static void join_crowd(const Builder *b, Crowd *crowd, uint32_t t) {
    const uint32_t source = transition_at(b->chart, t)->source;
    PUSH(b->arena, crowd->transitions, t);
    if (crowd->sources.count == 0 || LAST(crowd->sources) != source)
        PUSH(b->arena, crowd->sources, source);
}

static void add_line(const Builder *b, const Crowd *crowd) {
    const uint32_t holder = holder_of(b->chart, &crowd->sources);
    assert(is_shown(b, holder));
    const uint32_t spokesman = b->scene->links.count;
    bool has_action = false;
    FOR_EACH (const uint32_t, t, crowd->transitions) {
        Link link = link_for(b, *t, b->box_of[holder]);
        link.marks |= MARK_SHARED;
        link.spokesman = spokesman;
        PUSH(b->arena, b->scene->links, link);
        has_action |= transition_at(b->chart, *t)->action != NO_ATOM;
    }
    b->scene->has_dropped_text |= has_action;
    const char *text = arena_printf(b->arena, "%s%s%s %s", crowd->trigger, has_action ? " " ACTION_MARK : "",
                                    crowd->outcome, sources_in_words(b, &crowd->sources, holder));
    lines_add_whole(b->scene, &box_at(b->scene, b->box_of[holder])->lines, text, FRAME_COLUMNS, spokesman);
}

/* It has a line for each turn that its transitions have among their rivals. */
static void add_crowd(const Builder *b, const Crowd *crowd) {
    const uint32_t *rivals = b->cut->tree->rivals;
    Ids turns = {0};
    FOR_EACH (const uint32_t, t, crowd->transitions)
        PUSH(b->arena, turns, rivals[*t]);
    ids_sort_unique(&turns);
    FOR_EACH (const uint32_t, turn, turns) {
        Crowd alike = {crowd->trigger, crowd->outcome, {0}, {0}};
        FOR_EACH (const uint32_t, t, crowd->transitions)
            if (rivals[*t] == *turn)
                join_crowd(b, &alike, *t);
        assert(alike.transitions.count);
        if (*turn)
            alike.trigger =
                arena_printf(b->arena, "%s %s", turn_of(b, alike.transitions.at[0]), crowd->trigger);
        add_line(b, &alike);
    }
    note_on_target(b, crowd);
}

const bool *add_shared(const Builder *b) {
    bool *is_shared = NEW(b->arena, bool, b->chart->transitions.count);
    if (b->cut->crowd == 0)
        return is_shared;
    Atoms *keys = atoms_new(b->arena);
    VEC(Crowd) crowds = {0};
    const uint32_t owner = tree_owner(b->cut->tree, b->cut->top);
    for (uint32_t s = owner; s <= state_at(b->chart, owner)->last; s++) {
        FOR_TRANSITIONS (t, b->chart, s) {
            if (!may_be_shared(b, t))
                continue;
            const Transition *transition = transition_at(b->chart, t);
            const Crowd own = {trigger_of(b, transition), outcome_of(b, transition), {0}, {0}};
            const Atom key =
                atom_intern(keys, slice_of(arena_printf(b->arena, "%s\n%s", own.trigger, own.outcome)));
            if (key > crowds.count)
                PUSH(b->arena, crowds, own);
            assert(key > 0 && key <= crowds.count);
            join_crowd(b, &crowds.at[key - 1], t);
        }
    }
    FOR_EACH (const Crowd, crowd, crowds) {
        if (crowd->sources.count < b->cut->crowd)
            continue;
        add_crowd(b, crowd);
        FOR_EACH (const uint32_t, t, crowd->transitions)
            is_shared[*t] = true;
    }
    return is_shared;
}
