/* Ids for new groups, from what their members have in common and in the style of those members' ids. */
#include "chart/in_uses.h"
#include "refactor/outline.h"
#include "refactor/passes.h"

enum {
    LONGEST_PART = 64,
    LONGEST_EVENT = 24,
    SHORTEST_PREFIX = 3,
    MOST_NAMES_TRIED = 1000,
    SEARCHED_WHOLE = 256 << 10
};

typedef enum { STYLE_SNAKE, STYLE_SHOUTING, STYLE_CAMEL, STYLE_PASCAL } Style;

typedef struct {
    Slice prefix;            /* of all the ids of existing members */
    uint32_t entrance, last; /* existing states */
} Members;

typedef struct {
    Draft *draft;
    Outline outline;
    Members *members;   /* by node */
    Atoms *words;       /* of a large document: those that could equal a name of ours */
    VEC(bool) is_tried; /* by atom */
    VEC(InUse) computed_uses;
    Slice related_text;
    uint32_t tries;
    Text name;
    Style style;
} Namer;

static Slice id_of(const Namer *namer, uint32_t node) {
    return atom_slice(namer->draft->chart->atoms, node_at(namer->draft, node)->id);
}

static Slice common_prefix(Slice a, Slice b) {
    size_t length = 0;
    while (length < MIN(a.length, b.length) && a.at[length] == b.at[length])
        length++;
    return (Slice){a.at, length};
}

static void gather_members(const Namer *namer) {
    const Draft *draft = namer->draft;
    for (uint32_t i = namer->outline.order.count; i-- > 0;) {
        const uint32_t node = namer->outline.order.at[i];
        Members *own = &namer->members[node];
        *own = (Members){id_of(namer, node), node, node};
        if (!is_group(draft, node))
            continue;
        *own = namer->members[node_at(draft, node)->start];
        FOR_BUCKET (child, namer->outline.children, node) {
            own->prefix = common_prefix(own->prefix, namer->members[*child].prefix);
            if (namer->members[*child].last != own->entrance)
                own->last = namer->members[*child].last;
        }
    }
}

static Style style_of(Slice id) {
    bool has_lower = false;
    bool has_upper = false;
    bool has_separator = false;
    for (size_t i = 0; i < id.length; i++) {
        has_lower |= is_lower(id.at[i]);
        has_upper |= is_upper(id.at[i]);
        has_separator |= !is_word_byte(id.at[i]) || id.at[i] == '_';
    }
    if (has_upper && !has_lower && id.length > 2)
        return STYLE_SHOUTING;
    if (has_separator || !has_upper || !has_lower)
        return STYLE_SNAKE;
    return is_upper(id.at[0]) ? STYLE_PASCAL : STYLE_CAMEL;
}

static char to_upper(char c) {
    return (char)(is_lower(c) ? c - 'a' + 'A' : c);
}

/* Whatever cannot stand in an identifier separates words. */
static void add_words(Namer *namer, Slice words) {
    Text *name = &namer->name;
    const bool joins = namer->style == STYLE_CAMEL || namer->style == STYLE_PASCAL;
    bool starts_word = true;
    for (size_t i = 0; i < words.length && (i < LONGEST_PART || ((unsigned char)words.at[i] & 0xC0U) == 0x80);
         i++) {
        const char c = words.at[i];
        if (!is_word_byte(c) || c == '_') {
            starts_word = true;
            continue;
        }
        if (name->length == 0 && is_digit(c))
            text_char(name, namer->style == STYLE_SNAKE ? 's' : 'S');
        else if (starts_word && name->length && !joins)
            text_char(name, '_');
        const bool is_raised = namer->style == STYLE_SHOUTING ||
                               (starts_word && joins && (name->length || namer->style == STYLE_PASCAL));
        text_char(name, (char)(is_raised ? to_upper(c) : c));
        starts_word = false;
    }
}

static bool is_taken(const Namer *namer, Slice name) {
    const Chart *chart = namer->draft->chart;
    if (namer->words
            ? atom_find(namer->words, name) != NO_ATOM
            : memmem(chart->source->text.at, chart->source->text.length, name.at, name.length) != NULL)
        return true;
    if (namer->related_text.length &&
        memmem(namer->related_text.at, namer->related_text.length, name.at, name.length))
        return true;
    FOR_EACH (const InUse, use, namer->computed_uses)
        if (in_use_may_capture(chart, use, name))
            return true;
    return false;
}

/* Returns whether the name was crossed out already. */
static bool cross_out(Namer *namer, Atom name) {
    while (namer->is_tried.count <= name)
        PUSH(namer->name.arena, namer->is_tried, false);
    const bool was_tried = namer->is_tried.at[name];
    namer->is_tried.at[name] = true;
    return was_tried;
}

/* Ids and uses of In() may be spelt with entities, and so not be found in the text. */
static void cross_out_known_names(Namer *namer) {
    const Chart *chart = namer->draft->chart;
    FOR_EACH (const State, state, chart->states)
        cross_out(namer, state->id);
    FOR_EACH (const InUse, use, chart->in_uses) {
        if (use->computed)
            PUSH(namer->name.arena, namer->computed_uses, *use);
        else
            cross_out(namer, use->prefix);
    }
}

/* The atoms are shared with other versions of the chart, so being one does not make a name taken. */
static bool claim(Namer *namer, uint32_t group, Slice first, const char *word, Slice second) {
    namer->name.length = 0;
    add_words(namer, first);
    add_words(namer, slice_of(word));
    add_words(namer, second);
    const Slice name = text_slice(&namer->name);
    const Atom id = atom_intern(namer->draft->chart->atoms, name);
    const bool was_tried = cross_out(namer, id);
    namer->tries++;
    node_at(namer->draft, group)->id = id;
    return !was_tried && !is_taken(namer, name);
}

static bool ends_word(Slice id, size_t length) {
    if (length == id.length)
        return true;
    const char next = id.at[length];
    const char previous = id.at[length - 1];
    return !is_word_byte(next) || next == '_' || (is_lower(previous) && (is_upper(next) || is_digit(next)));
}

/* Whole words that all members start with and the neighbouring siblings do not; else nothing. */
static Slice telling_prefix(const Namer *namer, uint32_t group) {
    const Members *members = &namer->members[group];
    Slice prefix = members->prefix;
    while (prefix.length && !(ends_word(id_of(namer, members->entrance), prefix.length) &&
                              ends_word(id_of(namer, members->last), prefix.length)))
        prefix.length--;
    const uint32_t parent = node_at(namer->draft, group)->parent;
    const uint32_t rank = namer->outline.places[group].rank;
    const uint32_t *siblings = &namer->outline.children.items[namer->outline.children.start[parent]];
    for (uint32_t i = rank - MIN(rank, 8); i < MIN(rank + 8, bucket_size(namer->outline.children, parent));
         i++)
        if (siblings[i] != group && slice_starts_with(namer->members[siblings[i]].prefix, prefix))
            prefix.length = 0;
    return prefix.length >= SHORTEST_PREFIX ? prefix : slice_of("");
}

/* The first descriptor of the move, if it can be spelt in plain letters; else nothing. A long one is told
 * from its neighbours by its last words. */
static Slice event_words(const Namer *namer, uint32_t move) {
    Slice events = atom_slice(namer->draft->chart->atoms, move_origin(namer->draft, move)->event);
    const Slice event = slice_next_token(&events);
    Slice words = event;
    for (size_t i = 0; i < event.length; i++) {
        if ((unsigned char)event.at[i] >= 0x80)
            return slice_of("");
        if (words.length > LONGEST_EVENT && i > 0 && ends_word(event, i) &&
            i + SHORTEST_PREFIX < event.length)
            words = slice_from(event, i);
    }
    return event.length && is_word_byte(event.at[0]) ? words : slice_of("");
}

static bool claim_by_event(Namer *namer, uint32_t group) {
    if (node_at(namer->draft, group)->purpose != PURPOSE_SHARING)
        return false;
    FOR_BUCKET (move, namer->outline.moves, group) {
        const Slice event = event_words(namer, *move);
        const char *word = move_origin(namer->draft, *move)->target_count ? "until" : "handles";
        if (event.length && claim(namer, group, slice_of(""), word, event))
            return true;
    }
    return false;
}

static void name_group(Namer *namer, uint32_t group) {
    const Slice none = slice_of("");
    const Slice entrance = id_of(namer, namer->members[group].entrance);
    const Slice last = id_of(namer, namer->members[group].last);
    const Slice prefix = telling_prefix(namer, group);
    namer->style = style_of(entrance.length ? entrance : last);
    if ((prefix.length && claim(namer, group, prefix, "group", none)) || claim_by_event(namer, group) ||
        claim(namer, group, entrance.length ? entrance : last, "group", none) ||
        (entrance.length && last.length && claim(namer, group, entrance, "to", last)))
        return;
    /* Computed uses of In() may rule out some beginnings and some endings; should they rule out all, the
     * proof fails. */
    for (uint32_t tries = 0; tries < MOST_NAMES_TRIED; tries++) {
        char words[32];
        const char letter = (char)('a' + tries % 26);
        if (tries < 16)
            snprintf(words, sizeof words, "group %u", tries < 8 ? tries + 2 : namer->tries);
        else
            snprintf(words, sizeof words, "%c group %u %c", letter, namer->tries,
                     (char)('a' + tries / 26 % 26));
        if (claim(namer, group, tries < 16 ? entrance : none, words, none))
            return;
    }
}

/* Searching a large document once for each name would take too long. Every name of ours has one of these
 * marks, so the words that have one are all that can clash. */
static Atoms *marked_words(Arena *arena, Slice text) {
    static const char *const marks[] = {"up",    "UP",    "_to_",    "_TO_",    "To",     "until",
                                        "Until", "UNTIL", "handles", "Handles", "HANDLES"};
    Atoms *words = atoms_new(arena);
    const char *end = text.at + text.length;
    for (const char *initial = "uU_ThH"; *initial; initial++) {
        for (const char *at = text.at; at < end && (at = memchr(at, *initial, (size_t)(end - at))); at++) {
            bool is_marked = false;
            for (size_t i = 0; i < COUNT_OF(marks); i++)
                is_marked |= marks[i][0] == at[0] && marks[i][1] == at[1] &&
                             strncmp(at, marks[i], strlen(marks[i])) == 0;
            const char *start = at;
            while (is_marked && start > text.at && is_word_byte(start[-1]))
                start--;
            while (is_marked && at < end && is_word_byte(*at))
                at++;
            atom_intern(words, (Slice){start, (size_t)(at - start)});
        }
    }
    return words;
}

void pass_name(Draft *draft, Slice related_text) {
    if (draft->nodes.count == draft->chart->states.count)
        return;
    Arena arena = {0};
    const Slice text = draft->chart->source->text;
    Namer namer = {.draft = draft,
                   .outline = outline_new(&arena, draft),
                   .members = NEW(&arena, Members, draft->nodes.count),
                   .words = text.length > SEARCHED_WHOLE ? marked_words(&arena, text) : NULL,
                   .related_text = related_text,
                   .name = {.arena = &arena}};
    cross_out_known_names(&namer);
    gather_members(&namer);
    FOR_EACH (const uint32_t, node, namer.outline.order)
        if (is_group(draft, *node))
            name_group(&namer, *node);
    arena_free(&arena);
}
