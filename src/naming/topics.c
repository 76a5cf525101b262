/* For `audioInputCD_Init` and `audioInputCD_Ready` beside `audioInputUSB_Init`, all members have "audio input
 * CD", and "CD" sets them apart, so the topic is `audioInputCD`. For `Holding`, `Hold` and `Resume` most have
 * "hold". */
#include "naming/topics.h"

#include "naming/sections.h"

#include <assert.h>

enum {
    MOST_HEADING_WORDS = 4, /* a longer comment is a remark */
    SHORTEST_TAIL = 6,      /* longer than any ending, so a word of its own */
    SHORTEST_PART = 5,      /* of a word, that says something by itself */
    MOST_NEIGHBOURS = 300,  /* so that naming all groups of a very wide level is not quadratic */
};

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
    if (inside == 0 || 2 * inside < n->inside.count || inside < MIN(n->inside.count, 2))
        return 0;
    const uint32_t outside = count_holders(t, &n->outside, stem);
    const bool is_all = inside == n->inside.count;
    const bool has_entrance = ids_contain(&id_words(t, n->inside.at[0])->stems, stem);
    const bool is_most = outside < inside && (3 * inside > 2 * n->inside.count || has_entrance);
    const bool tells = is_all ? outside < MAX(n->outside.count, 1) : is_most;
    return tells && !word_is_filler(atom_slice(t->stems, stem))
               ? inside * 1000 / n->inside.count + inside * 500 / (inside + outside)
               : 0;
}

/* `femur` in `femurmarkerpoint` and `femurregistration`, which are written without spaces; 0 if the forms of
 * the word differ only as `load` and `loading` do. */
static size_t length_of_first_part(const Words *forms) {
    size_t common = forms->at[0].length;
    size_t shortest = common;
    FOR_EACH (const Slice, form, *forms) {
        size_t same = 0;
        while (same < MIN(common, form->length) && is_lower(to_lower(form->at[same])) &&
               form->at[same] == forms->at[0].at[same])
            same++;
        common = same;
        shortest = MIN(shortest, form->length);
    }
    return forms->count > 1 && common >= SHORTEST_TOPIC && shortest >= common + SHORTEST_TAIL ? common : 0;
}

/* The words of one member's id that all holders of `stem` have. Neighbouring words keep what is between them.
 */
static Slice words_around(const Topics *t, const Ids *holders, const struct IdWords *model, Atom stem,
                          size_t cut) {
    Text topic = {.arena = t->arena};
    uint32_t last = NONE;
    uint32_t letters = 0;
    size_t length = 0; /* without the fillers at its end */
    for (uint32_t i = 0; i < model->words.count; i++) {
        const bool is_filler = word_is_filler(atom_slice(t->stems, model->stems.at[i]));
        const bool is_numbered = i + 1 < model->words.count && is_digit(model->words.at[i + 1].at[0]);
        if (count_holders(t, holders, model->stems.at[i]) < holders->count ||
            (is_filler && last == NONE && !is_numbered))
            continue;
        const Slice word = {model->words.at[i].at,
                            cut && model->stems.at[i] == stem ? cut : model->words.at[i].length};
        const bool touches =
            last != NONE && model->words.at[last].at + model->words.at[last].length == word.at;
        text_printf(&topic, "%s%.*s", touches ? "" : " ", SHOW(word));
        letters += is_digit(word.at[0]) || is_filler ? 0 : (uint32_t)word.length;
        last = i;
        length = is_filler ? length : topic.length;
    }
    topic.length = length;
    return letters ? slice_trim(text_slice(&topic)) : slice_of("");
}

/* The shortest, but `loading` before `loaded`, which fits only the end of a group. */
static int best_form_first(const void *a, const void *b) {
    const Slice *x = a;
    const Slice *y = b;
    const bool is_past = slice_ends_with(*x, slice_of("ed"));
    if (is_past != slice_ends_with(*y, slice_of("ed")))
        return is_past ? 1 : -1;
    return x->length != y->length ? compare_ids((uint32_t)x->length, (uint32_t)y->length)
                                  : memcmp(x->at, y->at, x->length);
}

static Words forms_of(const Topics *t, const Ids *members, Atom stem) {
    Ids holders = {0};
    Words spellings = {0};
    FOR_EACH (const uint32_t, state, *members) {
        const struct IdWords *own = id_words(t, *state);
        uint32_t i = 0;
        while (i < own->stems.count && own->stems.at[i] != stem)
            i++;
        if (i == own->stems.count)
            continue;
        PUSH(t->arena, holders, *state);
        PUSH(t->arena, spellings, own->words.at[i]);
    }
    assert(holders.count > 0);
    const size_t cut = length_of_first_part(&spellings);
    Words forms = {0};
    FOR_EACH (const uint32_t, state, holders) {
        const Slice form = words_around(t, &holders, id_words(t, *state), stem, cut);
        const bool is_numbered = form.length > 1 && is_digit(form.at[form.length - 1]);
        if (form.length >= SHORTEST_TOPIC || is_numbered)
            PUSH(t->arena, forms, form);
    }
    SORT(forms, best_form_first);
    return forms;
}

/* `S1` for `S11` and `S12`: the ids differ in their last digit alone, and no neighbour's starts so. */
static Slice numbered_parent(const Topics *t, const Neighbourhood *n) {
    const Chart *chart = t->outline->draft->chart;
    Slice start = atom_slice(chart->atoms, state_at(chart, n->inside.at[0])->id);
    if (start.length < SHORTEST_TOPIC || !is_digit(start.at[start.length - 1]) ||
        !is_digit(start.at[start.length - 2]))
        return slice_of("");
    start.length--;
    FOR_EACH (const uint32_t, state, n->inside) {
        const Slice id = atom_slice(chart->atoms, state_at(chart, *state)->id);
        if (id.length != start.length + 1 || !slice_starts_with(id, start))
            return slice_of("");
    }
    FOR_EACH (const uint32_t, state, n->outside)
        if (slice_starts_with(atom_slice(chart->atoms, state_at(chart, *state)->id), start))
            return slice_of("");
    return start;
}

static IdTopic best_topic(const Topics *t, uint32_t group, bool needs_all) {
    const Neighbourhood n = neighbourhood_of(t, group);
    IdTopic best = {.is_of_all = true};
    const Slice parent = numbered_parent(t, &n);
    if (parent.length) {
        PUSH(t->arena, best.forms, parent);
        return best;
    }
    uint32_t best_score = 0;
    Ids seen = {0};
    FOR_EACH (const uint32_t, state, n.inside) {
        FOR_EACH (const Atom, stem, id_words(t, *state)->stems) {
            if (ids_contain(&seen, *stem))
                continue;
            PUSH(t->arena, seen, *stem);
            const uint32_t score = needs_all && count_holders(t, &n.inside, *stem) < n.inside.count
                                       ? 0
                                       : telling_score(t, &n, *stem);
            const Words forms = score > best_score ? forms_of(t, &n.inside, *stem) : (Words){0};
            if (forms.count) {
                best = (IdTopic){forms, count_holders(t, &n.inside, *stem) == n.inside.count};
                best_score = score;
            }
        }
    }
    return best;
}

IdTopic topic_of_ids(const Topics *t, uint32_t group) {
    return best_topic(t, group, false);
}

/* A word may be the first part of a longer one, as `femur` is, if it is too long to be so by chance. */
static bool starts_word(const Topics *t, Slice part, Slice word) {
    return slice_equal(word_stem(t->arena, part), word_stem(t->arena, word)) ||
           ((part.length >= SHORTEST_PART || is_digit(part.at[0])) && slice_starts_with(word, part));
}

/* `menu selected` is in `menuSelectedOff`, but not in `menuNotSelected`; nor is `selected`. */
static bool has_phrase(const Topics *t, const Words *id, const Words *phrase) {
    for (uint32_t start = 0; start + phrase->count <= id->count; start++) {
        uint32_t same = 0;
        while (same < phrase->count && starts_word(t, phrase->at[same], id->at[start + same]))
            same++;
        if (same == phrase->count &&
            !(start && word_in_list(word_in_lower_case(t->arena, id->at[start - 1]), "not no non")))
            return true;
    }
    return false;
}

static uint32_t count_with_phrase(const Topics *t, const Ids *states, const Words *phrase) {
    uint32_t count = 0;
    FOR_EACH (const uint32_t, state, *states)
        count += has_phrase(t, &id_words(t, *state)->words, phrase);
    return count;
}

/* Of `Loading`, `Loaded` and `Load`, only the plainest form fits all. */
Slice topic_of_all_ids(const Topics *t, uint32_t group) {
    const Words forms = best_topic(t, group, true).forms;
    if (forms.count == 0)
        return slice_of("");
    const Words phrase = words_of(t->arena, forms.at[0]);
    const Neighbourhood n = neighbourhood_of(t, group);
    const bool is_of_all =
        n.inside.count < MOST_NEIGHBOURS && count_with_phrase(t, &n.inside, &phrase) == n.inside.count;
    return is_of_all && count_with_phrase(t, &n.outside, &phrase) < n.inside.count ? forms.at[0]
                                                                                   : slice_of("");
}
