/* For `audioInputCD_Init` and `audioInputCD_Ready` beside `audioInputUSB_Init`, all members have "audio input
 * CD", and "CD" sets them apart, so the topic is `audioInputCD`. For `Holding`, `Hold` and `Resume` most have
 * "hold". */
#include "refactor/topics.h"

#include "refactor/sections.h"

#include <assert.h>

enum { MOST_HEADING_WORDS = 4, MOST_EVENT_WORDS = 3, SHORTEST_TOPIC = 3, MOST_NEIGHBOURS = 300 };

/* Events that say how a step ended, but not what comes next. */
#define BLAND_STEMS                                                                                          \
    "go next ok yes no don succes fail failur error return result respons timeout tick back enter exit "     \
    "click pres event tru fals"

Topics topics_new(Arena *arena, const Outline *outline) {
    return (Topics){arena, outline, atoms_new(arena),
                    NEW(arena, struct IdWords, outline->draft->chart->states.count)};
}

static const struct IdWords *id_words(const Topics *t, uint32_t state) {
    const Chart *chart = t->outline->draft->chart;
    struct IdWords *own = &t->ids[state];
    if (own->words.count == 0) {
        own->words = words_of(t->arena, atom_slice(chart->atoms, state_at(chart, state)->id));
        FOR_EACH (const Slice, word, own->words)
            PUSH(t->arena, own->stems, atom_intern(t->stems, word_stem(t->arena, *word)));
    }
    return own;
}

/* The existing states that stand directly in the node or in new groups in it, but for those in `apart`. */
static void add_members(const Topics *t, uint32_t node, uint32_t apart, Ids *members) {
    FOR_BUCKET (child, t->outline->children, node) {
        if (*child == apart || members->count == MOST_NEIGHBOURS)
            continue;
        if (is_group(t->outline->draft, *child))
            add_members(t, *child, apart, members);
        else
            PUSH(t->arena, *members, *child);
    }
}

static uint32_t count_holders(const Topics *t, const Ids *states, Atom stem) {
    uint32_t count = 0;
    FOR_EACH (const uint32_t, state, *states)
        count += ids_contain(&id_words(t, *state)->stems, stem);
    return count;
}

Slice topic_of_heading(const Topics *t, uint32_t group) {
    const Chart *chart = t->outline->draft->chart;
    const uint32_t first = t->outline->places[group].anchor;
    const uint32_t parent = state_at(chart, first)->parent;
    const Slice heading = heading_above(chart, first);
    if (!heading.length || words_of(t->arena, heading).count > MOST_HEADING_WORDS)
        return slice_of("");

    Ids members = {0};
    add_members(t, group, NONE, &members);
    uint32_t headings = 0;
    uint32_t in_section = 0;
    uint32_t in_both = 0;
    bool is_in_section = false;
    FOR_CHILDREN (child, chart, parent) {
        const bool has_heading = heading_above(chart, child).length;
        headings += has_heading;
        is_in_section = has_heading ? child == first : is_in_section;
        in_section += is_in_section && state_at(chart, child)->kind != STATE_FINAL;
        in_both += is_in_section && ids_contain(&members, child);
    }
    const bool fits = in_both == members.count && in_both == in_section;
    return fits && headings > 1 && 2 * headings <= count_substates(chart, parent) ? heading : slice_of("");
}

typedef struct {
    Ids inside, outside;
} Neighbourhood;

/* The entrance comes first. */
static Neighbourhood neighbourhood_of(const Topics *t, uint32_t group) {
    Neighbourhood n = {{0}, {0}};
    add_members(t, group, NONE, &n.inside);
    add_members(t, node_at(t->outline->draft, group)->parent, group, &n.outside);
    assert(n.inside.count > 0);
    return n;
}

/* A word tells if most members have it, and fewer of their neighbours. The more so, the higher the score. */
static uint32_t telling_score(const Topics *t, const Neighbourhood *n, Atom stem) {
    const uint32_t inside = count_holders(t, &n->inside, stem);
    const uint32_t outside = count_holders(t, &n->outside, stem);
    const bool is_all = inside == n->inside.count;
    const bool has_entrance = ids_contain(&id_words(t, n->inside.at[0])->stems, stem);
    const bool is_most =
        inside > 1 && outside < inside &&
        (3 * inside > 2 * n->inside.count || (2 * inside >= n->inside.count && has_entrance));
    const bool tells = is_all ? outside < MAX(n->outside.count, 1) : is_most;
    return tells && !word_is_filler(atom_slice(t->stems, stem))
               ? inside * 1000 / n->inside.count + inside * 500 / (inside + outside)
               : 0;
}

/* The state whose id has the shortest form of the word: `load` rather than `unloaded`. */
static uint32_t plainest_holder(const Topics *t, const Ids *states, Atom stem) {
    uint32_t best = NONE;
    size_t shortest = SIZE_MAX;
    FOR_EACH (const uint32_t, state, *states) {
        const struct IdWords *own = id_words(t, *state);
        for (uint32_t i = 0; i < own->stems.count; i++) {
            if (own->stems.at[i] == stem && own->words.at[i].length < shortest) {
                shortest = own->words.at[i].length;
                best = *state;
            }
        }
    }
    return best;
}

/* The words of one member's id that all holders of `stem` have. Neighbouring words keep what is between them.
 */
static Slice words_around(const Topics *t, const Ids *members, Atom stem) {
    Ids holders = {0};
    FOR_EACH (const uint32_t, state, *members)
        if (ids_contain(&id_words(t, *state)->stems, stem))
            PUSH(t->arena, holders, *state);
    const struct IdWords *model = id_words(t, plainest_holder(t, members, stem));

    Text topic = {.arena = t->arena};
    uint32_t last = NONE;
    uint32_t letters = 0;
    size_t length = 0; /* without the fillers at its end */
    for (uint32_t i = 0; i < model->words.count; i++) {
        const bool is_filler = word_is_filler(atom_slice(t->stems, model->stems.at[i]));
        if (count_holders(t, &holders, model->stems.at[i]) < holders.count || (is_filler && last == NONE))
            continue;
        const Slice word = model->words.at[i];
        const bool touches =
            last != NONE && model->words.at[last].at + model->words.at[last].length == word.at;
        text_printf(&topic, "%s%.*s", touches ? "" : " ", SHOW(word));
        letters += is_digit(word.at[0]) ? 0 : (uint32_t)word.length;
        last = i;
        length = is_filler ? length : topic.length;
    }
    topic.length = length;
    return letters ? slice_trim(text_slice(&topic)) : slice_of("");
}

Slice topic_of_ids(const Topics *t, uint32_t group) {
    const Neighbourhood n = neighbourhood_of(t, group);

    Slice best = slice_of("");
    uint32_t best_score = 0;
    Ids seen = {0};
    FOR_EACH (const uint32_t, state, n.inside) {
        FOR_EACH (const Atom, stem, id_words(t, *state)->stems) {
            if (ids_contain(&seen, *stem))
                continue;
            PUSH(t->arena, seen, *stem);
            const uint32_t score = telling_score(t, &n, *stem);
            const Slice topic = score > best_score ? words_around(t, &n.inside, *stem) : slice_of("");
            if (topic.length >= SHORTEST_TOPIC ||
                (topic.length > 1 && is_digit(topic.at[topic.length - 1]))) {
                best = topic;
                best_score = score;
            }
        }
    }
    return best;
}

/* The first descriptor; a long one is told from its neighbours by its last words. */
static Slice event_words(const Topics *t, Atom event) {
    Slice descriptors = atom_slice(t->outline->draft->chart->atoms, event);
    const Words words = words_of(t->arena, slice_next_token(&descriptors));
    if (words.count == 0)
        return slice_of("");
    const uint32_t first =
        word_is_ideograph(words.at[0]) ? 0 : words.count - MIN(words.count, MOST_EVENT_WORDS);
    bool has_word = false;
    for (uint32_t i = first; i < words.count; i++)
        has_word |= words.at[i].length > 1 && !is_digit(words.at[i].at[0]);
    return (Slice){words.at[first].at,
                   has_word ? (size_t)(LAST(words).at + LAST(words).length - words.at[first].at) : 0};
}

static bool leads_into(const Topics *t, const Move *move, uint32_t group) {
    return move->target != NONE && outline_holds(t->outline, group, move->target);
}

Slice topic_of_entry(const Topics *t, uint32_t group) {
    const Draft *draft = t->outline->draft;
    Ids events = {0};
    FOR_EACH (const Move, move, draft->moves)
        if (move->owner != NONE && leads_into(t, move, group) &&
            !outline_holds(t->outline, group, move->owner))
            PUSH(t->arena, events, transition_at(draft->chart, move->origin)->event);
    ids_sort_unique(&events);
    if (events.count != 1)
        return slice_of("");
    FOR_EACH (const Move, move, draft->moves)
        if (move->owner != NONE && transition_at(draft->chart, move->origin)->event == events.at[0] &&
            !leads_into(t, move, group))
            return slice_of("");

    const Slice event = event_words(t, events.at[0]);
    const Words words = words_of(t->arena, event);
    const bool is_bland = words.count == 0 || event.length < SHORTEST_TOPIC ||
                          word_in_list(word_stem(t->arena, LAST(words)), BLAND_STEMS);
    return is_bland ? slice_of("") : event;
}

static bool is_handled_outside(const Topics *t, uint32_t group, Atom event) {
    const Draft *draft = t->outline->draft;
    FOR_EACH (const Move, move, draft->moves)
        if (move->owner != NONE && transition_at(draft->chart, move->origin)->event == event &&
            !outline_holds(t->outline, group, move->owner))
            return true;
    return false;
}

Slice topic_of_exit(const Topics *t, uint32_t group, bool is_any_good, bool *has_target) {
    FOR_BUCKET (move, t->outline->moves, group) {
        const Transition *origin = move_origin(t->outline->draft, *move);
        const Slice event = event_words(t, origin->event);
        *has_target = origin->target_count > 0 && !leads_into(t, move_at(t->outline->draft, *move), group);
        if (event.length && (is_any_good || !is_handled_outside(t, group, origin->event)))
            return event;
    }
    return slice_of("");
}

static const char *state_undone_by(const Topics *t, Atom event) {
    static const char *const opposites[][2] = {
        {"disconnect", "connected"}, {"disable", "enabled"},  {"deactivate", "active"},
        {"logout", "logged in"},     {"logoff", "logged in"}, {"signout", "signed in"},
        {"poweroff", "powered"},     {"unlock", "locked"},    {"unload", "loaded"},
        {"deselect", "selected"},    {"hide", "shown"},       {"offline", "online"},
        {"detach", "attached"},
    };
    Text letters = {.arena = t->arena};
    const Words words = words_of(t->arena, atom_slice(t->outline->draft->chart->atoms, event));
    FOR_EACH (const Slice, word, words)
        for (Slice rest = *word; rest.length;)
            text_add_character(&letters, lower_case(utf8_next(&rest)));
    for (size_t i = 0; i < COUNT_OF(opposites); i++)
        if (slice_ends_with(text_slice(&letters), slice_of(opposites[i][0])) ||
            slice_ends_with(text_slice(&letters), slice_of(arena_printf(t->arena, "%sed", opposites[i][0]))))
            return opposites[i][1];
    return NULL;
}

const char *topic_of_ending(const Topics *t, uint32_t group) {
    const Draft *draft = t->outline->draft;
    bool has_exit = false;
    FOR_BUCKET (move, t->outline->moves, group) {
        const Transition *origin = move_origin(draft, *move);
        if (!origin->target_count || leads_into(t, move_at(draft, *move), group))
            continue;
        has_exit |= origin->event != NO_ATOM;
        if (state_undone_by(t, origin->event))
            return state_undone_by(t, origin->event);
    }
    const Neighbourhood n = neighbourhood_of(t, group);
    const bool is_english =
        (unsigned char)*atom_string(draft->chart->atoms, node_at(draft, n.inside.at[0])->id) < 0x80;
    uint32_t owner = group;
    while (is_group(draft, owner))
        owner = node_at(draft, owner)->parent;
    Ids rest = {0};
    add_members(t, owner, group, &rest);
    const bool is_greater_part = n.inside.count > MAX(rest.count, 3);
    return has_exit && is_english && is_greater_part ? "active" : "";
}

static uint32_t child_holding(const Outline *outline, uint32_t group, uint32_t node) {
    while (node_at(outline->draft, node)->parent != group)
        node = node_at(outline->draft, node)->parent;
    return node;
}

/* Adds the children that transitions from inside `child` lead to, unless they are in `seen` already. */
static void add_successors(const Topics *t, uint32_t group, uint32_t child, Ids *seen) {
    const Outline *outline = t->outline;
    const NodePlace *place = &outline->places[child];
    for (uint32_t i = place->number; i < place->number + place->size; i++) {
        FOR_BUCKET (number, outline->moves, outline->order.at[i]) {
            const Move *move = move_at(outline->draft, *number);
            if (leads_into(t, move, group) && move->target != group &&
                !ids_contain(seen, child_holding(outline, group, move->target)))
                PUSH(t->arena, *seen, child_holding(outline, group, move->target));
        }
    }
}

/* Counting steps from the entrance, one child is furthest, and few steps fork. */
uint32_t last_of_sequence(const Topics *t, uint32_t group) {
    Ids seen = {0};
    PUSH(t->arena, seen, node_at(t->outline->draft, group)->start);
    uint32_t steps = 0;
    uint32_t furthest = 0; /* where they start in `seen` */
    for (uint32_t end = 1;; furthest = end, end = seen.count, steps++) {
        for (uint32_t i = furthest; i < end; i++)
            add_successors(t, group, seen.at[i], &seen);
        if (seen.count == end)
            break;
    }
    const bool is_sequence = seen.count == t->outline->places[group].members && furthest + 1 == seen.count &&
                             steps > 1 && steps + 2 >= seen.count;
    return is_sequence ? LAST(seen) : NONE;
}
