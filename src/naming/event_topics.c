/* A group that `focus` enters and `defocus` leaves is "focused". The word lists are English; other events are
 * only quoted, as in "until cancelar". */
#include "naming/event_topics.h"

#include "naming/words.h"

enum { MOST_EVENT_WORDS = 3 };

/* Events that say how a step ended, but not what comes next. */
#define BLAND_WORDS                                                                                          \
    "go next ok yes no done success fail failure error return result response timeout tick back enter exit " \
    "click press event true false"
/* The words after these say what is entered, or left. */
#define OPENING_WORDS "start begin enter open show"
#define CLOSING_WORDS "stop end exit leave close cancel"
/* What a machine does after the order to do it. */
#define ACTIVITIES                                                                                           \
    "booting calibrating charging configuring connecting dialling downloading dragging drawing editing "     \
    "initialising initializing installing loading moving paying playing printing processing reading "        \
    "recording resolving saving scanning searching sending syncing testing tilting turning updating "        \
    "uploading writing"

static bool is_form_of_any(Arena *arena, Slice word, const char *list, Slice *found) {
    const Slice stem = word_stem(arena, word);
    for (Slice rest = slice_of(list); rest.length;) {
        *found = slice_next_token(&rest);
        if (stem.length && found->at[0] == stem.at[0] && slice_equal(word_stem(arena, *found), stem) &&
            word.length <= found->length + strlen("ed"))
            return true;
    }
    return false;
}

static bool is_any_of(Arena *arena, Slice word, const char *list) {
    return word_in_list(word_in_lower_case(arena, word), list);
}

/* Of the first descriptor. */
static Words event_words(Arena *arena, const Draft *draft, Atom event) {
    Slice descriptors = atom_slice(draft->chart->atoms, event);
    return words_of(arena, slice_next_token(&descriptors));
}

static Slice words_from(const Words *words, uint32_t first) {
    return (Slice){words->at[first].at,
                   (size_t)(LAST(*words).at + LAST(*words).length - words->at[first].at)};
}

/* A long event is told from its neighbours by its last words. */
static Slice last_words(const Words *words) {
    if (words->count == 0)
        return slice_of("");
    const uint32_t first =
        word_is_ideograph(words->at[0]) ? 0 : words->count - MIN(words->count, MOST_EVENT_WORDS);
    bool has_word = false;
    for (uint32_t i = first; i < words->count; i++)
        has_word |= words->at[i].length > 1 && !is_digit(words->at[i].at[0]);
    return has_word ? words_from(words, first) : slice_of("");
}

static bool leads_into(const Outline *outline, const Move *move, uint32_t group) {
    return move->target != NONE && outline_holds(outline, group, move->target);
}

EventTopics event_topics_new(Arena *arena, const Outline *outline) {
    const Draft *draft = outline->draft;
    uint32_t *uses = NEW(arena, uint32_t, atoms_count(draft->chart->atoms));
    uint32_t *targets = ids_filled(arena, draft->moves.count, NONE);
    for (uint32_t move = 0; move < draft->moves.count; move++) {
        if (move_at(draft, move)->owner == NONE)
            continue;
        uses[move_origin(draft, move)->event]++;
        targets[move] = move_at(draft, move)->target;
    }
    return (EventTopics){arena, outline,
                         buckets_by_key(arena, targets, draft->moves.count, draft->nodes.count), uses};
}

/* Whether every move with this event leads to the group or a node in it. */
static bool has_all_uses(const EventTopics *t, uint32_t group, Atom event) {
    const NodePlace *place = &t->outline->places[group];
    uint32_t count = 0;
    for (uint32_t i = place->number; i < place->number + place->size; i++)
        FOR_BUCKET (move, t->by_target, t->outline->order.at[i])
            count += move_origin(t->outline->draft, *move)->event == event;
    return count == t->uses[event];
}

/* The words of the one event that leads into the group, if it leads nowhere else. */
static Words sole_entry(const EventTopics *t, uint32_t group) {
    const Draft *draft = t->outline->draft;
    const NodePlace *place = &t->outline->places[group];
    Atom event = NONE;
    for (uint32_t i = place->number; i < place->number + place->size; i++) {
        FOR_BUCKET (move, t->by_target, t->outline->order.at[i]) {
            if (outline_holds(t->outline, group, move_at(draft, *move)->owner))
                continue;
            if (event != NONE && event != move_origin(draft, *move)->event)
                return (Words){0};
            event = move_origin(draft, *move)->event;
        }
    }
    return event != NONE && has_all_uses(t, group, event) ? event_words(t->arena, draft, event) : (Words){0};
}

Slice topic_of_entry(const EventTopics *t, uint32_t group) {
    Arena *arena = t->arena;
    Words words = sole_entry(t, group);
    if (words.count == 0)
        return slice_of("");
    words.count -= words.count > 1 && is_any_of(arena, LAST(words), "done finished complete completed");
    const Slice event = last_words(&words);
    Slice bland;
    return event.length < SHORTEST_TOPIC || is_form_of_any(arena, LAST(words), BLAND_WORDS, &bland)
               ? slice_of("")
               : event;
}

static bool is_exit(const Outline *outline, uint32_t move, uint32_t group) {
    return move_origin(outline->draft, move)->target_count > 0 &&
           !leads_into(outline, move_at(outline->draft, move), group);
}

Slice topic_of_exit(const EventTopics *t, uint32_t group, bool *has_target) {
    const Outline *outline = t->outline;
    FOR_BUCKET (move, outline->moves, group) {
        const Atom event = move_origin(outline->draft, *move)->event;
        const Words words = event_words(t->arena, outline->draft, event);
        *has_target = is_exit(outline, *move, group);
        if (last_words(&words).length)
            return last_words(&words);
    }
    return slice_of("");
}

static Slice state_undone_by(Arena *arena, const Words *event) {
    static const char *const opposites[][2] = {
        {"disconnect", "connected"},
        {"disable", "enabled"},
        {"deactivate", "active"},
        {"logout", "logged in"},
        {"logoff", "logged in"},
        {"signout", "signed in"},
        {"poweroff", "powered"},
        {"unlock", "locked"},
        {"unload", "loaded"},
        {"deselect", "selected"},
        {"hide", "shown"},
        {"offline", "online"},
        {"detach", "attached"},
        {"defocus", "focused"},
        {"blur", "focused"},
        {"disarm", "armed"},
        {"unmute", "muted"},
        {"unmount", "mounted"},
        {"unpair", "paired"},
        {"unsubscribe", "subscribed"},
        {"unregister", "registered"},
    };
    Text letters = {.arena = arena};
    FOR_EACH (const Slice, word, *event)
        text_add(&letters, word_in_lower_case(arena, *word));
    Slice verb = text_slice(&letters);
    verb.length -= slice_ends_with(verb, slice_of("ed")) ? strlen("ed") : 0;
    for (size_t i = 0; i < COUNT_OF(opposites); i++)
        if (slice_ends_with(verb, slice_of(opposites[i][0])))
            return slice_of(opposites[i][1]);
    return slice_of("");
}

/* "maintenance" in `exit.maintenance`. */
static Slice object_of(Arena *arena, const Words *event, const char *verbs) {
    for (uint32_t i = event->count - MIN(event->count, MOST_EVENT_WORDS + 1); i + 1 < event->count; i++)
        if (is_any_of(arena, event->at[i], verbs) && event->at[i + 1].length >= SHORTEST_TOPIC &&
            !is_any_of(arena, event->at[i + 1], BLAND_WORDS " button btn clicked pressed"))
            return words_from(event, i + 1);
    return slice_of("");
}

static Slice state_begun_by(Arena *arena, const Words *event) {
    if (event->count == 0)
        return slice_of("");
    const Slice object = object_of(arena, event, OPENING_WORDS);
    if (object.length)
        return object;
    /* `signedIn` names a state as it stands. */
    if (event->count == 2 && slice_ends_with(event->at[0], slice_of("ed")) &&
        is_any_of(arena, event->at[1], "in on up"))
        return words_from(event, 0);
    const bool is_mode = event->count > 1 && is_any_of(arena, LAST(*event), "mode begin start");
    const Slice verb = event->at[event->count - 1 - is_mode];
    Slice activity;
    return !slice_ends_with(verb, slice_of("ed")) && is_form_of_any(arena, verb, ACTIVITIES, &activity)
               ? activity
               : slice_of("");
}

/* "cancellable" for `cancel` and `user.cancel`, but nothing for `cannotStop`. */
static Slice state_open_to(Arena *arena, const Words *event) {
    const bool stands_alone = event->count == 1 || (event->count > 1 && LAST(*event).at[-1] == '.');
    static const char *const qualities[][2] = {{"cancel", "cancellable"},
                                               {"abort", "abortable"},
                                               {"interrupt", "interruptible"},
                                               {"stop", "stoppable"},
                                               {"reset", "resettable"}};
    for (size_t i = 0; stands_alone && i < COUNT_OF(qualities); i++)
        if (is_any_of(arena, LAST(*event), qualities[i][0]))
            return slice_of(qualities[i][1]);
    return slice_of("");
}

static Slice state_left_by(Arena *arena, const Words *event) {
    return object_of(arena, event, "exit leave");
}

static Slice state_ended_by(Arena *arena, const Words *event) {
    const Slice undone = state_undone_by(arena, event);
    return undone.length ? undone : object_of(arena, event, CLOSING_WORDS);
}

/* What `reading` makes of the first event that ends the group, and of which it makes anything. */
static Slice read_exits(const EventTopics *t, uint32_t group, Slice reading(Arena *, const Words *)) {
    const Outline *outline = t->outline;
    FOR_BUCKET (move, outline->moves, group) {
        if (!is_exit(outline, *move, group))
            continue;
        const Words event = event_words(t->arena, outline->draft, move_origin(outline->draft, *move)->event);
        const Slice topic = reading(t->arena, &event);
        if (topic.length)
            return topic;
    }
    return slice_of("");
}

Slice topic_of_ending(const EventTopics *t, uint32_t group) {
    /* `exitService` leaves "service" if the way in says so too; `exitCode` leaves no "code". */
    const Slice left = read_exits(t, group, state_left_by);
    const Words entry = sole_entry(t, group);
    FOR_EACH (const Slice, word, entry)
        if (slice_equal(word_in_lower_case(t->arena, *word), word_in_lower_case(t->arena, left)))
            return left;
    return read_exits(t, group, state_open_to);
}

Slice topic_of_events(const EventTopics *t, uint32_t group) {
    const Slice ended = read_exits(t, group, state_ended_by);
    const Words entry = sole_entry(t, group);
    return ended.length ? ended : state_begun_by(t->arena, &entry);
}
