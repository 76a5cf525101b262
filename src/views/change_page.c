/* The review page of a change: both versions, the changes, the findings, and the way to a difference. */
#include "views/moves.h"
#include "views/page_items.h"

static void add_findings(const Changes *changes, bool is_new, Page *page) {
    Diagnostics findings = {.arena = changes->arena};
    const char *heading = NULL;
    FOR_EACH (const ChangedFinding, changed, changes->findings) {
        if (changed->is_new != is_new)
            continue;
        heading = finding_heading(changed);
        PUSH(changes->arena, findings.items, *changed->finding);
    }
    page_add_findings(page, heading, is_new ? '!' : '-', &findings, is_new ? changes->newer : changes->older,
                      is_new);
}

/* An unknown element takes no event that is known, so only the proof's `offset` can point at it. */
static Ids taken(Arena *arena, const Triggers *triggers, uint32_t state, const char *event, uint32_t goal,
                 uint32_t offset) {
    const Moves moves = moves_toward(arena, triggers, state, event, goal);
    if (moves.count)
        return moves.at[0].transitions;
    Ids found = {0};
    const uint32_t t = offset == NONE ? NONE : page_transition_around(triggers->chart, offset);
    if (t != NONE)
        PUSH(arena, found, t);
    return found;
}

/* The proof lists its steps from the last back to the first. */
static void add_way(const Changes *changes, Page *page) {
    Arena *arena = changes->arena;
    const Triggers older = triggers_of(arena, changes->older);
    const Triggers newer = triggers_of(arena, changes->newer);
    for (uint32_t i = changes->proof.steps.count; i-- > 0;) {
        const ProofStep step = changes->proof.steps.at[i];
        const uint32_t goal = i ? changes->proof.steps.at[i - 1].state : NONE;
        const uint32_t now = changes->successor[step.state];
        const char *id =
            now == NONE ? state_name(changes->older, step.state) : state_name(changes->newer, now);
        const char *text =
            arena_printf(arena, "%u. in '%s': %s%s", changes->proof.steps.count - i, id,
                         step.event ? step.event : "no event", i ? "" : ", and here the versions part");
        PageItem item = page_item("The shortest way to a difference", ' ', text, now != NONE);
        const Ids was =
            taken(arena, &older, step.state, step.event, goal, i ? NONE : changes->proof.old_offset);
        subject_add_step(arena, &item.subjects[0], changes->older, step.state, &was);
        if (now != NONE) {
            const Ids is =
                taken(arena, &newer, now, step.event, goal == NONE ? NONE : changes->successor[goal],
                      i ? NONE : changes->proof.new_offset);
            item.version = is.count || !was.count;
            subject_add_step(arena, &item.subjects[1], changes->newer, now, &is);
            FOR_EACH (const uint32_t, t, was)
                PUSH(arena, item.subjects[1].keys, page_transition_key(arena, *t, true));
        }
        PUSH(arena, page->items, item);
    }
}

bool changes_page(const Changes *changes, const DrawOptions *options, Slice *html, Diagnostics *diagnostics) {
    const uint32_t last = changes->older && changes->newer;
    Page page = {.arena = changes->arena,
                 .title = picture_title(changes->arena, changes->name),
                 .summary = changes_verdict(changes),
                 .opens_on_item = true,
                 .first_version = last};
    FOR_EACH (const Change, change, changes->items)
        PUSH(changes->arena, page.items,
             item_for_change(changes, change, change_heading(changes, change), true));
    SheetOrder orders[2];
    if (last) {
        orders[0] = (SheetOrder){plain_subject(changes->arena, changes->older, options),
                                 page.title,
                                 "The old version",
                                 NULL,
                                 options->direction,
                                 100};
        orders[0].subject.focus = orders[0].subject.focus == NONE ? ROOT : orders[0].subject.focus;
        add_findings(changes, true, &page);
        add_findings(changes, false, &page);
        add_way(changes, &page);
    }
    return changes_order(changes, options, &orders[last], diagnostics) &&
           page_with_sheets(&page, orders, last + 1, options->seconds, html, diagnostics);
}
