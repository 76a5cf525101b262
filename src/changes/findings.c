/* The findings of the lint that one version has and the other lacks. Their wording has names and lines, which
 * may change, so two are the same if they have the same rule and state. Where a state has several of one
 * rule, those are paired first that agree in more. */
#include "changes/changes.h"

/* The transition of this state whose element holds the offset; or NONE. */
static uint32_t transition_around(const Chart *chart, uint32_t state, uint32_t offset) {
    FOR_TRANSITIONS (t, chart, state)
        if (offset >= transition_at(chart, t)->extent.start && offset < transition_at(chart, t)->extent.end)
            return t;
    return NONE;
}

/* What two findings share, besides their rule and state. */
typedef enum { SAME_TRANSITION_AND_WORDS, SAME_TRANSITION, SAME_WORDS, SAME_STATE, LIKENESS_COUNT } Likeness;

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

static Atom key_of(const Changes *changes, Atoms *keys, const Found *found, uint32_t number,
                   Likeness likeness) {
    const Diagnostic *finding = &found->findings.items.at[number];
    const uint32_t state = chart_state_around(found->chart, finding->offset);
    const uint32_t t =
        likeness <= SAME_TRANSITION ? transition_around(found->chart, state, finding->offset) : NONE;
    const bool by_words = likeness == SAME_TRANSITION_AND_WORDS || likeness == SAME_WORDS;
    const uint32_t numbers[] = {atom_intern(keys, slice_of(finding->name)),
                                found->is_new ? state : changes->successor[state],
                                by_words ? atom_intern(keys, slice_of(finding->message)) : NO_ATOM,
                                t == NONE ? NO_ATOM : transition_at(found->chart, t)->event,
                                t == NONE ? NO_ATOM : transition_at(found->chart, t)->guard,
                                t == NONE ? NO_ATOM : transition_at(found->chart, t)->target_text};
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
        uint32_t *twin = &first[key_of(changes, keys, newer, i, likeness)];
        if (newer->is_paired[i] || *twin == NONE)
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

static uint32_t rank_of(const ChangedFinding *changed) {
    return !changed->is_new ? 2 : strcmp(changed->finding->name, "unreachable-state") != 0;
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
    for (Likeness likeness = 0; likeness < LIKENESS_COUNT; likeness++)
        pair_findings(changes, &older, &newer, likeness);
    add_unpaired(changes, &newer);
    add_unpaired(changes, &older);
    SORT(changes->findings, by_weight);
}

const char *finding_heading(const ChangedFinding *changed) {
    return changed->is_new ? "New findings of the lint" : "Findings that are gone";
}
