/* What a change has removed, drawn where it was. */
#include "draw/builder.h"
#include "draw/labels.h"

/* By old state: its box. One that is gone gets a ghost in what is left of its parent, unless it only held
 * others. */
static const uint32_t *add_ghost_states(const Builder *b, const Comparison *comparison) {
    const Chart *older = comparison->older;
    uint32_t *boxes = NEW(b->arena, uint32_t, older->states.count);
    for (uint32_t s = 0; s < older->states.count; s++) {
        const State *state = state_at(older, s);
        boxes[s] =
            comparison->successor[s] != NONE ? b->box_of[comparison->successor[s]] : boxes[state->parent];
        const uint32_t now = comparison->successor[s];
        if (now != NONE && boxes[s] != NONE && !b->is_hidden[now] && state->kind != STATE_HISTORY &&
            state->id != state_at(b->chart, now)->id)
            box_at(b->scene, boxes[s])->note =
                arena_printf(b->arena, "was %s", shortened(b->arena, state_name(older, s), NONE));
        if (now != NONE || boxes[s] == NONE || state->last > s)
            continue;
        if (box_at(b->scene, boxes[s])->marks & MARK_FOLDED) {
            mark_inside(b, boxes[s], MARK_REMOVED);
            continue;
        }
        boxes[s] = scene_add_box(b->scene, boxes[s], BOX_STATE, title_for(b, state_name(older, s)));
        Box *ghost = box_at(b->scene, boxes[s]);
        ghost->id = ghost->state = state_name(older, s);
        ghost->marks = MARK_REMOVED;
        ghost->note = "removed";
        ghost->tooltip = arena_printf(b->arena, "%s\nremoved; it was at line %s", ghost->id,
                                      source_line_name(older->source, state->extent.start));
    }
    return boxes;
}

void add_ghosts(Builder *b) {
    const Comparison *comparison = b->subject->comparison;
    const Chart *older = comparison->older;
    const uint32_t *boxes = add_ghost_states(b, comparison);
    FOR_EACH (const uint32_t, t, comparison->removed_transitions) {
        const Transition *transition = transition_at(older, *t);
        const uint32_t source = boxes[transition->source];
        const uint32_t now = comparison->successor[transition->source];
        if (source == NONE)
            continue;
        if (box_at(b->scene, source)->marks & MARK_FOLDED && (now == NONE || b->is_hidden[now])) {
            mark_inside(b, source, MARK_REMOVED);
            continue;
        }
        Ids targets = {0};
        for (uint32_t i = 0; i < transition->target_count; i++) {
            const uint32_t target = targets_of(older, transition)[i];
            const uint32_t box = boxes[target] == NONE && comparison->successor[target] != NONE
                                     ? box_or_stub(b, comparison->successor[target])
                                     : boxes[target];
            if (box != NONE && box != CANVAS && !ids_contain(&targets, box))
                PUSH(b->arena, targets, box);
        }
        const Site site = {older->source, transition->extent.start};
        const Link link = {.tooltip = link_tooltip(b->arena, older, transition, site),
                           .source = box_at(b->scene, source)->id,
                           .target = targets.count ? box_at(b->scene, targets.at[0])->id : NULL,
                           .line = source_line_number(site.source, site.offset),
                           .box = source,
                           .transition = *t,
                           .spokesman = NONE,
                           .marks = MARK_REMOVED};
        if (!add_link(b, link, ARROW_EXTERNAL, &targets, caption_of(b->arena, older, transition), false))
            note_omitted(b, older, transition, "\u2212");
    }
}
