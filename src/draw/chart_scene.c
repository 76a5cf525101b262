/* A chart in the notation of UML statecharts: here, its transitions. */
#include "draw/builder.h"

enum { MOST_INDIRECT = 20, MOST_STUBS = 8 };

/* The boxes that a transition leads to, each once. `skipped` is left out. */
static Ids target_boxes(Builder *b, const Transition *transition, uint32_t skipped) {
    Ids boxes = {0};
    for (uint32_t i = 0; i < transition->target_count; i++) {
        const uint32_t box = box_or_stub(b, targets_of(b->chart, transition)[i]);
        if (box != skipped && !ids_contain(&boxes, box))
            PUSH(b->arena, boxes, box);
    }
    Slice rest = atom_slice(b->chart->atoms,
                            transition->flags & TRANSITION_UNRESOLVED ? transition->target_text : NO_ATOM);
    for (Slice id; (id = slice_next_token(&rest)).length;)
        if (chart_find_state(b->chart, atom_find(b->chart->atoms, id)) == NONE &&
            !ids_contain(&boxes, stub_for_unknown(b, id)))
            PUSH(b->arena, boxes, stub_for_unknown(b, id));
    return boxes;
}

/* Returns the arrows, of which the first has the label. */
static Ids add_arrows(const Builder *b, ArrowKind kind, uint32_t marks, uint32_t source, const Ids *targets) {
    Ids arrows = {0};
    for (uint32_t i = 0; i < targets->count; i++) {
        const uint32_t arrow = i > 0 ? arrows.at[0] + i
                               : targets->count == 1
                                   ? scene_marked_arrow(b->scene, kind, marks, source, targets->at[0])
                                   : scene_fork(b->scene, kind, marks, source, targets);
        PUSH(b->arena, arrows, arrow);
    }
    return arrows;
}

/* Equal captions on one arrow stand once. Returns whether all of it is shown. */
static bool add_caption(Builder *b, Link *next, Caption caption, bool is_indirect) {
    const uint32_t index = next->arrows.at[0];
    const uint32_t link = b->scene->links.count;
    Arrow *arrow = &b->scene->arrows.at[index];
    while (b->arrow_tallies.count <= index)
        PUSH(b->arena, b->arrow_tallies, (ArrowTally){0});
    ArrowTally *indirect = &b->arrow_tallies.at[index];
    const Slice key =
        slice_of(arena_printf(b->arena, "%u %s %s", index, caption.lead, caption_text(b->arena, caption)));
    if (atom_find(b->captions, key)) {
        Tally *tally = &b->tallies.at[atom_find(b->captions, key) - 1];
        tally->count++;
        next->spokesman = tally->link;
        return tally->is_whole;
    }
    if (is_indirect && *caption_text(b->arena, caption) && indirect->shown++ >= MOST_INDIRECT) {
        indirect->left_out++;
        indirect->last_link = link;
        return false;
    }
    const uint32_t first = arrow->lines.count;
    const bool is_whole = caption_add_lines(b->scene, &arrow->lines, caption, room_on_arrow(b), link);
    atom_intern(b->captions, key);
    PUSH(b->arena, b->tallies,
         (Tally){index, arrow->lines.count > first ? arrow->lines.count - 1 : NONE, link, 1, is_whole});
    return is_whole;
}

/* A bare arrow means "no event", but one that has the labels of other transitions has to say so. */
static void name_empty_captions(const Builder *b) {
    FOR_EACH (Tally, tally, b->tallies) {
        Lines *lines = &b->scene->arrows.at[tally->arrow].lines;
        if (tally->line != NONE || lines->count == 0)
            continue;
        tally->line = lines->count;
        PUSH(b->arena, *lines, (Line){"(no event)", tally->link});
    }
}

static void add_counts(const Builder *b) {
    FOR_EACH (const Tally, tally, b->tallies) {
        if (tally->count == 1 || tally->line == NONE)
            continue;
        Line *line = &b->scene->arrows.at[tally->arrow].lines.at[tally->line];
        line->text = arena_printf(b->arena, "%s \u00D7%u", line->text, tally->count);
    }
    for (uint32_t arrow = 0; arrow < b->arrow_tallies.count; arrow++) {
        const ArrowTally *tally = &b->arrow_tallies.at[arrow];
        if (tally->left_out)
            PUSH(b->arena, b->scene->arrows.at[arrow].lines,
                 (Line){arena_printf(b->arena, "and %u more", tally->left_out), tally->last_link});
    }
}

static bool says_the_same(Caption a, Caption b) {
    return strcmp(a.guard, b.guard) == 0 && strcmp(a.action, b.action) == 0;
}

bool add_link(Builder *b, Link link, ArrowKind kind, const Ids *targets, Caption caption, bool is_indirect) {
    const uint32_t index = b->scene->links.count;
    const char *sign = link.marks & MARK_ADDED     ? "+"
                       : link.marks & MARK_REMOVED ? "\u2212"
                       : link.marks & MARK_CHANGED ? "\u0394"
                                                   : "";
    if (*sign)
        caption.lead = arena_printf(b->arena, "%s%s%s", sign, *caption.lead ? " " : "", caption.lead);
    link.arrows = add_arrows(b, kind, link.marks, link.box, targets);
    FOR_EACH (const uint32_t, arrow, link.arrows)
        b->scene->arrows.at[*arrow].first_link = MIN(b->scene->arrows.at[*arrow].first_link, index);
    if (targets->count == 0 && !*caption_text(b->arena, caption))
        caption.event = "(no event)";
    Box *box = box_at(b->scene, link.box);
    is_indirect &= b->cut->is_sheet && !*sign;
    const Caption shown = caption_shown(b, caption, link.marks, is_indirect);
    const bool is_uncut = targets->count
                              ? add_caption(b, &link, shown, is_indirect)
                              : caption_add_lines(b->scene, &box->lines, shown, room_in_box(b, box), index);
    PUSH(b->arena, b->scene->links, link);
    return is_uncut && says_the_same(shown, caption);
}

const char *link_tooltip(Arena *arena, const Chart *chart, const Transition *transition, Site site) {
    const char *text = caption_text(arena, caption_of(arena, chart, transition));
    return arena_printf(arena, "%s%s%s%s%s%s\nline %s", state_name(chart, transition->source),
                        transition->target_text ? " \u2192 " : "",
                        atom_string(chart->atoms, transition->target_text),
                        transition->flags & TRANSITION_INTERNAL ? " (internal)" : "", *text ? "\n" : "", text,
                        source_line_name(site.source, site.offset));
}

Link link_for(const Builder *b, uint32_t t, uint32_t box) {
    const Transition *transition = transition_at(b->chart, t);
    const Comparison *comparison = b->subject->comparison;
    const Site site = site_of(b, transition->extent);
    const State *source = state_at(b->chart, transition->source);
    return (Link){
        .tooltip = link_tooltip(b->arena, b->chart, transition, site),
        .source = transition->source == ROOT ? NULL : atom_string(b->chart->atoms, source->id),
        .target = transition->target_count ? state_name(b->chart, targets_of(b->chart, transition)[0]) : NULL,
        .line = source_line_number(site.source, site.offset),
        .box = box,
        .transition = t,
        .spokesman = NONE,
        .is_foreign = !is_counted(transition),
        .marks =
            comparison ? comparison->transition_marks[t] : b->subject->marks[transition->source] & MARK_NEW};
}

bool is_drawn_internal(const Builder *b, const Transition *transition) {
    bool is_internal = transition->flags & TRANSITION_INTERNAL && transition->target_count;
    for (uint32_t i = 0; i < transition->target_count; i++)
        is_internal &= is_at_or_inside(b->chart, targets_of(b->chart, transition)[i], transition->source);
    return is_internal;
}

static void add_transition(Builder *b, uint32_t t) {
    const Transition *transition = transition_at(b->chart, t);
    const bool is_hidden = b->is_hidden[transition->source];
    const bool comes_in = b->box_of[transition->source] == NONE;
    Link link = link_for(b, t, box_or_stub(b, transition->source));
    /* What stays inside a folded state is on that state's own sheet. */
    const bool is_folded = is_hidden || (b->cut->is_sheet && box_at(b->scene, link.box)->marks & MARK_FOLDED);
    const Ids targets = target_boxes(b, transition, is_folded ? link.box : NONE);
    if (is_hidden || (is_folded && targets.count == 0))
        mark_inside(b, link.box, link.marks & ~(uint32_t)MARK_NEW);
    if (is_folded && targets.count == 0)
        return;
    const uint32_t target = transition->target_count ? targets_of(b->chart, transition)[0] : NONE;
    if (!b->cut->is_sheet) { /* the ids are those of the boxes */
        link.source = box_at(b->scene, link.box)->id;
        link.target = targets.count ? box_at(b->scene, targets.at[0])->id : NULL;
    }
    Caption caption = caption_of(b->arena, b->chart, transition);
    link.has_rival = b->cut->tree->rivals[t] > 0 && !is_hidden && !comes_in;
    caption.lead = link.has_rival ? turn_of(b, t) : "";
    link.marks |= is_hidden ? MARK_PARTIAL : 0;
    const bool ends_in_joined_stub =
        b->joins_stubs && targets.count && target != NONE && b->box_of[target] == NONE &&
        strcmp(box_at(b->scene, targets.at[0])->title, title_for(b, link.target)) != 0;
    /* A transition into a folded box is shown whole as a way into that box's sheet. */
    const bool ends_hidden = target != NONE && b->is_hidden[target];
    /* The label names the real target, unless the arrow may stand for very many transitions. */
    const bool names_target =
        !is_hidden && (ends_in_joined_stub ||
                       (ends_hidden && !comes_in && box_at(b->scene, b->box_of[target])->kind != BOX_PART));
    if (names_target)
        caption.event = arena_printf(b->arena, "%s%s\u2192 %s", caption.event, *caption.event ? " " : "",
                                     state_name(b->chart, target));
    if (!add_link(b, link, is_drawn_internal(b, transition) ? ARROW_INTERNAL : ARROW_EXTERNAL, &targets,
                  caption, is_hidden || ends_hidden || (comes_in && b->joins_stubs)) ||
        (ends_hidden && !names_target))
        note_omitted(b, b->chart, transition, turn_of(b, t));
}

static bool leads_into_picture(const Builder *b, const Transition *transition) {
    for (uint32_t i = 0; i < transition->target_count; i++)
        if (b->box_of[targets_of(b->chart, transition)[i]] != NONE)
            return true;
    return false;
}

static void add_default(Builder *b, uint32_t from, const Transition *transition) {
    const Ids targets = target_boxes(b, transition, NONE);
    const Ids arrows = add_arrows(b, ARROW_INITIAL, 0, from, &targets);
    if (arrows.count == 0)
        return;
    const Caption caption = caption_of(b->arena, b->chart, transition);
    const Caption shown = caption_shown(b, caption, 0, false);
    if (!caption_add_lines(b->scene, &b->scene->arrows.at[arrows.at[0]].lines, shown, room_on_arrow(b),
                           NONE) ||
        !says_the_same(shown, caption))
        note_omitted(b, b->chart, transition, "");
}

/* On the sheet of a part, the level may start elsewhere. */
static void add_initial(Builder *b, uint32_t s, bool is_in_part) {
    const State *state = state_at(b->chart, s);
    if (!is_compound(state) || box_at(b->scene, b->box_of[s])->marks & MARK_FOLDED)
        return;
    const Transition *named = state->initial != NONE && transition_at(b->chart, state->initial)->target_text
                                  ? transition_at(b->chart, state->initial)
                                  : NULL;
    const uint32_t first =
        b->first_include[s] != NONE ? b->first_include[s] : b->box_of[first_substate(b->chart, s)];
    if (named ? is_in_part && !leads_into_picture(b, named) : first == NONE)
        return;
    const uint32_t dot = scene_add_box(b->scene, b->box_of[s], BOX_INITIAL, NULL);
    if (named)
        add_default(b, dot, named);
    else
        scene_arrow(b->scene, ARROW_INITIAL, dot, first);
}

/* Whether it comes from outside the sheet to a state inside its frame. */
static bool is_way_in(const Builder *b, const Transition *transition, uint32_t owner) {
    if (transition->role != ROLE_NORMAL || b->box_of[transition->source] != NONE ||
        is_at_or_inside(b->chart, owner, transition->source))
        return false;
    const bool only_meets_frame =
        transition->target_count == 1 && targets_of(b->chart, transition)[0] == owner && owner != b->cut->top;
    return leads_into_picture(b, transition) && !only_meets_frame;
}

static uint32_t count_outer_ends(const Builder *b, uint32_t owner) {
    Ids ends = {0};
    FOR_EACH (const Transition, transition, b->chart->transitions) {
        if (is_way_in(b, transition, owner))
            PUSH(b->arena, ends, transition->source);
        for (uint32_t i = 0; b->box_of[transition->source] != NONE && i < transition->target_count; i++)
            if (b->box_of[targets_of(b->chart, transition)[i]] == NONE)
                PUSH(b->arena, ends, targets_of(b->chart, transition)[i]);
    }
    ids_sort_unique(&ends);
    return ends.count;
}

void draw_cut(Scene *scene, const Subject *subject, const Cut *cut) {
    const Chart *chart = subject->chart;
    Builder b = {.scene = scene,
                 .arena = scene->arena,
                 .subject = subject,
                 .cut = cut,
                 .chart = chart,
                 .box_of = ids_filled(scene->arena, chart->states.count, NONE),
                 .is_hidden = NEW(scene->arena, bool, chart->states.count),
                 .first_include = ids_filled(scene->arena, chart->states.count, NONE),
                 .stub_names = atoms_new(scene->arena),
                 .captions = atoms_new(scene->arena)};
    const uint32_t owner = tree_owner(cut->tree, cut->top);
    const bool is_part = owner != cut->top;
    if (cut->top == ROOT)
        note_top_level(&b);
    add_boxes(&b);
    b.joins_stubs = cut->is_sheet && count_outer_ends(&b, owner) > MOST_STUBS;
    if (cut->is_sheet && owner != ROOT)
        add_inherited(&b, is_part ? owner : state_at(chart, owner)->parent, b.box_of[owner]);
    const bool *is_shared = add_shared(&b);
    for (uint32_t s = owner; s <= state_at(chart, owner)->last; s++) {
        if (b.box_of[s] != NONE && !b.is_hidden[s])
            add_initial(&b, s, is_part && s == owner);
        if (b.box_of[s] == NONE || (is_part && s == owner))
            continue;
        FOR_TRANSITIONS (t, chart, s) {
            if (is_shared[t])
                note_omitted(&b, chart, transition_at(chart, t), turn_of(&b, t));
            else if (transition_at(chart, t)->role == ROLE_NORMAL)
                add_transition(&b, t);
            else if (!b.is_hidden[s])
                add_default(&b, b.box_of[s], transition_at(chart, t));
        }
    }
    for (uint32_t t = 0; cut->is_sheet && t < chart->transitions.count; t++)
        if (is_way_in(&b, transition_at(chart, t), owner))
            add_transition(&b, t);
    if (subject->comparison)
        add_ghosts(&b);
    name_empty_captions(&b);
    add_counts(&b);
    group_omissions(&b);
}

void draw_chart(Scene *scene, const Subject *subject) {
    Cut cut = cut_at_depth(scene->arena, subject->chart, subject->focus, subject->depth);
    if (subject->detail == TEXT_EVENTS || subject->detail == TEXT_GUARDS)
        cut.detail = subject->detail == TEXT_EVENTS ? DETAIL_EVENTS : DETAIL_GUARDS;
    if (subject->focus == ROOT)
        scene_expect(scene, subject->chart->states.count, subject->chart->transitions.count);
    draw_cut(scene, subject, &cut);
}
