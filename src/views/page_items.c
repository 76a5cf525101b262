#include "views/page_items.h"

#include "lint/findings.h"

PageItem page_item(const char *section, char sign, const char *text, uint32_t version) {
    return (PageItem){section, NULL, sign, text, version, {{.offset = NONE}, {.offset = NONE}}};
}

/* The root is in no picture. */
static void add_state(Arena *arena, PageSubject *subject, const Chart *chart, uint32_t state) {
    if (state != NONE && state != ROOT)
        PUSH(arena, subject->keys, page_state_key(arena, state_name(chart, state), false));
}

void subject_add_step(Arena *arena, PageSubject *subject, const Chart *chart, uint32_t state,
                      const Ids *transitions) {
    add_state(arena, subject, chart, state);
    FOR_EACH (const uint32_t, t, *transitions)
        PUSH(arena, subject->keys, page_transition_key(arena, *t, false));
    subject->offset = transitions->count ? transition_at(chart, transitions->at[0])->extent.start
                                         : state_at(chart, state)->extent.start;
}

static PageSubject subject_at(Arena *arena, const Chart *chart, Spot spot) {
    PageSubject subject = {.offset = spot.offset};
    if (spot.transition != NONE)
        PUSH(arena, subject.keys, page_transition_key(arena, spot.transition, false));
    else
        add_state(arena, &subject, chart, spot.state);
    return subject;
}

bool change_is_of_group(const Change *change) {
    return change->kind == CHANGE_REGROUPED && strcmp(change->what, "state") == 0 &&
           (change->older.state == NONE) != (change->newer.state == NONE);
}

/* The same state in the other version; or NONE. */
static uint32_t twin_of(const Changes *changes, bool is_new, uint32_t state) {
    for (uint32_t s = 0; is_new && s < changes->older->states.count; s++)
        if (changes->successor[s] == state)
            return s;
    return is_new ? NONE : changes->successor[state];
}

/* In the version without the group, a member that is missing too gives way to its own members. */
static void add_members(const Changes *changes, const Change *change, PageItem *item) {
    const bool is_new = change->older.state == NONE;
    const Chart *chart = is_new ? changes->newer : changes->older;
    const uint32_t group = is_new ? change->newer.state : change->older.state;
    FOR_CHILDREN (member, chart, group)
        add_state(changes->arena, &item->subjects[is_new], chart, member);
    for (uint32_t s = group + 1; s <= state_at(chart, group)->last; s++) {
        const uint32_t twin = twin_of(changes, is_new, s);
        add_state(changes->arena, &item->subjects[!is_new], is_new ? changes->older : changes->newer, twin);
        s = twin == NONE ? s : state_at(chart, s)->last;
    }
}

/* Where the other version still has a box for the state or its parent, that is no picture of what is gone. */
static bool is_removal(const Change *change) {
    return change->newer.transition == NONE &&
           (change->older.transition != NONE ||
            (change->older.state != NONE && change->newer.state == NONE) ||
            (change->older.offset != NONE && change->newer.offset == NONE));
}

static Atom default_action(const Chart *chart, uint32_t s) {
    if (s == NONE)
        return NO_ATOM;
    const State *state = state_at(chart, s);
    const uint32_t t = state->kind == STATE_HISTORY ? state->first_transition : state->initial;
    return t == NONE ? NO_ATOM : transition_at(chart, t)->action;
}

/* The picture shows where a default leads, but only the source is sure to have its actions. */
static void point_at_defaults(const Changes *changes, const Change *change, PageItem *item) {
    const Chart *charts[] = {changes->older, changes->newer};
    const uint32_t states[] = {change->older.state, change->newer.state};
    const Atom actions[] = {default_action(charts[0], states[0]), default_action(charts[1], states[1])};
    for (uint32_t i = 0; i < COUNT_OF(states); i++) {
        if (actions[0] != actions[1])
            item->subjects[i].keys.count = 0;
        else if (states[i] != NONE)
            add_state(changes->arena, &item->subjects[i], charts[i], page_default_of(charts[i], states[i]));
    }
    item->version = !actions[0] || actions[1];
}

PageItem item_for_change(const Changes *changes, const Change *change, const char *section, bool has_ghosts) {
    Arena *arena = changes->arena;
    PageItem item = page_item(section, change_sign(change), change->text, changes->older && changes->newer);
    if (!changes->older || !changes->newer)
        return item;
    item.subjects[0] = subject_at(arena, changes->older, change->older);
    item.subjects[1] = subject_at(arena, changes->newer, change->newer);
    if (strcmp(change->what, "initial") == 0 || strcmp(change->what, "history") == 0)
        point_at_defaults(changes, change, &item);
    if (change_is_of_group(change)) {
        add_members(changes, change, &item);
        item.version = change->newer.state != NONE;
        return item;
    }
    PageSubject *now = &item.subjects[1];
    if (is_removal(change)) {
        *now = (PageSubject){.offset = NONE};
        item.version = has_ghosts;
    }
    if (has_ghosts && change->older.transition != NONE)
        PUSH(arena, now->keys, page_transition_key(arena, change->older.transition, true));
    else if (has_ghosts && change->kind == CHANGE_REMOVED && strcmp(change->what, "state") == 0)
        PUSH(arena, now->keys, page_state_key(arena, state_name(changes->older, change->older.state), true));
    return item;
}

static PageItem item_for_finding(PageItem item, Arena *arena, const Chart *chart, const Diagnostic *finding) {
    const uint32_t offset = finding->offset;
    item.text = offset == NONE ? finding->message
                               : arena_printf(arena, "%s (line %s)", finding->message,
                                              source_line_name(chart->source, offset));
    item.subjects[item.version] =
        subject_at(arena, chart,
                   (Spot){chart_state_around(chart, offset), page_transition_around(chart, offset), offset});
    return item;
}

void page_add_findings(Page *page, const char *section, char sign, const Diagnostics *findings,
                       const Chart *chart, uint32_t version) {
    const Diagnostic *all = findings->items.at;
    bool *is_listed = findings_shown(page->arena, findings);
    PageItem item = page_item(section, sign, NULL, version);
    for (uint32_t i = 0; i < findings->items.count; i++)
        if (is_listed[i])
            PUSH(page->arena, page->items, item_for_finding(item, page->arena, chart, &all[i]));
    for (uint32_t first = 0; first < findings->items.count; first++) {
        if (is_listed[first])
            continue;
        item.fold = all[first].name;
        for (uint32_t i = first; i < findings->items.count; i++) {
            if (is_listed[i] || strcmp(all[i].name, item.fold) != 0)
                continue;
            is_listed[i] = true;
            PUSH(page->arena, page->items, item_for_finding(item, page->arena, chart, &all[i]));
        }
    }
}
