/* Ids for new groups: the first of a row of names that is free, in the style of the entrance's id.
 * For {Hold, Holding, Unholding} the row starts with these three ids, which are taken, and goes on to
 * `HoldGroup`. A group that is made for readers gets a name that is true of all its members, or else a
 * number.
 */
#include "naming/names.h"

#include "naming/event_topics.h"
#include "naming/fresh_ids.h"
#include "naming/group_extent.h"
#include "naming/id_style.h"
#include "naming/topics.h"

enum {
    MOST_TELLING_NAMES = 1000, /* past so many, only groups that are made for readers get one */
    MOST_NAMES_TRIED = 1000,
    SMALL_NUMBERS = 8, /* tries with `_2`, `_3` and so on; then as many with the group's own number */
    LETTERS = 26,
    LONGEST_SPAN = 20, /* of a name made of two others */
};

typedef struct {
    Draft *draft;
    Outline outline;
    FreshIds fresh;
    Topics topics;
    EventTopics events;
    const GroupExtent *extents; /* by node */
    uint32_t group;
    const char *marker; /* what the group's name has instead of a meaning; or NULL */
    IdStyle style;
    uint32_t dull_names; /* tried so far */
    Text name;
} Namer;

/* `sspeech` repeats `speech`. Numbers and short words may well come twice. */
static bool repeats(Arena *arena, Slice word, Slice earlier) {
    if (MIN(word.length, earlier.length) < SHORTEST_TOPIC || is_digit(word.at[0]) || word_is_ideograph(word))
        return false;
    const Slice a = word_in_lower_case(arena, word);
    const Slice b = word_in_lower_case(arena, earlier);
    return slice_equal(a, b) || (a.length > SHORTEST_TOPIC && slice_equal(a, slice_from(b, 1)));
}

/* `crouch_empty_empty_group` becomes `crouch_empty_group`. */
static Slice without_repeats(Arena *arena, Slice name) {
    const Words words = words_of(arena, name);
    Text kept = {.arena = arena};
    const char *next = name.at;
    FOR_EACH (const Slice, word, words) {
        bool is_repeat = false;
        for (const Slice *earlier = words.at; earlier < word; earlier++)
            is_repeat |= repeats(arena, *word, *earlier);
        if (!is_repeat)
            text_add(&kept, (Slice){next, (size_t)(word->at + word->length - next)});
        next = word->at + word->length;
    }
    text_add(&kept, slice_from(name, (size_t)(next - name.at)));
    return text_slice(&kept);
}

/* Each part may be empty: a word of ours, the chart's own spelling, and another word of ours. */
static bool claim(Namer *namer, const char *before, Slice verbatim, const char *after) {
    namer->name.length = 0;
    if (*before)
        id_add_words(&namer->name, namer->style, slice_of(before));
    id_add_verbatim(&namer->name, namer->style, verbatim);
    if (word_in_list(slice_of(after), "group loop flow"))
        id_add_words(&namer->name, namer->style, slice_of(after));
    else
        id_add_verbatim(&namer->name, namer->style, slice_of(after));
    const Slice name = namer->marker ? text_slice(&namer->name)
                                     : without_repeats(namer->name.arena, text_slice(&namer->name));
    const Atom id = name.length ? fresh_ids_claim(&namer->fresh, name, namer->marker != NULL) : NO_ATOM;
    node_at(namer->draft, namer->group)->id = id;
    return id != NO_ATOM;
}

static bool claim_words(Namer *namer, const char *first, Slice words) {
    const char *all = arena_printf(namer->name.arena, "%s %.*s", first, SHOW(words));
    return words.length && claim(namer, all, slice_of(""), "");
}

static bool claim_by_heading(Namer *namer) {
    const Slice heading = topic_of_heading(&namer->topics, namer->group);
    const char *words = arena_printf(namer->name.arena, "%.*s", SHOW(heading));
    Node *node = node_at(namer->draft, namer->group);
    node->has_heading = heading.length && !node_at(namer->draft, node->parent)->has_heading &&
                        (claim(namer, words, slice_of(""), "") || claim(namer, words, slice_of(""), "group"));
    return node->has_heading;
}

static bool claim_by_exit(Namer *namer) {
    bool has_target = false;
    const Slice event = topic_of_exit(&namer->events, namer->group, &has_target);
    return claim_words(namer, has_target ? "until" : "handles", event);
}

static Slice id_of(const Namer *namer, uint32_t node) {
    return atom_slice(namer->draft->chart->atoms, node_at(namer->draft, node)->id);
}

static bool lacks_name(const Draft *draft, uint32_t node) {
    return is_group(draft, node) && !node_at(draft, node)->id;
}

/* The first state with an id on the way down to where the group starts, or to what is written last in it. */
static uint32_t end_of(const Namer *namer, bool is_last) {
    const Buckets children = namer->outline.children;
    uint32_t node = namer->group;
    while (lacks_name(namer->draft, node))
        node = children.items[is_last ? children.start[node + 1] - 1 : children.start[node]];
    return node;
}

static bool claim_as_active(Namer *namer) {
    const Slice entrance = id_of(namer, end_of(namer, false));
    const bool may_be_english = entrance.length == 0 || (unsigned char)entrance.at[0] < 0x80;
    return may_be_english && claim(namer, "active", slice_of(""), "");
}

static bool claim_by_ids(Namer *namer, const Words *forms) {
    FOR_EACH (const Slice, form, *forms)
        if (claim(namer, "", *form, ""))
            return true;
    return forms->count && claim(namer, "", forms->at[0], "group");
}

static bool claim_as_state(Namer *namer, Slice state) {
    const char *words = arena_printf(namer->name.arena, "%.*s", SHOW(state));
    return *words && (claim(namer, words, slice_of(""), "") || claim(namer, words, slice_of(""), "group"));
}

static bool claim_by_topic(Namer *namer) {
    const IdTopic ids = topic_of_ids(&namer->topics, namer->group);
    const GroupExtent extent = namer->extents[namer->group];
    /* A word that all of a level has is a prefix of the chart's, and says nothing of this group. */
    const bool ids_tell_most = ids.is_of_all && extent != EXTENT_ALL;
    return claim_by_heading(namer) || (ids_tell_most && claim_by_ids(namer, &ids.forms)) ||
           claim_as_state(namer, topic_of_events(&namer->events, namer->group)) ||
           (extent == EXTENT_ALL && claim_as_active(namer)) ||
           (!ids_tell_most && claim_by_ids(namer, &ids.forms)) ||
           (extent == EXTENT_MAIN && claim_as_active(namer));
}

/* A group that exists for its transitions alone is named after one of them. */
static bool claim_by_event(Namer *namer) {
    return (node_at(namer->draft, namer->group)->purpose == PURPOSE_SHARING && claim_by_exit(namer)) ||
           claim_words(namer, "after", topic_of_entry(&namer->events, namer->group));
}

/* Computed uses of In() may rule out some beginnings and some endings; should they rule out all, the proof
 * fails. */
static void claim_by_number(Namer *namer, Slice entrance, const char *marker) {
    for (uint32_t tries = 0; tries < MOST_NAMES_TRIED; tries++) {
        char words[64];
        const uint32_t serial = namer->group - namer->draft->chart->states.count + tries + 2;
        const bool is_plain = tries < 2 * SMALL_NUMBERS;
        if (is_plain)
            snprintf(words, sizeof words, "%s %u", marker,
                     tries < SMALL_NUMBERS && !namer->marker ? tries + 2 : serial);
        else
            snprintf(words, sizeof words, "%c %s %u %c", 'a' + tries % LETTERS, marker, serial,
                     'a' + tries / LETTERS % LETTERS);
        if (claim(namer, "", is_plain ? entrance : slice_of(""), words))
            return;
    }
}

/* `idle_or_spin`, for two states that act alike. */
static bool claim_by_pair(Namer *namer) {
    const Buckets children = namer->outline.children;
    if (bucket_size(children, namer->group) != 2 || bucket_size(namer->outline.moves, namer->group) == 0)
        return false;
    const uint32_t *pair = &children.items[children.start[namer->group]];
    if (is_group(namer->draft, pair[0]) || is_group(namer->draft, pair[1]))
        return false;
    const Slice first = id_of(namer, pair[0]);
    const Slice second = id_of(namer, pair[1]);
    const char *rest = arena_printf(namer->name.arena, "or %.*s", SHOW(second));
    const Slice both = slice_of(arena_printf(namer->name.arena, "%.*s %s", SHOW(first), rest));
    /* Without its repeated word, `open_door_or_door_jam` would name a state that there is not. */
    return first.length && second.length && both.length <= LONGEST_SPAN + 1 &&
           slice_equal(without_repeats(namer->name.arena, both), both) && claim(namer, "", first, rest);
}

/* `size` says nothing inside `size_group`. */
static bool repeats_parent(const Namer *namer, Slice form) {
    Arena *arena = namer->name.arena;
    const Words parent = words_of(arena, id_of(namer, node_at(namer->draft, namer->group)->parent));
    const Words own = words_of(arena, form);
    FOR_EACH (const Slice, word, own) {
        bool is_known = false;
        FOR_EACH (const Slice, other, parent)
            is_known |= slice_equal(word_stem(arena, *word), word_stem(arena, *other));
        if (!is_known)
            return false;
    }
    return true;
}

/* Only what holds for every member: the comment above them, their ids, or an event that ends them all. */
static bool claim_by_truth(Namer *namer) {
    Slice words = topic_of_all_ids(&namer->topics, namer->group);
    return claim_by_heading(namer) ||
           (words.length && !repeats_parent(namer, words) && claim_by_ids(namer, &(Words){&words, 1, 1})) ||
           claim_as_state(namer, topic_of_ending(&namer->events, namer->group)) || claim_by_pair(namer);
}

/* `group_1`, `group_2` and so on. */
static void name_dully(Namer *namer) {
    for (uint32_t tries = 0; tries < MOST_NAMES_TRIED; tries++)
        if (claim(namer, arena_printf(namer->name.arena, "group %u", ++namer->dull_names), slice_of(""), ""))
            return;
    claim_by_number(namer, slice_of(""), "group");
}

static bool is_for_readers(const Draft *draft, uint32_t group) {
    return node_at(draft, group)->purpose == PURPOSE_READING;
}

static void turn_to(Namer *namer, uint32_t group) {
    namer->group = group;
    namer->marker = is_for_readers(namer->draft, group) ? NULL : namer->fresh.marker;
    const Slice entrance = id_of(namer, end_of(namer, false));
    namer->style = id_style_of(entrance.length ? entrance : id_of(namer, end_of(namer, true)));
}

static void name_plainly(Namer *namer) {
    const Slice entrance = id_of(namer, end_of(namer, false));
    const Slice model = entrance.length ? entrance : id_of(namer, end_of(namer, true));
    const char *marker = namer->marker;
    if (!marker && claim_by_event(namer))
        return;
    if (claim(namer, "", model, marker ? marker : "group"))
        return;

    const Slice last = marker ? slice_of("") : id_of(namer, end_of(namer, true));
    if (!(entrance.length && last.length &&
          claim(namer, "", entrance, arena_printf(namer->name.arena, "to %.*s", SHOW(last)))))
        claim_by_number(namer, entrance, marker ? marker : "group");
}

void name_groups(Draft *draft, Slice related_text) {
    const Chart *chart = draft->chart;
    uint32_t for_readers = 0;
    uint32_t others = 0;
    for (uint32_t group = chart->states.count; group < draft->nodes.count; group++)
        *(is_for_readers(draft, group) ? &for_readers : &others) += 1;
    if (for_readers + others == 0)
        return;
    Arena arena = {0};
    const bool needs_marker = others > MOST_TELLING_NAMES;
    Namer namer = {.draft = draft,
                   .outline = outline_new(&arena, draft),
                   .fresh = fresh_ids_new(&arena, chart, related_text, needs_marker),
                   .name = {.arena = &arena}};
    if (!needs_marker || for_readers) {
        namer.topics = topics_new(&arena, &namer.outline);
        namer.events = event_topics_new(&arena, &namer.outline);
        namer.extents = group_extents(&arena, &namer.outline);
    }
    /* Outer groups get the first pick of the topics. Those that are left may then use the names of inner
     * ones. */
    FOR_EACH (const uint32_t, node, namer.outline.order) {
        if (!lacks_name(draft, *node) || (needs_marker && !is_for_readers(draft, *node)))
            continue;
        turn_to(&namer, *node);
        if (is_for_readers(draft, *node))
            claim_by_truth(&namer);
        else
            claim_by_topic(&namer);
    }
    FOR_EACH (const uint32_t, node, namer.outline.order) {
        if (!lacks_name(draft, *node))
            continue;
        turn_to(&namer, *node);
        if (is_for_readers(draft, *node))
            name_dully(&namer);
        else
            name_plainly(&namer);
    }
    arena_free(&arena);
}
