/* Groups are found all at once, and kept by their members' ids. So taking one of three branches does not end
 * the offer of the others, though the level may no longer be too wide. A group whose members have ceased to
 * be siblings is dropped when its turn comes. */
#include "report/offers.h"

#include "commands/folding.h"
#include "naming/names.h"
#include "readable/readable.h"
#include "refactor/passes.h"

#include <assert.h>

enum {
    MOST_FAILURES = 20, /* in a row, since each takes a proof */
    LEAST_FOLDED = 2,
    MOST_STATES_TO_FOLD = 1000,
};

typedef struct {
    Ids members; /* atoms, in the order of the text */
    const char *reason;
    bool is_made_unasked;
} Idea;

struct Adviser {
    Arena *arena;
    RewriteOptions options;
    const Chart *first;   /* folds are offered for its states */
    const Chart *present; /* with the offers that have been taken */
    VEC(Idea) ideas;
    Atoms *known; /* the atomic states of each group that has had its turn */
    uint32_t next_idea, next_fold;
};

static Draft begin_draft(const Adviser *a, Arena *arena) {
    return refactor_begin(arena, a->present, chart_engine(a->present, a->options.refactor.engine));
}

/* By their atomic states, groups are recognised even after some of their members have been grouped. */
static bool is_new(Adviser *a, const Ids *members) {
    Ids atomic = {0};
    FOR_EACH (const uint32_t, member, *members)
        for (uint32_t s = *member; s <= state_at(a->present, *member)->last; s++)
            if (state_at(a->present, s)->last == s)
                PUSH(a->arena, atomic, state_at(a->present, s)->id);
    ids_sort_unique(&atomic);
    const uint32_t count = atoms_count(a->known);
    return atom_of_numbers(a->known, atomic.at, atomic.count) == count;
}

static void add_idea(Adviser *a, const Ids *members, const char *reason, bool is_made_unasked) {
    Idea idea = {.reason = reason, .is_made_unasked = is_made_unasked};
    FOR_EACH (const uint32_t, member, *members)
        PUSH(a->arena, idea.members, state_at(a->present, *member)->id);
    if (!ids_contain(&idea.members, NO_ATOM))
        PUSH(a->arena, a->ideas, idea);
}

void adviser_look_again(Adviser *a) {
    Arena scratch = {0};
    Draft draft = begin_draft(a, &scratch);
    const Suggestions groups = find_good_groups(&scratch, &draft, a->options.refactor.width);
    FOR_EACH (const Suggestion, group, groups)
        add_idea(a, &group->members, group->reason.sentence, group->standing == STANDING_MADE);
    arena_free(&scratch);
}

/* Copies of a sequence are worth their groups even on a level that is not too wide. */
static void add_copies(Adviser *a) {
    Arena scratch = {0};
    const Draft draft = begin_draft(a, &scratch);
    const AllLooseCopies all = find_loose_copies(&scratch, &draft);
    FOR_EACH (const LooseCopies, copies, all)
        for (uint32_t i = 0; i < copies->count; i++)
            add_idea(a, &copies->at[i],
                     arena_printf(a->arena, "its states are a copy of those from '%s' on",
                                  state_name(a->present, copies->at[i == 0].at[0])),
                     false);
    arena_free(&scratch);
}

Adviser *adviser_new(Arena *arena, const Chart *chart, const RewriteOptions *options) {
    Adviser *a = NEW(arena, Adviser, 1);
    *a = (Adviser){.arena = arena,
                   .options = {.has_no_mode = true,
                               .refactor = options->refactor,
                               .related_text = options->related_text},
                   .first = chart,
                   .present = chart,
                   .known = atoms_new(arena),
                   .next_fold = 1};
    adviser_look_again(a);
    add_copies(a);
    return a;
}

void adviser_go_on(Adviser *a, const Chart *after) {
    assert(after->atoms == a->present->atoms);
    a->present = after;
}

static Command command_for(Arena *arena, const Atoms *atoms, const Offer *offer, const char *name) {
    Text value = {.arena = arena};
    operand_add_id(&value, slice_of(offer->kind == OFFER_GROUP ? name : offer->name));
    if (offer->kind == OFFER_FOLD)
        return (Command){&fold_command, "fold-actions", text_string(&value)};
    FOR_EACH (const Atom, member, offer->members) {
        text_char(&value, member == offer->members.at ? '=' : ',');
        operand_add_id(&value, atom_slice(atoms, *member));
    }
    return (Command){&group_command, "group", text_string(&value)};
}

Command offer_command(Arena *arena, const Offer *offer, const char *name) {
    return command_for(arena, offer->after->atoms, offer, name);
}

uint32_t offer_line(const Offer *offer, const Chart *chart) {
    const Chart *after = offer->after;
    uint32_t state = chart_find_state(
        after, offer->members.count ? offer->members.at[0] : atom_find(after->atoms, slice_of(offer->name)));
    /* A state that the earlier version lacks has the line of what comes first in it. */
    while (state < after->states.count && chart_find_state(chart, state_at(after, state)->id) == NONE)
        state++;
    state = state < after->states.count ? chart_find_state(chart, state_at(after, state)->id) : ROOT;
    return source_line_number(chart->source, state_at(chart, state)->extent.start);
}

/* Sets `after`. */
static bool is_proved(const Adviser *a, Offer *offer) {
    RewriteOptions options = a->options;
    PUSH(a->arena, options.commands, command_for(a->arena, a->present->atoms, offer, offer->name));
    const Rewrite result = rewrite_chart(a->arena, a->present, &options, &(Diagnostics){.arena = a->arena});
    offer->after = result.after;
    return result.status == REWRITE_DONE;
}

/* Empty unless they are all still siblings. */
static Ids siblings_of(const Adviser *a, const Idea *idea) {
    Ids states = {0};
    FOR_EACH (const Atom, id, idea->members) {
        PUSH(a->arena, states, chart_find_state(a->present, *id));
        if (state_at(a->present, LAST(states))->parent != state_at(a->present, states.at[0])->parent)
            return (Ids){0};
    }
    ids_sort_unique(&states);
    return states;
}

/* NULL if they cannot be a group. */
static const char *name_for(const Adviser *a, const Ids *members) {
    Arena scratch = {0};
    Draft draft = begin_draft(a, &scratch);
    const bool is_possible = !pass_group(&draft, members, NO_ATOM).reason;
    if (is_possible)
        name_groups(&draft, a->options.related_text);
    const Atom id = LAST(draft.nodes).id;
    arena_free(&scratch);
    return is_possible ? arena_printf(a->arena, "%s", atom_string(a->present->atoms, id)) : NULL;
}

static bool try_group(const Adviser *a, const Idea *idea, const Ids *members, Offer *offer) {
    *offer = (Offer){.kind = OFFER_GROUP,
                     .name = name_for(a, members),
                     .members = idea->members,
                     .reason = idea->reason,
                     .is_made_unasked = idea->is_made_unasked};
    if (!offer->name || !is_proved(a, offer))
        return false;
    const uint32_t width = count_substates(a->present, state_at(a->present, members->at[0])->parent);
    const uint32_t saving = a->present->figures.transitions - offer->after->figures.transitions;
    /* An earlier group may have taken its transitions, and left a box round all but one. */
    if (saving == 0 && members->count + 1 >= width)
        return false;
    offer->gain =
        arena_printf(a->arena, "narrows the level from %u to %u", width, width - members->count + 1);
    if (saving)
        offer->gain =
            arena_printf(a->arena, "%s and saves %u transition%s", offer->gain, saving, plural(saving));
    return true;
}

static bool next_group(Adviser *a, Offer *offer) {
    for (uint32_t failures = 0; a->next_idea < a->ideas.count && failures < MOST_FAILURES;) {
        const Idea *idea = &a->ideas.at[a->next_idea++];
        const Ids members = siblings_of(a, idea);
        if (members.count == 0 || !is_new(a, &members))
            continue;
        if (try_group(a, idea, &members, offer))
            return true;
        failures++;
    }
    return false;
}

/* What a fold really saves is known only once it is proved. */
static uint32_t most_folded(const Adviser *a, uint32_t state) {
    const Workpiece work = {.arena = a->arena, .chart = a->present};
    uint32_t most = 0;
    for (Sink sink = SINK_ENTRY; sink <= SINK_EXIT; sink++) {
        const Half half = half_of(&work, state, sink);
        most += half.ways.count ? (half.ways.count - 1) * count_shared_actions(&half) : 0;
    }
    return most;
}

static bool try_fold(const Adviser *a, uint32_t state, Offer *offer) {
    *offer = (Offer){.kind = OFFER_FOLD,
                     .name = arena_printf(a->arena, "%s", state_name(a->present, state)),
                     .reason = "its transitions repeat actions that it could run itself"};
    if (!is_proved(a, offer) ||
        offer->after->part_places.count + LEAST_FOLDED > a->present->part_places.count)
        return false;
    offer->gain = arena_printf(a->arena, "saves %u copies",
                               a->present->part_places.count - offer->after->part_places.count);
    return true;
}

static bool next_fold(Adviser *a, Offer *offer) {
    const uint32_t count = a->first->states.count <= MOST_STATES_TO_FOLD ? a->first->states.count : 0;
    for (uint32_t failures = 0; a->next_fold < count && failures < MOST_FAILURES;) {
        const Atom id = state_at(a->first, a->next_fold++)->id;
        const uint32_t state = id ? chart_find_state(a->present, id) : NONE;
        if (state == NONE || most_folded(a, state) < LEAST_FOLDED)
            continue;
        if (try_fold(a, state, offer))
            return true;
        failures++;
    }
    return false;
}

bool adviser_next(Adviser *a, OfferKind kind, Offer *offer) {
    return kind == OFFER_GROUP ? next_group(a, offer) : next_fold(a, offer);
}
