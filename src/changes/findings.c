/* The findings of the lint that one version has and the other lacks. Their wording has names and lines, which
 * may change, so two are the same if they have the same rule and state. Where a state has several of one
 * rule, those are paired first that agree in more. */
#include "base/guess.h"
#include "changes/changes.h"
#include "lint/habits.h"

/* The transition of this state whose element holds the offset; or NONE. */
static uint32_t transition_around(const Chart *chart, uint32_t state, uint32_t offset) {
    FOR_TRANSITIONS (t, chart, state)
        if (offset >= transition_at(chart, t)->extent.start && offset < transition_at(chart, t)->extent.end)
            return t;
    return NONE;
}

/* What two findings share, besides their rule and, but for one, their state. */
typedef enum {
    SAME_TRANSITION_AND_WORDS,
    SAME_TRANSITION,
    SAME_EVENT_AND_WORDS,
    MOVED_TRANSITION, /* the same transition and words, but on any state */
    SAME_STATE,
} Likeness;

typedef struct {
    const Chart *chart;
    Diagnostics findings;
    bool *is_paired;
    bool is_new;
} Found;

static Found found_in(const Changes *changes, bool is_new, LintOptions options) {
    const Chart *chart = is_new ? changes->newer : changes->older;
    Diagnostics findings = {.arena = changes->arena};
    lint_chart(chart, &(Diagnostics){.arena = changes->arena}, options, &findings);
    return (Found){chart, findings, NEW(changes->arena, bool, findings.items.count), is_new};
}

/* The message without what changes when lines move or states are renamed: "'a' is used on line 3; did you
 * mean 'b'?" gives "'z' is used on line ", if `a` has become `z`. */
static Slice steady_words(const Changes *changes, const Found *found, const char *message) {
    static const char *const additions[] = {GUESS_OPENER, TRAIL_OPENER, EMPTY_TRAIL, COPY_OPENER};
    Slice rest = slice_of(message);
    for (size_t i = 0; i < COUNT_OF(additions); i++)
        rest.length = strstr(message, additions[i])
                          ? MIN(rest.length, (size_t)(strstr(message, additions[i]) - message))
                          : rest.length;
    Text words = {.arena = changes->arena};
    while (rest.length) {
        const char *end = strchr("'\"", rest.at[0]) ? memchr(rest.at + 1, rest.at[0], rest.length - 1) : NULL;
        const Slice quoted = {rest.at + 1, end ? (size_t)(end - rest.at - 1) : 0};
        const uint32_t state =
            found->is_new ? NONE : chart_find_state(found->chart, atom_find(found->chart->atoms, quoted));
        const uint32_t twin = state == NONE ? NONE : changes->successor[state];
        if (end)
            text_add(&words, twin == NONE ? quoted : slice_of(state_name(changes->newer, twin)));
        else if (!is_digit(rest.at[0]))
            text_char(&words, rest.at[0]);
        rest = slice_from(rest, end ? quoted.length + 2 : 1);
    }
    return text_slice(&words);
}

/* An event that the other version lacks may have been renamed, so all those count as one. */
static Atom steady_event(const Changes *changes, const Found *found, uint32_t transition) {
    const Atom event = transition_at(found->chart, transition)->event;
    FOR_EACH (const Transition, other, (found->is_new ? changes->older : changes->newer)->transitions)
        if (other->event == event)
            return event;
    return NONE;
}

static Atom key_of(const Changes *changes, Atoms *keys, const Found *found, uint32_t number,
                   Likeness likeness) {
    const Diagnostic *finding = &found->findings.items.at[number];
    const uint32_t state = chart_state_around(found->chart, finding->offset);
    const uint32_t t =
        likeness == SAME_STATE ? NONE : transition_around(found->chart, state, finding->offset);
    const Transition *whole =
        t == NONE || likeness == SAME_EVENT_AND_WORDS ? NULL : transition_at(found->chart, t);
    const bool by_words = likeness != SAME_TRANSITION && likeness != SAME_STATE;
    /* Without a transition, only the words or the state are left to compare. */
    const bool stays = likeness != MOVED_TRANSITION || t == NONE;
    const bool has_words = by_words || (likeness == SAME_TRANSITION && t == NONE);
    const uint32_t numbers[] = {atom_intern(keys, slice_of(finding->name)),
                                !stays          ? ROOT
                                : found->is_new ? state
                                                : changes->successor[state],
                                has_words ? atom_intern(keys, steady_words(changes, found, finding->message))
                                          : NO_ATOM,
                                whole       ? whole->event
                                : t == NONE ? NO_ATOM
                                            : steady_event(changes, found, t),
                                whole ? whole->guard : NO_ATOM,
                                whole ? whole->target_text : NO_ATOM};
    return atom_of_numbers(keys, numbers, COUNT_OF(numbers));
}

static void pair_findings(const Changes *changes, const Found *older, const Found *newer, Likeness likeness) {
    Atoms *keys = atoms_new(changes->arena);
    /* By key, the old findings that are still free, as a list. */
    const size_t most_keys = 3 * ((size_t)older->findings.items.count + newer->findings.items.count) + 1;
    uint32_t *first = ids_filled(changes->arena, most_keys, NONE);
    uint32_t *next = NEW(changes->arena, uint32_t, older->findings.items.count);
    for (uint32_t i = older->findings.items.count; i-- > 0;) {
        if (older->is_paired[i])
            continue;
        const Atom key = key_of(changes, keys, older, i, likeness);
        next[i] = first[key];
        first[key] = i;
    }
    for (uint32_t i = 0; i < newer->findings.items.count; i++) {
        if (newer->is_paired[i])
            continue;
        uint32_t *twin = &first[key_of(changes, keys, newer, i, likeness)];
        if (*twin == NONE)
            continue;
        newer->is_paired[i] = older->is_paired[*twin] = true;
        *twin = next[*twin];
    }
}

static void add_unpaired(Changes *changes, const Found *found) {
    for (uint32_t i = 0; i < found->findings.items.count; i++)
        if (!found->is_paired[i])
            PUSH(changes->arena, changes->findings,
                 (ChangedFinding){&found->findings.items.at[i], found->is_new});
}

static bool is_unreachable(const Diagnostic *finding) {
    return strcmp(finding->name, "unreachable-state") == 0;
}

static uint32_t rank_of(const ChangedFinding *changed) {
    return !changed->is_new ? 2 : !is_unreachable(changed->finding);
}

static int by_weight(const void *one, const void *other) {
    const ChangedFinding *a = one;
    const ChangedFinding *b = other;
    return rank_of(a) != rank_of(b) ? compare_ids(rank_of(a), rank_of(b))
                                    : (a->finding > b->finding) - (a->finding < b->finding);
}

void changes_add_findings(Changes *changes, LintOptions options) {
    if (!changes->older || !changes->newer || changes->items.count == 0)
        return;
    /* A state with no way out may be meant, but a reviewer wants to hear of a new one. */
    lint_parse_rules(changes->arena, slice_of("trap"), &options.enabled);
    const Found older = found_in(changes, false, options);
    const Found newer = found_in(changes, true, options);
    for (Likeness likeness = 0; likeness <= SAME_STATE; likeness++)
        pair_findings(changes, &older, &newer, likeness);
    add_unpaired(changes, &newer);
    add_unpaired(changes, &older);
    SORT(changes->findings, by_weight);
}

/* One more case of a habit that the chart had is not new. */
static void pair_habits(Arena *arena, const Found *older, const Found *newer) {
    Atoms *keys = atoms_new(arena);
    uint32_t *counts = NEW(arena, uint32_t, older->findings.items.count + 1);
    FOR_EACH (const Diagnostic, finding, older->findings.items) {
        const char *key = habit_key(arena, finding);
        if (key)
            counts[atom_intern(keys, slice_of(key))]++;
    }
    for (uint32_t i = 0; i < newer->findings.items.count; i++) {
        const char *key = habit_key(arena, &newer->findings.items.at[i]);
        newer->is_paired[i] |= key && is_habit(counts[atom_find(keys, slice_of(key))]);
    }
}

/* Only the outermost of some unreachable states has the finding. It is old if all its leaves were
 * unreachable, however they are grouped now. */
static void pair_unreachable(const Changes *changes, const Found *older, const Found *newer) {
    bool *was_lost = NEW(changes->arena, bool, newer->chart->states.count);
    FOR_EACH (const Diagnostic, finding, older->findings.items) {
        const uint32_t top = chart_state_around(older->chart, finding->offset);
        for (uint32_t s = top; is_unreachable(finding) && s <= state_at(older->chart, top)->last; s++)
            if (changes->successor[s] != NONE)
                was_lost[changes->successor[s]] = true;
    }
    for (uint32_t i = 0; i < newer->findings.items.count; i++) {
        const Diagnostic *finding = &newer->findings.items.at[i];
        const uint32_t top = chart_state_around(newer->chart, finding->offset);
        bool is_old = is_unreachable(finding);
        for (uint32_t s = top; is_old && s <= state_at(newer->chart, top)->last; s++)
            is_old = was_lost[s] || state_at(newer->chart, s)->last > s;
        newer->is_paired[i] |= is_old;
    }
}

void findings_drop_old(const Chart *older, const Diagnostics *old_findings, const Chart *newer,
                       Diagnostics *findings) {
    Arena *arena = findings->arena;
    const Changes changes = {
        .arena = arena, .older = older, .newer = newer, .successor = changes_successors(arena, older, newer)};
    const Found then = {older, *old_findings, NEW(arena, bool, old_findings->items.count), false};
    const Found now = {newer, *findings, NEW(arena, bool, findings->items.count), true};
    for (Likeness likeness = 0; likeness < SAME_STATE; likeness++)
        pair_findings(&changes, &then, &now, likeness);
    pair_habits(arena, &then, &now);
    pair_unreachable(&changes, &then, &now);
    uint32_t kept = 0;
    for (uint32_t i = 0; i < findings->items.count; i++)
        if (!now.is_paired[i])
            findings->items.at[kept++] = findings->items.at[i];
    findings->items.count = kept;
}

const char *finding_heading(const ChangedFinding *changed) {
    return changed->is_new ? "New findings of the lint" : "Findings that are gone";
}
